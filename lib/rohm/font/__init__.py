"""Text in a proportional font, 7 dots high: capitals take the top six, descenders the last."""

from micropython import const

from rohm.checks import refuse
from rohm.font.glyphs import COLUMNS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.surface import Surface

HEIGHT = const(7)

_SLOT = const(5)
_PADDING = const(0x80)
_DEGREE = const(95)
_PLACEHOLDER = const(96)

# MicroPython stores each character the first time that a loop meets it: let that be now.
for _code in range(0x20, 0x7F):
    chr(_code)
chr(0xB0)


def width(string: str) -> int:
    """The dots that `string` spans, with one between characters and none after the last."""
    _check(string)
    dots = 0
    for character in string:
        dots += _advance(_glyph(character))
    return dots and dots - 1


def draw(surface: "Surface", string: str, x: int, y: int, level: int) -> None:
    """What `Surface.text` does once it has checked the level."""
    _check(string)
    surface.pixel(x, y)  # raises framebuf's TypeError, unless both are integers
    for character in string:
        if x >= surface.width:
            break
        x = _draw_glyph(surface, _glyph(character), x, y, level)


def _check(string: str) -> None:
    if not isinstance(string, str):
        raise refuse("text", "a string", string)


def _glyph(character: str) -> int:
    code = ord(character)
    if 0x20 <= code < 0x7F:
        return code - 0x20
    return _DEGREE if code == 0xB0 else _PLACEHOLDER


def _advance(glyph: int) -> int:
    """From the glyph's first column to that of the next."""
    columns = _SLOT
    while COLUMNS[glyph * _SLOT + columns - 1] == _PADDING:
        columns -= 1
    return columns + 1


def _draw_glyph(surface: "Surface", glyph: int, x: int, y: int, level: int) -> int:
    """Return the x of the next glyph."""
    dots = surface._dots
    stride = surface.width
    top = y if y > 0 else 0
    rows = surface.height - top
    visible = 0x7F if rows >= HEIGHT else (1 << rows) - 1 if rows > 0 else 0
    cut = top - y if y > -HEIGHT else HEIGHT
    for place in range(glyph * _SLOT, (glyph + 1) * _SLOT):
        column = COLUMNS[place]
        if column == _PADDING:
            break
        if 0 <= x < stride:
            column = column >> cut & visible
            dot = top * stride + x
            while column:
                if column & 1:
                    dots[dot] = level
                column >>= 1
                dot += stride
        x += 1
    return x + 1
