"""From the light that an LED gives to a colour on a screen, or to a word where there is none."""

from colorsys import rgb_to_hsv

from rohm_tools.picture.scene import Light

Colour = tuple[int, int, int]

UNLIT: Colour = (44, 47, 56)
MATRIX: Colour = (255, 150, 40)
LEDS: Colour = (80, 240, 130)
BACKLIGHT: Colour = (235, 242, 255)
GAMMA: Colour = (95, 170, 255)

# Each name, and the hue in degrees at which it ends.
_HUES = (
    ("red", 15),
    ("orange", 45),
    ("yellow", 75),
    ("green", 160),
    ("cyan", 200),
    ("blue", 260),
    ("violet", 290),
    ("magenta", 340),
    ("red", 360),
)


def seen(light: float) -> float:
    """How bright a share of full light looks, 0 to 1."""
    return float(min(1.0, light) ** (1 / 2.2))


def blend(dark: Colour, lit: Colour, share: float) -> Colour:
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(dark, lit, strict=True))
    return red, green, blue


def glow(colour: Colour, light: float) -> Colour:
    return blend(UNLIT, colour, seen(light))


def mix(light: Light) -> Colour:
    top = max(light)
    if not top:
        return UNLIT
    red, green, blue = (round(255 * seen(part / top)) for part in light)
    return glow((red, green, blue), top)


def name(light: Light) -> str:
    hue, saturation, value = rgb_to_hsv(*map(seen, light))
    if not value:
        return "off"
    if saturation < 0.25:
        return "white"
    return next(word for word, end in _HUES if hue * 360 <= end)


def style(colour: Colour) -> str:
    return "#{:02x}{:02x}{:02x}".format(*colour)
