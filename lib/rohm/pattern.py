"""From a picture to the BU16501's pattern registers, in plain Python."""

from rohm.runs import take_run as take_run


def pack(dots: bytearray, pattern: bytearray, width: int, height: int) -> None:
    """Four registers a column, the even row in the low nibble. Other lines stay as they are."""
    for y in range(0, height, 2):
        register = y >> 1
        below = width if y + 1 < height else 0
        high_mask = 15 if below else 0
        for dot in range(y * width, (y + 1) * width):
            pattern[register] = dots[dot] & 15 | (dots[dot + below] & high_mask) << 4
            register += 4
