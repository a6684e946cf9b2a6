"""Each example runs on every runtime that it is meant for, and under `rohm demo`."""

import pytest
from typer.testing import CliRunner

from rohm_tools.cli import app
from rohm_tools.paths import FIRMWARE
from traffic import watch

EXAMPLES = FIRMWARE / "examples"
PROGRAMS = sorted(path for path in EXAMPLES.rglob("*.py") if path.name != "pinmap.py")
OUTCOMES = {
    "leds.py": (lambda board: board.leds.levels[15], 225),
    "pixels.py": (lambda board: board.pixels[0].levels[18:], [254, 120, 0, 0, 32, 254]),
    "matrix.py": (lambda board: list(board.matrix.levels[7]), [3] * 16),
    "backlight.py": (lambda board: round(board.backlight.duty, 3), 0.184),
    "gamma.py": (lambda board: board.gamma.codes[11], 72),
}


@pytest.mark.parametrize("name", OUTCOMES)
def test_the_simplest_program_for_a_chip(sim, name):
    sim.run(EXAMPLES / name)
    sim.sleep_ms(10)
    look, expected = OUTCOMES[name]
    assert look(sim.board) == expected


def test_the_marquee_crosses_from_the_right_matrix_to_the_left(simulate):
    sim = simulate(EXAMPLES / "sign" / "pinmap.py")
    lit = []
    for side, chip in zip("LR", sim.board.matrices, strict=True):
        chip.listen(lambda side=side, chip=chip: lit.extend(side * any(map(any, chip.levels))))
    sim.run(EXAMPLES / "sign" / "marquee.py")
    assert (lit[0], lit[-1]) == ("R", "L")


@pytest.mark.parametrize("runtime", ["blinka"], indirect=True)
def test_the_animation(sim):
    frames = watch(sim.board.pixels[0], lambda chip: tuple(chip.levels))
    sim.run(EXAMPLES / "animation.py")
    assert len(set(frames)) > 10


def test_the_cluster_goes_from_day_to_night(sim):
    board = sim.board
    duties = watch(board.backlight, lambda chip: chip.duty)
    tables = watch(board.gamma, lambda chip: chip.codes[0])
    sim.run(EXAMPLES / "cluster.py")
    assert (tables, duties[-1], 1 in duties) == ([950, 900], pytest.approx(0.0624, abs=1e-3), True)
    assert (list(board.leds.levels[4:6]), board.matrix.duty) == ([76, 0], 19 / 63)
    assert board.pixels[0].levels[:3] == [76, 28, 0]
    assert any(map(any, board.matrix.levels))


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: path.stem)
def test_under_rohm_demo(program):
    result = CliRunner().invoke(app, ["demo", str(program)])
    assert result.exit_code == 0, result.output
    assert "BU16501" in result.output
