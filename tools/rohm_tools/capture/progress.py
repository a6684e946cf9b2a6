"""How far a long job has got."""

import sys
import time

_TERMINAL_S = 0.25
_LOG_S = 5


class Progress:
    """A percentage on stderr: in place on a terminal, and now and then a line in a log."""

    def __init__(self, job: str) -> None:
        self._job = job
        self._in_place = sys.stderr.isatty()
        self._interval_s = _TERMINAL_S if self._in_place else _LOG_S
        self._due_s = time.monotonic() + self._interval_s
        self._standing = ""

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *error: object) -> None:
        self.wipe()

    def show(self, share: float) -> None:
        if time.monotonic() < self._due_s:
            return
        self._due_s = time.monotonic() + self._interval_s
        text = f"{self._job}: {share:.0%}"
        if self._in_place:
            self._standing = text
        print(text, end="\r" if self._in_place else "\n", file=sys.stderr, flush=True)

    def wipe(self) -> None:
        if self._standing:
            print(" " * len(self._standing), end="\r", file=sys.stderr, flush=True)
            self._standing = ""
