"""MicroPython's `framebuf`, dot for dot, for CircuitPython and CPython. Drawing takes no heap.

No method calls another public one, since a subclass may override those.
"""

from struct import pack_into

from micropython import const

from rohm import _on_first_use
from rohm.checks import integer, refuse, whole
from rohm.loops import WHOLE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

MONO_VLSB = const(0)
GS4_HMSB = const(2)
MONO_HLSB = const(3)
MONO_HMSB = const(4)
GS2_HMSB = const(5)
GS8 = const(6)

_BITS = {MONO_VLSB: 1, MONO_HLSB: 1, MONO_HMSB: 1, GS2_HMSB: 2, GS4_HMSB: 4, GS8: 8}
_MAX_SIDE = const(0xFFFF)

_BLOCK = const(16)


def _plain(a: int, b: int = 0, c: int = 0, d: int = 0, e: int = 0) -> bool:
    """Whether all are of the type `int` itself. `*values` would take heap."""
    return type(a) is type(b) is type(c) is type(d) is type(e) is int


def _int(value: "Any") -> int:
    """Any kind of integer as an `int`, since numpy's wrap round; or framebuf's TypeError."""
    try:
        return whole(value)
    except TypeError:
        raise TypeError("can't convert %s to int" % type(value).__name__)


class FrameBuffer:
    """A picture of `width` x `height` dots in `buffer`, laid out as `format` says.

    `stride` is the dots from one row to the next, if that is more than the width. Raises
    ValueError if the buffer is too small. Drawing clips at the edges, and an argument that is not
    an integer raises TypeError.
    """

    def __init__(
        self, buffer: "Any", width: int, height: int, format: int, stride: "int | None" = None
    ) -> None:
        self._cover(buffer, width, height, format, stride)
        self._neighbours = None  # every dot but the last, and every dot but the first
        if self._bits == 8 and self._stride == self._columns > 1:
            view = memoryview(buffer)[: self._stride * self._rows]
            self._neighbours = view[:-1], view[1:]

    def pixel(self, x: int, y: int, color: "int | None" = None) -> "int | None":
        """Set a dot. With no colour, return the dot's, or None if it is off the edge."""
        if type(x) is not int or type(y) is not int:
            x = _int(x)
            y = _int(y)
        if (x | y) >= 0 and x < self._columns and y < self._rows:
            if color is None:
                return self._get_dot(x, y)
            if self._bits == 8 and type(color) is int:
                self._bytes[y * self._stride + x] = color & 0xFF
            else:
                self._set_dot(x, y, _int(color))
        return None

    def fill(self, color: int) -> None:
        """Set every dot."""
        self._fill_box(0, 0, self._columns, self._rows, color)

    def hline(self, x: int, y: int, width: int, color: int) -> None:
        """Draw a line from (x, y) to the right."""
        self._fill_box(x, y, width, 1, color)

    def vline(self, x: int, y: int, height: int, color: int) -> None:
        """Draw a line from (x, y) down."""
        self._fill_box(x, y, 1, height, color)

    def fill_rect(self, x: int, y: int, width: int, height: int, color: int) -> None:
        """Draw a solid rectangle whose top left is (x, y)."""
        self._fill_box(x, y, width, height, color)

    def rect(self, x: int, y: int, width: int, height: int, color: int, fill: bool = False) -> None:
        """Draw the outline of a rectangle whose top left is (x, y), or all of it if `fill`."""
        if fill:
            self._fill_box(x, y, width, height, color)
        else:
            if not _plain(x, y, width, height):
                x, y, width, height = map(_int, (x, y, width, height))
            self._fill_box(x, y, width, 1, color)
            self._fill_box(x, y + height - 1, width, 1, color)
            self._fill_box(x, y, 1, height, color)
            self._fill_box(x + width - 1, y, 1, height, color)

    def line(self, x1: int, y1: int, x2: int, y2: int, color: int) -> None:
        """Draw a line, with both of its ends."""
        if not _plain(x1, y1, x2, y2, color):
            x1, y1, x2, y2, color = map(_int, (x1, y1, x2, y2, color))
        steep = abs(y2 - y1) > abs(x2 - x1)
        if steep:
            x1, y1 = y1, x1
            x2, y2 = y2, x2
        length = self._rows if steep else self._columns
        breadth = self._columns if steep else self._rows
        run = abs(x2 - x1) or 1
        rise = abs(y2 - y1)
        for along in range(max(min(x1, x2), 0), min(max(x1, x2) + 1, length)):
            climbed = (2 * rise * abs(along - x1) + run) // (2 * run)
            across = y1 + climbed if y2 > y1 else y1 - climbed
            if 0 <= across < breadth:
                self._set_dot(across if steep else along, along if steep else across, color)

    def scroll(self, xstep: int, ystep: int) -> None:
        """Move the picture to the right and down. The dots left behind keep their colours."""
        if not _plain(xstep, ystep):
            xstep, ystep = map(_int, (xstep, ystep))
        if abs(xstep) == 1 and not ystep and self._neighbours:
            self._slide(xstep, self._neighbours)
            return
        width = self._columns - abs(xstep)
        height = self._rows - abs(ystep)
        data = self._bytes
        moved = ystep * self._stride + xstep
        left = max(xstep, 0)
        # Start from the side that the picture moves to, so that no dot is lost before it is read.
        for row in range(height):
            y = self._rows - 1 - row if ystep > 0 else row
            start = y * self._stride + left
            if self._bits != 8:
                for column in range(width):
                    x = self._columns - 1 - column if xstep > 0 else column
                    self._set_dot(x, y, self._get_dot(x - xstep, y - ystep))
            elif xstep > 0:
                for dot in range(start + width - 1, start - 1, -1):
                    data[dot] = data[dot - moved]
            else:
                for dot in range(start, start + width):
                    data[dot] = data[dot - moved]

    def blit(self, source: "Any", x: int, y: int, key: int = -1, palette: "Any" = None) -> None:
        """Draw `source` at (x, y), through any `palette`, but for the dots that equal `key`."""
        if not _plain(x, y, key):
            x, y, key = map(_int, (x, y, key))
        _on_first_use("rohm.portable_blit", "blit")(self, source, x, y, key, palette)

    def _slide(self, xstep: int, neighbours: "tuple[memoryview, memoryview]") -> None:
        """The usual scroll, as one block move. That spoils the column left behind, so mend it."""
        neighbours[xstep > 0][WHOLE] = neighbours[xstep < 0]
        data, width = self._bytes, self._columns
        for row in range(self._rows):
            dot = row * width + (0 if xstep > 0 else width - 1)
            data[dot] = data[dot + xstep]

    def _cover(
        self, buffer: "Any", width: int, height: int, format: int, stride: "int | None"
    ) -> None:
        stride = width if stride is None else stride
        if not _plain(width, height, format, stride):
            width, height, format, stride = map(_int, (width, height, format, stride))
        if format not in _BITS:
            raise refuse("format", "one of framebuf's MONO and GS formats", format)
        integer("width", width, 1, _MAX_SIDE)
        integer("height", height, 1, _MAX_SIDE)
        integer("stride", stride, width, _MAX_SIDE)
        bits = _BITS[format]
        if format == MONO_VLSB:
            size = (height - 1) // 8 * stride + width
        else:
            row_bytes = (stride * bits + 7) // 8
            stride = row_bytes * 8 // bits
            size = (height - 1) * row_bytes + (width * bits + 7) // 8
        if len(buffer) < size:
            raise refuse("the buffer's length", "at least %d" % size, len(buffer))
        self._bytes: bytearray = buffer
        self._columns = width
        self._rows = height
        self._stride = stride
        self._bits = bits
        self._upright = format == MONO_VLSB
        self._flip = 8 - bits if format in (MONO_HLSB, GS4_HMSB) else 0  # leftmost dot on top

    def _get_dot(self, x: int, y: int) -> int:
        bits = self._bits
        if bits == 8:
            return self._bytes[y * self._stride + x]
        if self._upright:
            return (self._bytes[(y >> 3) * self._stride + x] >> (y & 7)) & 1
        bit = ((y * self._stride + x) * bits) ^ self._flip
        return (self._bytes[bit >> 3] >> (bit & 7)) & ((1 << bits) - 1)

    def _set_dot(self, x: int, y: int, color: int) -> None:
        bits = self._bits
        if bits == 8:
            self._bytes[y * self._stride + x] = color & 0xFF
            return
        if self._upright:
            bit = ((y >> 3) * self._stride + x) * 8 + (y & 7)
        else:
            bit = ((y * self._stride + x) * bits) ^ self._flip
        mask = (1 << bits) - 1
        color = color != 0 if bits == 1 else color & mask
        shift = bit & 7
        self._bytes[bit >> 3] = (self._bytes[bit >> 3] & ~(mask << shift)) | (color << shift)

    def _fill_box(self, x: int, y: int, width: int, height: int, color: int) -> None:
        if not _plain(x, y, width, height, color):
            x, y, width, height, color = map(_int, (x, y, width, height, color))
        left = max(x, 0)
        right = min(x + width, self._columns)
        top = max(y, 0)
        bottom = min(y + height, self._rows)
        if self._bits != 8:
            for row in range(top, bottom):
                for column in range(left, right):
                    self._set_dot(column, row, color)
        elif right - left == self._stride:
            _fill_run(self._bytes, top * right, bottom * right, color & 0xFF)
        else:
            for row in range(top, bottom):
                start = row * self._stride
                _fill_run(self._bytes, start + left, start + right, color & 0xFF)


def _fill_run(data: bytearray, start: int, end: int, value: int) -> None:
    pair = value * 0x101
    while end - start >= _BLOCK:  # pack_into() is the one block write that takes no heap
        pack_into("8H", data, start, pair, pair, pair, pair, pair, pair, pair, pair)
        start += _BLOCK
    for dot in range(start, end):
        data[dot] = value
