"""`rohm.canvas.routing` in machine code, which passes over unchanged dots sixteen at a time."""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    def ptr8(buffer: object) -> Any: ...
    def ptr16(buffer: object) -> Any: ...
    def ptr32(buffer: object) -> Any: ...
    def uint(pointer: object) -> Any: ...


def blank_copy(size: int) -> "Any":
    return bytearray(size)


@micropython.viper
def route(dots: object, copy: object, routes: object, patterns: object, pending: object) -> object:
    new = ptr8(dots)
    old = ptr8(copy)
    ways = ptr16(routes)
    marks = ptr8(pending)
    size = int(len(dots))  # type: ignore[arg-type]  # noqa: RUF046
    pattern = new
    matrix = 0
    dot = 0
    while dot < size:
        end = dot + 16
        if end <= size:
            a = ptr32(uint(new) + dot)
            b = ptr32(uint(old) + dot)
            if not (a[0] ^ b[0] | a[1] ^ b[1] | a[2] ^ b[2] | a[3] ^ b[3]):
                dot = end
        else:
            end = size
        while dot < end:
            level = new[dot]
            if level != old[dot]:
                old[dot] = level
                way = ways[dot]
                if way:
                    if way >> 7 != matrix:
                        matrix = way >> 7
                        marks[matrix - 1] = 1
                        pattern = ptr8(patterns[matrix - 1])  # type: ignore[index]
                    register = way >> 1 & 63
                    if way & 1:
                        pattern[register] = pattern[register] & 0x0F | level << 4
                    else:
                        pattern[register] = pattern[register] & 0xF0 | level & 0x0F
            dot += 1
    return None  # viper takes no "-> None"
