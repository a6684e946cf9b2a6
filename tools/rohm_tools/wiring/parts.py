"""What a circuit is made of."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from rohm_tools.wiring.items import Item, capacitor, resistor

GROUND = "GND"
LOGIC = "3.3 V"
FIVE_VOLTS = "5 V"
OPEN = "leave open"
PAD = "pad"


class BoardPin(str):
    """The name of one of the microcontroller's pins."""


class Link(str):
    """The name of a wire that joins parts to one another."""


class Branch(NamedTuple):
    """A component from a wire's pins to somewhere else. A diode has its anode at the pins."""

    item: Item
    to: str


# A capacitor's value has one rating throughout, so that no two can be mixed up.
BYPASS = Branch(capacitor(0.1, 50), GROUND)
ONE_MICROFARAD = Branch(capacitor(1, 25), GROUND)
BULK = Branch(capacitor(10, 25), GROUND)
# An RP2350's input can stay high against more than 8.2 kΩ (erratum E9).
PULL_DOWN = Branch(resistor(4.7), GROUND)
PULL_UP = Branch(resistor(10), LOGIC)
FAULT_PULL_UP = Branch(resistor(47), LOGIC)


@dataclass(frozen=True)
class Wire:
    """Joins `pins`, by their names, to a BoardPin, a Link, a supply or what a phrase describes."""

    pins: tuple[str, ...]
    to: str
    through: tuple[Item, ...] = ()
    """The components that are in series with it."""
    branches: tuple[Branch, ...] = ()
    each: bool = False
    """Whether each of the pins has a wire and components of its own."""

    @property
    def items(self) -> list[Item]:
        once = [*self.through, *(branch.item for branch in self.branches)]
        return once * (len(self.pins) if self.each else 1)


@dataclass
class Part:
    title: str
    items: list[Item]
    """What to buy for it, besides the components on its wires."""
    package: list[str]
    """Its pins' names in order from pin 1, if those have numbers."""
    control: list[Wire]
    """Its signals and straps, which are drawn on the board's side."""
    power: list[Wire]
    """Its supplies and outputs, and the parts that set them."""
    notes: list[str] = field(default_factory=list)

    @property
    def wires(self) -> list[Wire]:
        return self.control + self.power

    def numbers(self, wire: Wire) -> list[int]:
        """The package's number for each pin of the wire. Several pins may have one name."""
        return [n for pin in wire.pins for n, name in enumerate(self.package, 1) if name == pin]


@dataclass(frozen=True)
class Circuit:
    title: str
    parts: list[Part]
    notes: list[str]

    @property
    def items(self) -> Counter[Item]:
        """How many of each to buy."""
        on_wires = [item for part in self.parts for wire in part.wires for item in wire.items]
        return Counter(on_wires + [item for part in self.parts for item in part.items])


def wire(
    pins: str | list[str],
    to: str,
    *branches: Branch,
    through: tuple[Item, ...] = (),
    each: bool = False,
) -> Wire:
    """`pins` is a list of names, or names with spaces between them."""
    return Wire(tuple(pins.split() if isinstance(pins, str) else pins), to, through, branches, each)


def numbered(prefix: str, first: int, last: int) -> list[str]:
    return [f"{prefix}{n}" for n in range(first, last + 1)]


def straps(value: int, bits: int, high: str) -> list[Wire]:
    """The pins from A0 up that give this value."""
    return [
        wire([f"A{bit}" for bit in range(bits) if value >> bit & 1 == level], to)
        for level, to in ((1, high), (0, GROUND))
    ]
