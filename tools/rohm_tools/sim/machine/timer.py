"""`machine.Timer` and `machine.WDT`."""

from collections.abc import Callable
from typing import Any, ClassVar

from rohm_tools.models.bench import Alarm
from rohm_tools.sim.arguments import integer
from rohm_tools.sim.mcu import Mcu

_RP2_LONGEST_WATCH_MS = 8388
_ESP32_TIMERS = {"esp32c3": 2, "esp32c6": 2}


class _Counter:
    """A source of interrupts."""

    def __init__(self, mcu: Mcu) -> None:
        self.hard = False
        self.started_ns = mcu.board.bench.now_ns
        self._bench = mcu.board.bench
        self._scheduler = mcu.clock.scheduler
        self._alarm = Alarm(self._bench, self._ring)
        self._callback: Callable[[], object] | None = None

    def start(self, period_ns: int, repeat: bool, callback: Callable[[], object] | None) -> None:
        self._period_ns, self._repeat, self._callback = period_ns, repeat, callback
        self._scheduler.sources.add(self)
        self._count()

    def callback(self) -> Callable[[], object] | None:
        return self._callback

    def stop(self) -> None:
        self._alarm.cancel()
        self._callback = None
        self._scheduler.sources.discard(self)

    def _count(self) -> None:
        self.started_ns = self._bench.now_ns
        self._alarm.set(self.started_ns + self._period_ns)

    def _ring(self) -> None:
        if self._repeat:
            self._count()
        else:
            self._scheduler.sources.discard(self)
        self._scheduler.interrupt(self, merge=False)


class _Timer:
    ONE_SHOT, PERIODIC = 0, 1
    _mcu: ClassVar[Mcu]

    def __init__(self, id: int = -1, /, **settings: Any) -> None:
        self._counter = self._claim(integer(id))
        if settings:
            self.init(**settings)

    def init(
        self,
        *,
        mode: int = PERIODIC,
        callback: Callable[[Any], object] | None = None,
        period: int = 0xFFFFFFFF,
        tick_hz: int = 1000,
        freq: float | None = None,
        hard: bool = False,
    ) -> None:
        self.deinit()
        if freq is None:
            period_us = integer(period) % (1 << 32) * 1_000_000 // integer(tick_hz)
        else:
            period_us = int(1e6 / freq)
        self._check(period_us, hard)
        self._counter.hard = bool(hard)
        # What cannot be called fails only when it is due, as in the firmware.
        call = None if callback is None else lambda: callback(self)
        self._counter.start(max(period_us, 1) * 1_000, integer(mode) != self.ONE_SHOT, call)

    def deinit(self) -> None:
        self._mcu.clock.begin()
        self._counter.stop()

    def _claim(self, id: int) -> _Counter:
        raise NotImplementedError

    def _check(self, period_us: int, hard: bool) -> None:
        """Refuses what the port refuses."""


class Rp2Timer(_Timer):
    """There are only virtual ones."""

    def _claim(self, id: int) -> _Counter:
        if id != -1:
            raise ValueError("Timer doesn't exist")
        return _Counter(self._mcu)


class Esp32Timer(_Timer):
    """Objects of one id share a hardware timer; a negative id is a new, virtual one."""

    _units: ClassVar[dict[int, _Counter]]

    def value(self) -> int:
        self._mcu.clock.spend()
        return (self._mcu.board.bench.now_ns - self._counter.started_ns) // 1_000_000

    def _claim(self, id: int) -> _Counter:
        count = _ESP32_TIMERS.get(self._mcu.board.pinmap["mcu"], 4)
        if id >= count:
            raise ValueError(f"Timer({id}) doesn't exist, there are only {count} hardware timers")
        counter = _Counter(self._mcu)
        return counter if id < 0 else self._units.setdefault(id, counter)

    def _check(self, period_us: int, hard: bool) -> None:
        if hard:
            raise ValueError("hard Timers are not implemented")
        if period_us < 1:
            raise ValueError("Timer period is too short for this timer")


class WDT:
    """The watchdog, of which there is one."""

    _mcu: ClassVar[Mcu]
    _units: ClassVar[dict[int, _Counter]]

    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        if integer(id):
            raise ValueError(f"WDT({id}) doesn't exist")
        if integer(timeout) > _RP2_LONGEST_WATCH_MS and self._mcu.port == "rp2":
            raise ValueError(f"timeout exceeds {_RP2_LONGEST_WATCH_MS}")
        self._timeout_ns = timeout * 1_000_000
        self._counter = self._units.setdefault(id, _Counter(self._mcu))
        self._counter.hard = True
        self.feed()

    def feed(self) -> None:
        self._mcu.clock.spend()
        self._counter.start(self._timeout_ns, False, lambda: self._mcu.clock.halt("WDT_RESET"))
