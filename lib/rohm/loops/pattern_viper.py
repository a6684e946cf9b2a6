"""`rohm.loops.pattern` in machine code."""

from builtins import len  # a board finds a global sooner

import micropython
from micropython import const

_REGISTERS = const(64)
_GAP = const(8)


@micropython.viper
def are_levels(picture: object) -> bool:
    size = int(len(picture))
    dots = ptr8(picture)
    bits = 0
    while size:
        size -= 1
        bits |= dots[size]
    return bits < 16


@micropython.viper
def pack(
    picture: object, registers: object, corner: int, right: int, down: int, width: int, height: int
) -> object:
    size = uint(len(picture))
    register = 4 * width
    if uint(register) > uint(len(registers)):
        raise IndexError
    dots = ptr8(picture)
    pattern = ptr8(registers)
    while register:
        register -= 1
        y = (register & 3) << 1
        if y < height:
            dot = corner + (register >> 2) * right + y * down
            below = dot + down if y + 1 < height else dot
            if uint(dot) >= size or uint(below) >= size:
                raise IndexError
            pattern[register] = (dots[dot] & 15) | (dots[below] << 4 if y + 1 < height else 0)
    return None  # viper takes no "-> None"


@micropython.viper
def take_run(pattern: object, held: object, buffer: object, start: int) -> int:
    longest = int(len(buffer)) - 1
    if int(len(pattern)) < _REGISTERS or int(len(held)) < _REGISTERS or longest < 1:
        raise IndexError
    wanted = ptr8(pattern)
    sent = ptr8(held)
    out = ptr8(buffer)
    while uint(start) < uint(_REGISTERS) and wanted[start] == sent[start]:
        start += 1
    if uint(start) >= uint(_REGISTERS):
        raise IndexError
    out[0] = start + 1
    length = place = 0
    while start < _REGISTERS and place < longest and place - length <= _GAP:
        place += 1
        value = out[place] = wanted[start]
        if value != sent[start]:
            sent[start] = value
            length = place
        start += 1
    return length
