"""A picture of levels 0..15, drawn on as a `framebuf.FrameBuffer` is."""

from micropython import const

from rohm import _on_first_use
from rohm.checks import choice, integer, listed
from rohm.device import Picture
from rohm.loops import WHOLE

try:
    from rohm.loops.pattern_viper import are_levels
except Exception:
    from rohm.loops.pattern import are_levels

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from rohm.font import Font
    from rohm.foreign import Image, Sprite
    from rohm.hal.bus import Turn
    from rohm.portable_framebuf import GS8, FrameBuffer
else:
    try:
        from framebuf import GS8, FrameBuffer
    except ImportError:
        from rohm.portable_framebuf import GS8, FrameBuffer

_TOP_LEVEL = const(15)
_BUFFERS = (bytes, bytearray)


class Surface(FrameBuffer, Picture):
    """What a matrix and a canvas share: a picture whose dots have levels from 0, dark, to 15.

    Positions and sizes are in dots, from the top left, and drawing clips at the edges. A level
    outside 0..15 raises ValueError, and a position that is not an integer raises TypeError;
    nothing is drawn then. With `auto_write` on, each drawing call shows the picture, and may
    raise BusError.
    """

    # A chip supplies `_dim` and the last three methods of `Picture`. It takes its picture from
    # `_dots`, and is lit only while it is `_enabled` and not in `_standby`, as it is once closed.
    _STEPS = 63

    def __init__(
        self, name: str, turn: "Turn", width: int, height: int, brightness: float, auto_write: bool
    ) -> None:
        dots = bytearray(width * height)
        super().__init__(dots, width, height, GS8)
        Picture.__init__(self, name, turn, brightness, auto_write)
        self.width = width
        """In dots."""
        self.height = height
        """In dots."""
        self._columns, self._rows = width, height
        self._dots = dots  # the picture, a byte for each dot, row by row
        # The same, as a FrameBuffer that neither checks nor shows. Drawing goes through this, since
        # super() takes heap in a method of five arguments.
        self._raw = FrameBuffer(dots, width, height, GS8)
        self._standby = False
        self._clear_job, self._restore_job = self._clear, self._restore

    @property
    def standby(self) -> bool:
        """True is dark, with the oscillator stopped. What is shown meanwhile appears on waking."""
        return self._standby

    @standby.setter
    def standby(self, standby: bool) -> None:
        self._check_open()
        self._standby = bool(choice("standby", standby))
        self._turn.run(self._restore_job)

    def clear(self) -> None:
        """Blank the picture and show it, with one register write for each chip."""
        self._raw.fill(self._level(0))
        self._turn.run(self._clear_job)

    def pixel(self, x: int, y: int, level: "int | None" = None) -> "int | None":
        """Set a dot to `level`. With no level, return the dot's, or None if it is off the edge."""
        if level is None:
            level = self._raw.pixel(x, y)
            return level and level & _TOP_LEVEL  # blit() may have left more bits
        if type(level) is not int or level >> 4 or self._is_closed:
            level = self._level(level)
        self._raw.pixel(x, y, level)
        if self.auto_write:
            self._drawn()
        return None

    def __getitem__(self, place: "tuple[int, int]") -> "int | None":
        """`matrix[x, y]` is `matrix.pixel(x, y)`."""
        x, y = place
        return self.pixel(x, y)

    def __setitem__(self, place: "tuple[int, int]", level: int) -> None:
        """`matrix[x, y] = level` is `matrix.pixel(x, y, level)`."""
        x, y = place
        self.pixel(x, y, self._level(level))

    def fill(self, level: int) -> None:
        """Set every dot to `level`."""
        self._raw.fill(self._level(level))
        self._drawn()

    def hline(self, x: int, y: int, width: int, level: int) -> None:
        """Draw a line of `width` dots, from (x, y) to the right."""
        self._raw.hline(x, y, width, self._level(level))
        self._drawn()

    def vline(self, x: int, y: int, height: int, level: int) -> None:
        """Draw a line of `height` dots, from (x, y) down."""
        self._raw.vline(x, y, height, self._level(level))
        self._drawn()

    def line(self, x1: int, y1: int, x2: int, y2: int, level: int) -> None:
        """Draw a line from (x1, y1) to (x2, y2), with both of its ends."""
        self._raw.line(x1, y1, x2, y2, self._level(level))
        self._drawn()

    def rect(self, x: int, y: int, width: int, height: int, level: int, fill: bool = False) -> None:
        """Draw the outline of a rectangle whose top left is (x, y), or all of it if `fill`."""
        self._raw.rect(x, y, width, height, self._level(level), fill)
        self._drawn()

    def fill_rect(self, x: int, y: int, width: int, height: int, level: int) -> None:
        """Draw a solid rectangle whose top left is (x, y)."""
        self._raw.fill_rect(x, y, width, height, self._level(level))
        self._drawn()

    def ellipse(
        self, x: int, y: int, xr: int, yr: int, level: int, fill: bool = False, quadrants: int = 15
    ) -> None:
        """Draw an ellipse of radii `xr` and `yr` around (x, y). Only MicroPython has this.

        `quadrants` has a bit for each, anticlockwise from the top right. Only the low four bits of
        the level count.
        """
        self._raw.ellipse(x, y, xr, yr, level, fill, quadrants)  # type: ignore[attr-defined]
        self._drawn()

    def poly(self, x: int, y: int, corners: object, level: int, fill: bool = False) -> None:
        """Draw a polygon, moved by (x, y). Only MicroPython has this.

        `corners` is an `array` of x0, y0, x1, y1 and so on. Only the low four bits of the level
        count.
        """
        self._raw.poly(x, y, corners, level, fill)  # type: ignore[attr-defined]
        self._drawn()

    def scroll(self, xstep: int, ystep: int) -> None:
        """Move the picture `xstep` dots to the right and `ystep` down; either may be negative.

        The dots that it leaves behind keep their levels.
        """
        self._raw.scroll(xstep, ystep)
        self._drawn()

    def blit(
        self, source: "Sprite", x: int, y: int, key: int = -1, palette: "Sprite | None" = None
    ) -> None:
        """Draw another picture with its top left at (x, y). The low four bits of a dot count.

        source: a `framebuf.FrameBuffer`, an `adafruit_framebuf.FrameBuffer`, a `displayio.Bitmap`,
            or a tuple (buffer, width, height, format[, stride]). Anything else raises TypeError.
        key: the value that is not drawn, after the palette. -1 draws every dot.
        palette: a picture of one row, which holds the level for each of the source's values.
        """
        self._raw.blit(_framed(source), x, y, key, _framed(palette))
        self._drawn()

    def text(
        self, string: str, x: int, y: int, level: int = _TOP_LEVEL, *, font: "Font | None" = None
    ) -> None:
        """Draw one line of text with its top left at (x, y). Only the letters' own dots change.

        font: a module that `font_to_py` wrote, or None for the built-in font, 7 dots high.

        Raises ValueError if `string` is not a string, or `font` is not a font.
        """
        self._raw.pixel(x, y)  # raises framebuf's TypeError, unless both are integers
        draw = _on_first_use("rohm.font", "draw")
        draw(self._dots, self._columns, string, x, y, self._level(level), font)
        self._drawn()

    def load(self, levels: "Iterable[int]") -> None:
        """Replace the picture with `width * height` levels, row by row from the top left.

        `bytes` or a `bytearray` is quickest, and takes no heap. A numpy array may also have
        `height` rows. Another number of levels raises ValueError.
        """
        self._dots[WHOLE] = self._as_bytes(levels)
        self._drawn()

    def image(self, picture: "Image") -> None:
        """Replace the picture with a Pillow image of the same size, or raise ValueError.

        Its greys from 0 to 255 become the levels 0 to 15. What is transparent is dark.
        """
        self.load(_on_first_use("rohm.foreign", "image_levels")(picture, self._columns, self._rows))

    def _as_bytes(self, levels: "Any") -> "Any":
        size = len(self._dots)
        quick = type(levels) in _BUFFERS and len(levels) == size and not self._is_closed
        if quick and are_levels(levels):
            return levels
        if getattr(levels, "shape", None) == (self._rows, self._columns):
            levels = levels.flat
        return bytes(map(self._level, listed("levels", levels, size)))

    def _level(self, level: int) -> int:
        if type(level) is not int or level >> 4 or self._is_closed:
            self._check_open()
            return integer("level", level, 0, _TOP_LEVEL)
        return level

    def _drawn(self) -> None:
        if self.auto_write:
            self._check_open()
            self._turn.run(self._show_job)

    def _state(self) -> str:
        state = "standby" if self._standby else "on" if self._enabled else "off"
        return "%dx%d, %s" % (self._columns, self._rows, state)

    def _shut_down(self) -> None:
        self._standby = True
        self._restore()
        if not self._standby:  # a callback has woken it
            self._shut_down()

    def _clear(self) -> None:
        """A job: as `_show`, for a picture that has just been blanked."""
        self._show()


def _framed(source: "Sprite | None") -> "Any":
    if isinstance(source, FrameBuffer) or not hasattr(source, "width"):
        return source
    return _on_first_use("rohm.foreign", "as_frame")(source)
