"""`rohm.loops.levels` in machine code. A function returns an object, since None is no type here."""

from builtins import int as integer, len, type  # noqa: I001

import micropython
from micropython import const

_OUTPUTS = const(16)
_GAP = const(8)
# An object: casting a long integer would cut it short, so it is tested first.
_SIXTEEN = 16


@micropython.viper
def set_level(leds: object, index: object, level: object) -> object:
    if type(index) is integer and type(level) is integer and not (index | level) >> _SIXTEEN:
        chips = leds._chips
        if (int(index) >> 4) < int(len(chips)):
            chip = chips[int(index) >> 4]
            output = int(index) & 15
            if int(level) <= int(chip._max_levels[output]) and not chip._is_closed:
                chip._wanted[output] = level
                if chip.auto_write or (leds is not chip and leds._auto_write):
                    (leds if leds.auto_write else chip).show()
                return None
    return leds._assign(index, level)


@micropython.viper
def take_run(wanted: object, held: object, buffer: object, step: int) -> int:
    if int(len(wanted)) < _OUTPUTS or int(len(held)) < _OUTPUTS or int(len(buffer)) <= _OUTPUTS:
        raise IndexError
    levels = ptr8(wanted)
    sent = ptr8(held)
    out = ptr8(buffer)
    first = length = 0
    for output in range(_OUTPUTS):
        level = (levels[output] * step) >> 8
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
