"""What can be bought: resistors, capacitors, chips and the rest, each with its rating."""

from typing import NamedTuple

RESISTOR, CAPACITOR, COIL, DIODE = "Resistor", "Capacitor", "Coil", "Diode"
CHIP, LED = "Chip", "LED"


class Item(NamedTuple):
    """Items sort by kind, and then by `size`, which is in the unit that their function takes."""

    kind: str
    size: float
    value: str
    rating: str = ""


def resistor(kohm: float) -> Item:
    scale, unit = (1000, "Ω") if kohm < 1 else (1, "kΩ") if kohm < 1000 else (0.001, "MΩ")
    return Item(RESISTOR, kohm, f"{kohm * scale:g} {unit}", "1 %, 0.1 W")


def capacitor(uf: float, volts: float) -> Item:
    value = f"{uf * 1000:g} nF" if uf < 1 else f"{uf:g} µF"
    return Item(CAPACITOR, uf, value, f"{volts:g} V, ceramic X5R or X7R")


def named(kind: str, name: str, rating: str = "") -> Item:
    return Item(kind, 0, name, rating)
