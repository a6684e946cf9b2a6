"""A one-bit display over a matrix or a canvas, for programs that were written for one.

It has the habits of MicroPython's `framebuf`, of the usual MAX7219 drivers, of Adafruit's HT16K33
matrices, and of the displays that Peter Hinch's Writer and nano-gui take.
"""

from micropython import const

from rohm.checks import choice, integer, refuse
from rohm.framebuf import GS8, FrameBuffer
from rohm.hal.bus import Turn
from rohm.surface import Surface

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.font import Font
    from rohm.foreign import Image


class _Brightness(float):
    """An HT16K33's brightness is a number, and a MAX7219's is a method. This is both."""

    _display: "Mono"

    def __call__(self, intensity: int) -> None:
        self._display.brightness = integer("brightness", intensity, 0, 15) / 15

    # MicroPython needs these to take a kind of float for a number.
    def __float__(self) -> float:
        return self + 0.0

    def __radd__(self, other: float) -> float:
        return self + other

    def __rsub__(self, other: float) -> float:
        return other - float(self)

    def __rmul__(self, other: float) -> float:
        return self * other


class _Palette(FrameBuffer):
    """Where nano-gui puts the two colours of its text."""

    def __init__(self) -> None:
        super().__init__(bytearray(b"\0\1"), 2, 1, GS8)

    def bg(self, color: int) -> None:
        self.pixel(0, 0, color)

    def fg(self, color: int) -> None:
        self.pixel(1, 0, color)


class Mono(Surface):
    """Has a matrix's methods, but colour 0 is dark and any other colour is lit.

    matrix: a matrix or a `Canvas`. Each `show()` replaces its whole picture.
    level: the level of a lit dot, from 1 to 15.
    auto_write: whether every drawing call shows the picture. With None it does, as on an HT16K33,
        until the program first calls `show()` itself, as one for a MAX7219 must.

    Raises ValueError for a wrong argument.
    """

    def __init__(
        self, matrix: Surface, level: int = 15, *, auto_write: "bool | None" = None
    ) -> None:
        if not isinstance(matrix, Surface):
            raise refuse("matrix", "a matrix or a Canvas", matrix)
        matrix._check_open()
        levels = bytearray([0] + [integer("level", level, 1, 15)] * 255)
        name, eager = "Mono on " + matrix._chip_name, auto_write is None or auto_write
        super().__init__(name, Turn(), matrix._columns, matrix._rows, matrix.brightness, eager)
        self._until_shown = auto_write is None
        self._matrix = matrix
        self._levels = FrameBuffer(levels, 256, 1, GS8)
        self._enabled, self._standby = matrix.enabled, matrix.standby
        self.columns = matrix._columns
        """The same as `width`."""
        self.rows = matrix._rows
        """The same as `height`."""
        self.palette = _Palette()
        """For nano-gui, which puts the two colours of its text here, by `fg` and `bg`."""

    @property
    def _is_closed(self) -> bool:
        """It is closed when its matrix is."""
        return self._matrix._is_closed

    @_is_closed.setter
    def _is_closed(self, closed: bool) -> None:
        pass

    @staticmethod
    def rgb(red: int, green: int, blue: int) -> int:
        """For nano-gui: the colour 1 if any component, from 0 to 255, is 128 or more, or else 0."""
        return int(max(red, green, blue) >= 128)

    @property
    def auto_write(self) -> bool:
        """Whether every drawing call shows the picture. If not, drawing waits for `show()`."""
        return self._auto_write

    @auto_write.setter
    def auto_write(self, auto_write: bool) -> None:
        self._auto_write = bool(choice("auto_write", auto_write))
        self._until_shown = False

    @property
    def brightness(self) -> _Brightness:
        """Set it from 0 to 1, or call it with 0 to 15. Any other value raises ValueError.

        As on the one-bit chips, 0 is a sixteenth of the full light, and not dark. On a board, take
        `float()` of it before you format it or compare with it.
        """
        as_set = self._brightness
        brightness = _Brightness(self._dim_step / self._STEPS if as_set is None else as_set)
        brightness._display = self
        return brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        brightness = self._checked_brightness(brightness)
        self._set_step(self._to_step(brightness), brightness)

    @property
    def blink_rate(self) -> int:
        """Always 0, since the BU16501 cannot blink by itself. Any other value raises ValueError."""
        return 0

    @blink_rate.setter
    def blink_rate(self, rate: int) -> None:
        if rate:
            raise refuse("blink_rate", "0 (to blink, switch enabled on and off)", rate)

    def show(self) -> None:
        """Send what has changed. Raises BusError if a chip is silent."""
        if self._until_shown:
            self.auto_write = False
        Surface.show(self)

    def deinit(self) -> None:
        """Close the matrix too, which leaves it dark. Raises BusError if a chip is silent."""
        self._matrix.deinit()

    def pixel(self, x: int, y: int, color: "int | None" = None) -> "int | None":
        """Set a dot. With no colour, return 1 if it is lit, 0 if not, or None off the edge."""
        if color is None:
            color = self._raw.pixel(x, y)
            return color and 1
        self._raw.pixel(x, y, self._level(color))
        self._drawn()
        return None

    def text(
        self, string: str, x: int, y: int, color: int = 1, *, font: "Font | None" = None
    ) -> None:
        """As a matrix's. But on MicroPython, ASCII with no `font` is in framebuf's 8 x 8 font."""
        if font is None and hasattr(self._raw, "text") and _is_ascii(string):
            self._raw.text(string, x, y, self._level(color))
            self._drawn()
        else:
            Surface.text(self, string, x, y, color, font=font)

    def image(self, picture: "Image") -> None:
        """Replace the picture with a Pillow image of the same size, dithered to one bit."""
        Surface.image(self, picture.convert("1") if hasattr(picture, "convert") else picture)

    def clear_all(self) -> None:
        """The same as `fill(0)`."""
        self.fill(0)

    def shift(self, x: int, y: int, rotate: bool = False) -> None:
        """Move the picture `x` dots to the right and `y` dots towards higher rows.

        What leaves one edge comes in at the other if `rotate`. If not, darkness comes in.
        """
        width, height = self._columns, self._rows
        x, y = integer("x", x, -0xFFFF, 0xFFFF), integer("y", y, -0xFFFF, 0xFFFF)
        self._check_open()
        before = FrameBuffer(bytearray(self._dots), width, height, GS8)
        self._raw.fill(0)
        for left in (x % width, x % width - width) if rotate else (x,):
            for top in (y % height, y % height - height) if rotate else (y,):
                self._raw.blit(before, left, top)
        self._drawn()

    def shift_right(self, rotate: bool = False) -> None:
        """The same as `shift(1, 0, rotate)`."""
        self.shift(1, 0, rotate)

    def shift_left(self, rotate: bool = False) -> None:
        """The same as `shift(-1, 0, rotate)`."""
        self.shift(-1, 0, rotate)

    def shift_up(self, rotate: bool = False) -> None:
        """The same as `shift(0, 1, rotate)`: Adafruit's driver counts rows from the bottom."""
        self.shift(0, 1, rotate)

    def shift_down(self, rotate: bool = False) -> None:
        """The same as `shift(0, -1, rotate)`."""
        self.shift(0, -1, rotate)

    def _level(self, level: int) -> int:
        self._check_open()
        return 1 if level else 0

    def _take(self) -> None:
        self._matrix._raw.blit(self._raw, 0, 0, -1, self._levels)

    def _show(self) -> None:
        self._take()
        self._matrix.show()

    def _dim(self) -> None:
        self._matrix._set_step((self._STEPS + 15 * self._dim_step + 8) // 16)

    def _switch(self) -> None:
        self._matrix.enabled = self._enabled

    def _refresh(self) -> None:
        self._take()
        self._matrix.refresh()

    def _restore(self) -> None:
        self._matrix.standby = self._standby  # which sends every setting

    def _poll(self) -> None:
        self._new_faults += self._matrix.poll()


def _is_ascii(string: object) -> bool:
    return isinstance(string, str) and (not string or max(string) < "\x7f")
