"""From an entry of the pin map to its driver. Only the drivers that are listed get loaded."""

from micropython import const

from rohm.pinmap.keys import OPTIONS, PLACEMENT, pick

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.pinmap.keys import Entry
    from rohm.rig.wiring import Wiring

_BACKLIGHT_HZ = const(200)
_ANALOG_HZ = const(20_000)  # easy to filter, and still 11 bits on an ESP32


def leds(wiring: "Wiring", entry: "Entry") -> "Any":
    from rohm.bd7844 import BD7844

    return BD7844(wiring.bus(entry), **_arguments(wiring, entry, "leds", "reset"))


def pixels(wiring: "Wiring", entry: "Entry") -> "Any":
    from rohm.bd2808 import BD2808

    return BD2808(
        wiring.bus(entry),
        readable=entry.get("miso") is not None,
        bus_hz=wiring.bus_hz(entry),
        **_arguments(wiring, entry, "pixels", "enable", "fault"),
    )


def matrix(wiring: "Wiring", entry: "Any") -> "Any":
    from rohm.bu16501 import BU16501_I2C, BU16501_SPI

    if not isinstance(entry, dict):
        return _canvas(wiring, entry)
    arguments = _arguments(wiring, entry, "matrix", "ce", "reset")
    if "ce" in arguments:
        return BU16501_SPI(wiring.bus(entry), bus_hz=wiring.bus_hz(entry), **arguments)
    return BU16501_I2C(wiring.bus(entry), **arguments)


def backlight(wiring: "Wiring", entry: "Entry") -> "Any":
    from rohm.bd6142 import BD6142

    arguments = _arguments(wiring, entry, "backlight", "enable", "fault")
    if entry.get("analog") is not None:
        arguments["analog"] = wiring.pwm(entry["analog"], _ANALOG_HZ)
    return BD6142(pwm=wiring.pwm(entry["pwm"], entry.get("pwm_hz") or _BACKLIGHT_HZ), **arguments)


def gamma(wiring: "Wiring", entry: "Entry") -> "Any":
    from rohm.bd81849 import BD81849

    arguments = _arguments(wiring, entry, "gamma", "sel", "enable", "reload")
    if entry.get("eeprom_kbit"):
        from rohm.eeprom import EEPROM

        slot = entry.get("eeprom_slot") or 0
        arguments["eeprom"] = EEPROM(wiring.bus(entry), kbit=entry["eeprom_kbit"], slot=slot)
    return BD81849(wiring.bus(entry), **arguments)


def _arguments(wiring: "Wiring", entry: "Entry", chip: str, *pins: str) -> "Entry":
    arguments = pick(entry, OPTIONS[chip])
    arguments.update(wiring.pins(entry, *pins))
    return arguments


def _canvas(wiring: "Wiring", entries: "list[Entry]") -> "Any":
    from rohm.canvas import Canvas, Tile

    tiles = {}
    # Chips that take a clock must be set up before the one that gives it.
    for place in sorted(range(len(entries)), key=lambda n: (entries[n].get("clock") != "in", n)):
        entry = entries[place]
        tiles[place] = Tile(matrix(wiring, entry), **pick(entry, PLACEMENT))
    return Canvas([tiles[place] for place in range(len(entries))])
