"""Each release's examples, and the programs in its manual, still show the same things."""

import os
import runpy
import shutil
import subprocess
import sys

import pytest

from release.looks import TABLE, assert_shows
from release.stored import RELEASES, stored
from rohm_tools.sim import Simulation

EXAMPLES = stored("0.1.0", "examples")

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
FIRST_PAGES = {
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
DOT = [*LINE[:2], "2009000000ff0002", *LINE[3:]]
MONO = ["00f00f00000f", "00f00f", "00ffff00000f", *["00f00f00000f"] * 3, "", ""]
# The pages whose programs are new or changed.
SECOND_PAGES = {
    "bd2808": [*FIRST_PAGES["bd2808"], {"pixels": [127] * 24}],
    "bd81849": FIRST_PAGES["bd81849"],
    "drawing": [{"dots": dots} for dots in (DOT, RAMP, ARROW, DEGREES, [""] * 8, MONO, UP)],
    "drivers": [{"leds": [40]}],
    "fades": FIRST_PAGES["fades"],
    "faults": FIRST_PAGES["faults"],
    "other-drivers": [{"pixels": [254, 127, 0, 0, 0, 254, 254, 254, 254]}, {"leds": [127]}],
    "tutorial": [{"pixels": [0, 0, 50] * 8}],
}
PAGES = {"0.1.0": FIRST_PAGES, "0.2.0": SECOND_PAGES}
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
# Stands in for a module of font_to_py's. Each character is a bar and a gap.
MADE_UP_FONT = """
from types import SimpleNamespace
from rohm import font
cyrillic = SimpleNamespace(
    height=lambda: 8,
    hmap=lambda: True,
    reverse=lambda: False,
    get_ch=lambda character: (memoryview(bytes([0x80] * 8)), 8, 2),
)
"""


@pytest.mark.parametrize(
    ("release", "page"), [(each, page) for each in PAGES for page in PAGES[each]]
)
def test_the_programs_of_a_page(release, page):
    programs = stored(release, f"manual/{page}.py").read_text(encoding="utf-8").split("# %%\n")
    with Simulation(with_machine=True) as sim:
        sim.boot()
        for program, expected in zip(programs, PAGES[release][page], strict=True):
            sim.run(program)
            assert_shows(sim, expected)


def test_the_manuals_chain():
    with Simulation(stored("0.2.0", "manual/pinmap_list.py")) as sim:
        sim.namespace["i2c"] = sim.i2c("leds")
        sim.run(stored("0.2.0", "manual/chain.py"))
        assert sim.board.all_leds[1].levels[4] == 255


def test_the_manuals_font_of_ones_own():
    with Simulation() as sim:
        sim.boot()
        sim.run(MADE_UP_FONT)
        program = stored("0.2.0", "manual/font.py").read_text(encoding="utf-8")
        sim.run(program.replace("import cyrillic", "from rohm.marquee import Marquee"))
        sim.run("matrix.show()")
        assert_shows(sim, {"dots": ["f0f0f"] * 8})
        assert sim.eval("dots") == 6


@pytest.mark.parametrize("release", RELEASES)
def test_the_manuals_own_tests_of_a_simulation(release):
    sim = runpy.run_path(stored(release, "manual/testing.py"))["sim"]
    assert list(sim.board.leds.levels) == [9] * 16


def test_the_manuals_capture_replays(rohm):
    capture = runpy.run_path(stored("0.2.0", "manual/captures.py"))["capture"]
    assert "BD7844" in rohm("replay", capture, "--board", "pico")
    shutil.rmtree(capture.parent)


@pytest.mark.parametrize("project", ["manual/tutorial", "examples/thermostat"])
def test_a_project_passes_its_own_tests(project, tmp_path):
    copy = shutil.copytree(stored("0.2.0", project), tmp_path / "project")
    subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=copy, check=True)


@pytest.mark.pico
@pytest.mark.skipif(not os.environ.get("MICROPYTHON_UF2"), reason="MICROPYTHON_UF2 is not set")
def test_the_manuals_own_test_of_a_virtual_pico():
    pico = runpy.run_path(stored("0.1.0", "manual/virtual-pico.py"))["pico"]
    assert pico.board.leds.levels[3] == 200


@pytest.mark.parametrize(
    "path",
    sorted({stored(release, f"examples/{name}.py") for release in RELEASES for name in OUTCOMES}),
    ids=lambda path: f"{path.parts[-3]}-{path.stem}",
)
def test_an_example(sim, path):
    sim.run(path)
    assert_shows(sim, OUTCOMES[path.stem])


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
