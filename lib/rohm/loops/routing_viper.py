"""`rohm.loops.routing` in machine code, which passes over unchanged dots sixteen at a time."""

from array import array

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.loops.routing import Panel


def plan(copy: bytearray, panels: "list[Panel]") -> "Any":
    """A dot's way is 128 times its panel's number, from 1, plus its nibble there; 0 in a gap."""
    ways = array("H", bytes(2 * len(copy)))
    for index, (_, corner, right, down, width, height) in enumerate(panels):
        for y in range(height):
            for x in range(width):
                ways[corner + x * right + y * down] = ((index + 1) << 7) | (8 * x + y)
    return [ways] + [panel[0] for panel in panels]


@micropython.viper
def route(dots: object, copy: object, planned: object, pending: object) -> object:
    size = int(len(planned[0]))
    if size != int(len(dots)) or size != int(len(copy)):
        raise ValueError
    new = ptr8(dots)
    old = ptr8(copy)
    ways = ptr16(planned[0])
    dot = 0
    pattern = new
    panel = 0
    while dot < size:
        end = dot + 16
        if end <= size:
            a = ptr32(uint(new) + dot)
            b = ptr32(uint(old) + dot)
            if not ((a[0] ^ b[0]) | (a[1] ^ b[1]) | (a[2] ^ b[2]) | (a[3] ^ b[3])):
                dot = end
        else:
            end = size
        while dot < end:
            level = new[dot]
            if level != old[dot]:
                old[dot] = level
                way = ways[dot]
                if way:
                    if (way >> 7) != panel:
                        panel = way >> 7
                        pending[panel - 1] = 1
                        pattern = ptr8(planned[panel])
                    register = (way >> 1) & 63
                    if way & 1:
                        pattern[register] = (pattern[register] & 0x0F) | (level << 4)
                    else:
                        pattern[register] = (pattern[register] & 0xF0) | (level & 0x0F)
            dot += 1
    return None  # viper takes no "-> None"
