"""Adafruit's own animations and pixel framebuffer, on BD2808 chips."""

import ast
from importlib.util import find_spec
from pathlib import Path

import pytest

from rohm_tools.sim import Simulation
from traffic import watch

PINMAP = {"pixels": {"sck": 18, "mosi": 19, "addresses": (0, 1, 2, 3)}}
ARGUMENTS = {
    "Blink": "0.02, RED",
    "Chase": "0.02, RED",
    "ColorCycle": "0.02",
    "Comet": "0.02, RED, tail_length=3, bounce=True",
    "CustomColorChase": "0.02",
    "MulticolorComet": "0.02, [RED, 0x00FF00], tail_length=4",
    "Pacman": "0.02",
    "Pulse": "0.02, RED, period=0.5",
    "Rainbow": "0.02, period=0.5",
    "RainbowChase": "0.02",
    "RainbowComet": "0.02, tail_length=4",
    "RainbowSparkle": "0.02, period=0.5, num_sparkles=2",
    "Solid": "RED",
    "Sparkle": "0.02, RED",
    "SparklePulse": "0.02, RED, period=0.5",
    "Volume": "0.02, RED, type('Decoder', (), {'rms_level': 300})",
}
GRID_ARGUMENTS = {"Rain": "0.02, RED", "RainbowRain": "0.02", "MatrixRain": "0.02"}
VIEWS = {
    "strip": "pixels",
    "subset": "PixelSubset(pixels, 4, 28)",
    "ranges": "PixelMap(pixels, [(n, n + 2) for n in range(0, 32, 2)])",
    "individual": "PixelMap(pixels, [(n, 31 - n) for n in range(16)], individual_pixels=True)",
}
GRID = "PixelGrid(pixels, 8, 4)"


def shipped_animations():
    """Each class in the library's animation package, and its module."""
    folder = Path(find_spec("adafruit_led_animation").origin).parent / "animation"
    return {
        node.name: path.stem
        for path in folder.glob("[!_]*.py")
        for node in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(node, ast.ClassDef)
    }


@pytest.fixture
def sim():
    with Simulation(PINMAP) as sim:
        sim.boot()
        sim.run(
            "import random, time\n"
            "from adafruit_led_animation.color import RED\n"
            "from adafruit_led_animation.grid import PixelGrid\n"
            "from adafruit_led_animation.helper import PixelMap, PixelSubset\n"
            "random.seed(1)"
        )
        yield sim


def shown(sim):
    return [level for chip in sim.board.pixels for level in chip.levels]


def test_none_of_the_librarys_animations_is_left_out():
    assert set(shipped_animations()) == {*ARGUMENTS, *GRID_ARGUMENTS}


@pytest.mark.parametrize(
    ("name", "view"),
    [(name, view) for name in ARGUMENTS for view in VIEWS.values()]
    + [(name, GRID) for name in GRID_ARGUMENTS],
)
def test_an_animation_reaches_the_chips(sim, name, view):
    frames = watch(sim.board.pixels[1], lambda chip: tuple(chip.levels))
    sim.run(
        f"from adafruit_led_animation.animation.{shipped_animations()[name]} import {name}\n"
        f"animation = {name}({view}, {(ARGUMENTS | GRID_ARGUMENTS)[name]})\n"
        "for _ in range(80):\n"
        "    animation.animate()\n"
        "    time.sleep(0.021)\n"
        "pixels.show()"
    )
    assert len(set(frames)) >= (1 if name in ("Solid", "Volume") else 2)
    assert shown(sim) == [min(level, 254) for color in sim.eval("pixels[:]") for level in color]


def test_the_pixel_framebuffer(sim):
    sim.run(
        "from adafruit_pixel_framebuf import PixelFramebuffer\n"
        "pixels.auto_write = False\n"
        "screen = PixelFramebuffer(pixels, 8, 4)\n"
        "screen.hline(0, 0, 2, 0x102030)\n"
        "screen.pixel(0, 1, 0x405060)\n"
        "screen.display()"
    )
    # Rows alternate in direction, so the second begins at the end of its chip.
    assert shown(sim) == [16, 32, 48] * 2 + [0] * 39 + [64, 80, 96] + [0] * 48
