"""`rohm.loops.glyph` in machine code."""

from builtins import len  # a board finds a global sooner

import micropython
from micropython import const

_END = const(0x80)


@micropython.viper
def stamp(
    glyphs: object, start: int, end: int, dots: object, width: int, x: int, y: int, level: int
) -> int:
    size = int(len(dots))
    picture = ptr8(dots)
    if start < 0 or end > int(len(glyphs)):
        raise IndexError
    columns = ptr8(glyphs)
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
