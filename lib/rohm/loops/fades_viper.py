"""`rohm.loops.fades` in machine code."""

from builtins import len  # a board finds a global sooner

import micropython
from micropython import const

_TICKS_MASK = const(0x1FFFFFFF)


@micropython.viper
def move(fades: object, now: int, table: object, wanted: object, touched: object, span: int) -> int:
    outputs = int(len(wanted))
    places = uint(len(table))
    if int(len(touched)) * span < outputs:
        raise IndexError
    levels = ptr8(wanted)
    curve = ptr8(table)
    flags = ptr8(touched)
    running = index = 0
    for fade in fades:
        if fade:
            began, length, lines = fade
            elapsed = (now - int(began)) & _TICKS_MASK
            duration = int(length)
            progress = -1  # at the end
            if elapsed < duration:
                bits = 7 if duration >> 19 else 0
                progress = ((elapsed >> bits) << 10) // (duration >> bits)
                running += 1
            line = ptr16(lines)
            at = int(len(lines)) - 4
            while at >= 0:
                output = line[at]
                start = line[at + 1]
                place = start + (((line[at + 2] - start) * progress) >> 10)
                if output >= outputs or (progress >= 0 and uint(place) >= places):
                    raise IndexError
                levels[output] = line[at + 3] if progress < 0 else curve[place]
                if not at:
                    flags[output // span] = 1
                at -= 4
            if progress < 0:
                fades[index] = None
        index += 1  # noqa: SIM113  (enumerate() would allocate)
    return running
