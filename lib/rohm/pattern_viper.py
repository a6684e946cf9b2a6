"""`rohm.pattern` in machine code: a Python loop over a frame takes longer than sending it."""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    def ptr8(buffer: object) -> Any: ...


_GAP = const(8)


@micropython.viper
def pack(dots: object, pattern: object, width: int, height: int) -> object:
    source = ptr8(dots)
    registers = ptr8(pattern)
    y = 0
    while y < height:
        register = y >> 1
        below = width if y + 1 < height else 0
        high_mask = 15 if below else 0
        dot = y * width
        end = dot + width
        while dot < end:
            registers[register] = source[dot] & 15 | (source[dot + below] & high_mask) << 4
            register += 4
            dot += 1
        y += 2
    return None  # viper takes no "-> None"


@micropython.viper
def take_run(wanted: object, sent: object, out: object, start: int) -> int:
    new = ptr8(wanted)
    old = ptr8(sent)
    run = ptr8(out)
    while new[start] == old[start]:
        start += 1
    run[0] = start
    end = int(len(wanted))  # type: ignore[arg-type]  # noqa: RUF046
    room = int(len(out))  # type: ignore[arg-type]  # noqa: RUF046
    length = 0
    place = 1
    while start < end and place < room and place - length <= _GAP + 1:
        run[place] = new[start]
        if new[start] != old[start]:
            old[start] = new[start]
            length = place
        start += 1
        place += 1
    return length
