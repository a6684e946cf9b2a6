"""The table of chips: the keys that a pin map gives each one, and how its driver is built.

A driver is imported as it is built, so that a chip that the map leaves out costs no memory.
"""

from collections import OrderedDict

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from rohm.device import Device

    PinId = int | str  # a GPIO number, or a name that the board knows
    Entry = dict[str, Any]  # one chip's keys, with whatever values a user wrote
    PinMap = dict[str, Any]
    Build = Callable[[Any, Entry, Entry], Device]
    BuildEntry = Callable[[Entry], Any]

I2C = ("sda", "scl")
SPI = ("sck", "mosi")
BUS_PINS = ("sda", "scl", "sck", "mosi", "miso")
EEPROM_ADDRESSES = range(0x50, 0x58)  # some parts answer them all


class Chip:
    """One row of the table.

    build: makes the driver from its bus, its entry, and its keyword arguments.
    usage: the example that `usage()` prints.
    ways: for each way to connect it, the pins that it needs and the top `bus_hz`.
    pins: its optional pins.
    options: the keys that go to the driver as they are.
    settings: the keys that the rig acts on, each with its lowest and highest value.
    addresses: what it can be strapped to on I2C, the default first.
    safe_low: the pins that hold it dark when they are low.
    join: makes one object of a list of entries, given a function that builds one.
    common: the pins that the chips of a list may share.
    placement: the keys that only an entry in a list may have.
    """

    def __init__(
        self,
        build: "Build",
        usage: str,
        *,
        ways: "tuple[tuple[tuple[str, ...], int], ...]",
        pins: "tuple[str, ...]",
        options: "tuple[str, ...]",
        settings: "tuple[tuple[str, int, int], ...]" = (),
        addresses: "Sequence[int]" = (),
        safe_low: "tuple[str, ...]" = (),
        join: "Callable[[BuildEntry, list[Entry]], Device] | None" = None,
        common: "tuple[str, ...]" = (),
        placement: "tuple[str, ...]" = (),
    ) -> None:
        self.build = build
        self.usage = usage
        self.ways = ways
        self.pins = sum([needs for needs, _ in ways], ()) + pins
        self.options = options
        self.settings = settings
        self.addresses = addresses
        self.safe_low = safe_low
        self.join = join
        self.common = common
        self.placement = placement


# In the order of building: pixels come before a matrix that may share their SPI bus.
CHIPS: "OrderedDict[str, Chip]" = OrderedDict()


def _leds(bus: "Any", entry: "Entry", arguments: "Entry") -> "Device":
    from rohm.bd7844 import BD7844

    return BD7844(bus, **arguments)


def _chain(build: "BuildEntry", listed: "list[Entry]") -> "Device":
    from rohm.chain import Chain

    # An enable pin may be common, so every chip is cleared before the first driver raises it.
    for entry in listed[1:]:
        if entry.get("enable") is not None:
            build(dict(entry, enable=None))
    return Chain([build(entry) for entry in listed])


CHIPS["leds"] = Chip(
    _leds,
    "leds[3] = 200                  levels 0..255",
    ways=((I2C, 1_000_000),),
    pins=("reset",),
    options=("address", "unused", "pwm_hz", "all_call", "brightness"),
    settings=(("acknowledge", False, True),),
    addresses=b"\x50\x51\x52\x53\x54\x55\x56\x57\x59\x5a\x5c\x5d\x5e\x5f",
    join=_chain,
    common=("reset",),
)


def _pixels(bus: "Any", entry: "Entry", arguments: "Entry") -> "Device":
    from rohm.bd2808 import BD2808

    return BD2808(bus, readable=entry.get("miso") is not None, **arguments)


CHIPS["pixels"] = Chip(
    _pixels,
    "pixels[0] = (255, 40, 0)       as a NeoPixel strip",
    ways=((SPI, 10_000_000),),
    pins=("miso", "enable", "fault"),
    options=("addresses", "riset_kohm", "current_ma", "max_total_ma", "pixel_order", "brightness"),
    safe_low=("enable",),
    join=_chain,
    common=("enable",),
)


def _matrix(bus: "Any", entry: "Entry", arguments: "Entry") -> "Device":
    from rohm.bu16501 import BU16501_I2C, BU16501_SPI

    return (BU16501_SPI if "ce" in arguments else BU16501_I2C)(bus, **arguments)


def _canvas(build: "BuildEntry", listed: "list[Entry]") -> "Device":
    from rohm.canvas import Canvas, Tile

    tiles = {}
    # Clock followers must be set up before their leader.
    for place in sorted(range(len(listed)), key=lambda n: (listed[n].get("clock") != "in", n)):
        entry = listed[place]
        tiles[place] = Tile(build(entry), **pick(entry, CHIPS["matrix"].placement))
    return Canvas([tiles[place] for place in range(len(listed))])


CHIPS["matrix"] = Chip(
    _matrix,
    'matrix.text("Hi", 0, 0); matrix.show()',
    ways=((I2C, 400_000), (SPI + ("ce",), 13_000_000)),
    pins=("reset",),
    options=("address", "width", "height", "clock", "divider", "sync", "shared", "brightness"),
    addresses=(0x74, 0x75),
    safe_low=("ce",),
    join=_canvas,
    common=("reset",),
    placement=("x", "y", "rotation", "mirror"),
)


def _backlight(bus: None, entry: "Entry", arguments: "Entry") -> "Device":
    from rohm.bd6142 import BD6142

    return BD6142(**arguments)


CHIPS["backlight"] = Chip(
    _backlight,
    "backlight.brightness = 0.3     0..1",
    ways=((("enable", "pwm"), 0),),
    pins=("fault", "analog"),
    options=("analog_full_scale_v", "dimming", "on_fault", "brightness"),
    settings=(("pwm_hz", 100, 25_000),),
    safe_low=("enable", "pwm", "analog"),
)


def _gamma(bus: "Any", entry: "Entry", arguments: "Entry") -> "Device":
    from rohm.bd81849 import BD81849

    if entry.get("eeprom_kbit"):
        from rohm.eeprom import EEPROM

        slot = entry.get("eeprom_slot") or 0
        arguments["eeprom"] = EEPROM(bus, kbit=entry["eeprom_kbit"], slot=slot)
    return BD81849(bus, **arguments)


# No pin is safe when low: a panel may be running on their levels.
CHIPS["gamma"] = Chip(
    _gamma,
    'gamma.read("A")                12 codes, OUT0 first',
    ways=((I2C, 400_000),),
    pins=("sel", "enable", "reload"),
    options=("address", "vrefin", "vcc"),
    settings=(("eeprom_kbit", 1, 4), ("eeprom_slot", 0, 3)),
    addresses=(0x74, 0x75),
)


def entries(pinmap: "PinMap") -> "list[tuple[str, str, Entry]]":
    """Each chip's kind, its name in messages, and its entry; the chips of a list one by one."""
    found = []
    for kind, chip in CHIPS.items():
        given = pinmap.get(kind)
        if chip.join and isinstance(given, (list, tuple)):
            found += [(kind, "%s[%d]" % (kind, n), entry) for n, entry in enumerate(given)]
        elif given is not None:
            found.append((kind, kind, given))
    return found


def pick(entry: "Entry", keys: "Sequence[str]") -> "Entry":
    """Those of `keys` that are given. None stands for a key left out."""
    return {key: entry[key] for key in keys if entry.get(key) is not None}


def acknowledges(entry: "Entry") -> bool:
    """False for a BD7844 in its one-way mode, whose bus is made in software."""
    return entry.get("acknowledge") in (None, True)
