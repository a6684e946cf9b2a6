"""A strip's slices, and other ways to set many pixels at once. Loaded on first use."""

from rohm.checks import length, listed, refuse
from rohm.loops import WHOLE

try:
    from rohm.loops.triples_viper import put_triples, reorder
except Exception:
    from rohm.loops.triples import put_triples, reorder  # noqa: F401

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SEQUENCES = (list, tuple)


def _positions(strip: "Any", part: slice) -> range:
    try:
        return range(*part.indices(strip._length))
    except (TypeError, ValueError):
        raise refuse("a slice", "of integers, with a step other than 0", part)


def _one_each(values: "Any", count: int, width: int) -> "list[Any]":
    if width > 1 and length(values) == width * count:  # flat levels
        flat = list(values)
        values = [flat[at : at + width] for at in range(0, len(flat), width)]
    return listed("values", values, count)


def _put_run(pixels: "Any", first: int, colors: "Any") -> None:
    staged = bytearray(3 * len(colors))
    # What the loop has taken is not read again, since a colour may be an iterator.
    for at in range(put_triples(staged, pixels._rgb_order, colors), len(staged), 3):
        staged[at : at + 3] = pixels._encode(0, colors[at // 3]).to_bytes(3, "big")
    pixels._wanted[3 * first : 3 * first + len(staged)] = staged
    pixels._touched[WHOLE] = pixels._all_touched


def _put_each(strip: "Any", positions: range, values: "Any") -> None:
    codes = [strip._encode(index, value) for index, value in zip(positions, values)]
    for index, code in zip(positions, codes):
        strip._put(index, code)


def get(strip: "Any", part: slice) -> "list[Any]":
    """The elements of a slice."""
    return [strip._get(index) for index in _positions(strip, part)]


def put(strip: "Any", part: slice, values: "Any") -> None:
    """Set all of them or, at a bad value, none."""
    positions = _positions(strip, part)
    if type(values) not in _SEQUENCES or len(values) != len(positions):
        values = _one_each(values, len(positions), strip._WIDTH)
    if positions.step == 1 and hasattr(strip, "_rgb_order"):
        _put_run(strip, positions.start, values)
    else:
        _put_each(strip, positions, values)
