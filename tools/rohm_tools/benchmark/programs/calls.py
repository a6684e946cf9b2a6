"""The other calls that need no heap, on `Wired` parts.

Each scenario builds what it needs and returns `step(frame)`. Frame 0 is a warm-up. Except in
`poll`, the frames up to `LAST_FRAME` leave the chips showing something else than it did.
"""

from rohm import framebuf

from .drivers import COLORS, pictures
from .meter import LAST_FRAME

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    Step = Callable[[int], object]

_FRAME_MS = 100
_DUTIES = (100, 65535, 0, 40000)
_TEXTS = ("a", "Hi", "2°C", "~{q")
_SPRITE = framebuf.FrameBuffer(bytearray(range(16)), 4, 4, framebuf.GS8)

DRAWING: "dict[str, Callable[[Any, int], object]]" = {
    "pixel": lambda surface, n: surface.pixel(n, 1, surface.pixel(n, 1) ^ 15),
    "fill": lambda surface, n: surface.fill(n),
    "hline": lambda surface, n: surface.hline(-1, n, 20, 9),
    "vline": lambda surface, n: surface.vline(n, -1, 10, 9),
    "line": lambda surface, n: surface.line(-2, n, 18, 9 - n, 9),
    "rect": lambda surface, n: surface.rect(n, 1, 6, 5, 9),
    "filled rect": lambda surface, n: surface.rect(n, 1, 6, 5, 9, fill=True),
    "fill_rect": lambda surface, n: surface.fill_rect(n, 1, 6, 5, 9),
    "text": lambda surface, n: surface.text(_TEXTS[n], -1, 0),
    "scroll": lambda surface, n: surface.scroll(1, 1) if n else surface.pixel(0, 0, 9),
    "blit": lambda surface, n: surface.blit(_SPRITE, n, n, 0),
}
"""Those of `framebuf`, but for `ellipse` and `poly`, which only MicroPython has."""


def draw(parts: "Any", call: str) -> "Step":
    matrix, paint = _blank_matrix(parts), DRAWING[call]

    def step(frame: int) -> None:
        paint(matrix, frame)
        matrix.show()

    return step


def load(parts: "Any") -> "Step":
    matrix, both = _blank_matrix(parts), pictures(128)

    def step(frame: int) -> None:
        matrix.load(both[frame & 1])
        matrix.show()

    return step


def fill_levels(parts: "Any") -> "Step":
    leds = _restored(parts.rig.leds)
    return lambda frame: leds.fill(frame)


def fill_colors(parts: "Any") -> "Step":
    pixels = _restored(parts.rig.pixels)
    return lambda frame: pixels.fill(COLORS[frame & 1])


def load_strip(parts: "Any", chip: str) -> "Step":
    strip = _restored(getattr(parts.rig, chip))
    both = pictures(len(strip._wanted))
    return lambda frame: strip.load(both[frame & 1])


def limited(parts: "Any") -> "Step":
    from rohm.bd2808 import BD2808

    pixels = BD2808(parts.spi, max_total_ma=30)
    return lambda frame: pixels.fill(COLORS[frame & 1])


def set_other_colors(parts: "Any") -> "Step":
    pixels, too_red = _restored(parts.rig.pixels), (300, 0, 0)

    def step(frame: int) -> None:
        pixels[-1] = 0xFFFF00 + frame
        pixels[0] = too_red

    return step


def reduced_brightness(parts: "Any") -> "Step":
    pixels = _restored(parts.rig.pixels)
    pixels.brightness = 0.3
    return lambda frame: pixels.fill(COLORS[frame & 1])


def canvas(parts: "Any") -> "Step":
    surface = _restored(parts.rig.matrix)

    def step(frame: int) -> None:
        surface.hline(12, 2, 8, frame)
        surface.show()

    return step


def duty_cycle(parts: "Any", chip: str) -> "Step":
    """From full to dark and on again, which takes a backlight through its soft start."""
    from rohm.channel import Channel

    output = _restored(getattr(parts.rig, chip))
    if chip != "backlight":
        output = Channel(output, 5)

    def step(frame: int) -> None:
        output.duty_cycle = _DUTIES[frame]

    return step


def fade(parts: "Any", chip: str, to: "Any", index: "int | None" = None) -> "Step":
    """The last frame is the fade's last step."""
    import rohm.fade

    target, fader, clock = _restored(getattr(parts.rig, chip)), rohm.fade.Fader(), Clock(rohm.fade)
    if chip == "backlight":
        target.brightness = 1
    elif index is None:
        target.fill(15)
        target.brightness = 1
        target.show()
    else:
        target[index] = 0
    fader.fade(target, to, LAST_FRAME * _FRAME_MS, index=index)

    def step(frame: int) -> None:
        clock.now_ms = frame * _FRAME_MS
        assert fader.step() == (frame < LAST_FRAME)

    return step


def marquee(parts: "Any") -> "Step":
    """By the last frame the text has left, and has come in again."""
    import rohm.marquee

    clock = Clock(rohm.marquee)
    text = rohm.marquee.Marquee(_blank_matrix(parts), "Hi", dots_per_s=1000 / _FRAME_MS)

    def step(frame: int) -> None:
        for _ in range(3):
            clock.now_ms += 3 * _FRAME_MS
            text.step()

    return step


def poll(parts: "Any", chip: "str | None") -> "Step":
    parts.rig.backlight.duty_cycle = 5000  # a dark one does not look at FAULT
    polled = getattr(parts.rig, chip) if chip else parts.rig

    def step(frame: int) -> None:
        faults = polled.poll()
        assert not (frame and faults)

    return step


class Clock:
    """Stands in for a module's `ticks_ms`, so that its steps fall alike at any speed."""

    def __init__(self, module: "Any") -> None:
        from rohm.hal.clock import ticks_ms

        self.now_ms = 0
        self._ticks_ms = ticks_ms
        module.ticks_ms = self._read

    def _read(self) -> int:
        self._ticks_ms()  # for whatever heap it may take
        return self.now_ms


def _blank_matrix(parts: "Any") -> "Any":
    from rohm.bu16501 import BU16501_I2C

    return BU16501_I2C(parts.i2c)


def _restored(chip: "Any") -> "Any":
    """Another scenario's driver may have written to the same chip."""
    chip.refresh()
    return chip
