"""The BD6142's FAULT pin, and what is done when it goes low."""

from micropython import const

from rohm.hal.clock import between_ms, sleep_us, ticks_ms
from rohm.hal.pin import Pin

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.bd6142 import BD6142

_RETRIES = const(3)
_REST_MS = const(1000)

FAULT_LOW = "FAULT low: a shorted or open string, over-voltage, over-current or heat"
_GAVE_UP = ("FAULT low after 3 retries: dark until monitor.clear()",)


class Monitor:
    """`faults` names all that `poll()` has seen since `clear()`."""

    def __init__(self, backlight: "BD6142", fault: "Any") -> None:
        self._backlight = backlight
        self._pin = Pin("fault", fault)
        self._pin.listen()
        self._trips = 0
        self._tripped_at = 0
        self.faults: tuple[str, ...] = ()

    def clear(self) -> None:
        """Forget the faults, clear the chip's latch and light it again, with all its retries."""
        self._backlight.check_open()
        self._trips = 0
        self.faults = ()
        self._retry()

    def read_flags(self) -> "tuple[str, ...]":
        """What FAULT says now, without acting on it. While dark it says nothing."""
        backlight = self._backlight
        backlight.check_open()
        if not backlight._running or self._pin.read():
            return ()
        # FAULT means nothing during a soft start, whose last pulse may still be running.
        sleep_us(1_000_000 // backlight._frequency_hz())
        return () if self._pin.read() else (FAULT_LOW,)

    def poll(self) -> "tuple[str, ...]":
        backlight = self._backlight
        if backlight._held_dark:
            if self._trips <= _RETRIES and between_ms(self._tripped_at, ticks_ms()) >= _REST_MS:
                self._retry()
            return ()
        if not self.read_flags():
            return ()
        backlight._held_dark = True
        backlight._stop()
        self._tripped_at = ticks_ms()
        self._trips += 1
        new = (FAULT_LOW,) if self._trips == 1 else _GAVE_UP if self._trips > _RETRIES else ()
        if new:
            self.faults += new
        return new

    def _retry(self) -> None:
        self._backlight._held_dark = False
        self._backlight.refresh()
