"""From the changed dots of a canvas to the pattern registers of its matrices."""

from struct import pack_into

from micropython import const

from rohm.loops.pattern import pack

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    Panel = tuple[bytearray, int, int, int, int, int]
    """The arguments of `pack`, from `pattern` on."""


def plan(copy: bytearray, panels: "list[Panel]") -> "Any":
    """What `route` needs to know. Lists of views are compared with no loop in Python."""
    before = bytearray(copy)
    watched = [(_rows(copy, panel), _rows(before, panel), panel) for panel in panels]
    return "%ds" % len(copy), before, watched


def route(dots: bytearray, copy: bytearray, planned: "Any", pending: bytearray) -> None:
    """Bring `copy` up to date, pass each change on, and set `pending` for the panel that got it."""
    whole, before, watched = planned
    pack_into(whole, copy, 0, dots)
    if copy != before:
        for index in range(len(watched)):
            rows, rows_before, panel = watched[index]
            if rows != rows_before:
                pending[index] = 1
                pattern, corner, right, down, width, height = panel
                pack(copy, pattern, corner, right, down, width, height)
        pack_into(whole, before, 0, copy)


def _rows(dots: bytearray, panel: "Panel") -> "list[memoryview]":
    _, corner, right, down, width, height = panel
    if abs(right) != 1:  # it stands on end
        right, down, width, height = down, right, height, width
    left = corner + min(0, right * (width - 1))
    return [memoryview(dots)[left + y * down :][:width] for y in range(height)]
