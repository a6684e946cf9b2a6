"""An SPI bus without MISO on an RP2040 or RP2350 before MicroPython 1.25.

There `miso=None` takes the controller's default pin, whatever that pin is doing.
"""

import sys

from machine import SPI, Pin, mem32
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_DRIVING = const(1 << 13)  # OETOPAD, in a pin's status register
_FUNCTION = const(0x1F)  # FUNCSEL, in its control register: all ones when it has none


def spi_without_miso(controller: int, options: "dict[str, Any]") -> "Any":
    """Lend the controller the idlest pin that can be its MISO, and put that back as it was.

    MISO is an input, so a pin that was not driving its line never notices.
    """
    rp2350 = "RP2350" in sys.implementation._machine
    io_bank, pads = (0x40028000, 0x40038000) if rp2350 else (0x40014000, 0x4001C000)

    def busyness(pin: int) -> "tuple[int, bool]":
        status = io_bank + 8 * pin
        return mem32[status] & _DRIVING, mem32[status + 4] & _FUNCTION != _FUNCTION

    miso = min([8 * controller + offset for offset in (0, 4, 16, 20)], key=busyness)
    saved = [(at, mem32[at]) for at in (io_bank + 8 * miso + 4, pads + 4 * miso + 4)]
    try:
        return SPI(controller, miso=Pin(miso), **options)
    finally:
        for at, value in saved:
            mem32[at] = value
