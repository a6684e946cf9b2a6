"""The check of an argument that must hold just so many values."""

from micropython import const

from rohm.device import refuse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


def listed(name: str, values: "Any", count: int) -> "list[Any]":
    try:
        items = list(values)
    except TypeError:
        raise refuse(name, "a sequence of %d" % count, values)
    if len(items) != count:
        raise refuse("the number of " + name, str(count), len(items))
    return items
