"""`rohm.loops.fades` in machine code."""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    ptr8 = bytearray

_TICKS_MASK = const(0x1FFFFFFF)


@micropython.viper
def move(fades: object, now: int, curve: ptr8, levels: ptr8, touched: ptr8) -> int:
    running = 0
    for fade in fades:
        began, duration, coarseness, flag, lines = fade
        if lines:
            elapsed = (now - int(began)) & _TICKS_MASK
            if elapsed < int(duration):
                bits = int(coarseness)
                progress = (elapsed >> bits << 10) // (int(duration) >> bits)
                for output, start, rise, _ in lines:
                    levels[int(output)] = curve[int(start) + (int(rise) * progress >> 10)]
                running += 1
            else:
                for output, _, _, last in lines:
                    levels[int(output)] = int(last)
                fade[4] = ()
            touched[int(flag)] = 1
    return running
