"""Values as JSON, for both ends of the link. Plain ones cross by value, the rest by reference."""

import struct
from binascii import hexlify, unhexlify

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

# A guest's frames share a pipe with what it prints, and this byte is in no UTF-8 text.
MARK = 0xFF
# Mark, object, method, the kinds of three arguments, and their values or lengths.
# With no method, the first value is the length of a JSON message.
FRAME = "<BI20s3B3q"
ABSENT, NUMBER, BYTES, BYTEARRAY = range(4)
# From the host come three 32-bit numbers: one of these, a value, and the length of what follows.
# A request may come while the guest waits for a reply, as a callback does.
NOTHING, VALUE, MESSAGE, REQUEST = range(4)

_COLLECTIONS = {"tuple": tuple, "list": list, "set": set, "frozenset": frozenset}


class _Subscript:
    """MicroPython cannot call `slice`."""

    def __getitem__(self, key: slice) -> slice:
        return key


def encode(value: "Any", refer: "Callable[[Any], int]") -> "Any":
    kind = type(value)
    if value is None or kind in (bool, int, str):
        return value
    if isinstance(value, float):
        return ["float", hexlify(struct.pack("<d", value)).decode()]
    if kind in (bytes, bytearray, memoryview):
        return ["bytes" if kind is bytes else "bytearray", hexlify(value).decode()]
    if kind in (slice, range):
        return [kind.__name__, encode((value.start, value.stop, value.step), refer)]
    if kind is dict:
        return ["dict", encode(list(value.items()), refer)]
    if isinstance(value, tuple):
        kind = tuple
    if kind in _COLLECTIONS.values():
        return [kind.__name__, [encode(item, refer) for item in value]]
    if kind is object:
        return ["object", None]
    return ["reference", refer(value)]


def decode(coded: "Any", resolve: "Callable[[int], Any]") -> "Any":
    if not isinstance(coded, list):
        return coded
    tag, body = coded
    if tag in _COLLECTIONS:
        return _COLLECTIONS[tag]([decode(item, resolve) for item in body])
    if tag == "reference":
        return resolve(body)
    if tag == "float":
        return struct.unpack("<d", unhexlify(body))[0]
    if tag == "bytes":
        return unhexlify(body)
    if tag == "bytearray":
        return bytearray(unhexlify(body))
    if tag == "dict":
        return dict(decode(body, resolve))
    if tag == "object":
        return object()
    start, stop, step = decode(body, resolve)
    return range(start, stop, step) if tag == "range" else _Subscript()[start:stop:step]
