"""The loop that moves the fades of a strip's outputs."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_TICKS_MASK = const(0x1FFFFFFF)


def move(
    fades: "list[Any]", now: int, curve: bytearray, levels: bytearray, touched: bytearray
) -> int:
    """Set the levels for the time `now`, in ms, and return how many fades go on after it.

    A fade is [began, duration, coarseness, flag, lines], and has no lines once it has ended. Times
    lose `coarseness` bits, to stay small integers. `flag` is its place in `touched`. A line is
    (output, start, rise, last level), and runs through `curve`: the level at each lightness.
    """
    running = 0
    for fade in fades:
        began, duration, coarseness, flag, lines = fade
        if lines:
            elapsed = (now - began) & _TICKS_MASK
            if elapsed < duration:
                progress = (elapsed >> coarseness << 10) // (duration >> coarseness)
                for output, start, rise, _ in lines:
                    levels[output] = curve[start + (rise * progress >> 10)]
                running += 1
            else:
                for output, _, _, last in lines:
                    levels[output] = last
                fade[4] = ()
            touched[flag] = 1
    return running
