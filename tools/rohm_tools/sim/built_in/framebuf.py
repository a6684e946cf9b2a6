"""MicroPython's `framebuf` for CPython: the library's portable one, and what that leaves out.

This is loaded inside the simulation, so the drivers there build on it as they would on a board.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from math import floor
from typing import Any

from rohm.font.glyphs import COLUMNS
from rohm.portable_framebuf import GS2_HMSB, GS4_HMSB, GS8, MONO_HLSB, MONO_HMSB, MONO_VLSB
from rohm.portable_framebuf import FrameBuffer as _Portable

__all__ = [
    "GS2_HMSB",
    "GS4_HMSB",
    "GS8",
    "MONO_HLSB",
    "MONO_HMSB",
    "MONO_VLSB",
    "MVLSB",
    "RGB565",
    "FrameBuffer",
    "FrameBuffer1",
]

MVLSB = MONO_VLSB
RGB565 = 1

_CELL = 8
_GLYPH_COLUMNS, _PADDING, _PLACEHOLDER = 5, 0x80, 96
_QUADRANTS = ((1, -1), (-1, -1), (-1, 1), (1, 1))

_Point = tuple[int, int]


class FrameBuffer(_Portable):
    """Draws through `_Portable`'s own methods, since a subclass may override any of them."""

    __words: Any = None

    def __init__(
        self, buffer: Any, width: int, height: int, format: int, stride: int | None = None
    ) -> None:
        data = memoryview(buffer).cast("B")
        if format == RGB565:
            self.__words = data[: len(data) // 2 * 2].cast("H")
            super().__init__(self.__words, width, height, GS8, stride)
            self._bits = 16
        else:
            plain = isinstance(buffer, bytes | bytearray)
            super().__init__(buffer if plain else data, width, height, format, stride)

    def blit(self, source: Any, x: int, y: int, key: int = -1, palette: Any = None) -> None:
        super().blit(_framed(source), x, y, key, _framed(palette))

    def text(self, string: str, x: int, y: int, color: int = 1, /) -> None:
        """A cell of 8 x 8 for each byte, as in MicroPython, but in the library's letters."""
        if not isinstance(string, str | bytes):
            raise TypeError(f"can't convert '{type(string).__name__}' object to str implicitly")
        for place, code in enumerate(string.encode() if isinstance(string, str) else string):
            start = (code - 0x20 if 0x20 <= code < 0x7F else _PLACEHOLDER) * _GLYPH_COLUMNS
            glyph = COLUMNS[start : start + _GLYPH_COLUMNS].rstrip(bytes([_PADDING]))
            for column, bits in enumerate(glyph, x + place * _CELL + (_CELL - len(glyph)) // 2):
                for row in range(_CELL):
                    if bits >> row & 1:
                        _Portable.pixel(self, column, y + row, color)

    def ellipse(
        self, x: int, y: int, xr: int, yr: int, color: int, fill: bool = False, mask: int = 15, /
    ) -> None:
        """`mask` has a bit for each quadrant, anticlockwise from the top right."""
        arc = [*_steep_arc(xr, yr), *((dx, dy) for dy, dx in _steep_arc(yr, xr))]
        for bit, (right, down) in enumerate(_QUADRANTS):
            for dx, dy in arc if mask >> bit & 1 else ():
                edge, row = x + right * dx, y + down * dy
                _Portable.line(self, x if fill else edge, row, edge, row, color)

    def poly(self, x: int, y: int, coords: Any, color: int, fill: bool = False, /) -> None:
        values = memoryview(coords).tolist()
        corners = [(x + dx, y + dy) for dx, dy in zip(values[::2], values[1::2], strict=False)]
        edges = list(pairwise([*corners[:1], *reversed(corners)]))
        for (x1, y1), (x2, y2) in _spans(edges) if fill else edges:
            _Portable.line(self, x1, y1, x2, y2, color)

    def _get_dot(self, x: int, y: int) -> int:
        if self.__words is None:
            return super()._get_dot(x, y)
        return int(self.__words[y * self._stride + x])

    def _set_dot(self, x: int, y: int, color: int) -> None:
        if self.__words is None:
            super()._set_dot(x, y, color)
        else:
            self.__words[y * self._stride + x] = color & 0xFFFF


def FrameBuffer1(buffer: Any, width: int, height: int, stride: int | None = None) -> FrameBuffer:
    return FrameBuffer(buffer, width, height, MONO_VLSB, stride)


def _framed(given: Any) -> Any:
    wide = isinstance(given, tuple | list) and len(given) > 3 and given[3] == RGB565
    return FrameBuffer(*given) if wide else given


def _steep_arc(a: int, b: int) -> Iterator[_Point]:
    """From (a, 0) until the slope is 1, with the nearer of two dots in each row."""

    def miss(x: int, y: int) -> int:
        return (b * x) ** 2 + (a * y) ** 2 - (a * b) ** 2

    x, y = a, 0
    while x >= 0 and y <= b and b * b * x >= a * a * y:
        yield x, y
        y += 1
        if miss(x, y) + miss(x - 1, y) > 0:
            x -= 1


def _spans(edges: list[tuple[_Point, _Point]]) -> Iterator[tuple[_Point, _Point]]:
    """Level lines that fill a polygon, by the even-odd rule."""
    crossings: dict[int, list[int]] = {}
    for edge in edges:
        (x1, top), (x2, bottom) = sorted(edge, key=lambda corner: corner[1])
        yield edge if top == bottom else ((x2, bottom), (x2, bottom))
        for row in range(top, bottom):
            exact = x1 + Fraction((x2 - x1) * (row - top), bottom - top)
            crossings.setdefault(row, []).append(floor(exact + Fraction(1, 2)))
    for row, columns in crossings.items():
        columns.sort()
        for left, right in zip(columns[::2], columns[1::2], strict=True):
            yield (left, row), (right, row)
