"""Time since a start, across the wrap of the clock."""

from micropython import const

from rohm.clock import ticks_ms

_TICKS_MASK = const(0x1FFFFFFF)  # CircuitPython's count wraps here, MicroPython's at twice this


def between_ms(earlier: int, later: int) -> int:
    return (later - earlier) & _TICKS_MASK


def since_ms(earlier: int) -> int:
    return between_ms(earlier, ticks_ms())
