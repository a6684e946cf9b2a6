"""The pins and buses that a checked pin map describes, each opened once."""

from micropython import const

from rohm.hal.bus import turn_on
from rohm.hal.bus import turns as turns_in_use
from rohm.hal.clock import sleep_us
from rohm.hal.pin import Pin
from rohm.pinmap.chips import BUS_PINS, CHIPS, acknowledges, entries, pick
from rohm.pinmap.mcus import controller, is_input

try:
    from rohm.rig import hardware_machine as hardware
except ImportError:
    from rohm.rig import hardware_busio as hardware  # type: ignore[no-redef]

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.device import Device
    from rohm.hal.bus import Turn
    from rohm.pinmap.chips import Chip, Entry, PinId, PinMap

_I2C_HZ = const(400_000)
_BLINKA_DEFAULT_HZ = const(100_000)
_SPI_HZ = const(4_000_000)
_PWM_HZ = const(200)
_ANALOG_HZ = const(20_000)  # easy to filter, and still 11 bits on an ESP32
_HALF_CLOCK_US = const(5)
_RESERVED_ADDRESS = const(0x7F)
_TIMED_OUT = (110, 116)  # ETIMEDOUT, by port


class Wiring:
    """Opens the hardware of `pinmap`, as `rohm.pinmap.load()` returned it, and builds on it."""

    def __init__(self, pinmap: "PinMap") -> None:
        self._mcu = pinmap["mcu"]
        self._entries = entries(pinmap)
        self._turns: dict[PinId, Turn] = {}  # with their buses, by SDA or SCK
        self._pwms: list[Any] = []

    def hold_dark(self) -> None:
        """Drive low every pin that could light something."""
        for kind, _, entry in self._entries:
            for key, pin in pick(entry, CHIPS[kind].safe_low).items():
                # A Raspberry Pi never gives a pin back to its PWM hardware.
                if key not in ("pwm", "analog") or self._mcu != "raspberry_pi":
                    hardware.pull_low(pin)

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
                self._pwms.append(opened[key])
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
        pin = entry.get(lead)
        if pin is None:
            return None
        if pin not in self._turns:
            bus = self._open_i2c(entry) if lead == "sda" else self._open_spi(entry)
            self._turns[pin] = turn_on(bus)
        return self._turns[pin].bus

    def unstick(self, kind: str) -> None:
        """Clock free any SDA that is held low, on the buses of these chips, which are silent."""
        found = {entry.get("sda"): entry for each, _, entry in self._entries if each == kind}
        for sda, entry in found.items():
            if sda in self._turns and acknowledges(entry) and self._mcu != "raspberry_pi":
                self._turns[sda].run(lambda entry=entry: self._reopen(entry))  # type: ignore[misc]

    def _reopen(self, entry: "Entry") -> None:
        turn = self._turns[entry["sda"]]
        try:
            if hasattr(turn.bus, "try_lock"):
                if isinstance(turn.bus, _Stuck) or _is_stuck(turn.bus):
                    turn.bus.deinit()
                    turn.bus = _Stuck()
                    turn.bus = self._open_i2c(entry)
            else:
                self._open_i2c(entry)  # gives the pins back to the controller that `bus` stands for
        except (OSError, RuntimeError):
            pass  # the next poll tries again
        except KeyboardInterrupt:  # the pins may not be the bus's yet
            self._reopen(entry)
            raise

    def unlock(self) -> None:
        """Free any lock that a program left taken.

        It would keep the chips lit, and CircuitPython's ESP32 waits for it in `SPI.deinit()`.
        """
        for bus in self._open_buses():
            try:
                if hasattr(bus, "try_lock"):
                    bus.try_lock()  # Blinka refuses to unlock a bus that is free
                    bus.unlock()
            except (ValueError, OSError):  # the program has closed this bus itself, or it is stuck
                pass

    def close(self, turns: "list[Turn]") -> None:
        """Free the buses and PWMs, and leave the chips held dark.

        From a callback, this waits until the buses and the drivers' `turns` are free.
        """
        self._close_after(turns + list(self._turns.values()))

    def _close_after(self, turns: "list[Turn]") -> None:
        taken = [turn for turn in turns if turn.taken]
        if taken:
            taken[0].run(lambda: self._close_after(taken[1:]))
            return
        for part in self._pwms + self._open_buses():
            if hasattr(part, "deinit"):
                part.deinit()
        turns_in_use[:] = [turn for turn in turns_in_use if turn not in self._turns.values()]
        self.hold_dark()  # a stopped PWM can leave its pin high
        for _, _, entry in self._entries:
            # The rest keep their levels: CircuitPython pulls an ESP32's free pins up.
            for pin in pick(entry, BUS_PINS + ("reset", "fault")).values():
                hardware.release(pin)

    def _open_buses(self) -> "list[Any]":
        return [turn.bus for turn in self._turns.values()]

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

    def _open_i2c(self, entry: "Entry") -> "Any":
        sda, scl = entry["sda"], entry["scl"]
        if not acknowledges(entry):
            from rohm.bitbang import OneWayI2C

            return OneWayI2C(hardware.pin(scl), hardware.pin(sda))
        if self._mcu == "raspberry_pi":  # the kernel owns the pins, and Blinka warns of any speed
            return hardware.i2c(0, sda, scl, _BLINKA_DEFAULT_HZ)
        _free_sda(sda, scl)
        return hardware.i2c(self._controller(entry, 0), sda, scl, self._bus_hz(entry))

    def _open_spi(self, entry: "Entry") -> "Any":
        misos = [other["miso"] for other in self._sharing(entry) if other.get("miso") is not None]
        number = self._controller(entry, 1)  # an ESP32's first belongs to its flash
        miso = misos[0] if misos else None
        return hardware.spi(number, entry["sck"], entry["mosi"], miso, self._bus_hz(entry))


def _lead(entry: "Entry") -> str:
    """The key of the pin that stands for the entry's bus."""
    return "sda" if entry.get("sck") is None else "sck"


class _Stuck:
    """Stands for a `busio` bus that could not be made anew."""

    def try_lock(self, *_: object) -> None:
        raise OSError("SDA or SCL is held low")

    writeto = try_lock

    def deinit(self) -> None:
        pass


def _is_stuck(bus: "Any") -> bool:
    """A low SDA makes a port time out, or reads as an answer from an address that no chip has."""
    if not bus.try_lock():
        return False
    try:
        bus.writeto(_RESERVED_ADDRESS, b"")
    except OSError as error:
        return error.errno in _TIMED_OUT
    finally:
        bus.unlock()
    return True


def _free_sda(sda: "PinId", scl: "PinId") -> None:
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
    raise OSError("SDA (pin %s) is held low; look for a short or an unpowered chip" % sda)


def _pulse(pin: "PinId") -> None:
    hardware.pull_low(pin)
    sleep_us(_HALF_CLOCK_US)
    hardware.pulled_up(pin)
    sleep_us(_HALF_CLOCK_US)
