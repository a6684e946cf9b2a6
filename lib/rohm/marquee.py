"""Text that scrolls from right to left, moved on by a call in the user's loop."""

from micropython import const

from rohm import font
from rohm.checks import choice, integer, number, refuse
from rohm.hal.clock import between_ms, ticks_ms
from rohm.surface import Surface

_LONGEST_JUMP = const(4)  # dots: after a stall the text goes on from where it was being read
_LONGEST_GAP_MS = const(100_000)  # in microseconds this is still a small integer


class Marquee:
    """Takes over the seven rows from `y` down, and leaves the rest of the picture alone."""

    def __init__(
        self,
        surface: Surface,
        text: str,
        *,
        y: int = 0,
        level: int = 15,
        dots_per_s: float = 20,
        repeat: bool = True,
    ) -> None:
        if not isinstance(surface, Surface):
            raise refuse("surface", "a matrix or a Canvas", surface)
        self._surface = surface
        self._y = integer("y", y, 1 - font.HEIGHT, surface.height - 1)
        self._level = surface._level(level)
        self._repeat = choice("repeat", repeat)
        self._running = False
        self.dots_per_s = dots_per_s
        self.text = text

    @property
    def text(self) -> str:
        """A new text comes in from the right. The one that is still scrolling carries on."""
        return self._text

    @text.setter
    def text(self, text: str) -> None:
        font._check(text)
        if self._running and text == self._text:
            return
        # Indexing a str takes MicroPython longer the further in it is.
        self._glyphs = bytes(font._glyph(character) for character in text)
        self._text: str = text
        self._first = 0  # the leftmost glyph in view
        self._x = self._surface.width - 1  # and where it begins
        self._last_ms: int | None = None
        self._unspent_us = 0
        self._running = self._due = True

    @property
    def dots_per_s(self) -> float:
        return self._dots_per_s

    @dots_per_s.setter
    def dots_per_s(self, dots_per_s: float) -> None:
        number("dots_per_s", dots_per_s, 0.1, 1000)
        self._dots_per_s = dots_per_s
        self._dot_us = round(1_000_000 / dots_per_s)

    def step(self) -> bool:
        """Show the next position if it is due. False once a text that does not repeat has gone."""
        self._surface.check_open()
        dots = self._dots_due()
        if dots and self._running:
            self._move(dots)
        if self._due:
            self._draw()
            self._surface.show()  # type: ignore[attr-defined]
            self._due = False
        return self._running

    def _dots_due(self) -> int:
        now_ms = ticks_ms()
        if self._last_ms is not None:
            self._unspent_us += min(between_ms(self._last_ms, now_ms), _LONGEST_GAP_MS) * 1000
        self._last_ms = now_ms
        dots = self._unspent_us // self._dot_us
        self._unspent_us %= self._dot_us
        return min(dots, _LONGEST_JUMP)

    def _move(self, dots: int) -> None:
        glyphs, first = self._glyphs, self._first
        x = self._x - dots
        while first < len(glyphs) and x + font._advance(glyphs[first]) <= 1:
            x += font._advance(glyphs[first])
            first += 1
        if first == len(glyphs) and self._repeat:
            first = 0
            x = min(x, 1) - 1 + self._surface.width
        self._first, self._x = first, x
        self._due = True
        self._running = bool(self._repeat) or first < len(glyphs)

    def _draw(self) -> None:
        surface, glyphs = self._surface, self._glyphs
        surface.fill_rect(0, self._y, surface.width, font.HEIGHT, 0)
        place, x = self._first, self._x
        while place < len(glyphs) and x < surface.width:
            x = font._draw_glyph(surface, glyphs[place], x, self._y, self._level)
            place += 1
