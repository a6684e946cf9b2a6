"""Failures that a test plans for a later transfer or wait."""

from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")

KINDS = ("address", "data", "timeout", "interrupt", "restart")


class Restart(BaseException):
    """The microcontroller restarted under the program; `Simulation.restart()` starts it again."""


class Fault(NamedTuple):
    """How a transfer fails, and after how many bytes."""

    kind: str
    byte: int


class Schedule(Generic[T]):
    """Counts events, and hands back what was planned for each."""

    def __init__(self) -> None:
        self._count = 0
        self._planned: dict[int, T] = {}

    def plan(self, events_from_now: int, item: T) -> None:
        if events_from_now < 0:
            raise ValueError(f"count from 0, which is the next one, not {events_from_now}")
        self._planned[self._count + events_from_now] = item

    def next(self) -> T | None:
        self._count += 1
        return self._planned.pop(self._count - 1, None)
