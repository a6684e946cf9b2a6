"""`micropython`, with the host's queue behind `schedule`. Runs on MicroPython."""

from callbacks import kept
from link import CLOCK, quick, relock_heap, unlock_heap
from micropython import *  # noqa: F403

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def schedule(function: "Any", argument: "Any") -> None:
    key = -1
    while key in kept:
        key -= 1
    quick(CLOCK, "schedule", key)
    depth = unlock_heap()
    kept[key] = function, argument, False
    relock_heap(depth)


def alloc_emergency_exception_buf(size: int) -> None:
    """The unix port needs none."""
