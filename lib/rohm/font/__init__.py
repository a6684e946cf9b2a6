"""Text, in the built-in font or in one that `font_to_py` wrote.

The built-in font is proportional and 7 dots high: capitals take the top six rows, and descenders
the last. It has printable ASCII, Latin-1, the euro sign, curly quotes and dashes.
"""

from micropython import const

from rohm.checks import refuse, whole
from rohm.font.glyphs import COLUMNS

try:
    from rohm.loops.glyph_viper import stamp as stamp
except Exception:
    from rohm.loops.glyph import stamp as stamp

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Protocol

    class Font(Protocol):
        """A module that `font_to_py` wrote."""

        def height(self) -> int: ...
        def hmap(self) -> bool: ...
        def reverse(self) -> bool: ...
        def get_ch(self, __character: str) -> "tuple[bytes | memoryview, int, int]": ...


HEIGHT = const(7)
"""The built-in font's height in dots."""

_SLOT = const(5)
_PADDING = b"\x80"
_EURO = const(95)
_PLACEHOLDER = const(96)
_LATIN_1 = const(97)
# Mu, the dashes, the minus sign and the curly quotes, and the glyphs that stand for them.
_LOOK_ALIKES = {ord(sign): ord(glyph) for sign, glyph in zip("μ–—−‘’“”„", 'µ---`´"""')}

# MicroPython stores each character the first time that a loop meets it: let that be now.
for _code in range(0x20, 0x7F):
    chr(_code)
chr(0xB0)


def width(string: str, font: "Font | None" = None) -> int:
    """The dots that `string` spans in `font`, or in the built-in font if that is None.

    The built-in font has one dot between characters and none after the last. Raises ValueError if
    `string` is not a string, or `font` is not a font.
    """
    _check(string, font)
    dots = 0
    for character in string:
        if font:
            dots += font.get_ch(character)[2]
        else:
            start = _start(character)
            dots += _end(start) - start + 1
    return dots if font else dots and dots - 1


def render(string: str, font: "Font | None") -> "list[bytearray]":
    """The text's columns, as `stamp` takes them, for each band of `HEIGHT` rows."""
    length = width(string, font)
    bands = [bytearray(length) for _ in range(0, font.height() if font else 1, HEIGHT)]
    x = 0
    for character in string:
        if font:
            x += _convert(font, character, bands, x)
        else:
            start = _start(character)
            glyph = COLUMNS[start : _end(start)]
            bands[0][x : x + len(glyph)] = glyph
            x += len(glyph) + 1
    return bands


def _check(string: str, font: "Font | None") -> None:
    if not isinstance(string, str):
        raise refuse("text", "a string", string)
    if not (font is None or hasattr(font, "get_ch")):
        raise refuse("font", "a module from font_to_py", font)


def _start(character: str) -> int:
    code = ord(character)
    if code > 0xFF:
        code = _LOOK_ALIKES.get(code, code)
    if 0x20 <= code < 0x7F:
        return (code - 0x20) * _SLOT
    if 0xA0 <= code <= 0xFF:
        return (code - 0xA0 + _LATIN_1) * _SLOT
    return (_EURO if code == 0x20AC else _PLACEHOLDER) * _SLOT


def _end(start: int) -> int:
    end = COLUMNS.find(_PADDING, start, start + _SLOT)
    return start + _SLOT if end < 0 else end


def _convert(font: "Font", character: str, bands: "list[bytearray]", left: int) -> int:
    """Put one glyph in the bands, and return its width."""
    data, rows, columns = font.get_ch(character)
    by_rows = font.hmap()
    line_bytes = ((columns if by_rows else rows) + 7) // 8
    flip = 7 if by_rows != font.reverse() else 0  # whether a line starts at its byte's top bit
    for y in range(rows):
        band, bit = bands[y // HEIGHT], 1 << (y % HEIGHT)
        for x in range(columns):
            line = y if by_rows else x
            place = x if by_rows else y
            if (data[line * line_bytes + (place >> 3)] >> ((place & 7) ^ flip)) & 1:
                band[left + x] |= bit
    return columns


def draw(
    dots: bytearray, stride: int, string: str, x: int, y: int, level: int, font: "Font | None"
) -> None:
    """Draw on a picture that has `stride` dots a row.

    This is defined last: `_on_first_use` tells by it that the whole module has been imported.
    """
    _check(string, font)
    if type(x) is not int or type(y) is not int:
        x = whole(x)
        y = whole(y)
    if not -0xFFFF < y < 0xFFFF:  # `stamp` multiplies it in 32 bits
        return
    if font:
        for band in render(string, font):
            stamp(band, 0, len(band), dots, stride, x, y, level)
            y += HEIGHT
        return
    for character in string:
        if x >= stride:
            break
        start = (ord(character) - 0x20) * _SLOT  # as _start() has it for ASCII, without the call
        if not 0 <= start < _EURO * _SLOT:
            start = _start(character)
        x = stamp(COLUMNS, start, start + _SLOT, dots, stride, x, y, level) + 1
