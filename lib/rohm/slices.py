"""Indexing a strip by anything but a plain integer in range."""

from micropython import const

from rohm.checks import integer, listed, refuse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.strip import Strip


def get(strip: "Strip", index: "Any") -> "Any":
    if isinstance(index, slice):
        return [strip._get(position) for position in _positions(strip, index)]
    return strip._get(_position(strip, index))


def put(strip: "Strip", index: "Any", values: "Any") -> None:
    strip.check_open()
    if isinstance(index, slice):
        _put_all(strip, _positions(strip, index), values)
    else:
        strip._put(_position(strip, index), values)
    if strip.auto_write:
        strip.show()


def _put_all(strip: "Strip", positions: range, values: "Any") -> None:
    """Set all of them or, at a bad value, none."""
    values = listed("values", values, len(positions))
    before = bytes(strip._levels)
    try:
        for position, value in zip(positions, values):
            strip._put(position, value)
    except ValueError:
        strip._levels[:] = before
        raise


def _position(strip: "Strip", index: "Any") -> int:
    count = len(strip)
    try:
        return integer("index", index, -count, count - 1) % count
    except ValueError as error:
        raise IndexError(str(error))


def _positions(strip: "Strip", index: slice) -> range:
    try:
        return range(*index.indices(len(strip)))
    except (TypeError, ValueError):
        raise refuse("a slice", "of integers, with a step other than 0", index)
