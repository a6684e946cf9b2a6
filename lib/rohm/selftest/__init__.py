"""A check of a newly soldered board. It leaves every chip as it found it."""

from micropython import const

from rohm.device import BusError
from rohm.hal.i2c import I2CPort
from rohm.pinmap.chips import CHIPS, EEPROM_ADDRESSES, entries
from rohm.selftest.matrix import check_matrix
from rohm.selftest.panel import check_backlight, check_gamma
from rohm.selftest.pixels import check_pixels
from rohm.selftest.support import FAIL, PASS, UNKNOWN, Borrowed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.rig import Rig


def selftest(rig: "Rig") -> "dict[str, tuple[str, str]]":
    """Print and return, for each chip, "pass", "fail" or "cannot tell", and why."""
    rig.check_open()
    results = {}
    for name in CHIPS:
        if name in rig.status:
            results[name] = _check(rig, name)
            print("%-10s %-12s %s" % ((name,) + results[name]))
    return results


def _check(rig: "Rig", name: str) -> "tuple[str, str]":
    chip = getattr(rig, name)
    if chip is None:
        kind, cause = rig.status[name].split(": ", 1)
        return FAIL, (kind == "missing" and _other_straps(rig, name)) or cause
    if chip.closed:
        return UNKNOWN, "closed by deinit()"
    try:
        return _CHECKS[name](chip)
    except BusError as error:
        return FAIL, error.args[1]


def _other_straps(rig: "Rig", name: str) -> "str | None":
    """Look for the missing chip at the addresses that nothing else in the map explains."""
    entry = rig.pinmap[name]
    if not isinstance(entry, dict) or entry.get("sda") is None:
        return None
    taken = []
    for chip, _, other in entries(rig.pinmap):
        if other.get("sda") == entry["sda"]:
            taken.append(other.get("address") or CHIPS[chip].addresses[0])
            taken += list(EEPROM_ADDRESSES) if other.get("eeprom_kbit") else []
    for address in CHIPS[name].addresses:
        if address not in taken and _answers(rig.bus(name), address):
            return "wrong straps: no answer where the pin map says, but one at 0x%02x" % address
    return None


def _answers(bus: "Any", address: int) -> bool:
    try:
        I2CPort(bus, "", address, 1).write(1)  # a register's number, and no value
    except BusError:
        return False
    return True


def _check_leds(leds: "Any") -> "tuple[str, str]":
    answers = leds._port.readable
    with Borrowed(leds, leds._sent) as borrowed:
        for output in range(16):
            for level in 0x55, 0xAA:
                level &= leds._tops[output]
                borrowed.show([output], level)
                if answers and leds.read(output) != level:
                    return (
                        FAIL,
                        "read-back differs at OUT%d: do two chips share its address?" % output,
                    )
    if answers:
        return PASS, "every level reads back; a light should have walked along"
    return UNKNOWN, "it never answers in this mode; a light should have walked along"


_CHECKS = {
    "leds": _check_leds,
    "pixels": check_pixels,
    "matrix": check_matrix,
    "backlight": check_backlight,
    "gamma": check_gamma,
}
