"""A pin map that 0.1.0 took still builds its chips, and the shipped maps keep their values."""

import runpy
from pathlib import Path

import pytest

from rohm_tools.sim import Simulation

RELEASE = Path(__file__).parent / "0.1.0"
CHIPS = ("leds", "pixels", "matrix", "backlight", "gamma")
BOARDS = ("pico", "esp32", "esp32s3", "raspberry_pi", "simulated")
SHIPPED = [RELEASE / f"boards/{name}.py" for name in BOARDS]
USERS = [
    RELEASE / f"{name}.py" for name in ("pinmaps/every_key", "pinmaps/one_way", "manual/pinmap")
]


def read(path):
    return {name: value for name, value in runpy.run_path(path).items() if name in ("mcu", *CHIPS)}


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_a_shipped_map_keeps_its_pins_and_values(path):
    with Simulation(path.stem) as sim:
        assert {name: sim.board.pinmap[name] for name in read(path)} == read(path)


@pytest.mark.parametrize("path", SHIPPED + USERS, ids=lambda path: path.stem)
def test_a_map_builds_its_chips(simulate, path):
    sim = simulate(path)
    sim.boot()
    built = {chip for chip in CHIPS if sim.eval(f"{chip} is not None")}
    assert built == read(path).keys() - {"mcu"}, sim.output
    sim.run("leds[3] = 200")
    assert sim.board.leds.levels[3] == 200


def test_the_options_of_a_map_reach_the_chips(simulate):
    sim = simulate(RELEASE / "pinmaps/every_key.py")
    sim.boot()
    sim.run("leds.fill(9); pixels[8] = (1, 2, 3); matrix.pixel(19, 7, 5); matrix.show()")
    assert list(sim.board.leds.levels) == [9] * 14 + [0, 0]
    assert list(sim.board.pixels[1].levels[:3]) == [2, 1, 3]
    assert sim.board.matrices[1].levels[0][0] == 5
    assert sim.eval("leds.pwm_hz, leds.all_call") == (2000, False)
    assert sim.eval("matrix.width, matrix.height") == (20, 8)
    sim.run("gamma.write('B', 511, output=0)")
    assert sim.eval("gamma.read_volts('B', output=0)") == pytest.approx(2 * 3.3)
