"""Our drivers. Each scenario builds one and returns `update(frame, elements)`.

That gives each of those elements a value that it did not have in the frame before, and shows it.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    Update = Callable[[int, range], None]

COLORS = ((10, 20, 30), (200, 150, 100))


def levels_of(leds: "Any") -> "Update":
    def update(frame: int, elements: range) -> None:
        for index in elements:
            leds[index] = frame + index & 255
        leds.show()

    return update


def colors_of(pixels: "Any") -> "Update":
    def update(frame: int, elements: range) -> None:
        for index in elements:
            pixels[index] = COLORS[frame + index & 1]
        pixels.show()

    return update


def dots_of(matrix: "Any", width: int = 16, top_level: int = 15) -> "Update":
    """The elements must be whole rows, or lie within one."""

    def update(frame: int, elements: range) -> None:
        left = elements.start % width
        for y in range(elements.start // width, (elements.stop + width - 1) // width):
            for x in range(left, left + min(len(elements), width)):
                matrix.pixel(x, y, frame + x & top_level)
        matrix.show()

    return update


def pictures(dots: int) -> "list[bytes]":
    """Two that differ in every dot."""
    return [bytes([frame + index & 15 for index in range(dots)]) for frame in (0, 1)]


def bd7844(parts: "Any") -> "Update":
    from rohm.bd7844 import BD7844

    return levels_of(BD7844(parts.i2c, auto_write=False))


def bd2808(parts: "Any") -> "Update":
    from rohm.bd2808 import BD2808

    return colors_of(BD2808(parts.spi, (0,), auto_write=False))


def bu16501_i2c(parts: "Any") -> "Update":
    from rohm.bu16501 import BU16501_I2C

    return dots_of(BU16501_I2C(parts.i2c))


def bu16501_spi(parts: "Any") -> "Update":
    from rohm.bu16501 import BU16501_SPI

    return dots_of(BU16501_SPI(parts.spi, parts.select()))


def bu16501_load(parts: "Any") -> "Update":
    from rohm.bu16501 import BU16501_I2C

    matrix = BU16501_I2C(parts.i2c)
    both = pictures(128)

    def update(frame: int, elements: range) -> None:
        matrix.load(both[frame & 1])
        matrix.show()

    return update


def bd6142(parts: "Any") -> "Update":
    from rohm.bd6142 import BD6142

    backlight = BD6142(parts.select(), parts.select())

    def update(frame: int, elements: range) -> None:
        backlight.duty_cycle = 1000 + (frame & 255)

    return update


def bd81849(parts: "Any") -> "Update":
    from rohm.bd81849 import BD81849

    gamma = BD81849(parts.i2c)
    tables = ([300] * 12, [600] * 12)

    def update(frame: int, elements: range) -> None:
        gamma.write("A", tables[frame & 1])

    return update


def _every_bd7844(parts: "Any") -> "list[Any]":
    from rohm.bd7844 import BD7844

    addresses = [address for address in range(0x50, 0x60) if address not in (0x58, 0x5B)]
    return [BD7844(parts.i2c, address, auto_write=False) for address in addresses]


def bd7844_rig(parts: "Any") -> "Update":
    """Each chip is an object of its own. The elements must be whole chips, or lie within one."""
    updates = [levels_of(chip) for chip in _every_bd7844(parts)]
    outputs = [range(count) for count in range(17)]

    def update(frame: int, elements: range) -> None:
        some = outputs[min(len(elements), 16)]
        for chip in range(elements.start >> 4, elements.stop + 15 >> 4):
            updates[chip](frame, some)

    return update


def bd7844_chain(parts: "Any") -> "Update":
    from rohm.chain import Chain

    return levels_of(Chain(_every_bd7844(parts)))


def bd2808_rig(parts: "Any") -> "Update":
    from rohm.bd2808 import BD2808

    return colors_of(BD2808(parts.spi, tuple(range(64)), auto_write=False))


def bu16501_rig(parts: "Any") -> "Update":
    from rohm.bu16501 import BU16501_SPI
    from rohm.canvas import Canvas, Tile

    places = [(x, y) for y in range(0, 32, 8) for x in range(0, 64, 16)]
    tiles = [Tile(BU16501_SPI(parts.spi, parts.select()), x, y) for x, y in places]
    return dots_of(Canvas(tiles), 64)
