"""Waits and a wrapping millisecond count, the same on every runtime."""

try:
    from time import sleep_us as sleep_us  # type: ignore[attr-defined]
    from time import ticks_ms as ticks_ms  # type: ignore[attr-defined]
except ImportError:
    from rohm.portable_clock import sleep_us as sleep_us
    from rohm.portable_clock import ticks_ms as ticks_ms
