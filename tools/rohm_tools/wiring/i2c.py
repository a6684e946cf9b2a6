"""The pull-ups of an I2C bus: weak enough for a chip to sink, and strong enough for its edges."""

from math import log

from rohm_tools.wiring.items import resistor
from rohm_tools.wiring.parts import FIVE_VOLTS, LOGIC, Branch

PI_KOHM = 1.8
PULL_UP = Branch(resistor(4.7), LOGIC)
# Fast enough for all 14 BD7844s that a bus can have.
PULL_UP_AT_FIVE_VOLTS = Branch(resistor(0.68), FIVE_VOLTS)


def most_pf(kohm: float, rise_ns: float) -> int:
    """The load on which a line still rises from 30 to 70 % in that time."""
    return int(rise_ns / kohm / log(7 / 3))
