"""`rohm.pattern` in machine code: a Python loop over a frame takes longer than sending it."""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    ptr8 = bytearray

_REGISTERS = const(64)
_GAP = const(8)


@micropython.viper
def pack(dots: ptr8, pattern: ptr8, width: int, height: int) -> object:
    register = 0
    while register < 4 * width:
        y = (register & 3) << 1
        if y < height:
            dot = y * width + (register >> 2)
            pattern[register] = dots[dot] & 15
            if y + 1 < height:
                pattern[register] |= dots[dot + width] << 4
        register += 1
    return None  # viper takes no "-> None"


@micropython.viper
def take_run(wanted: ptr8, sent: ptr8, out: ptr8, start: int, longest: int) -> int:
    while wanted[start] == sent[start]:
        start += 1
    out[0] = start
    length = place = 0
    while start < _REGISTERS and place < longest and place - length <= _GAP:
        place += 1
        value = out[place] = wanted[start]
        if value != sent[start]:
            sent[start] = value
            length = place
        start += 1
    return length
