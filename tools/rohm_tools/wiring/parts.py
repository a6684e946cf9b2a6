"""What a circuit is made of."""

from dataclasses import dataclass, field
from typing import NamedTuple

GROUND = "GND"
LOGIC = "3.3 V"
FIVE_VOLTS = "5 V"
OPEN = "leave open"


class BoardPin(str):
    """The name of one of the microcontroller's pins."""


class Link(str):
    """The name of a wire that joins parts to one another."""


class Branch(NamedTuple):
    """A resistor or a capacitor, from a wire to somewhere else."""

    value: str
    to: str


@dataclass(frozen=True)
class Wire:
    """Joins `pins`, by their names, to a BoardPin, a Link, a supply or what a phrase describes."""

    pins: tuple[str, ...]
    to: str
    through: tuple[str, ...] = ()
    """The values of the resistors and capacitors that are in series with it."""
    branches: tuple[Branch, ...] = ()


@dataclass
class Part:
    """`package` names its pins in order from pin 1, if those have numbers."""

    title: str
    package: list[str]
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


def wire(pins: str | list[str], to: str, *branches: Branch, through: tuple[str, ...] = ()) -> Wire:
    """`pins` is a list of names, or names with spaces between them."""
    return Wire(tuple(pins.split() if isinstance(pins, str) else pins), to, through, branches)
