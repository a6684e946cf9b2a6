"""From a canvas's changed dots to the pattern registers of its matrices, in plain Python."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_BLOCK = const(64)


def blank_copy(size: int) -> "Any":
    """In blocks, which find() can compare with a part of the picture without a slice."""
    return [bytearray(min(_BLOCK, size - start)) for start in range(0, size, _BLOCK)]


def route(
    dots: bytearray, copy: "Any", routes: "Any", patterns: "list[bytearray]", pending: bytearray
) -> None:
    """Bring `copy` up to date, pass each change on, and mark the matrix that got it.

    A dot's route is 128 times its matrix's number, from 1, plus its nibble there; 0 in a gap.
    """
    end = 0
    for block in copy:
        start = end
        end += len(block)
        if dots.find(block, start, end) < 0:
            for dot in range(start, end):
                level = dots[dot]
                if level != block[dot - start]:
                    way = routes[dot]
                    if way:
                        matrix = (way >> 7) - 1
                        pending[matrix] = 1
                        pattern = patterns[matrix]
                        register = way >> 1 & 63
                        if way & 1:
                            pattern[register] = pattern[register] & 0x0F | level << 4 & 0xF0
                        else:
                            pattern[register] = pattern[register] & 0xF0 | level & 0x0F
                    block[dot - start] = level
