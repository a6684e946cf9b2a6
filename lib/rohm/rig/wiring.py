"""The pins and buses that a checked pin map describes, each opened once."""

from micropython import const

from rohm.clock import sleep_us
from rohm.pin import Pin
from rohm.pinmap import mcus
from rohm.pinmap.keys import BUS_PINS, PINS, acknowledges, entries, pick

try:
    from rohm.rig import hardware_machine as hardware
except ImportError:
    from rohm.rig import hardware_busio as hardware  # type: ignore[no-redef]

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.pinmap.keys import Entry

_I2C_HZ = const(400_000)
_BLINKA_DEFAULT_HZ = const(100_000)
_SPI_HZ = const(4_000_000)
_HALF_CLOCK_US = const(5)

# The gamma chip's pins are not here: a panel may be running on their levels.
_SAFE_WHEN_LOW = {
    "pixels": ("enable",),
    "matrix": ("ce",),
    "backlight": ("enable", "pwm", "analog"),
}


class Wiring:
    def __init__(self, pinmap: "dict[str, Any]") -> None:
        self._mcu = pinmap["mcu"]
        self._entries = entries(pinmap)
        self._buses: dict[tuple[str, int], Any] = {}
        self._pwms: list[Any] = []

    def hold_dark(self) -> None:
        for chip, _, entry in self._entries:
            for key, number in pick(entry, _SAFE_WHEN_LOW.get(chip, ())).items():
                # A Raspberry Pi never gives a pin back to its PWM hardware.
                if key not in ("pwm", "analog") or self._mcu != "raspberry_pi":
                    hardware.pull_low(number)

    def pins(self, entry: "Entry", *keys: str) -> "Entry":
        """The pin objects for those of `keys` that are wired."""
        return {
            key: hardware.pulled_up(number) if key == "fault" else hardware.pin(number)
            for key, number in pick(entry, keys).items()
        }

    def pwm(self, number: int, frequency_hz: int) -> "Any":
        self._pwms.append(hardware.pwm(number, frequency_hz))
        return self._pwms[-1]

    def bus(self, entry: "Entry") -> "Any":
        key = _bus_key(entry)
        if key not in self._buses:
            self._buses[key] = self._open_i2c(entry) if key[0] == "sda" else self._open_spi(entry)
        return self._buses[key]

    def bus_hz(self, entry: "Entry") -> int:
        """A shared bus runs at the speed of its slowest chip."""
        usual = _I2C_HZ if _bus_key(entry)[0] == "sda" else _SPI_HZ
        return min([other.get("bus_hz") or usual for other in self._sharing(entry)])

    def close(self) -> None:
        for part in self._pwms + list(self._buses.values()):
            if hasattr(part, "deinit"):
                part.deinit()
        self.hold_dark()  # a stopped PWM can leave its pin high
        for chip, _, entry in self._entries:
            for key, number in pick(entry, PINS[chip]).items():
                # The rest keep their levels: CircuitPython pulls an ESP32's free pins up.
                if key in BUS_PINS or key in ("reset", "fault"):
                    hardware.release(number)

    def _sharing(self, entry: "Entry") -> "list[Entry]":
        role, number = _bus_key(entry)
        return [other for _, _, other in self._entries if other.get(role) == number]

    def _controller(self, entry: "Entry", first: int) -> int:
        role, number = _bus_key(entry)
        fixed = mcus.controller(self._mcu, role, number)
        if fixed is not None:
            return fixed
        leads = {other.get(role) for _, _, other in self._entries if acknowledges(other)}
        return first + len([lead for lead in leads if lead is not None and lead < number])

    def _open_i2c(self, entry: "Entry") -> "Any":
        sda, scl = entry["sda"], entry["scl"]
        if not acknowledges(entry):
            from rohm.bitbang import OneWayI2C

            return OneWayI2C(hardware.pin(scl), hardware.pin(sda))
        if self._mcu == "raspberry_pi":  # the kernel owns the pins, and Blinka warns of any speed
            return hardware.i2c(0, sda, scl, _BLINKA_DEFAULT_HZ)
        _free_sda(sda, scl)
        return hardware.i2c(self._controller(entry, 0), sda, scl, self.bus_hz(entry))

    def _open_spi(self, entry: "Entry") -> "Any":
        miso = self._sharing(entry)[0].get("miso")  # only pixels have one, and they come first
        controller = self._controller(entry, 1)  # an ESP32's first belongs to its flash
        return hardware.spi(controller, entry["sck"], entry["mosi"], miso, self.bus_hz(entry))


def _bus_key(entry: "Entry") -> "tuple[str, int]":
    role = "sck" if entry.get("sda") is None else "sda"
    return role, entry[role]


def _free_sda(sda: int, scl: int) -> None:
    """Clock on a device that a restart left in mid-byte, until it lets go of SDA."""
    line = Pin("sda", hardware.pulled_up(sda))
    hardware.pulled_up(scl)
    sleep_us(_HALF_CLOCK_US)
    if line.read():
        return
    for _ in range(9):
        _pulse(scl)
        if line.read():
            _pulse(sda)  # START before STOP, so that no EEPROM stores the broken write
            return
    raise OSError("SDA (pin %d) is held low; look for a short or an unpowered chip" % sda)


def _pulse(number: int) -> None:
    hardware.pull_low(number)
    sleep_us(_HALF_CLOCK_US)
    hardware.pulled_up(number)
    sleep_us(_HALF_CLOCK_US)
