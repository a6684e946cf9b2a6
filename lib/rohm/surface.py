"""A picture of levels 0..15, drawn on as a `framebuf.FrameBuffer` is."""

from builtins import int, type  # noqa: UP029  (MicroPython finds a global sooner)
from struct import pack_into

from micropython import const

from rohm.checks import integer
from rohm.device import Device

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.portable_framebuf import GS8, FrameBuffer
else:
    try:
        from framebuf import GS8, FrameBuffer
    except ImportError:
        from rohm.portable_framebuf import GS8, FrameBuffer

_TOP_LEVEL = const(15)
_BUFFERS = (bytes, bytearray)


class Surface(FrameBuffer, Device):
    """Checks levels, where framebuf would let 16 wrap round to dark. One byte a dot."""

    def __init__(self, width: int, height: int) -> None:
        # MicroPython finds these at once on the object, but only slowly on a base class.
        self.closed = False
        self.pixel = self.pixel  # type: ignore[method-assign]
        self.width = width
        self.height = height
        self._dots = bytearray(width * height)
        self._format = "%ds" % len(self._dots)
        super().__init__(self._dots, width, height, GS8)
        # Drawn on through this: a method that uses super() takes heap for five arguments or more.
        self._frame = FrameBuffer(self._dots, width, height, GS8)

    def pixel(self, x: int, y: int, level: "int | None" = None) -> "int | None":
        if level is None:
            level = self._frame.pixel(x, y)
            return level and level & _TOP_LEVEL  # blit() may have left more bits
        if type(level) is not int or level >> 4 or self.closed:
            level = self._level(level)
        return self._frame.pixel(x, y, level)

    def fill(self, level: int) -> None:
        self._frame.fill(self._level(level))

    def hline(self, x: int, y: int, width: int, level: int) -> None:
        self._frame.hline(x, y, width, self._level(level))

    def vline(self, x: int, y: int, height: int, level: int) -> None:
        self._frame.vline(x, y, height, self._level(level))

    def line(self, x1: int, y1: int, x2: int, y2: int, level: int) -> None:
        self._frame.line(x1, y1, x2, y2, self._level(level))

    def rect(self, x: int, y: int, width: int, height: int, level: int, fill: bool = False) -> None:
        self._frame.rect(x, y, width, height, self._level(level), fill)

    def fill_rect(self, x: int, y: int, width: int, height: int, level: int) -> None:
        self._frame.fill_rect(x, y, width, height, self._level(level))

    def text(self, string: str, x: int, y: int, level: int = _TOP_LEVEL) -> None:
        import rohm.font

        rohm.font.draw(self, string, x, y, self._level(level))

    def load(self, levels: "Any") -> None:
        """Replace the picture with `width * height` levels, row by row from the top left."""
        self.check_open()
        if type(levels) not in _BUFFERS or len(levels) != len(self._dots):
            from rohm.checks import listed

            levels = bytes(map(self._level, listed("levels", levels, len(self._dots))))
        self._level(max(levels))
        pack_into(self._format, self._dots, 0, levels)

    def _level(self, level: int) -> int:
        self.check_open()
        return integer("level", level, 0, _TOP_LEVEL)
