"""Simulated time, and the record of every rule that was broken in it."""

import heapq
import itertools
from collections.abc import Callable
from dataclasses import dataclass

US = 1_000
MS = 1_000_000
SECOND = 1_000_000_000
LONG_AGO = -(10**18)


@dataclass(frozen=True)
class Violation:
    """A broken rule, a datasheet's or our own. `rule` is a key of the model's `RULES`."""

    chip: str
    rule: str
    detail: str
    time_ns: int

    def __str__(self) -> str:
        return f"{self.time_ns / MS:.3f} ms: {self.chip}: {self.rule}: {self.detail}"


class Bench:
    """The clock that wires, buses and models share. It moves only when told to."""

    def __init__(self) -> None:
        self.now_ns = 0
        self.slack_ns = 0
        """By how much a measured time may be wrong. No rule is broken by less than this."""
        self.violations: list[Violation] = []
        self._events: list[tuple[int, int, Callable[[], None]]] = []
        self._order = itertools.count()

    def advance(self, ns: int) -> None:
        if ns < 0:
            raise ValueError(f"time cannot run backwards: ns must be 0 or more, not {ns}")
        self.advance_to(self.now_ns + ns)

    def advance_to(self, ns: int) -> None:
        """Run every event that is due by `ns`. A time that has passed changes nothing."""
        events = self._events
        while events and events[0][0] <= ns:
            self.now_ns, _, action = heapq.heappop(events)
            action()
        if ns > self.now_ns:
            self.now_ns = ns

    def too_short(self, measured_ns: float, least_ns: float) -> bool:
        return measured_ns + self.slack_ns < least_ns

    def too_early(self, earliest_ns: int) -> bool:
        return self.too_short(self.now_ns, earliest_ns)

    def schedule(self, time_ns: int, action: Callable[[], None]) -> None:
        heapq.heappush(self._events, (max(time_ns, self.now_ns), next(self._order), action))

    def check(self) -> None:
        """Raise AssertionError if any rule has been broken."""
        if self.violations:
            raise AssertionError("\n".join(["rules broken:", *map(str, self.violations)]))


class Alarm:
    """One timed action that can be moved or called off."""

    def __init__(self, bench: Bench, action: Callable[[], None]) -> None:
        self._bench = bench
        self._action = action
        self.due_ns: int | None = None

    def set(self, time_ns: int) -> None:
        time_ns = max(time_ns, self._bench.now_ns)
        if time_ns != self.due_ns:
            self.due_ns = time_ns
            self._bench.schedule(time_ns, self._ring)

    def cancel(self) -> None:
        self.due_ns = None

    def _ring(self) -> None:
        if self.due_ns == self._bench.now_ns:
            self.due_ns = None
            self._action()
