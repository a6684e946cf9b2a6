"""Interrupts, and the queue in which MicroPython keeps soft callbacks until it can run them."""

import traceback
from collections import deque
from collections.abc import Callable
from typing import Protocol

_QUEUE_DEPTH = 8


class Source(Protocol):
    """A timer or a pin."""

    hard: bool

    def callback(self) -> Callable[[], object] | None:
        """What an interrupt would call now."""

    def stop(self) -> None: ...


class Scheduler:
    """`wake` is called when an interrupt comes, so that a wait can break off to serve it."""

    def __init__(self, wake: Callable[[], None]) -> None:
        self.report: Callable[[str, BaseException], None] = _report_on_the_host
        """Prints a heading and the traceback of a callback, as the runtime would."""
        self.sources: set[Source] = set()
        """Those that may yet interrupt."""
        self.enabled = True
        self.activity = 0
        """Counts interrupts and callbacks, any of which ends an idle wait."""
        self._wake = wake
        self._raised: deque[Source] = deque()
        self._queue: deque[Callable[[], object]] = deque()
        self._in_soft = self._in_hard = False

    @property
    def ready(self) -> bool:
        """Whether `run()` has anything to do."""
        if self._in_hard:
            return False
        return bool((self._raised and self.enabled) or (self._queue and not self._in_soft))

    @property
    def live(self) -> bool:
        """Whether a callback may yet run."""
        return bool(self.sources) or self.ready

    def interrupt(self, source: Source, *, merge: bool) -> None:
        """With `merge`, this is one with an interrupt of the same source that still waits."""
        self.activity += 1
        if self.enabled and not source.hard:
            self._serve(source)
        elif self._raised.count(source) < (1 if merge else _QUEUE_DEPTH):
            self._raised.append(source)
        self._wake()

    def schedule(self, callback: Callable[[], object]) -> bool:
        """Returns whether the queue had room."""
        room = len(self._queue) < _QUEUE_DEPTH
        if room:
            self._queue.append(callback)
        return room

    def run(self) -> None:
        """Serves what waits now and no more, so that slow callbacks leave the program a turn."""
        for _ in range(len(self._raised)):
            if self._raised and self.enabled and not self._in_hard:
                self._serve(self._raised.popleft())
        if self._in_soft or self._in_hard:
            return
        self._in_soft = True
        try:
            for _ in range(len(self._queue)):
                if self._queue:
                    self._call(self._queue.popleft(), "")
        finally:
            self._in_soft = False

    def reset(self) -> None:
        for source in list(self.sources):
            source.stop()
        self._raised.clear()
        self._queue.clear()
        self.enabled = True

    def _serve(self, source: Source) -> None:
        if not (callback := source.callback()):
            return
        if not source.hard:
            self.schedule(callback)
            return
        self._in_hard = True
        try:
            if not self._call(callback, "Uncaught exception in IRQ callback handler\n"):
                source.stop()
        finally:
            self._in_hard = False

    def _call(self, callback: Callable[[], object], heading: str) -> bool:
        self.activity += 1
        try:
            callback()
        # The firmware swallows Ctrl-C here as well, but that is how a simulation is stopped.
        except (Exception, SystemExit) as error:
            self.report(heading, error)
            return False
        return True


def _report_on_the_host(heading: str, error: BaseException) -> None:
    print(heading, *traceback.format_exception(error), sep="", end="")
