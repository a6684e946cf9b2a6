"""Functions that the host may ask to have called, since none can cross. Runs on MicroPython."""

from link import OMITTED
from micropython import heap_lock  # type: ignore[attr-defined]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Function, argument and whether it is hard; by a timer's or pin's handle, or below 0 if scheduled.
kept: "dict[int, tuple[Any, Any, bool]]" = {}


class _Callback:
    """Crosses as a handle below 0."""

    def __init__(self, key: int) -> None:
        self._handle = ~key


def keep(owner: "Any", function: "Any", hard: "Any") -> "Any":
    """Returns what to give the host in the function's place."""
    if function is None or function is OMITTED:
        return function
    kept[owner._handle] = function, owner, hard is not OMITTED and hard
    return _Callback(owner._handle)


def call_back(key: int) -> None:
    function, argument, hard = kept.pop(key) if key < 0 else kept[key]
    if hard:
        heap_lock()
    function(argument)
