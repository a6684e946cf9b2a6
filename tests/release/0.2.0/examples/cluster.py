"""An instrument cluster on all five chips, by day and then by night. Its figures are made up."""

import time

from rohm import font
from rohm.fade import Fader
from rohm.rig import Rig

TOP_SPEED = 160
RED_LINE = 6  # the first pixel of the rev counter that is red


class Mode:
    def __init__(self, brightness: float, dial: int, gamma_codes: "tuple[int, ...]") -> None:
        self.brightness = brightness
        self.dial = dial
        self.gamma_codes = gamma_codes


DAY = Mode(1.0, 0x40C0FF, (950, 820, 740, 680, 620, 540, 482, 402, 342, 282, 202, 72))
NIGHT = Mode(0.3, 0xFF6000, (900, 780, 710, 660, 610, 540, 482, 412, 362, 312, 242, 122))

rig = Rig()
leds, pixels, matrix = rig.leds, rig.pixels, rig.matrix
leds.auto_write = pixels.auto_write = False
fader = Fader()


def switch_to(mode: Mode) -> None:
    rig.gamma.apply(mode.gamma_codes, both=True)
    for chip in pixels, matrix, rig.backlight:
        fader.fade(chip, mode.brightness, 800)


def draw(speed: int, mode: Mode) -> None:
    """Speed on the matrix and as a bar of LEDs; revs on the pixels, falling at each gear change."""
    digits = str(speed)
    matrix.fill(0)
    matrix.text(digits, matrix.width - font.width(digits), 1)
    bar_level = round(255 * mode.brightness)
    for output in range(len(leds)):
        leds[output] = bar_level if output * TOP_SPEED < speed * len(leds) else 0
    revs = 2 + speed % 40 // 6
    for pixel in range(len(pixels)):
        pixels[pixel] = 0 if pixel >= revs else 0xFF0000 if pixel >= RED_LINE else mode.dial
    for chip in leds, pixels, matrix:
        chip.show()


for mode, speeds in (DAY, range(0, 120, 2)), (NIGHT, range(120, 48, -2)):
    switch_to(mode)
    for speed in speeds:
        draw(speed, mode)
        fader.step()
        if speed % 40 == 0:
            for fault in rig.poll():
                print(fault)
        time.sleep(0.05)
