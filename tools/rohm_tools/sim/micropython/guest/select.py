"""`select`, so that `asyncio` waits in simulated time. Runs on MicroPython."""

import uselect
from link import CLOCK, quick
from uselect import POLLERR, POLLHUP, POLLIN, POLLOUT  # noqa: F401

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class poll:
    def __init__(self) -> None:
        self._poll = uselect.poll()

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._poll, name)

    def ipoll(self, timeout_ms: int = -1) -> "Any":
        """May end early, after a callback, unless it is to wait for ever."""
        while timeout_ms and not self._ready():
            quick(CLOCK, "await_interrupt", timeout_ms)
            timeout_ms = min(timeout_ms, 0)
        return self._poll.ipoll(0)

    def _ready(self) -> bool:
        for _ in self._poll.ipoll(0):  # any() would take from the heap
            return True
        return False
