"""Text as the font draws it, with no chip."""

from rohm import font


def text_rows(text, width, height, x=0, y=0, level=15, own_font=None):
    dots = bytearray(width * height)
    font.draw(dots, width, text, x, y, level, own_font)
    return [list(dots[start : start + width]) for start in range(0, len(dots), width)]
