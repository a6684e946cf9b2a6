"""The pins and buses that a checked pin map describes, each opened once.

A board unloads this once its rig is built.
"""

import gc

from micropython import const

from rohm.hal.bus import BusError, turn_on
from rohm.hal.clock import sleep_us
from rohm.pinmap.chips import BUS_PINS, CHIPS, acknowledges, entries, pick
from rohm.pinmap.mcus import controller, is_input
from rohm.rig import Claims
from rohm.rig.closing import hardware  # type: ignore[attr-defined]
from rohm.rig.stuck import open_i2c

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from rohm.device import Device
    from rohm.hal.bus import Turn
    from rohm.pinmap.chips import Chip, Entry, PinMap

_POWER_UP_US = const(10_000)  # a BD81849 may be reading its EEPROM, as master of the bus
_I2C_HZ = const(400_000)
_BLINKA_DEFAULT_HZ = const(100_000)
_SPI_HZ = const(4_000_000)
_PWM_HZ = const(200)
_ANALOG_HZ = const(20_000)  # easy to filter, and still 11 bits on an ESP32


class Wiring:
    """Opens the hardware of `pinmap`, as `rohm.pinmap.load()` returned it, and builds on it."""

    def __init__(self, pinmap: "PinMap") -> None:
        self._pinmap, self._mcu = pinmap, pinmap["mcu"]
        self._entries = entries(pinmap)
        self.claims = claims = Claims()
        for kind, _, entry in self._entries:
            claims.bus_pins.setdefault(kind, []).append(entry.get(_lead(entry)))
            for key, pin in pick(entry, CHIPS[kind].safe_low).items():
                # A Raspberry Pi never gives a pin back to its PWM hardware.
                if key not in ("pwm", "analog") or self._mcu != "raspberry_pi":
                    claims.dark_pins.append(pin)
            # The rest keep their levels: CircuitPython pulls an ESP32's free pins up.
            claims.loose_pins += pick(entry, BUS_PINS + ("reset", "fault")).values()

    def hold_dark(self) -> None:
        """Drive low every pin that could light something."""
        for pin in self.claims.dark_pins:
            hardware.pull_low(pin)

    def start_all(self) -> "Iterator[tuple[str, Device | None, str]]":
        """Each listed kind of chip, with what `start` gives for it."""
        self.hold_dark()
        sleep_us(_POWER_UP_US)
        # The gamma driver is the largest to load, so it goes first, while there is most room.
        for kind in ["gamma"] + [kind for kind in CHIPS if kind != "gamma"]:
            if self._pinmap.get(kind):
                chip, status = self.start(kind, self._pinmap[kind])
                yield kind, chip, status

    def start(self, kind: str, entry: "Any") -> "tuple[Device | None, str]":
        """The driver, if it can be built, and its line in a rig's `status`."""
        if hasattr(gc, "mem_free"):  # on a board, what is built among garbage fragments the heap
            gc.collect()
        try:
            chip = self.build(CHIPS[kind], entry)
        except BusError as error:
            return None, "missing: %s" % error.args[1]
        except MemoryError:
            return None, "failed: out of memory; send the library compiled, with rohm deploy --mpy"
        except (OSError, RuntimeError, ValueError, ImportError) as error:
            return None, "failed: %s" % error
        return chip, "ready: %s" % chip._chip_name

    def build(self, chip: "Chip", entry: "Any") -> "Device":
        """The driver for an entry, or the one object for a list of entries."""
        if chip.join and not isinstance(entry, dict):
            return chip.join(lambda one: self.build(chip, one), entry)
        bus = self.bus(entry)
        arguments = pick(entry, chip.options)
        arguments.update(self.pins(entry, *[key for key in chip.pins if key not in BUS_PINS]))
        if _lead(entry) == "sck":
            arguments["bus_hz"] = self._bus_hz(entry)
        return chip.build(bus, entry, arguments)

    def pins(self, entry: "Entry", *keys: str) -> "Entry":
        """The pin or PWM objects for those of `keys` that are wired."""
        opened = {}
        for key, pin in pick(entry, keys).items():
            if key in ("pwm", "analog"):
                frequency_hz = _ANALOG_HZ if key == "analog" else entry.get("pwm_hz") or _PWM_HZ
                opened[key] = hardware.pwm(pin, frequency_hz)
                self.claims.pwms.append(opened[key])
            elif key != "fault":
                opened[key] = hardware.pin(pin)
            else:
                opened[key] = (
                    hardware.unpulled if is_input(self._mcu, pin) else hardware.pulled_up
                )(pin)
        return opened

    def bus(self, entry: "Entry") -> "Any":
        """The entry's I2C or SPI bus, or None if it has neither."""
        lead = _lead(entry)
        pin, turns = entry.get(lead), self.claims.turns
        if pin is None:
            return None
        if pin not in turns:
            turns[pin] = self._open_i2c(entry) if lead == "sda" else turn_on(self._open_spi(entry))
        return turns[pin].bus

    def _sharing(self, entry: "Entry") -> "list[Entry]":
        lead = _lead(entry)
        return [other for _, _, other in self._entries if other.get(lead) == entry[lead]]

    def _bus_hz(self, entry: "Entry") -> int:
        """A shared bus runs at the speed of its slowest chip."""
        usual = _I2C_HZ if _lead(entry) == "sda" else _SPI_HZ
        return min([other.get("bus_hz") or usual for other in self._sharing(entry)])

    def _controller(self, entry: "Entry", first: int) -> "int | None":
        """The number of a bus's controller; None if there is none left, so software must do."""
        lead = _lead(entry)
        pins = {other.get(lead) for _, _, other in self._entries if acknowledges(other)}
        tied = {pin: controller(self._mcu, lead, pin) for pin in pins if pin is not None}
        if tied[entry[lead]] is not None:
            return tied[entry[lead]]
        loose = sorted([(type(pin) is str, pin) for pin in tied if tied[pin] is None])
        place = [pin for _, pin in loose].index(entry[lead])
        count = 1 if self._mcu in ("esp32c3", "esp32c6") else 2 if self._mcu else len(tied)
        free = [number for number in range(first, first + count) if number not in tied.values()]
        return free[place] if place < len(free) else None

    def _open_i2c(self, entry: "Entry") -> "Turn":
        sda, scl = entry["sda"], entry["scl"]
        if not acknowledges(entry):
            from rohm.bitbang import OneWayI2C

            return turn_on(OneWayI2C(hardware.pin(scl), hardware.pin(sda)))
        if self._mcu == "raspberry_pi":  # the kernel owns the pins, and Blinka warns of any speed
            return turn_on(hardware.i2c(0, sda, scl, _BLINKA_DEFAULT_HZ))
        settings = self._controller(entry, 0), sda, scl, self._bus_hz(entry)
        turn = turn_on(open_i2c(*settings))
        self.claims.i2c_settings[sda] = settings
        return turn

    def _open_spi(self, entry: "Entry") -> "Any":
        misos = [other["miso"] for other in self._sharing(entry) if other.get("miso") is not None]
        number = self._controller(entry, 1)  # an ESP32's first belongs to its flash
        miso = misos[0] if misos else None
        return hardware.spi(number, entry["sck"], entry["mosi"], miso, self._bus_hz(entry))


def _lead(entry: "Entry") -> str:
    """The key of the pin that stands for the entry's bus."""
    return "sda" if entry.get("sck") is None else "sck"
