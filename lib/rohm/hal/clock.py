"""Waits and a wrapping millisecond count, the same on every runtime."""

import time

from micropython import const

_TICKS_MASK = const(0x1FFFFFFF)  # CircuitPython's count wraps here, MicroPython's at twice this

TYPE_CHECKING = const(False)
if not TYPE_CHECKING and hasattr(time, "sleep_us"):
    sleep_us = time.sleep_us
    ticks_ms = time.ticks_ms
else:
    try:
        # In this order: Blinka has no supervisor, and its microcontroller fails on an unknown host.
        from supervisor import ticks_ms as ticks_ms  # noqa: I001
        from microcontroller import delay_us

        sleep_us = delay_us  # time.sleep() would round to milliseconds
    except ImportError:

        def ticks_ms() -> int:
            return int(time.monotonic() * 1000)

        def sleep_us(delay: int) -> None:
            time.sleep(delay / 1_000_000)


def between_ms(earlier: int, later: int) -> int:
    """The time between two values of `ticks_ms()`, across the wrap of the count."""
    return (later - earlier) & _TICKS_MASK


def hold_us(us: int) -> None:
    """A wait that a datasheet demands, which even Ctrl-C must not cut short."""
    try:
        sleep_us(us)
    except BaseException:
        sleep_us(us)
        raise
