"""What makes a strip of pixels stand in for a NeoPixel strip: its colours."""

from struct import pack_into

from micropython import const

from rohm import _on_first_use
from rohm.checks import choice, number
from rohm.loops import WHOLE
from rohm.strip import Strip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any, overload

    from rohm.hal.bus import Turn
    from rohm.loops import colors

    loops = colors
    Color = int | Sequence[float]
else:
    try:
        from rohm.loops import colors_viper as loops
    except Exception:
        from rohm.loops import colors as loops


class RGBStrip(Strip):
    """Pixels, set as in `pixels[0] = (255, 40, 0)` or `pixels[1] = 0x0020FF` and read as tuples.

    A slice takes colours, or flat red, green and blue levels. A component above 255 saturates, a
    float is truncated, and a fourth component is ignored. A `brightness` outside 0 to 1 is clamped.
    """

    _WIDTH = 3
    bpp = 3
    """The bytes of one pixel."""

    def __init__(
        self, name: str, turn: "Turn", n: int, brightness: float, auto_write: bool, order: str
    ) -> None:
        super().__init__(name, turn, n, brightness, auto_write)
        choice("pixel_order", order, ("RGB", "RBG", "GRB", "GBR", "BRG", "BGR"))
        self.byteorder = order
        """The `pixel_order`."""
        self._rgb_order = order.index("R"), order.index("G"), order.index("B")  # places in a pixel

    if TYPE_CHECKING:

        @overload  # type: ignore[no-overload-impl]
        def __getitem__(self, index: int) -> "tuple[int, int, int]": ...
        @overload
        def __getitem__(self, index: slice) -> "list[tuple[int, int, int]]": ...
        @overload  # type: ignore[no-overload-impl]
        def __setitem__(self, index: int, color: "Color") -> None: ...
        @overload
        def __setitem__(self, index: slice, color: "Iterable[Color]") -> None: ...

    else:
        __setitem__ = loops.set_color

    def _checked_brightness(self, brightness: "Any") -> float:
        try:
            brightness = 0.0 if brightness < 0 else 1.0 if brightness > 1 else brightness
        except TypeError:
            pass
        return number("brightness", brightness, 0, 1)

    def _get(self, index: int) -> "tuple[int, int, int]":
        levels, order = self._wanted, self._rgb_order
        index *= 3
        return levels[index + order[0]], levels[index + order[1]], levels[index + order[2]]

    def _encode(self, index: int, value: "Color") -> int:
        code = loops.pack(value, self._rgb_order)
        if code < 0:
            code = loops.pack(_on_first_use("rohm.lenient", "to_rgb")(value), self._rgb_order)
        return code

    def _put(self, index: int, code: int) -> None:
        pack_into(">HB", self._wanted, 3 * index, code >> 8, code & 255)
        self._touched[index >> 3] = 1

    def _load(self, frame: "bytes | bytearray") -> None:
        if self._rgb_order == (0, 1, 2):
            self._wanted[WHOLE] = frame
        else:
            _on_first_use("rohm.slices", "reorder")(self._wanted, self._rgb_order, frame)
