"""From a picture to the BU16501's pattern registers, and from those to transfers."""

from struct import pack_into

from micropython import const

from rohm.loops import WHOLE

_LAST = const(63)
_GAP = const(8)  # a new transfer takes about as long as this many unchanged bytes


def are_levels(dots: "bytes | bytearray") -> bool:
    """Whether none of the dots is above 15."""
    return not dots.lstrip(b"\0\17\1\2\3\4\5\6\7\10\11\12\13\14\15\16")  # quicker than max()


def pack(
    dots: bytearray, pattern: bytearray, corner: int, right: int, down: int, width: int, height: int
) -> None:
    """Four registers a column, the even row in the low nibble. Other lines stay as they are.

    The panel's dot (x, y) is `dots[corner + x * right + y * down]`.
    """
    for y in range(0, height, 2):
        pack_two_rows(dots, pattern, y, corner, right, down, width, height)


def pack_two_rows(
    dots: bytearray,
    pattern: bytearray,
    y: int,
    corner: int,
    right: int,
    down: int,
    width: int,
    height: int,
) -> None:
    """The part of `pack` for an even row and the one below it. Only plain Python needs it."""
    dot = corner + y * down
    below = down if y + 1 < height else 0
    mask = 0xFF if below else 0x0F
    for register in range(y >> 1, 4 * width, 4):
        pattern[register] = ((dots[dot] & 15) | (dots[dot + below] << 4)) & mask
        dot += right


def take_run(wanted: bytearray, sent: bytearray, out: bytearray, start: int) -> int:
    """Copy the next changed run to `sent` and to `out[1:]`, and return its length.

    There must be a change from `start` on. `out[0]` is the run's first register, counted from 1.
    """
    while wanted[start] == sent[start]:
        start += 1
    out[0] = start + 1
    last, limit = start, min(start + len(out) - 2, _LAST)
    probe = last + 1 + _GAP
    while probe > last:  # from the far side of a gap, which crosses a changed picture in leaps
        if probe > limit:
            probe = limit
        elif wanted[probe] == sent[probe]:
            probe -= 1
        else:
            last = probe
            probe += 1 + _GAP
    if not start and last + _GAP >= _LAST:  # no change lies beyond it
        pack_into("64s", out, 1, wanted)
        sent[WHOLE] = wanted
    else:
        shift = 1 - start
        for index in range(start, last + 1):
            out[index + shift] = sent[index] = wanted[index]
    return last + 1 - start
