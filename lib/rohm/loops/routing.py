"""From the changed dots of a canvas to the pattern registers of its matrices."""

from micropython import const

from rohm.loops import WHOLE
from rohm.loops.pattern import pack_two_rows

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    Panel = tuple[bytearray, int, int, int, int, int]
    """The arguments of `pack`, from `pattern` on."""


def plan(copy: bytearray, panels: "list[Panel]") -> "Any":
    """What `route` needs to know. Lists of views are compared with no loop in Python."""
    before = bytearray(copy)
    watched = [(_rows(copy, panel), _rows(before, panel), panel) for panel in panels]
    return before, watched


def route(dots: bytearray, copy: bytearray, planned: "Any", pending: bytearray) -> None:
    """Bring `copy` up to date, pass each change on, and set `pending` for the panel that got it."""
    before, watched = planned
    copy[WHOLE] = dots
    if copy != before:
        for index in range(len(watched)):
            rows, old, panel = watched[index]
            if rows != old:
                pending[index] = 1
                pattern, corner, right, down, width, height = panel
                for y in range(0, height, 2):
                    odd = y + (y + 1 < height)
                    if abs(right) != 1 or rows[y] != old[y] or rows[odd] != old[odd]:
                        pack_two_rows(copy, pattern, y, corner, right, down, width, height)
        before[WHOLE] = copy


def _rows(dots: bytearray, panel: "Panel") -> "list[memoryview]":
    """The panel's own rows; or if it stands on end, its columns."""
    _, corner, right, down, width, height = panel
    if abs(right) != 1:
        right, down, width, height = down, right, height, width
    left = corner + min(0, right * (width - 1))
    return [memoryview(dots)[left + y * down :][:width] for y in range(height)]
