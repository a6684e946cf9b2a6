"""The thermostat on simulated chips. Run `pytest` in this folder."""

from collections.abc import Iterator
from pathlib import Path

import pytest

from rohm_tools.sim import Simulation

HERE = Path(__file__).parent
BUTTON, HEATER, SENSOR = 15, 16, 26


@pytest.fixture
def sim() -> Iterator[Simulation]:
    with Simulation(HERE / "pinmap.py", runtime="rp2") as sim:
        sim.boot()
        sim.run(HERE / "app.py", limit_s=1)  # It never ends, so after a second it is paused.
        yield sim


def warm_to(sim: Simulation, temperature_c: float) -> None:
    sim.set_voltage(SENSOR, 0.5 + temperature_c / 100)
    sim.sleep_ms(1000)  # The program runs on while time passes.


def heating(sim: Simulation) -> bool:
    return sim.board.wire(HEATER).level


def test_the_bar_runs_on_from_the_first_chip_to_the_second(sim: Simulation) -> None:
    warm_to(sim, 21)
    first, second = sim.board.all_leds
    assert first.levels == [255] * 16
    assert second.levels == [255] * 6 + [0] * 10


def test_the_heater_does_not_chatter_near_the_target(sim: Simulation) -> None:
    seen = []
    for temperature_c in (18, 20.2, 21, 19.8, 19):
        warm_to(sim, temperature_c)
        seen.append(heating(sim))
    assert seen == [True, True, False, False, True]


def test_the_button_raises_the_target(sim: Simulation) -> None:
    warm_to(sim, 20.2)
    assert sim.board.matrix
    before = sim.board.matrix.levels
    assert not heating(sim)
    sim.press(BUTTON)
    assert heating(sim)
    assert sim.board.matrix.levels != before


def test_a_glitch_is_no_press(sim: Simulation) -> None:
    sim.press(BUTTON, duration_ms=2)
    assert sim.eval("thermostat.target_c") == 20


def test_an_unplugged_sensor_turns_the_heater_off(sim: Simulation) -> None:
    warm_to(sim, 15)
    assert heating(sim)
    sim.set_voltage(SENSOR, 0)
    sim.sleep_ms(1000)
    assert not heating(sim)
