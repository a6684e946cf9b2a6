"""`rohm.loops.fades` in machine code."""

import micropython
from micropython import const

_TICKS_MASK = const(0x1FFFFFFF)


@micropython.viper
def move(fades: object, now: int, table: object, wanted: object, touched: object, span: int) -> int:
    size_of = len  # looked up once, and not for each fade
    outputs = int(len(wanted))
    places = uint(len(table))
    groups = uint(len(touched))
    levels = ptr8(wanted)
    curve = ptr8(table)
    flags = ptr8(touched)
    running = index = 0
    for fade in fades:
        if fade:
            began, length, lines = fade
            elapsed = (now - int(began)) & _TICKS_MASK
            duration = int(length)
            line = ptr16(lines)
            last = int(size_of(lines)) - 4
            at = output = 0
            if elapsed < duration:
                bits = 7 if duration >> 19 else 0
                progress = ((elapsed >> bits) << 10) // (duration >> bits)
                while at <= last:
                    output = line[at]
                    start = line[at + 1]
                    place = start + (((line[at + 2] - start) * progress) >> 10)
                    if output >= outputs or uint(place) >= places:
                        raise IndexError
                    levels[output] = curve[place]
                    at += 4
                running += 1
            else:
                while at <= last:
                    output = line[at]
                    wanted[output] = line[at + 3]
                    at += 4
                fades[index] = None
            group = output // span
            if uint(group) >= groups:
                raise IndexError
            flags[group] = 1
        index += 1  # noqa: SIM113  (enumerate() would allocate)
    return running
