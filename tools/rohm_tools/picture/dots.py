"""A canvas of dots as text, as large as the room allows."""

from math import ceil

from rich.text import Text

from rohm_tools.picture.colours import MATRIX, glow, seen, style
from rohm_tools.picture.scene import Scene

_SHADES = "·░▒▓█"
_BRAILLE = 0x2800
_BRAILLE_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))


def draw_dots(scene: Scene, columns: int, lines: int, coloured: bool) -> list[Text]:
    width, height = scene.canvas_size
    dots = scene.dots
    if 2 * width <= columns and height <= lines:
        rows = [[_large(dots.get((x, y)), coloured) for x in range(width)] for y in range(height)]
    elif width <= columns and height <= 2 * lines:
        rows = [
            [_pair(dots.get((x, y), 0), dots.get((x, y + 1), 0), coloured) for x in range(width)]
            for y in range(0, height, 2)
        ]
    else:
        rows = _braille(scene, ceil(max(width / (2 * columns), height / (4 * lines))))
    return [Text.assemble(*row) for row in rows]


def _large(light: float | None, coloured: bool) -> tuple[str, str]:
    if light is None:
        return "  ", ""
    if not light:
        return "· ", "dim"
    glyphs = "● " if coloured else 2 * _SHADES[ceil(seen(light) * (len(_SHADES) - 1))]
    return glyphs, style(glow(MATRIX, light))


def _pair(upper: float, lower: float, coloured: bool) -> tuple[str, str]:
    if coloured:
        return "▀", f"{style(glow(MATRIX, upper))} on {style(glow(MATRIX, lower))}"
    return " ▀▄█"[bool(upper) + 2 * bool(lower)], ""


def _braille(scene: Scene, shrink: int) -> list[list[tuple[str, str]]]:
    width, height = scene.canvas_size
    cells = [[_BRAILLE] * ceil(width / shrink / 2) for _ in range(ceil(height / shrink / 4))]
    for (x, y), light in scene.dots.items():
        if light:
            (line, down), (column, across) = divmod(y // shrink, 4), divmod(x // shrink, 2)
            cells[line][column] |= _BRAILLE_BITS[down][across]
    return [[(chr(cell), style(MATRIX)) for cell in row] for row in cells]
