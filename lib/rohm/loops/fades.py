"""The loop that moves the fades of a strip's outputs."""

from builtins import len  # a board finds a global sooner

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_TICKS_MASK = const(0x1FFFFFFF)


def move(
    fades: "list[Any]", now: int, curve: bytearray, levels: bytearray, touched: bytearray, span: int
) -> int:
    """Set the levels for the time `now`, in ms, and return how many fades go on after it.

    Each is a `rohm.fade.Fade`, and is replaced by None at its end. `curve` has the level at each
    lightness, and `touched` a flag for each `span` outputs.
    """
    running = 0
    for index in range(len(fades)):
        if fades[index]:
            began, duration, lines = fades[index]
            elapsed = (now - began) & _TICKS_MASK
            if elapsed < duration:
                bits = 7 if duration >> 19 else 0  # long times lose some, to need no heap
                progress = ((elapsed >> bits) << 10) // (duration >> bits)
                for at in range(0, len(lines), 4):
                    start = lines[at + 1]
                    levels[lines[at]] = curve[start + (((lines[at + 2] - start) * progress) >> 10)]
                running += 1
            else:
                for at in range(0, len(lines), 4):
                    levels[lines[at]] = lines[at + 3]
            touched[lines[0] // span] = 1
            if elapsed >= duration:  # last, since Ctrl-C may come at any line
                fades[index] = None
    return running
