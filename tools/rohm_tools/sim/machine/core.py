"""The functions of `machine`: sleeps, resets and the switch for interrupts."""

from typing import ClassVar, NoReturn

from rohm_tools.sim.arguments import OMITTED, integer
from rohm_tools.sim.mcu import Mcu

_IDLE_NS = 1_000_000
_FOR_EVER_MS = 10**11
_MADE_UP_ID = b"simulate"


class _Core:
    _hz: int
    _CAUSES: ClassVar[dict[str, int]]

    def __init__(self, mcu: Mcu) -> None:
        self._clock = mcu.clock
        self._scheduler = mcu.clock.scheduler
        vars(self).update(self._CAUSES)

    def idle(self) -> None:
        self._clock.idle(_IDLE_NS)

    def disable_irq(self) -> int:
        self._clock.spend()
        was_enabled, self._scheduler.enabled = self._scheduler.enabled, False
        return int(not was_enabled)

    def enable_irq(self, state: int, /) -> None:
        self._scheduler.enabled = not integer(state)
        self._clock.spend()

    def reset(self) -> NoReturn:
        self._clock.halt("WDT_RESET" if "HARD_RESET" not in self._CAUSES else "HARD_RESET")

    def reset_cause(self) -> int:
        return self._CAUSES.get(self._clock.reset_cause, self._CAUSES["PWRON_RESET"])

    def freq(self, hz: int = OMITTED, /) -> int | None:
        """A new one is kept, and changes no timing."""
        if hz is OMITTED:
            return self._hz
        self._hz = integer(hz)
        return None

    def unique_id(self) -> bytes:
        return _MADE_UP_ID

    def _sleep(self, ms: int, *, wakeable: bool) -> None:
        """No callback runs until the program next lets one."""
        was_enabled, self._scheduler.enabled = self._scheduler.enabled, False
        try:
            self._clock.wait_us(integer(ms) * 1_000, wakeable=wakeable)
        finally:
            self._scheduler.enabled = was_enabled


class Rp2Core(_Core):
    """Any interrupt ends a sleep, and a deep sleep is a light one and then a reset."""

    _hz = 125_000_000
    _CAUSES: ClassVar = {"PWRON_RESET": 1, "WDT_RESET": 3}

    def lightsleep(self, ms: int = _FOR_EVER_MS, /) -> None:
        self._sleep(ms, wakeable=True)
        self._clock.attend()

    def deepsleep(self, ms: int = _FOR_EVER_MS, /) -> NoReturn:
        self._sleep(ms, wakeable=True)
        self.reset()


class Esp32Core(_Core):
    """Only the time ends a sleep."""

    _hz = 160_000_000
    _CAUSES: ClassVar = {
        "PWRON_RESET": 1,
        "HARD_RESET": 2,
        "WDT_RESET": 3,
        "DEEPSLEEP_RESET": 4,
        "SOFT_RESET": 5,
    }

    def lightsleep(self, ms: int = _FOR_EVER_MS, /) -> None:
        self._sleep(ms, wakeable=False)
        self._clock.attend()

    def deepsleep(self, ms: int = _FOR_EVER_MS, /) -> NoReturn:
        self._scheduler.reset()
        self._sleep(ms, wakeable=False)
        self._clock.halt("DEEPSLEEP_RESET")
