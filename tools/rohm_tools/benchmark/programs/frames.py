"""Whole frames on a rig of some size, through the firmware's own buses, and NeoPixel's beside them.

Each workload takes the rig and returns `step(frame)`, which changes every element and shows it.
"""

import gc

from .calls import Clock
from .drivers import COLORS, pictures
from .meter import best_us

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    Step = Callable[[int], object]

PINMAP: "dict[str, Any]" = {
    "mcu": "rp2",
    "leds": {"sda": 4, "scl": 5},
    "pixels": {"sck": 18, "mosi": 19, "addresses": tuple(range(8))},
    "matrix": [{"sda": 4, "scl": 5}, {"sda": 4, "scl": 5, "address": 0x75, "x": 16}],
}

_PIXELS = 64
_PEER_PIN = 22
# No two pixels are alike, and each level differs between the two.
_RAINBOWS = [
    [(4 * n + 3 * odd, 7 * n + 50 * odd & 255, 255 - 3 * n - 9 * odd) for n in range(_PIXELS)]
    for odd in (0, 1)
]


def _setting_each(pixels: "Any", show: "Callable[[], object]") -> "Step":
    def step(frame: int) -> None:
        colors = _RAINBOWS[frame & 1]
        for index in range(_PIXELS):
            pixels[index] = colors[index]
        show()

    return step


def set_each(rig: "Any") -> "Step":
    return _setting_each(rig.pixels, rig.pixels.show)


def fill(rig: "Any") -> "Step":
    pixels = rig.pixels
    return lambda frame: pixels.fill(COLORS[frame & 1]) or pixels.show()


def brightness(rig: "Any") -> "Step":
    pixels, both = rig.pixels, (0.5, 0.25)
    pixels[:] = _RAINBOWS[0]

    def step(frame: int) -> None:
        pixels.brightness = both[frame & 1]
        pixels.show()

    return step


def set_slice(rig: "Any") -> "Step":
    pixels = rig.pixels

    def step(frame: int) -> None:
        pixels[:] = _RAINBOWS[frame & 1]
        pixels.show()

    return step


def _loading(pixels: "Any") -> "Step":
    both = [bytes([level for color in colors for level in color]) for colors in _RAINBOWS]
    both = [levels * (len(pixels) // _PIXELS) for levels in both]
    return lambda frame: pixels.load(both[frame & 1]) or pixels.show()


def load(rig: "Any") -> "Step":
    return _loading(rig.pixels)


def fade(rig: "Any") -> "Step":
    import rohm.fade

    fader, clock = rohm.fade.Fader(), Clock(rohm.fade)
    rig.pixels.fill(0x202020)
    for index in range(_PIXELS):
        fader.fade(rig.pixels, (255, 200, 100 + index), 1000, index=index)

    def step(frame: int) -> None:
        clock.now_ms += 100
        fader.step()

    return step


def load_64_chips(rig: "Any") -> "Step":
    from rohm.bd2808 import BD2808

    return _loading(BD2808(rig.bus("pixels"), range(64), auto_write=False))


def canvas_text(rig: "Any") -> "Step":
    canvas, texts = rig.matrix, ("12:34:56", "Pressure")

    def step(frame: int) -> None:
        canvas.fill(1 + (frame & 1))
        canvas.text(texts[frame & 1], 0, 0, 14 + (frame & 1))
        canvas.show()

    return step


def canvas_load(rig: "Any") -> "Step":
    canvas, both = rig.matrix, pictures(256)
    return lambda frame: canvas.load(both[frame & 1]) or canvas.show()


def canvas_scroll(rig: "Any") -> "Step":
    canvas = rig.matrix
    canvas.load(pictures(256)[0])
    return lambda frame: canvas.scroll(-1, 0) or canvas.show()


def poll(rig: "Any") -> "Step":
    rig.leds.fill(100)
    return lambda frame: rig.poll()


def _peer() -> "Any":
    """The firmware's own strip. Nothing is sent, since its wire is another than ours."""
    try:
        return __import__("neopixel").NeoPixel(__import__("machine").Pin(_PEER_PIN), _PIXELS)
    except ImportError:
        return __import__("adafruit_pixelbuf").PixelBuf(_PIXELS, byteorder="GRB")


def peer_set_each(rig: "Any") -> "Step":
    return _setting_each(_peer(), lambda: None)


def peer_fill(rig: "Any") -> "Step":
    pixels = _peer()
    return lambda frame: pixels.fill(COLORS[frame & 1])


def _time_us(step: "Step") -> float:
    gc.collect()
    return best_us(step, frames=2)


def times_us(workloads: "list[Callable[[Any], Step]]") -> "list[float]":
    from rohm.rig import Rig

    rig = Rig(PINMAP)
    rig.pixels.auto_write = False
    found = []
    for workload in workloads:
        rig.pixels.brightness = 1
        found.append(_time_us(workload(rig)))
        gc.collect()
    return found
