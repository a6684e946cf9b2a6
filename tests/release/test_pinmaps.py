"""A pin map that a release took still builds its chips, and the shipped maps keep their values."""

import runpy

import pytest

from release.stored import stored
from rohm_tools.sim import Simulation

CHIPS = ("leds", "pixels", "matrix", "backlight", "gamma")
BOARDS = ("pico", "esp32", "esp32s3", "raspberry_pi", "simulated", "esp32s2", "esp32c3")
SHIPPED = [stored("0.2.0", f"boards/{name}.py") for name in BOARDS]
USERS = [
    stored("0.2.0", f"{name}.py")
    for name in (
        *("pinmaps/every_key", "pinmaps/one_way", "pinmaps/names"),
        *("manual/pinmap", "manual/pinmap_list"),
    )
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
    sim = simulate(stored("0.1.0", "pinmaps/every_key.py"))
    sim.boot()
    sim.run("leds.fill(9); pixels[8] = (1, 2, 3); matrix.pixel(19, 7, 5); matrix.show()")
    assert list(sim.board.leds.levels) == [9] * 14 + [0, 0]
    assert list(sim.board.pixels[1].levels[:3]) == [2, 1, 3]
    assert sim.board.matrices[1].levels[0][0] == 5
    assert sim.eval("leds.pwm_hz, leds.all_call") == (2000, False)
    assert sim.eval("matrix.width, matrix.height") == (20, 8)
    sim.run("gamma.write('B', 511, output=0)")
    assert sim.eval("gamma.read_volts('B', output=0)") == pytest.approx(2 * 3.3)


def test_lists_and_their_options_reach_the_chips(simulate):
    sim = simulate(stored("0.2.0", "pinmaps/lists.py"))
    sim.boot()
    sim.run("leds.fill(200); pixels[8] = (1, 2, 3); matrix.pixel(17, 0, 5); matrix.show()")
    assert [list(chip.levels) for chip in sim.board.all_leds] == [[100] * 16, [100] * 15 + [0]]
    assert list(sim.board.pixels[1].levels[:3]) == [1, 2, 3]
    assert sim.board.pixels[1].currents_ma == pytest.approx([10] * 3)
    assert sim.board.matrices[1].levels[7][1] == 5
    assert sim.eval("[strip.max_total_ma for strip in pixels.strips]") == [100, None]
    assert sim.eval("matrix.width, matrix.brightness, backlight.brightness") == (32, 0.25, 0.5)


def test_the_manuals_list_of_matrices_is_one_canvas(simulate):
    sim = simulate(stored("0.2.0", "manual/pinmap_canvas.py"))
    sim.boot()
    sim.run("matrix.hline(0, 0, matrix.width, 5); matrix.show()")
    first, turned, upright = (chip.levels for chip in sim.board.matrices)
    assert first[0] == turned[7] == [5] * 16
    assert [row[0] for row in upright] == [5] * 8


def test_the_manuals_map_of_labels_runs_in_the_demo(rohm):
    pinmap = stored("0.2.0", "manual/pinmap_names.py")
    program = stored("0.2.0", "examples/leds.py")
    assert "ready: BD7844" in rohm("demo", program, "--board", pinmap)
