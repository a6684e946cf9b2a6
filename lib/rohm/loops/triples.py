"""Many pixels at once. `order` gives the place in a pixel of its red, its green and its blue."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from rohm.loops.colors import Order


def put_triples(levels: bytearray, order: "Order", colors: "Any") -> int:
    """Put colours for as long as each is three bytes, and return how many bytes that was."""
    red_at, green_at, blue_at = order
    try:
        for red, green, blue in colors:
            if (red | green | blue) >> 8:
                break
            levels[red_at] = red
            levels[green_at] = green
            levels[blue_at] = blue
            red_at += 3
            green_at += 3
            blue_at += 3
    except Exception:
        pass
    return red_at - order[0]


def reorder(levels: bytearray, order: "Order", frame: "bytes | bytearray") -> None:
    """Copy a frame in which each pixel is red, green and blue."""
    if len(frame) > len(levels):
        raise IndexError
    for at in range(0, len(frame), 3):
        levels[at + order[0]] = frame[at]
        levels[at + order[1]] = frame[at + 1]
        levels[at + order[2]] = frame[at + 2]
