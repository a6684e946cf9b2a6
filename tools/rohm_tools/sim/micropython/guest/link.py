"""The guest's end of the pipes. Runs on MicroPython."""

import builtins
import json
import sys
from array import array
from struct import calcsize, pack_into

from codec import (
    ABSENT,
    BYTEARRAY,
    BYTES,
    FRAME,
    MARK,
    MESSAGE,
    NUMBER,
    REQUEST,
    VALUE,
    decode,
    encode,
)
from micropython import heap_lock, heap_unlock  # type: ignore[attr-defined]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

OMITTED: "Any" = object()

# The handles of the host's first objects.
TIME, MACHINE, CLOCK, STORAGE = range(4)

on_request: "Any" = None

_from_host = open(int(sys.argv[-1]), "rb")  # noqa: SIM115
_to_host = open(1, "wb")  # noqa: SIM115
_nowhere = open("/dev/null", "wb")  # noqa: SIM115
_frame = bytearray(calcsize(FRAME))
_reply = array("i", (0, 0, 0))


class HostError(BaseException):
    """Unwinds the program for an exception that only the host knows, and raises again there."""


def send(message: "list[Any]") -> None:
    text = json.dumps(message).encode()
    pack_into(FRAME, _frame, 0, MARK, 0, "", 0, 0, 0, len(text), 0, 0)
    _to_host.write(_frame)
    _to_host.write(text)


def unlock_heap() -> int:
    """Returns how many times it was locked."""
    heap_lock()
    depth = 0
    while heap_unlock():
        depth += 1
    return depth


def relock_heap(depth: int) -> None:
    for _ in range(depth):
        heap_lock()


def call(handle: int, method: str, *args: "Any", **kwargs: "Any") -> "Any":
    """Call a host object's method with any arguments."""
    send(["call", encode((handle, method, args, kwargs), _handle_of)])
    await_reply()
    return _result(args)


def quick(
    handle: int, method: str, a: "Any" = OMITTED, b: "Any" = OMITTED, c: "Any" = OMITTED
) -> "Any":
    """As `call`, but integers and byte buffers take nothing from the heap, as on a board."""
    kind_a, kind_b, kind_c = _kind(a), _kind(b), _kind(c)
    if kind_a < 0 or kind_b < 0 or kind_c < 0:
        return _call_given(handle, method, (a, b, c))
    x, y, z = _number(kind_a, a), _number(kind_b, b), _number(kind_c, c)
    pack_into(FRAME, _frame, 0, MARK, handle, method, kind_a, kind_b, kind_c, x, y, z)
    _to_host.write(_frame)
    last = _write_buffer(kind_c, c, _write_buffer(kind_b, b, _write_buffer(kind_a, a, None)))
    await_reply()
    if _reply[0] == MESSAGE:
        return _result(())
    if _reply[2]:
        _from_host.readinto(last)
    return _reply[1] if _reply[0] == VALUE else None


def _call_given(handle: int, method: str, args: "tuple[Any, ...]") -> "Any":
    return call(handle, method, *[arg for arg in args if arg is not OMITTED])


def _kind(value: "Any") -> int:
    kind = type(value)
    if value is OMITTED:
        return int(ABSENT)
    if kind is int or kind is bool:
        return int(NUMBER)
    if kind is bytearray or kind is memoryview:
        return int(BYTEARRAY)
    return BYTES if kind is bytes else -1


def _number(kind: int, value: "Any") -> "Any":
    # len() counts a memoryview's items, which may be wider than a byte.
    return 0 if kind == ABSENT else value if kind == NUMBER else _nowhere.write(value)


def _write_buffer(kind: int, value: "Any", last: "Any") -> "Any":
    if kind < BYTES:
        return last
    _to_host.write(value)
    return value


def _handle_of(value: "Any") -> "Any":
    if not hasattr(value, "_handle"):
        raise TypeError(f"can't convert {type(value).__name__}")
    return value._handle


def await_reply() -> None:
    """Serves the host's requests until then."""
    while _from_host.readinto(_reply):
        if _reply[0] != REQUEST:
            return
        depth = unlock_heap()
        send(on_request(json.loads(_from_host.read(_reply[2]))))
        relock_heap(depth)
    sys.exit()


def _result(args: "tuple[Any, ...]") -> "Any":
    depth = unlock_heap()
    try:
        outcome, body = json.loads(_from_host.read(_reply[2]))
        if outcome == "raise":
            raise getattr(builtins, body[0], HostError)(*body[1:])
        value, filled = decode(body, int)
        for index, content in filled:
            args[index][:] = content
        return value
    finally:
        relock_heap(depth)
