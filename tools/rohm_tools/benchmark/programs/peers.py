"""Adafruit's drivers for comparable chips, in scenarios like those of `drivers`."""

from .drivers import COLORS, colors_of, dots_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .drivers import Update


def tlc5947(parts: "Any") -> "Update":
    from adafruit_tlc5947 import TLC5947

    leds = TLC5947(parts.spi, parts.select(), auto_write=False)

    def update(frame: int, elements: range) -> None:
        for index in elements:
            leds[index] = frame + index & 255
        leds.write()

    return update


def pca9685(parts: "Any") -> "Update":
    """It has no buffer: each channel is sent as it is set."""
    from adafruit_pca9685 import PCA9685

    chip = PCA9685(parts.i2c)
    channels = [chip.channels[index] for index in range(16)]

    def update(frame: int, elements: range) -> None:
        for index in elements:
            channels[index].duty_cycle = (frame + index & 255) << 8

    return update


def tlc59711(parts: "Any") -> "Update":
    from adafruit_tlc59711 import TLC59711

    return colors_of(TLC59711(parts.spi, pixel_count=8))


def tlc59711_unchecked(parts: "Any") -> "Update":
    from adafruit_tlc59711 import TLC59711

    pixels = TLC59711(parts.spi, pixel_count=8)

    def update(frame: int, elements: range) -> None:
        for index in elements:
            red, green, blue = COLORS[frame + index & 1]
            pixels.set_pixel_16bit_value(index, red, green, blue)
        pixels.show()

    return update


def ht16k33(parts: "Any") -> "Update":
    """Of the library's two classes for 16 x 8, this is the quicker."""
    from adafruit_ht16k33.matrix import MatrixBackpack16x8

    return dots_of(MatrixBackpack16x8(parts.i2c, auto_write=False), top_level=1)


def max7219(parts: "Any") -> "Update":
    from adafruit_max7219.matrices import CustomMatrix

    return dots_of(CustomMatrix(parts.spi, parts.select(), 16, 8), top_level=1)


def is31fl3731(parts: "Any") -> "Update":
    """It has no buffer: each dot is sent as it is set."""
    from adafruit_is31fl3731.matrix import Matrix

    matrix = Matrix(parts.i2c)

    def update(frame: int, elements: range) -> None:
        for index in elements:
            matrix.pixel(index % 16, index // 16, frame + index & 15)

    return update
