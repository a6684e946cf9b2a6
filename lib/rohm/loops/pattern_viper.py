"""`rohm.loops.pattern` in machine code."""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    ptr8 = bytearray

_REGISTERS = const(64)
_GAP = const(8)


@micropython.viper
def are_levels(dots: ptr8, size: int) -> bool:
    bits = 0
    while size:
        size -= 1
        bits |= dots[size]
    return bits < 16


@micropython.viper
def pack(
    dots: ptr8, pattern: ptr8, corner: int, right: int, down: int, width: int, height: int
) -> object:
    register = 4 * width
    while register:
        register -= 1
        y = (register & 3) << 1
        if y < height:
            dot = corner + (register >> 2) * right + y * down
            pair = dots[dot] & 15
            if y + 1 < height:
                pair |= dots[dot + down] << 4
            pattern[register] = pair
    return None  # viper takes no "-> None"


@micropython.viper
def take_run(wanted: ptr8, sent: ptr8, out: ptr8, start: int, longest: int) -> int:
    while wanted[start] == sent[start]:
        start += 1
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
