"""Text that scrolls from right to left, moved on by a call in the user's loop."""

from micropython import const

from rohm.checks import choice, integer, number, refuse
from rohm.font import HEIGHT, render, stamp
from rohm.hal.clock import between_ms, ticks_ms
from rohm.surface import Surface

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.font import Font

_LONGEST_JUMP = const(4)  # dots: after a stall the text goes on from where it was being read
_LONGEST_GAP_MS = const(100_000)  # in microseconds this is still a small integer


class Marquee:
    """Scrolls a text through as many rows as its font is high, and leaves the other rows alone.

    surface: a matrix, a `Canvas` or a `Mono`.
    text: the first text.
    y: the top row, in dots.
    level: the text's level, from 0 to 15.
    dots_per_s: the speed, from 0.1 to 1000.
    repeat: whether the text comes round again.
    font: a module that `font_to_py` wrote, or None for the built-in font.

    Raises ValueError for a wrong argument.
    """

    def __init__(
        self,
        surface: Surface,
        text: str,
        *,
        y: int = 0,
        level: int = 15,
        dots_per_s: float = 20,
        repeat: bool = True,
        font: "Font | None" = None,
    ) -> None:
        if not isinstance(surface, Surface):
            raise refuse("surface", "a matrix or a Canvas", surface)
        surface._check_open()
        self._surface = surface
        self._font = font
        self._running = self._due = False
        self.text = text
        self._height = font.height() if font else HEIGHT
        self._y = integer("y", y, 1 - self._height, surface._rows - 1)
        self._level = integer("level", level, 0, 15)
        self._repeat = choice("repeat", repeat)
        self.dots_per_s = dots_per_s
        self._start()

    @property
    def text(self) -> str:
        """A new text comes in from the right. The one that is still scrolling carries on."""
        return self._text

    @text.setter
    def text(self, text: str) -> None:
        if not (self._running and text == self._text):
            self._next_bands = render(text, self._font)  # for step(), which a callback may be in
            self._text: str = text

    @property
    def dots_per_s(self) -> float:
        """The speed, from 0.1 to 1000. Any other value raises ValueError."""
        return self._dots_per_s

    @dots_per_s.setter
    def dots_per_s(self, dots_per_s: float) -> None:
        self._dots_per_s = number("dots_per_s", dots_per_s, 0.1, 1000)
        self._dot_us = round(1_000_000 / self._dots_per_s)

    def step(self) -> bool:
        """Show the next position if it is due. Return False once a single pass has ended.

        Raises BusError if a chip is silent; the next step then tries again.
        """
        self._surface._check_open()
        if self._bands is not self._next_bands:
            self._start()
        dots = self._dots_due()
        if dots and self._running:
            self._move(dots)
        if self._due:
            self._draw()
            self._surface.show()
            self._due = False
        return self._running

    def _start(self) -> None:
        self._bands = self._next_bands
        self._x = self._surface._columns - 1  # of the text's first column
        self._last_ms: int | None = None
        self._unspent_us = 0
        self._running = self._due = True

    def _dots_due(self) -> int:
        now_ms = ticks_ms()
        if self._last_ms is not None:
            self._unspent_us += min(between_ms(self._last_ms, now_ms), _LONGEST_GAP_MS) * 1000
        self._last_ms = now_ms
        dots = self._unspent_us // self._dot_us
        self._unspent_us %= self._dot_us
        return min(dots, _LONGEST_JUMP)

    def _move(self, dots: int) -> None:
        length = len(self._bands[0])
        x = self._x - dots
        gone = x + length <= 0 or not length
        self._x = min(x + length, 0) + self._surface._columns if gone and self._repeat else x
        self._running = bool(self._repeat) or not gone
        self._due = True

    def _draw(self) -> None:
        surface, y = self._surface, self._y
        start = max(0, -self._x)
        end = min(len(self._bands[0]), surface._columns - self._x)
        surface._raw.fill_rect(0, y, surface._columns, self._height, 0)
        for band in self._bands:
            stamp(
                band, start, end, surface._dots, surface._columns, self._x + start, y, self._level
            )
            y += HEIGHT
