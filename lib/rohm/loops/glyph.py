"""From the columns of a glyph to the dots of a picture."""

from micropython import const

_ROWS = const(7)
_END = const(0x80)


def stamp(
    columns: "bytes | bytearray",
    start: int,
    end: int,
    dots: bytearray,
    width: int,
    x: int,
    y: int,
    level: int,
) -> int:
    """Draw `columns[start:end]`, as far as any 80h, and return the x that follows them.

    A column is 7 dots, the top one in bit 0. The picture has `width` dots a row.
    """
    cut = 0 if y > 0 else -y if y > -_ROWS else _ROWS
    top = (y + cut) * width
    size = len(dots)
    for place in range(start, end):
        column = columns[place]
        if column == _END:
            break
        if 0 <= x < width:
            column >>= cut
            dot = top + x
            while column and dot < size:
                if column & 1:
                    dots[dot] = level
                column >>= 1
                dot += width
        x += 1
    return x
