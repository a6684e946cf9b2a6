"""`select`, so that `asyncio` waits in simulated time. Runs on MicroPython."""

import time

import uselect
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
        if timeout_ms > 0:
            time.sleep_ms(timeout_ms)  # type: ignore[attr-defined]
        return self._poll.ipoll(min(timeout_ms, 0))
