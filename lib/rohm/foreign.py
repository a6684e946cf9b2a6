"""The pictures of other libraries, in the forms that a matrix takes. Loaded on first use."""

from micropython import const

from rohm.checks import refuse
from rohm.framebuf import GS8, FrameBuffer

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, Protocol

    class Image(Protocol):
        """A `PIL.Image.Image`."""

        @property
        def size(self) -> tuple[int, int]: ...
        def convert(self, __mode: str) -> Any: ...

    class _Bitmap(Protocol):
        @property
        def width(self) -> int: ...
        @property
        def height(self) -> int: ...

    Sprite = FrameBuffer | _Bitmap | tuple[Any, ...] | list[Any]


def image_levels(picture: "Image", width: int, height: int) -> bytes:
    """A level from 0 to 15 for each dot of a Pillow image, which must be of this size."""
    if not hasattr(picture, "convert"):
        raise refuse("picture", "a Pillow image", picture)
    if picture.size != (width, height):
        raise refuse("the picture's size", repr((width, height)), picture.size)
    pairs = picture.convert("RGBA").convert("LA").tobytes()  # each dot's grey, and its opacity
    return bytes(round(pairs[at] * pairs[at + 1] * 15 / 255**2) for at in range(0, len(pairs), 2))


def as_frame(source: "Any") -> FrameBuffer:
    """A copy of an `adafruit_framebuf.FrameBuffer` or a `displayio.Bitmap`.

    A colour becomes the level of its brightest component.
    """
    width, height = source.width, source.height
    if getattr(source, "rotation", 0) in (1, 3):
        width, height = height, width
    coloured = type(getattr(source, "format", None)).__name__.startswith("RGB")
    has_pixel = hasattr(source, "pixel")
    dots = bytearray(width * height)
    for y in range(height):
        for x in range(width):
            value = source.pixel(x, y) if has_pixel else source[x, y]
            if coloured:
                value = max(value >> 16, (value >> 8) & 0xFF, value & 0xFF) >> 4
            dots[y * width + x] = value & 0xFF
    return FrameBuffer(dots, width, height, GS8)
