"""The keys of a pin map, and a walk over the chips that one lists."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    Entry = dict[str, Any]

# In the order of building: pixels come before a matrix that may share their SPI bus.
CHIPS = ("leds", "pixels", "matrix", "backlight", "gamma")

BUS_PINS = ("sda", "scl", "sck", "mosi", "miso")
PINS = {
    "leds": ("sda", "scl", "reset"),
    "pixels": ("sck", "mosi", "miso", "enable", "fault"),
    "matrix": ("sda", "scl", "sck", "mosi", "ce", "reset"),
    "backlight": ("enable", "pwm", "fault", "analog"),
    "gamma": ("sda", "scl", "sel", "enable", "reload"),
}
# These go to the driver as they are.
OPTIONS = {
    "leds": ("address", "unused", "pwm_hz", "all_call"),
    "pixels": ("addresses", "riset_kohm", "current_ma", "pixel_order"),
    "matrix": ("address", "width", "height", "clock", "divider", "sync"),
    "backlight": ("analog_full_scale_v", "dimming"),
    "gamma": ("address", "vrefin", "vcc"),
}
# The rig itself acts on these.
SETTINGS = {
    "leds": ("acknowledge", "bus_hz"),
    "pixels": ("bus_hz",),
    "matrix": ("bus_hz",),
    "backlight": ("pwm_hz",),
    "gamma": ("eeprom_kbit", "eeprom_slot", "bus_hz"),
}
# What each I2C chip can be strapped to, its default first.
ADDRESSES = {
    "leds": [address for address in range(0x50, 0x60) if address not in (0x58, 0x5B)],
    "matrix": [0x74, 0x75],
    "gamma": [0x74, 0x75],
}
EEPROM_ADDRESSES = range(0x50, 0x58)  # some parts answer them all
PLACEMENT = ("x", "y", "rotation", "mirror")


def entries(pinmap: "dict[str, Any]") -> "list[tuple[str, str, Entry]]":
    """Each chip's kind, its name in messages, and its entry; a list of matrices one by one."""
    found = []
    for chip in CHIPS:
        entry: Any = pinmap.get(chip)
        if chip == "matrix" and isinstance(entry, (list, tuple)):
            found += [(chip, "matrix[%d]" % n, tile) for n, tile in enumerate(entry)]
        elif entry is not None:
            found.append((chip, chip, entry))
    return found


def pick(entry: "Entry", keys: "tuple[str, ...]") -> "Entry":
    """Those of `keys` that are given. None stands for a key left out."""
    return {key: entry[key] for key in keys if entry.get(key) is not None}


def acknowledges(entry: "Entry") -> bool:
    return entry.get("acknowledge") in (None, True)
