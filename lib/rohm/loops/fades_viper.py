"""`rohm.loops.fades` in machine code."""

from builtins import len  # a board finds a global sooner

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    ptr8 = ptr16 = bytearray

_TICKS_MASK = const(0x1FFFFFFF)


@micropython.viper
def move(fades: object, now: int, curve: ptr8, levels: ptr8, touched: ptr8) -> int:
    running = 0
    for fade in fades:
        began, duration, coarseness, flag, lines = fade
        if lines:
            line = ptr16(lines)
            size = int(len(lines))  # noqa: RUF046
            elapsed = (now - int(began)) & _TICKS_MASK
            if elapsed < int(duration):
                bits = int(coarseness)
                progress = (elapsed >> bits << 10) // (int(duration) >> bits)
                for at in range(0, size, 4):
                    start = line[at + 1]
                    levels[line[at]] = curve[start + ((line[at + 2] - start) * progress >> 10)]
                running += 1
            else:
                for at in range(0, size, 4):
                    levels[line[at]] = line[at + 3]
                fade[4] = ()
            touched[int(flag)] = 1
    return running
