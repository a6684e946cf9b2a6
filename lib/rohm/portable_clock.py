"""MicroPython's `ticks_ms` and `sleep_us`, for CircuitPython and CPython."""

import time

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
