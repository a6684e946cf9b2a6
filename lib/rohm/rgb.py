"""What makes a strip of pixels stand in for a NeoPixel strip: its colours and its limits."""

from builtins import float, round, type  # a board finds a global sooner

from micropython import const

from rohm.checks import length, number, refuse, whole
from rohm.strip import Strip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any, overload

    from rohm.hal.bus import Turn

    Color = int | Sequence[float]

_STEPS = const(256)


class RGBStrip(Strip):
    """Pixels, set as in `pixels[0] = (255, 40, 0)` or `pixels[1] = 0x0020FF` and read as tuples.

    A slice takes colours, or flat red, green and blue levels. A component above 255 saturates, a
    float is truncated, and a fourth component is ignored.
    """

    WIDTH = 3
    bpp = 3
    """The bytes of one pixel."""
    byteorder: str
    """The `pixel_order`."""

    def __init__(
        self,
        name: str,
        turn: "Turn",
        n: int,
        brightness: float,
        auto_write: bool,
        max_total_ma: "float | None",
    ) -> None:
        brightness = _checked_brightness(brightness, clamp=True)
        super().__init__(name, turn, n, brightness, auto_write)
        self._set_limit(max_total_ma)

    @property
    def brightness(self) -> float:
        """From 0, dark, to 1. As on a NeoPixel strip, a number outside that is clamped."""
        return self.step / _STEPS if self._brightness is None else self._brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        if not (type(brightness) is float and 0 <= brightness <= 1):
            # A chain of BD7844 is no NeoPixel strip, and refuses what one of its chips does.
            brightness = _checked_brightness(brightness, clamp=self.WIDTH > 1)
        self.set_step(round(brightness * _STEPS) or int(brightness > 0), brightness)

    @property
    def max_total_ma(self) -> "float | None":
        """The most that the LEDs may draw together, on average and at nominal currents; or None.

        A frame that would draw more is dimmed until it fits, and other frames are left alone.
        """
        return self._max_total_ma

    @max_total_ma.setter
    def max_total_ma(self, max_total_ma: "float | None") -> None:
        self.check_open()
        self._set_limit(max_total_ma)
        self._turn.run(self._enforce_limit)
        self._changed()

    def _set_limit(self, ma: "float | None") -> None:
        limit_ua = None if ma is None else int(1000 * number("max_total_ma", ma, 0, 1_000_000))
        self._max_total_ma, self._limit_ua = ma, limit_ua

    if TYPE_CHECKING:

        @overload  # type: ignore[no-overload-impl]
        def __getitem__(self, index: int) -> "tuple[int, int, int]": ...
        @overload
        def __getitem__(self, index: slice) -> "list[tuple[int, int, int]]": ...
        @overload  # type: ignore[no-overload-impl]
        def __setitem__(self, index: int, color: "Color") -> None: ...
        @overload
        def __setitem__(self, index: slice, color: "Iterable[Color]") -> None: ...

        def _enforce_limit(self) -> None:
            """A job: show at once, if what is shown passes a new limit."""

        def draw_ua(self, step: int) -> int:
            """Internal: the current, in µA, of the levels as set at this step of brightness."""


def fitting_step(pixels: "Any", step: int, limit_ua: int) -> int:
    """The highest step, up to this one, at which `pixels.draw_ua(step)` keeps the limit."""
    fits, too_high = 0, step
    if pixels.draw_ua(step) <= limit_ua:
        return step
    while too_high - fits > 1:
        step = (fits + too_high) >> 1
        if pixels.draw_ua(step) <= limit_ua:
            fits = step
        else:
            too_high = step
    return fits


def to_rgb(color: "Any") -> int:
    """Any colour that a NeoPixel strip takes as 0xRRGGBB, or ValueError."""
    if type(color) is int:
        return color & 0xFFFFFF
    try:
        if length(color) > 3:
            return _level(color[0]) << 16 | _level(color[1]) << 8 | _level(color[2])
        try:
            red, green, blue = color
        except TypeError:
            return _integer(color) & 0xFFFFFF
        return _level(red) << 16 | _level(green) << 8 | _level(blue)
    except (TypeError, ValueError, OverflowError):
        raise refuse("color", "0xRRGGBB or three numbers 0..255", color)


def _level(component: "Any") -> int:
    level = component if type(component) is int else _integer(component)
    if level < 0:  # as CircuitPython's pixel buffer has it
        return 0 if isinstance(component, float) else level & 255
    return level if level < 255 else 255


def _integer(value: "Any") -> int:
    return int(value) if isinstance(value, float) or hasattr(value, "__float__") else whole(value)


def _checked_brightness(brightness: "Any", *, clamp: bool) -> float:
    try:
        if clamp:
            brightness = 0.0 if brightness < 0 else 1.0 if brightness > 1 else brightness
    except TypeError:
        pass
    return number("brightness", brightness, 0, 1)
