"""Finding what is wrong with a pin map, before any pin moves."""

from micropython import const

from rohm.device import choice, integer, refuse
from rohm.pinmap import mcus
from rohm.pinmap.keys import (
    ADDRESSES,
    BUS_PINS,
    CHIPS,
    EEPROM_ADDRESSES,
    OPTIONS,
    PINS,
    PLACEMENT,
    SETTINGS,
    acknowledges,
    entries,
    pick,
)

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.pinmap.keys import Entry

    Entries = list[tuple[str, str, Entry]]

_LEAST_BUS_HZ = const(20_000)  # a matrix's frame must fit MicroPython's 50 ms for a transfer
_TOP_BUS_HZ = {"leds": 1_000_000, "pixels": 10_000_000, "matrix": 400_000, "gamma": 400_000}


def check(pinmap: "dict[str, Any]", mcu: "str | None") -> None:
    """Raise a ValueError that says what to change. `mcu` is the board's, if that is known."""
    _check_keys("the pin map", pinmap, ("mcu",) + CHIPS)
    stated = pinmap.get("mcu")
    if stated is not None:
        choice("mcu", stated, tuple(mcus.NAMES))
        if mcu not in (None, stated):
            raise ValueError("the pin map is for %s, but this board is %s" % (stated, mcu))
    mcu = mcu or stated
    chips = entries(pinmap)
    if not chips:
        raise ValueError("the pin map lists no chip: add any of " + ", ".join(CHIPS))
    for chip, name, entry in chips:
        _check_entry(chip, name, entry)
    _check_pins(chips, mcu)
    _check_buses(chips, mcu, "sda", ("scl",))
    _check_buses(chips, mcu, "sck", ("mosi", "miso"))
    _check_addresses(chips)
    pwms = pick(pinmap.get("backlight") or {}, ("pwm", "analog"))
    if len({mcus.pwm_slice(mcu, pin) for pin in pwms.values()}) < len(pwms):
        raise ValueError("backlight: pwm and analog share a PWM slice, so one frequency: move one")


def _check_keys(name: str, entry: "Any", known: "tuple[str, ...]") -> None:
    if not isinstance(entry, dict):
        raise refuse(name, "a dict", entry)
    for key in entry:
        if key not in known:
            raise ValueError("%s has no key %r: use one of %s" % (name, key, ", ".join(known)))


def _check_entry(chip: str, name: str, entry: "Entry") -> None:
    known = PINS[chip] + OPTIONS[chip] + SETTINGS[chip]
    _check_keys(name, entry, known if name == chip else known + PLACEMENT)
    on_spi = chip == "matrix" and pick(entry, ("sck", "mosi", "ce"))
    if on_spi and pick(entry, ("sda", "scl", "address")):
        raise ValueError(name + ": give sda, scl and address, or sck, mosi and ce, not both")
    for key in ("sck", "mosi", "ce") if on_spi else PINS[chip][:2]:
        if entry.get(key) is None:
            raise ValueError("%s needs %r: add its pin number" % (name, key))
    choice(name + " acknowledge", entry.get("acknowledge"), (None, False, True))
    if chip == "gamma":
        eeprom_users = pick(entry, ("reload", "eeprom_slot"))
        if eeprom_users and entry.get("eeprom_kbit") is None:
            raise ValueError("gamma: %s needs an EEPROM: add eeprom_kbit" % min(eeprom_users))
        choice("gamma eeprom_kbit", entry.get("eeprom_kbit"), (None, 1, 2, 4))
    ranges = {
        "bus_hz": (_LEAST_BUS_HZ, 13_000_000 if on_spi else _TOP_BUS_HZ.get(chip, 0)),
        "eeprom_kbit": (1, 4),
        "eeprom_slot": (0, 3),
        "rotation": (0, 270),
    }
    if chip == "backlight":
        ranges["pwm_hz"] = (100, 25_000)
    for key, value in pick(entry, PINS[chip] + tuple(ranges)).items():
        integer(name + " " + key, value, *ranges.get(key, (0, 99)))


def _check_pins(chips: "Entries", mcu: "str | None") -> None:
    users: dict[int, tuple[str, str, str]] = {}
    in_use = [pin for chip, _, entry in chips for pin in pick(entry, PINS[chip]).values()]
    for chip, name, entry in chips:
        for key, pin in pick(entry, PINS[chip]).items():
            # Any pin can bit-bang.
            role = "output" if key in BUS_PINS and not acknowledges(entry) else key
            other = users.get(pin)
            if other and role == other[2] and role in BUS_PINS:
                continue
            if other and (other[0], other[2]) == (chip, role) == ("matrix", "reset"):
                continue
            problem = "is also " + other[1] if other else mcu and mcus.objection(mcu, role, pin)
            if problem:
                free = [str(n) for n in mcus.able_pins(mcu, role) if n not in in_use] if mcu else []
                advice = "use one of " + ", ".join(free) if free else "move one of them"
                raise ValueError("%s %s: pin %d %s: %s" % (name, key, pin, problem, advice))
            users[pin] = (chip, name + " " + key, role)


def _check_buses(chips: "Entries", mcu: "str | None", lead: str, rest: "tuple[str, ...]") -> None:
    """The pins of a bus must belong together, and each bus needs a controller of its own."""
    partners: dict[int, int] = {}
    controllers: dict[Any, int] = {}
    for _, name, entry in chips:
        pin = entry.get(lead)
        if pin is None or not acknowledges(entry):
            continue
        partner = entry[rest[0]]
        if partners.setdefault(pin, partner) != partner or partners.setdefault(partner, pin) != pin:
            raise ValueError("%s: chips on one bus need the same %s and %s" % (name, lead, rest[0]))
        number = mcus.controller(mcu, lead, pin)
        for key, other in pick(entry, rest).items():
            if mcus.controller(mcu, key, other) != number:
                raise ValueError(
                    "%s: %s %d and %s %d are on different controllers: use neighbouring pins"
                    % (name, lead, pin, key, other)
                )
        first = controllers.setdefault(pin if number is None else number, pin)
        if first != pin or len(controllers) > 2:
            raise ValueError(
                "%s: no controller is left for %s %d: share another chip's bus" % (name, lead, pin)
            )


def _check_addresses(chips: "Entries") -> None:
    owners: dict[tuple[int, int], str] = {}
    for chip, name, entry in chips:
        if entry.get("sda") is None:
            continue
        allowed = ADDRESSES[chip]
        address = pick(entry, ("address",)).get("address", allowed[0])
        if type(address) is not int or address not in allowed:
            options = ", ".join([hex(option) for option in allowed])
            raise refuse(name + " address", "one of the 7-bit " + options, address)
        owner = owners.setdefault((entry["sda"], address), name)
        if owner != name:
            raise ValueError(
                "%s and %s are both at %s: strap them apart, or use another bus"
                % (owner, name, hex(address))
            )
        if entry.get("eeprom_kbit") and any((entry["sda"], n) in owners for n in EEPROM_ADDRESSES):
            raise ValueError(
                "leds: the EEPROM may answer all of 0x50..0x57, so levels would destroy the gamma"
                " table: strap the BD7844 to 0x59 or above, or use another bus"
            )
