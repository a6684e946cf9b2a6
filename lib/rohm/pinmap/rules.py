"""Finding what is wrong with a pin map, before any pin moves."""

from micropython import const

from rohm.checks import choice, integer, refuse
from rohm.pinmap.chips import BUS_PINS, CHIPS, EEPROM_ADDRESSES, acknowledges, entries, pick
from rohm.pinmap.mcus import controller, family
from rohm.pinmap.pins import MCUS, by_spelling, objection, on_this_board, pwm_slice

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.pinmap.chips import Entry, PinId, PinMap

    Entries = list[tuple[str, str, Entry]]

_LEAST_BUS_HZ = const(20_000)  # a matrix's frame must fit MicroPython's 50 ms for a transfer


def checked(pinmap: "PinMap", mcu: "str | None", ask_board: bool = False) -> "PinMap":
    """Return a copy with its `mcu`, and with a number for every name whose number is known.

    `mcu` is the board's, if that is known. `ask_board` looks names up on the board that this runs
    on. Raises a ValueError that says what to change.
    """
    _check_keys("the pin map", pinmap, ("mcu",) + tuple(CHIPS) + ("trusted_pins",))
    mcu = _settle_mcu(pinmap.get("mcu"), mcu)
    for kind, name, entry in entries(pinmap):
        _check_entry(kind, name, entry)
    pinmap = _numbered(pinmap, mcu, ask_board)
    chips = entries(pinmap)
    if not chips:
        raise ValueError("the pin map lists no chip: add any of " + ", ".join(CHIPS))
    _check_pins(chips, mcu, pinmap.get("trusted_pins") or [])
    _check_buses(chips, mcu, "sda", ("scl",))
    _check_buses(chips, mcu, "sck", ("mosi", "miso"))
    _check_i2c_addresses(chips)
    _check_pixel_addresses([chip for chip in chips if chip[0] == "pixels"])
    pwms = pick(pinmap.get("backlight") or {}, ("pwm", "analog"))
    if len({pwm_slice(mcu, pin) for pin in pwms.values()}) < len(pwms):
        raise ValueError("backlight: pwm and analog share a PWM slice, so one frequency: move one")
    return pinmap


def _settle_mcu(stated: "str | None", mcu: "str | None") -> "str | None":
    if stated is not None:
        choice("mcu", stated, tuple(sorted(MCUS)))
        # Maps written for release 0.1.0 had only these two names for any kind of ESP32.
        older = stated in ("esp32", "esp32s3") and mcu in ("esp32s2", "esp32c3", "esp32c6")
        if mcu and stated not in (mcu, family(mcu)) and not older:
            raise ValueError("the pin map is for %s, but this board is %s" % (stated, mcu))
    return mcu or stated


def _check_keys(name: str, entry: object, known: "tuple[str, ...]") -> None:
    if not isinstance(entry, dict):
        raise refuse(name, "a dict", entry)
    for key in entry:
        if key not in known:
            raise ValueError("%s has no key %r: use one of %s" % (name, key, ", ".join(known)))


def _check_entry(kind: str, name: str, entry: "Entry") -> None:
    chip = CHIPS[kind]
    needs, top_hz = chip.ways[0]
    known = chip.pins + chip.options + tuple([key for key, _, _ in chip.settings])
    known += (("bus_hz",) if top_hz else ()) + (() if name == kind else chip.placement)
    _check_keys(name, entry, known)
    if len(chip.ways) > 1 and pick(entry, chip.ways[1][0]):
        if pick(entry, needs + ("address",)):
            raise ValueError(name + ": give sda, scl and address, or sck, mosi and ce, not both")
        needs, top_hz = chip.ways[1]
    for key in needs:
        if entry.get(key) is None:
            raise ValueError("%s needs %r: add its pin number" % (name, key))
    if "sda" in needs and entry.get("shared") is not None:
        raise ValueError(name + ": shared is for a chip on SPI: remove it")
    choice(name + " acknowledge", entry.get("acknowledge"), (None, False, True))
    if kind == "gamma":
        eeprom_users = pick(entry, ("reload", "eeprom_slot"))
        if eeprom_users and entry.get("eeprom_kbit") is None:
            raise ValueError("gamma: %s needs an EEPROM: add eeprom_kbit" % min(eeprom_users))
        choice("gamma eeprom_kbit", entry.get("eeprom_kbit"), (None, 1, 2, 4))
    for key, low, high in chip.settings + (("bus_hz", _LEAST_BUS_HZ, top_hz), ("rotation", 0, 270)):
        if entry.get(key) is not None and key != "acknowledge":
            integer(name + " " + key, entry[key], low, high)


def _numbered(pinmap: "PinMap", mcu: "str | None", ask_board: bool) -> "PinMap":
    def renamed(kind: str, name: str, entry: "Entry") -> "Entry":
        given = pick(entry, CHIPS[kind].pins)
        found = {key: _look_up(name + " " + key, given[key], mcu, ask_board) for key in given}
        return entry if found == given else dict(entry, **found)  # a copy costs memory

    copy: PinMap = dict(pinmap, mcu=mcu)
    listed = entries(pinmap)
    for kind in CHIPS:
        chips = [renamed(*chip) for chip in listed if chip[0] == kind]
        if chips:
            copy[kind] = chips[0] if isinstance(pinmap[kind], dict) else chips
    trusted = pinmap.get("trusted_pins")
    if trusted is not None:
        if not isinstance(trusted, (list, tuple, range)):
            raise refuse("trusted_pins", "a list of pins", trusted)
        copy["trusted_pins"] = [_look_up("trusted_pins", pin, mcu, ask_board) for pin in trusted]
    return copy


def _look_up(what: str, pin: object, mcu: "str | None", ask_board: bool) -> "PinId":
    """The board has the last word, since on a few of them IO4 is not GPIO4."""
    if not isinstance(pin, str):
        return integer(what, pin, 0, 99)
    if not pin[:1].isalpha() or "." in pin or " " in pin:
        raise refuse(what, 'a number such as 4, or a name such as "GP4" or "SDA"', pin)
    found = on_this_board(pin) if ask_board else None
    if found is not None:
        return by_spelling(mcu, found) if mcu else found
    spelt = by_spelling(mcu, pin)
    if ask_board and spelt == pin:
        raise ValueError("%s: this board has no pin named %r" % (what, pin))
    return spelt


def _check_pins(chips: "Entries", mcu: "str | None", trusted: "list[PinId]") -> None:
    users: dict[PinId, tuple[str, tuple[str, str]]] = {}
    in_use = [pin for kind, _, entry in chips for pin in pick(entry, CHIPS[kind].pins).values()]
    for kind, name, entry in chips:
        for key, pin in pick(entry, CHIPS[kind].pins).items():
            # Any pin can bit-bang.
            role = "output" if key in BUS_PINS and not acknowledges(entry) else key
            other = users.get(pin)
            # Chips share a bus of one sort, and those of one kind may have other pins in common.
            job = (key, role) if key in BUS_PINS else (key, kind)
            if other and other[1] == job and key in BUS_PINS + CHIPS[kind].common:
                continue
            problem = other and "is also " + other[0]
            if mcu and not other and isinstance(pin, int):
                problem = objection(mcu, role, pin, pin in trusted)
            if problem:
                advice = _advice(mcu, role, in_use)
                if mcu and not other and not objection(mcu, role, pin, True):
                    advice += "; if it is free on your board, list it in trusted_pins"
                raise ValueError("%s %s: pin %s %s: %s" % (name, key, pin, problem, advice))
            users[pin] = (name + " " + key, job)


def _advice(mcu: "str | None", role: str, in_use: "list[PinId]") -> str:
    able = [pin for pin in range(MCUS[mcu][0]) if not objection(mcu, role, pin)] if mcu else []
    free = [str(pin) for pin in able if pin not in in_use]
    return "use one of " + ", ".join(free) if free else "move one of them"


def _check_buses(chips: "Entries", mcu: "str | None", lead: str, rest: "tuple[str, ...]") -> None:
    """The pins of a bus must belong together, and each bus needs a controller of its own."""
    partners: dict[tuple[PinId, str], PinId] = {}
    controllers: dict[int, int] = {}
    for _, name, entry in chips:
        pin = entry.get(lead)
        if pin is None:
            continue
        others = pick(entry, rest)
        for key, other in others.items():
            same = partners.setdefault((pin, key), other) == other
            if not (same and partners.setdefault((other, lead), pin) == pin):
                raise ValueError("%s: chips on one bus need the same %s and %s" % (name, lead, key))
        if not mcu or isinstance(pin, str) or not acknowledges(entry):
            continue
        number = controller(mcu, lead, pin)
        for key, other in others.items():
            if controller(mcu, key, other) not in (number, None):
                raise ValueError(
                    "%s: %s %d and %s %d are on different controllers: use neighbouring pins"
                    % (name, lead, pin, key, other)
                )
        first = controllers.setdefault(pin if number is None else number, pin)
        if first != pin or len(controllers) > 2:
            raise ValueError(
                "%s: no controller is left for %s %d: share another chip's bus" % (name, lead, pin)
            )


def _check_i2c_addresses(chips: "Entries") -> None:
    owners: dict[tuple[PinId, int], str] = {}
    eeprom_buses = [entry["sda"] for _, _, entry in chips if entry.get("eeprom_kbit")]
    for kind, name, entry in chips:
        if entry.get("sda") is None:
            continue
        allowed = list(CHIPS[kind].addresses)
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
        if entry["sda"] in eeprom_buses and address in EEPROM_ADDRESSES:
            raise ValueError(
                "%s: the EEPROM may answer all of 0x50..0x57, so levels would destroy the gamma"
                " table: strap the chip to 0x59 or above, or use another bus" % kind
            )


def _check_pixel_addresses(chips: "Entries") -> None:
    """An entry without `addresses` drives every chip on its bus."""
    for place, (_, name, entry) in enumerate(chips):
        for _, earlier, other in chips[:place]:
            ours, theirs = entry.get("addresses") or (), other.get("addresses") or ()
            listed = all(isinstance(n, (list, tuple, range)) and n for n in (ours, theirs))
            apart = listed and not any(address in theirs for address in ours)
            if entry["sck"] == other["sck"] and not apart:
                raise ValueError(
                    "%s and %s are on one bus: give each its own list of addresses"
                    % (earlier, name)
                )
