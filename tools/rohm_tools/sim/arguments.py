"""Arguments, taken as MicroPython's C code takes them."""

from typing import Any

OMITTED: Any = object()


def integer(value: Any) -> int:
    if not isinstance(value, int):
        raise TypeError(f"can't convert {type(value).__name__} to int")
    return value


def readable(buffer: Any) -> bytes:
    if isinstance(buffer, str):
        return buffer.encode()
    return bytes(_view(buffer))


def writable(buffer: Any) -> memoryview:
    view = _view(buffer)
    if view.readonly:
        raise TypeError("object with buffer protocol required")
    return view.cast("B")


def _view(buffer: Any) -> memoryview:
    try:
        return memoryview(buffer)
    except TypeError:
        raise TypeError("object with buffer protocol required") from None
