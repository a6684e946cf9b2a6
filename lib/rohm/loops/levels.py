"""The BD7844's loops."""

from builtins import int, len, type  # a board finds a global sooner

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_OUTPUTS = const(16)
_FULL_STEP = const(256)
_GAP = const(8)  # a new transfer takes about as long as this many unchanged bytes


def set_level(leds: "Any", index: object, level: object) -> None:
    """The `__setitem__` of a chip or a chain: it leaves all but the usual case to `_assign`."""
    chips = leds._chips
    if type(index) is int and type(level) is int and 0 <= (index >> 4) < len(chips):
        chip = chips[index >> 4]
        if not ((level & ~chip._max_levels[index & 15]) or chip._is_closed):
            chip._wanted[index & 15] = level
            if chip.auto_write or (leds is not chip and leds._auto_write):
                (leds if leds.auto_write else chip).show()
            return
    leds._assign(index, level)


def take_run(levels: bytearray, sent: bytearray, out: bytearray, step: int) -> int:
    """Copy the first run of dimmed levels that differs from `sent` to it and to `out[1:]`.

    Return its length, or 0 if there is none. `out[0]` is the output where it begins.
    """
    if step == _FULL_STEP and levels == sent:
        return 0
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
