"""A check of a newly soldered board. It leaves every chip as it found it."""

from micropython import const

from rohm.device import BusError
from rohm.hal.i2c import I2CPort
from rohm.pinmap.chips import CHIPS, EEPROM_ADDRESSES, entries
from rohm.selftest.panel import check_backlight, check_gamma
from rohm.selftest.pixels import check_pixels
from rohm.selftest.support import FAIL, PASS, UNKNOWN, Borrowed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.rig import Rig

_CLKOUT = const(0x02)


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


def _check_matrix(matrix: "Any") -> "tuple[str, str]":
    chips = [tile.matrix for tile in matrix.tiles] if hasattr(matrix, "tiles") else [matrix]
    # The chip that gives a shared clock goes first, and stays awake for the others.
    first = max(chips, key=lambda chip: chip._clock & _CLKOUT)
    with _awake(first) as borrowed:
        _walk(first, borrowed)
        for chip in chips:
            if chip is not first:
                with _awake(chip) as other:
                    _walk(chip, other)
    return UNKNOWN, "it cannot be read; a column and then a row should have walked across"


def _awake(chip: "Any") -> Borrowed:
    return Borrowed(chip, chip._pattern, _enabled=True, _standby=False, _step=chip._STEPS)


def _walk(chip: "Any", borrowed: Borrowed) -> None:
    dots = [(x, y) for x in range(chip.width) for y in range(chip.height)]
    for axis, count in enumerate((chip.width, chip.height)):
        for line in range(count):
            pattern = bytearray(64)
            for x, y in [dot for dot in dots if dot[axis] == line]:
                pattern[4 * x + y // 2] |= 8 << 4 * (y & 1)
            borrowed.show_all(pattern)
    borrowed.show([], 0)


_CHECKS = {
    "leds": _check_leds,
    "pixels": check_pixels,
    "matrix": _check_matrix,
    "backlight": check_backlight,
    "gamma": check_gamma,
}
