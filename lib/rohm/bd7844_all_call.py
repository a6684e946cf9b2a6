"""What reaches every BD7844 on a bus: the all-call address and the reset address.

These are jobs of a driver, which loads them on first use.
"""

from micropython import const

from rohm.hal.i2c import I2CPort

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

# The datasheet's sections 1, 2 and 3-2.
_ALL_CALL_ADDRESS = const(0x58)
_RESET_ADDRESS = const(0x5B)
_INCREMENT = const(0x20)
_MODE1 = const(0x1A)
_SOFTWARE_RESET = const(b"\xa5\x5a")


def broadcast(leds: "Any") -> None:
    """Send the driver's levels, as they are set."""
    keep_apart(leds)
    step = leds._dim_step if leds._enabled else 0
    levels = [(level * step) >> 8 for level in leds._wanted]
    _send_to_all(leds, _ALL_CALL_ADDRESS, bytes([_INCREMENT] + levels))


def reset_all(leds: "Any") -> None:
    """The other drivers put their levels back at their next update."""
    leds._quietly(lambda: _send_to_all(leds, _RESET_ADDRESS, _SOFTWARE_RESET))
    leds._refresh()
    keep_apart(leds)


def keep_apart(leds: "Any") -> None:
    """Any reset, a dip of the supply too, turns a chip's `all_call` back on."""
    for address, mode in list(leds._turn.apart.items()):
        try:
            _send(leds, address, bytes([_MODE1, mode]))
        except OSError:  # a closed one may have been unplugged
            if address in [driver._address for driver in leds._turn.drivers]:
                raise


def _send_to_all(leds: "Any", address: int, data: bytes) -> None:
    for driver in leds._turn.drivers + [leds]:
        if hasattr(driver, "_note_mode"):  # not a matrix on the same bus
            driver._synced = False
    _send(leds, address, data)


def _send(leds: "Any", address: int, data: bytes) -> None:
    I2CPort(leds._turn.bus, "BD7844", address).send(data)
