"""Sprites and palettes, for `rohm.portable_framebuf`. Loaded on first use."""

from rohm.checks import refuse
from rohm.portable_framebuf import GS8, FrameBuffer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _new_spares() -> "tuple[FrameBuffer, FrameBuffer]":
    return FrameBuffer(b"\0", 1, 1, GS8), FrameBuffer(b"\0", 1, 1, GS8)


# Laid over a source and a palette that come as tuples, since a new FrameBuffer would allocate. A
# blit takes its pair off the list, so that one in a callback gets another.
_SPARES = [_new_spares(), _new_spares()]


def _as_frame(name: str, given: "Any", spare: FrameBuffer) -> FrameBuffer:
    if isinstance(given, FrameBuffer):
        return given
    if not (isinstance(given, tuple) or isinstance(given, list)):  # noqa: SIM101
        raise TypeError("%s must be a FrameBuffer or a tuple, not %r" % (name, given))
    if not 4 <= len(given) <= 5:
        raise refuse(name, "(buffer, width, height, format[, stride])", given)
    spare._cover(given[0], given[1], given[2], given[3], given[4] if len(given) == 5 else None)
    return spare


def blit(target: FrameBuffer, source: "Any", x: int, y: int, key: int, palette: "Any") -> None:
    """As `FrameBuffer.blit`."""
    spares = _SPARES.pop() if _SPARES else _new_spares()
    source = _as_frame("source", source, spares[0])
    if palette is not None:
        palette = _as_frame("palette", palette, spares[1])
    # Where a dot is a byte it is reached directly, since a call takes longer than all the rest.
    data = target._bytes if target._bits == 8 else None
    dots = source._bytes if source._bits == 8 else None
    colors = palette._bytes if palette is not None and palette._bits == 8 else None
    left = max(x, 0)
    right = min(x + source._columns, target._columns)
    for row in range(max(y, 0), min(y + source._rows, target._rows)):
        start = row * target._stride
        shift = (row - y) * source._stride - x
        for column in range(left, right):
            color = source._get_dot(column - x, row - y) if dots is None else dots[column + shift]
            if palette is not None:
                color = palette._get_dot(color, 0) if colors is None else colors[color]
            if color == key:
                continue
            if data is None:
                target._set_dot(column, row, color)
            else:
                data[start + column] = color & 0xFF
    _SPARES.append(spares)
