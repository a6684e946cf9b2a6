"""`rohm.loops.fades` in machine code."""

from builtins import len  # a board finds a global sooner

import micropython
from micropython import const

_TICKS_MASK = const(0x1FFFFFFF)


@micropython.viper
def move(fades: object, now: int, table: object, wanted: object, touched: object) -> int:
    outputs = int(len(wanted))
    places = uint(len(table))
    levels = ptr8(wanted)
    curve = ptr8(table)
    running = index = 0
    for fade in fades:
        if fade:
            began, duration, coarseness, flag, lines = fade
            elapsed = (now - int(began)) & _TICKS_MASK
            progress = -1  # at the end
            if elapsed < int(duration):
                bits = int(coarseness)
                progress = ((elapsed >> bits) << 10) // (int(duration) >> bits)
                running += 1
            else:
                fades[index] = None
            line = ptr16(lines)
            for at in range(0, int(len(lines)), 4):
                place = line[at + 1] + (((line[at + 2] - line[at + 1]) * progress) >> 10)
                if line[at] >= outputs or (progress >= 0 and uint(place) >= places):
                    raise IndexError
                levels[line[at]] = line[at + 3] if progress < 0 else curve[place]
            touched[flag] = 1
        index += 1  # noqa: SIM113  (enumerate() would allocate)
    return running
