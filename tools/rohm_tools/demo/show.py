"""A few seconds on all five chips. A plain program: it runs on a board as it is."""

import math
import time

from main import backlight, gamma, leds, matrix, pixels

from rohm import font

TYPE_CHECKING = False
if TYPE_CHECKING:
    from rohm.surface import Surface

FRAMES = 76
FRAME_S = 0.06
RIPPLE_FRAMES = 23
HEAD_START = 9  # of the ripples, so that the first picture is a lit one
MESSAGE = "ROHM x 5"
HEART = (".##.##.", "#######", "#######", ".#####.", "..###..", "...#...")


def wave(turns: float) -> float:
    """From 0 up to 1 and back, once a turn."""
    return (1 - math.cos(2 * math.pi * turns)) / 2


def ripple(matrix: "Surface", frame: int) -> None:
    for y in range(matrix.height):
        for x in range(matrix.width):
            distance = math.sqrt(
                (x - matrix.width / 2 + 0.5) ** 2 + (y - matrix.height / 2 + 0.5) ** 2
            )
            turns = (frame + HEAD_START - distance) / 7
            matrix.pixel(x, y, int(15.5 * wave(turns) ** 4) if 0 < turns < 3 else 0)


def banner(matrix: "Surface", progress: float) -> None:
    """The message scrolls by, and the heart behind it comes to rest in the middle."""
    text_width = font.width(MESSAGE)
    rest_x = (matrix.width - len(HEART[0])) // 2
    heart_x = rest_x + round((1 - progress) * (matrix.width + text_width))
    top = (matrix.height - 8) // 2
    matrix.fill(0)
    matrix.text(MESSAGE, heart_x - rest_x - text_width, top + 1, 15)
    for y, row in enumerate(HEART):
        for x, dot in enumerate(row):
            if dot == "#":
                matrix.pixel(heart_x + x, top + 1 + y, 15 - 2 * y)


def rainbow(count: int, turns: float) -> list[tuple[int, ...]]:
    hues = [turns + index / count for index in range(count)]
    return [
        tuple(int(255 * wave(hue + phase) ** 3) for phase in (0.5, 1 / 6, 5 / 6)) for hue in hues
    ]


def gamma_table(exponent: float) -> list[int]:
    """Made up: two polarities that mirror each other about the middle of the range."""
    swings = [int(30 + 370 * (tap / 5) ** exponent) for tap in range(6)]
    return [512 + swing for swing in swings[::-1]] + [512 - swing for swing in swings]


for frame in range(FRAMES):
    progress = frame / (FRAMES - 1)
    if matrix is not None:
        if frame < RIPPLE_FRAMES:
            ripple(matrix, frame)
        else:
            banner(matrix, (frame - RIPPLE_FRAMES) / (FRAMES - 1 - RIPPLE_FRAMES))
        matrix.show()
    if pixels is not None:
        pixels[:] = rainbow(len(pixels), 2 * progress)
    if leds is not None:
        leds[:] = [int(255 * wave(n / len(leds) - 3 * progress) ** 3) for n in range(len(leds))]
    if backlight is not None:
        backlight.brightness = 0.9 - 0.5 * wave(2 * progress)
    if gamma is not None and frame % 3 == 0:
        gamma.apply(gamma_table(0.5 + 1.5 * wave(progress)))
    time.sleep(FRAME_S)

if matrix is not None:
    matrix.fill(0)  # not shown: the heart stays, but what you draw next starts from blank
