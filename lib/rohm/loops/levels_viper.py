"""`rohm.loops.levels` in machine code. A function returns an object, since None is no type here."""

from builtins import int as integer, type  # noqa: I001

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    ptr8 = bytearray

_OUTPUTS = const(16)
_GAP = const(8)
_EIGHT = 8  # an object: casting a long integer would cut it short, so it is tested first


@micropython.viper
def set_level(leds: object, index: object, level: object) -> object:
    if type(index) is integer and type(level) is integer and not (index | level) >> _EIGHT:
        output = int(index)
        value = int(level)
        if output < _OUTPUTS and value <= ptr8(leds.tops)[output] and not leds.closed:
            ptr8(leds.levels)[output] = value
            if leds.auto_write:
                leds.show()
            return None
    return leds.assign(index, level)


@micropython.viper
def take_run(levels: ptr8, sent: ptr8, out: ptr8, step: int) -> int:
    first = length = 0
    for output in range(_OUTPUTS):
        level = levels[output] * step >> 8
        if level != sent[output]:
            if not length:
                first = out[0] = output
            elif output - first - length > _GAP:
                break
            sent[output] = level
            length = output - first + 1
        if length:
            out[output - first + 1] = level
    return length
