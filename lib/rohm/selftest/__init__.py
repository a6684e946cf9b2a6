"""A check of a newly soldered board. It leaves every chip as it found it."""

from micropython import const

from rohm.device import BusError
from rohm.hal.i2c import I2CPort
from rohm.pinmap.chips import CHIPS, EEPROM_ADDRESSES, entries
from rohm.selftest.matrix import check_matrix
from rohm.selftest.panel import check_backlight, check_gamma
from rohm.selftest.strips import check_leds, check_pixels
from rohm.selftest.support import FAIL, PASS, UNKNOWN

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from rohm.rig import Rig

_CLOSED = UNKNOWN, "closed by deinit()"


def selftest(rig: "Rig") -> "dict[str, tuple[str, str]]":
    """Print and return, for each chip, "pass", "fail" or "cannot tell", and why."""
    rig._check_open()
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
    if chip._is_closed:
        return _CLOSED
    if not hasattr(chip, "_members"):
        return _check_one(name, chip, chip)
    results = [_check_one(name, strip, chip) for strip in chip._members]
    worst = min([verdict for verdict, _ in results], key=(FAIL, UNKNOWN, PASS).index)
    notes = [
        "%s[%d]: %s" % (name, place, note)
        for place, (verdict, note) in enumerate(results)
        if verdict == worst
    ]
    return worst, ". ".join(notes)


def _check_one(name: str, chip: "Any", whole: "Any") -> "tuple[str, str]":
    if chip._is_closed:
        return _CLOSED
    try:
        if name == "pixels":
            return check_pixels(chip, whole)
        return _CHECKS[name](chip) if name in _CHECKS else (UNKNOWN, "there is no test of it")
    except BusError as error:
        return FAIL, error.args[1]


def _other_straps(rig: "Rig", name: str) -> "str | None":
    """Look for a missing chip at the addresses that nothing else in the map explains."""
    taken: list[tuple[Any, int]] = []
    wanted = []
    for chip, _, entry in entries(rig.pinmap):
        sda = entry.get("sda")
        if sda is not None:
            address = entry.get("address") or CHIPS[chip].addresses[0]
            others = list(EEPROM_ADDRESSES) if entry.get("eeprom_kbit") else []
            taken += [(sda, each) for each in [address] + others]
        if chip == name:
            wanted.append(sda if entry.get("acknowledge") is not False else None)
    for place, sda in enumerate(wanted):
        for address in CHIPS[name].addresses if sda is not None else ():
            if (sda, address) not in taken and _answers(rig.bus(name, place), address):
                return "wrong straps: no answer where the pin map says, but one at 0x%02x" % address
    return None


def _answers(bus: "Any", address: int) -> bool:
    try:
        I2CPort(bus, "", address, 1).write(1)  # a register's number, and no value
    except BusError:
        return False
    return True


_CHECKS: "dict[str, Callable[[Any], tuple[str, str]]]" = {
    "leds": check_leds,
    "matrix": check_matrix,
    "backlight": check_backlight,
    "gamma": check_gamma,
}
