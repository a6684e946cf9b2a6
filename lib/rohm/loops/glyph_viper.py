"""`rohm.loops.glyph` in machine code."""

from builtins import len  # a board finds a global sooner

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    ptr8 = bytearray

_END = const(0x80)


@micropython.viper
def stamp(
    columns: ptr8, start: int, end: int, dots: object, width: int, x: int, y: int, level: int
) -> int:
    size = int(len(dots))  # noqa: RUF046
    picture = ptr8(dots)
    while start < end and columns[start] != _END:
        column = columns[start] if 0 <= x < width else 0
        dot = y * width + x
        while column:
            if column & 1 and 0 <= dot < size:
                picture[dot] = level
            column >>= 1
            dot += width
        start += 1
        x += 1
    return x
