"""The unusual forms of a strip's colours and frames. Loaded on first use."""

from rohm.checks import integer, length, listed, refuse, whole
from rohm.loops import WHOLE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _integer(value: "Any") -> int:
    return int(value) if isinstance(value, float) or hasattr(value, "__float__") else whole(value)


def _level(component: "Any") -> int:
    level = component if type(component) is int else _integer(component)
    if level < 0:  # as CircuitPython's pixel buffer has it
        return 0 if isinstance(component, float) else level & 255
    return level if level < 255 else 255


def to_rgb(color: "Any") -> int:
    """Any colour that a NeoPixel strip takes as 0xRRGGBB, or ValueError."""
    if type(color) is int:
        return color & 0xFFFFFF
    try:
        if length(color) > 3:
            return (_level(color[0]) << 16) | (_level(color[1]) << 8) | _level(color[2])
        try:
            red, green, blue = color
        except TypeError:
            return _integer(color) & 0xFFFFFF
        return (_level(red) << 16) | (_level(green) << 8) | _level(blue)
    except (TypeError, ValueError, OverflowError):
        raise refuse("color", "0xRRGGBB or three numbers 0..255", color)


def to_frame(strip: "Any", frame: "Any") -> "Any":
    """Any frame of this strip's levels as bytes, or ValueError. A memoryview takes no heap."""
    if type(frame) is memoryview:
        if not strip._staged:
            staged = bytearray(strip._size)
            strip._staged = memoryview(staged), staged
        try:
            strip._staged[0][WHOLE] = frame  # refused unless it has as many single bytes
            if min(frame) >= 0:
                return strip._staged[1]
        except (ValueError, NotImplementedError):
            pass
    if getattr(frame, "shape", None) == (strip._length, strip._WIDTH):  # numpy's or ulab's
        frame = frame.flatten()
    return bytes(integer("level", level, 0, 255) for level in listed("levels", frame, strip._size))
