"""The examples of 0.1.0, and the programs in its manual, still put the same things on the chips."""

import os
import runpy
from pathlib import Path

import pytest

from rohm_tools.sim import Simulation

EXAMPLES = Path(__file__).parent / "0.1.0/examples"
MANUAL = Path(__file__).parent / "0.1.0/manual"
SETTLE_MS = 3000  # how the backlight starts is not promised, only where it ends
TABLE = [950, 820, 740, 680, 620, 540, 482, 402, 342, 282, 202, 72]

# Levels, and rows of dots in hex digits, are written without their dark ends.
LOOKS = {
    "leds": lambda board: list(bytes(board.leds.levels).rstrip(b"\0")),
    "pixels": lambda board: list(bytes(board.pixels[0].levels).rstrip(b"\0")),
    "dots": lambda board: [bytes(row).hex()[1::2].rstrip("0") for row in board.matrix.levels],
    "matrix_duty": lambda board: round(63 * board.matrix.duty),
    "backlight": lambda board: round(board.backlight.duty, 3),
    "gamma": lambda board: list(board.gamma.codes),
}

HI = ["f00f0f", "f00f", "ffff0f", "f00f0f", "f00f0f", "f00f0f", ""]
RAMP = ["0123456789abcdef"] * 8
LINE = [
    *("22222222222222ff", "200000000000ff02", "2000000000ff0002", "20000000ff000002"),
    *("200000ff00000002", "2000ff0000000002", "20ff000000000002", "ff22222222222222"),
]
ARROW = [("f" * dots).rjust(8 + dots // 2, "1").ljust(16, "1") for dots in (0, 1, 3, 5, 1, 1, 0, 0)]
DEGREES = ["", "00ff00ff000f", "0000f000f0f0f", "0000f00f000f", "000f0000f", "00f00000f"]
DEGREES += ["00fff0ff", ""]
UP = ["", "0000000000f", "00000000fff00ff", "0000000f00f0f00f", "0000000f00f0f00f"]
UP += ["00000000fff0f00f", "000000000000f00f", "000000000000f00f"]

# What the chips show after each program of a page. A line of `# %%` parts the programs.
PAGES = {
    "readme": [
        {"leds": [0, 0, 0, 200], "pixels": [254, 40], "dots": [*HI, ""], "backlight": 0.062}
    ],
    "bd7844": [{"leds": [0, 0, 0, 200, 1, 2, 3, 4]}] * 2,
    "bd2808": [{"pixels": [127, 20, 0, 0, 16, 127]}] * 2,
    "bu16501": [{"dots": [*HI, "0000000000000004"], "matrix_duty": 32}],
    "bd6142": [{"backlight": 0.015}],
    "bd81849": [{"gamma": TABLE}],
    "boards": [{"leds": [10] * 16}],
    "demo": [{"pixels": [n for i in range(8) for n in (254, 30 * i, 0)][:-1], "backlight": 1}],
    "drawing": [{"dots": dots} for dots in (LINE, RAMP, ARROW, DEGREES, [""] * 8, UP)],
    "fades": [
        {"leds": [0, 0, 0, 255], "pixels": [254, 40], "matrix_duty": 13, "backlight": 0.281},
        {"backlight": 0},
        {"leds": [255, 128, 0, 255]},
    ],
    "faults": [{"leds": [40] * 16}],
    "gamma": [{"gamma": [881, 778, 717, 660, 616, 599, 423, 406, 362, 305, 244, 141]}],
}
OUTCOMES = {
    "leds": {"leds": [output * output for output in range(16)]},
    "pixels": {"pixels": [254, 120, 0] * 7 + [0, 32, 254]},
    "matrix": {
        "dots": [
            *("00f00f0f0f", "00f00f000f", "00ffff0f0f", "00f00f0f0f", "00f00f0f", "00f00f0f0f"),
            *("", "3" * 16),
        ]
    },
    "backlight": {"backlight": 0.184},
    "gamma": {"gamma": TABLE},
    "cluster": {
        "leds": [76] * 5,
        "pixels": [76, 28, 0, 76, 28, 0, 76, 28],
        "matrix_duty": 19,
        "backlight": 0.062,
        "gamma": [900, 780, 710, 660, 610, 540, 482, 412, 362, 312, 242, 122],
    },
}


def assert_shows(sim, expected):
    sim.sleep_ms(SETTLE_MS)
    assert {name: LOOKS[name](sim.board) for name in expected} == expected


@pytest.mark.parametrize("page", PAGES)
def test_the_programs_of_a_page(page):
    programs = (MANUAL / f"{page}.py").read_text(encoding="utf-8").split("# %%\n")
    with Simulation(with_machine=True) as sim:
        sim.boot()
        for program, expected in zip(programs, PAGES[page], strict=True):
            sim.run(program)
            assert_shows(sim, expected)


def test_the_manuals_own_tests_of_a_simulation():
    sim = runpy.run_path(MANUAL / "testing.py")["sim"]
    assert list(sim.board.leds.levels) == [9] * 16


@pytest.mark.pico
@pytest.mark.skipif(not os.environ.get("MICROPYTHON_UF2"), reason="MICROPYTHON_UF2 is not set")
def test_the_manuals_own_test_of_a_virtual_pico():
    pico = runpy.run_path(MANUAL / "virtual-pico.py")["pico"]
    assert pico.board.leds.levels[3] == 200


@pytest.mark.parametrize("name", OUTCOMES)
def test_an_example(sim, name):
    sim.run(EXAMPLES / f"{name}.py")
    assert_shows(sim, OUTCOMES[name])


def test_the_animation_example():
    frames = set()
    with Simulation() as sim:
        sim.board.pixels[0].listen(lambda: frames.add(tuple(sim.board.pixels[0].levels)))
        sim.run(EXAMPLES / "animation.py")
    assert len(frames) > 10


def test_the_sign_example_crosses_from_the_right_matrix_to_the_left():
    lit = []
    with Simulation(EXAMPLES / "sign/pinmap.py") as sim:
        for side, chip in zip("LR", sim.board.matrices, strict=True):
            chip.listen(lambda side=side, chip=chip: lit.extend(side * any(map(any, chip.levels))))
        sim.run(EXAMPLES / "sign/marquee.py")
    assert (lit[0], lit[-1]) == ("R", "L")


def test_rohm_demo_runs_an_example(rohm):
    assert "BU16501" in rohm("demo", EXAMPLES / "matrix.py", "--board", "pico", "--seconds", 1)
