"""The pull-ups of an I2C bus: weak enough for a chip to sink, and strong enough for its edges.

The BU16501 and the BD81849 promise to sink 3 mA, and so does any I2C part. Through a module's
MOSFET a chip sinks the current of both sides, whereas a buffer keeps the two apart.
"""

from dataclasses import dataclass
from math import log

from rohm_tools.wiring.items import resistor
from rohm_tools.wiring.parts import FIVE_VOLTS, LOGIC, Branch

MODULE_KOHM = 10
_PI_KOHM = 1.8
_FAST_MODE_NS, _BD7844_NS = 300, 120
_BD7844_PF = 12
_MODULE_AND_WIRES_PF = 30  # our estimate


@dataclass(frozen=True)
class Side:
    """One side of a bus, with the pull-ups to add and those that it has already."""

    supply: str
    added_kohm: tuple[float, ...]
    own_kohm: tuple[float, ...] = ()

    @property
    def pulls(self) -> tuple[Branch, ...]:
        return tuple(Branch(resistor(kohm), self.supply) for kohm in self.added_kohm)

    def most_pf(self, rise_ns: float) -> int:
        """The load on which a line still rises from 30 to 70 % in that time."""
        millisiemens = sum(1 / kohm for kohm in self.added_kohm + self.own_kohm)
        return int(rise_ns * millisiemens / log(7 / 3))


_MODULE_LOW = Side(LOGIC, (10,), (MODULE_KOHM,))
_MODULE_HIGH = Side(FIVE_VOLTS, (3.3,), (MODULE_KOHM,))
_BUFFER_HIGH = Side(FIVE_VOLTS, (0.68,))  # fast enough for all 14 chips that a bus can have


@dataclass(frozen=True)
class Bus:
    """`has_pull_ups` is for the pins on which a Raspberry Pi has its own."""

    bd7844s: int
    has_pull_ups: bool

    @property
    def has_module(self) -> bool:
        """A Pi's pull-ups take so much of the 3 mA that a module's 5 V side would be too slow."""
        load_pf = self.bd7844s * _BD7844_PF + _MODULE_AND_WIRES_PF
        fast_enough = not self.has_pull_ups and load_pf <= _MODULE_HIGH.most_pf(_BD7844_NS)
        return self.bd7844s > 0 and fast_enough

    @property
    def low(self) -> Side:
        if self.has_pull_ups:
            return Side(LOGIC, (), (_PI_KOHM,))
        return _MODULE_LOW if self.has_module else Side(LOGIC, (4.7,))

    @property
    def high(self) -> Side:
        return _MODULE_HIGH if self.has_module else _BUFFER_HIGH

    def note(self, sda: str, scl: str) -> str:
        note = f"{sda} and {scl} rise in I2C's {_FAST_MODE_NS} ns on up to "
        note += f"{self.low.most_pf(_FAST_MODE_NS)} pF"
        if self.bd7844s:
            note += f", and their 5 V side in the BD7844's {_BD7844_NS} ns on up to "
            note += f"{self.high.most_pf(_BD7844_NS)} pF"
        if self.has_pull_ups:
            return f"{note}. The board has {_PI_KOHM} kΩ pull-ups on them, so add none to 3.3 V."
        return f"{note}. Fit no other pull-ups on them, since a chip promises to sink only 3 mA."
