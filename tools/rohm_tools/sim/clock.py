"""The microcontroller's view of simulated time."""

from collections.abc import Callable

from rohm_tools.models import Bench
from rohm_tools.sim.faults import Restart, Schedule

_CALL_NS = 1_000
_LONGEST_READ_NS = 250_000


class Clock:
    """Charges a program for its waits and hardware calls; its own code takes no time."""

    def __init__(self, bench: Bench) -> None:
        self.on_time: Callable[[int], None] | None = None
        self.waits: list[int] | None = None
        self.interrupts: Schedule[bool] = Schedule()
        self.halted = False
        self._bench = bench
        self._zero_ns = bench.now_ns
        self._reads_in_a_row = 0

    def advance(self, ns: int) -> None:
        self._reads_in_a_row = 0
        self._bench.advance(ns)
        if self.on_time:
            self.on_time(self._bench.now_ns)

    def spend(self, ns: int = _CALL_NS) -> None:
        """Every hardware call starts here, so that a halted program reaches nothing."""
        if self.halted:
            raise Restart
        self.advance(ns)

    def wait_us(self, us: int) -> None:
        if self.halted:
            raise Restart
        if self.waits is not None:
            self.waits.append(us)
        if self.interrupts.next():
            self.advance(max(us, 0) * 500)
            raise KeyboardInterrupt
        self.advance(max(us * 1_000, _CALL_NS))

    def read_ns(self) -> int:
        """The uptime. Reads in a row cost more and more, so that a busy loop soon ends."""
        reads = self._reads_in_a_row
        self.spend(min(_CALL_NS * (1 + reads // 8), _LONGEST_READ_NS))
        self._reads_in_a_row = reads + 1
        return self._bench.now_ns - self._zero_ns

    def set_uptime_ns(self, ns: int) -> None:
        self._zero_ns = self._bench.now_ns - ns
