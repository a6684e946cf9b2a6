"""The BD7844's loops."""

from builtins import int, type  # a board finds a global sooner

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_OUTPUTS = const(16)
_FULL_STEP = const(256)
_GAP = const(8)  # a new transfer takes about as long as this many unchanged bytes


def set_level(leds: "Any", index: object, level: object) -> None:
    """The driver's `__setitem__`: it leaves all but the usual case to `leds.assign`."""
    if (
        type(index) is int
        and type(level) is int
        and 0 <= index < _OUTPUTS
        and not (level & ~leds.tops[index] or leds.closed)
    ):
        leds.levels[index] = level
        if leds.auto_write:
            leds.show()
    else:
        leds.assign(index, level)


def take_run(levels: bytearray, sent: bytearray, out: bytearray, step: int) -> int:
    """Copy the first run of dimmed levels that differs from `sent` to it and to `out[1:]`.

    Return its length, or 0 if there is none. `out[0]` is the output where it begins.
    """
    if step == _FULL_STEP and levels == sent:
        return 0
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
