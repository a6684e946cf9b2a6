"""The microcontroller's view of simulated time."""

import sys
from collections.abc import Callable
from typing import NoReturn

from rohm_tools.models import Bench
from rohm_tools.sim.faults import Restart, Schedule
from rohm_tools.sim.scheduler import Scheduler

NEVER_NS = sys.maxsize

_CALL_NS = 1_000
_LONGEST_READ_NS = 250_000
_SHORTEST_SPIN_NS, _LONGEST_SPIN_NS = 200_000, 4_000_000


class _Woken(Exception):
    """Breaks out of the bench's run of events, between two of them."""


class Clock:
    """Charges a program for its waits and hardware calls, and runs its callbacks as they fall due.

    Models move only the bench, so no callback runs in the middle of a bus transfer.
    """

    def __init__(self, bench: Bench) -> None:
        self.on_time: Callable[[int], None] | None = None
        self.longest_step_ns = NEVER_NS
        """Cuts long waits up, for an `on_time` that acts on the board."""
        self.deadline_ns = NEVER_NS
        self.on_deadline: Callable[[], None] = lambda: None
        self.waits: list[int] | None = None
        self.interrupts: Schedule[bool] = Schedule()
        self.halted = False
        self.reset_cause = "PWRON_RESET"
        self.scheduler = Scheduler(self._wake)
        self._bench = bench
        self._zero_ns = bench.now_ns
        self._reads_in_a_row = 0
        self._spins_in_a_row = 0
        self._spun_at_ns = 0
        self._waiting = False

    def advance(self, ns: int, *, wakeable: bool = False) -> None:
        """Let time pass; if `wakeable`, only until something interrupts."""
        if ns < 0:
            raise ValueError(f"time cannot run backwards: ns must be 0 or more, not {ns}")
        self._reads_in_a_row = 0
        bench, scheduler = self._bench, self.scheduler
        end_ns, activity = bench.now_ns + ns, scheduler.activity
        while True:
            if self.halted or not scheduler.ready:
                self._wait_until(min(end_ns, self.deadline_ns, bench.now_ns + self.longest_step_ns))
            if self.on_time:
                self.on_time(bench.now_ns)
            self.attend()
            if bench.now_ns >= end_ns or (wakeable and scheduler.activity != activity):
                return

    def attend(self) -> None:
        """A point at which the program can be paused, or interrupted by its callbacks."""
        if self._bench.now_ns >= self.deadline_ns:
            self.on_deadline()
        if self.scheduler.ready and not self.halted:
            self.scheduler.run()

    def spend(self, ns: int = _CALL_NS) -> None:
        """Every hardware call starts here or in `begin`, so a halted program reaches nothing."""
        self._check_running()
        self.advance(ns)

    def begin(self, ns: int = _CALL_NS) -> None:
        """As `spend`, for a call that has taken its arguments and must not be interrupted now."""
        self._check_running()
        self._reads_in_a_row = 0
        self._bench.advance(ns)
        if self.on_time:
            self.on_time(self._bench.now_ns)

    def wait_us(self, us: int, *, wakeable: bool = False) -> None:
        self._check_running()
        if self.waits is not None:
            self.waits.append(us)
        self._spins_in_a_row = 0
        if self.interrupts.next():
            self.advance(max(us, 0) * 500)
            raise KeyboardInterrupt
        self.advance(max(us * 1_000, _CALL_NS), wakeable=wakeable)

    def idle(self, most_ns: int) -> None:
        """Wait for an interrupt. This is no sleep, so it is not among `waits`."""
        self._check_running()
        self.advance(most_ns, wakeable=True)

    def spin(self) -> None:
        """Charge for some turns of a loop that took next to no time: more, the longer it lasts."""
        least_ns = min(_SHORTEST_SPIN_NS * (1 + self._spins_in_a_row // 20), _LONGEST_SPIN_NS)
        owed_ns = self._spun_at_ns + least_ns - self._bench.now_ns
        self._spins_in_a_row = self._spins_in_a_row + 1 if owed_ns > 0 else 0
        reads = self._reads_in_a_row
        self.spend(max(owed_ns, 0))
        self._reads_in_a_row, self._spun_at_ns = reads, self._bench.now_ns

    def read_ns(self, *, interruptible: bool = True) -> int:
        """The uptime. Reads in a row cost more and more, so that a busy loop soon ends."""
        reads = self._reads_in_a_row
        spend = self.spend if interruptible else self.begin
        spend(min(_CALL_NS * (1 + reads // 8), _LONGEST_READ_NS))
        self._reads_in_a_row = reads + 1
        return self._bench.now_ns - self._zero_ns

    def set_uptime_ns(self, ns: int) -> None:
        self._zero_ns = self._bench.now_ns - ns

    def halt(self, cause: str) -> NoReturn:
        """End the program with a reset; `cause` names a constant of `machine`."""
        self.halted, self.reset_cause = True, cause
        raise Restart

    def _check_running(self) -> None:
        if self.halted:
            raise Restart

    def _wait_until(self, time_ns: int) -> None:
        self._waiting = True
        try:
            self._bench.advance_to(time_ns)
        except _Woken:
            pass
        finally:
            self._waiting = False

    def _wake(self) -> None:
        if self._waiting:
            self._bench.schedule(self._bench.now_ns, self._end_wait)

    def _end_wait(self) -> None:
        if self._waiting:
            raise _Woken
