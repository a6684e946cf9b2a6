"""`rohm.loops.pattern` in machine code."""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    ptr8 = Any

_REGISTERS = const(64)
_GAP = const(8)


@micropython.viper
def are_levels(dots: object) -> bool:
    data = ptr8(dots)
    left = int(len(dots))  # noqa: RUF046
    bits = 0
    while left:
        left -= 1
        bits |= data[left]
    return bits < 16


@micropython.viper
def pack(
    dots: ptr8, pattern: ptr8, corner: int, right: int, down: int, width: int, height: int
) -> object:
    register = 0
    while register < 4 * width:
        y = (register & 3) << 1
        if y < height:
            dot = corner + (register >> 2) * right + y * down
            pattern[register] = dots[dot] & 15 | (dots[dot + down] << 4 if y + 1 < height else 0)
        register += 1
    return None  # viper takes no "-> None"


@micropython.viper
def take_run(wanted: ptr8, sent: ptr8, out: object, start: int) -> int:
    longest = int(len(out)) - 1  # noqa: RUF046
    run = ptr8(out)
    while wanted[start] == sent[start]:
        start += 1
    run[0] = start + 1
    length = place = 0
    while start < _REGISTERS and place < longest and place - length <= _GAP:
        place += 1
        value = run[place] = wanted[start]
        if value != sent[start]:
            sent[start] = value
            length = place
        start += 1
    return length
