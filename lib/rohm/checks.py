"""Checks of arguments. Each returns a plain value, or raises an error that names the limit."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


def refuse(name: str, allowed: str, value: object) -> ValueError:
    """The error to raise for a wrong argument."""
    return ValueError("%s must be %s, not %r" % (name, allowed, value))


def whole(value: "Any") -> int:
    """Anything that stands for an integer as an `int`, since numpy's wrap round; or TypeError."""
    # Only integers have "|", and it makes a bool an int on every runtime.
    return int(value.__index__() if hasattr(value, "__index__") else value | 0)


def integer(name: str, value: "Any", low: int, high: int) -> int:
    """An integer from `low` to `high`."""
    if type(value) is not int:
        value = _whole_if_it_is(value)
    if type(value) is int and low <= value <= high:
        return value
    raise refuse(name, "an integer %d..%d" % (low, high), value)


def _whole_if_it_is(value: "Any") -> "Any":
    try:
        return whole(value)
    except TypeError:
        return value


def number(name: str, value: "Any", low: float, high: float) -> float:
    """A number from `low` to `high`."""
    try:
        if value >= low and value <= high:  # MicroPython compares a subclass only on the left
            return value if type(value) is int else float(value)
    except TypeError:
        pass
    raise refuse(name, "%g..%g" % (low, high), value)


def choice(name: str, value: object, options: "tuple[object, ...]" = (False, True)) -> int:
    """The position of `value` among `options`."""
    if value not in options:
        raise refuse(name, "one of %r" % (options,), value)
    return options.index(value)


def length(value: "Any") -> int:
    """As `len()`, but -1 for what has none. MicroPython's own types show no `__len__`."""
    try:
        return len(value)
    except TypeError:
        return -1


def listed(name: str, values: "Any", count: int) -> "list[Any]":
    """Just `count` values."""
    try:
        items = list(values)
    except TypeError:
        raise refuse(name, "a sequence of %d" % count, values)
    if len(items) != count:
        raise refuse("the number of " + name, str(count), len(items))
    return items
