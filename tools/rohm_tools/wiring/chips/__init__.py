"""The table of chips. Each has a file with its package, its parts and its conditions.

They follow the datasheets' pin descriptions, application circuits and parts lists. Where a
datasheet asks for a capacitor on a supply but gives no value, the value is ours.
"""

from collections.abc import Callable, Iterator

from rohm.pinmap.chips import CHIPS, I2C, pick
from rohm_tools.wiring.chips import backlight, gamma, leds, matrix, pixels
from rohm_tools.wiring.hookup import Hookup
from rohm_tools.wiring.items import CHIP, named
from rohm_tools.wiring.parts import Part

PARTS: dict[str, Callable[[Hookup], Iterator[Part]]] = {
    "leds": leds.parts,
    "pixels": pixels.parts,
    "matrix": matrix.parts,
    "backlight": backlight.parts,
    "gamma": gamma.parts,
}
"""For each key of a pin map, the parts that one of its entries stands for."""


def other_chip(kind: str, chip: Hookup) -> Iterator[Part]:
    """A chip that `PARTS` lacks, with only the pins that the map gives it."""
    pins = pick(chip.entry, CHIPS[kind].pins)
    bus = chip.i2c() if "sda" in pins else []
    yield Part(
        chip.name,
        [named(CHIP, kind)],
        [],
        bus + [chip.signal(key.upper(), key) for key in pins if key not in I2C],
        [],
        ["Only the map's pins are known. Take its supplies, straps and levels from its datasheet."],
    )
