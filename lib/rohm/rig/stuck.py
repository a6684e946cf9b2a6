"""Freeing an I2C bus whose SDA a device holds low, at start-up and after noise."""

from micropython import const

from rohm.hal.clock import sleep_us
from rohm.hal.pin import Pin
from rohm.rig.closing import hardware  # type: ignore[attr-defined]

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.hal.bus import Turn
    from rohm.pinmap.chips import PinId
    from rohm.rig import Claims

_HALF_CLOCK_US = const(5)
_RESERVED_ADDRESS = const(0x7F)
_TIMED_OUT = (110, 116)  # ETIMEDOUT, by port


def open_i2c(controller: "int | None", sda: "PinId", scl: "PinId", bus_hz: int) -> "Any":
    """Make a bus, after freeing its SDA if need be."""
    _free_sda(sda, scl)
    return hardware.i2c(controller, sda, scl, bus_hz)


def free_buses(claims: "Claims", kind: str) -> None:
    """Look to the buses of a chip that is silent."""
    for sda in set(claims.bus_pins[kind]):
        if sda in claims.i2c_settings:
            _ask_to_reopen(claims.turns[sda], claims.i2c_settings[sda])


def _ask_to_reopen(turn: "Turn", settings: "tuple[Any, ...]") -> None:
    turn.run(lambda: _reopen(turn, settings))


def _reopen(turn: "Turn", settings: "tuple[Any, ...]") -> None:
    try:
        if not hasattr(turn.bus, "try_lock"):
            open_i2c(*settings)  # gives the pins back to the controller that the old bus stands for
        elif isinstance(turn.bus, _Stuck) or _is_stuck(turn.bus):
            turn.bus.deinit()
            turn.bus = _Stuck()
            turn.bus = open_i2c(*settings)
    except (OSError, RuntimeError):
        pass  # the next poll tries again
    except KeyboardInterrupt:  # the pins may not be the bus's yet
        _reopen(turn, settings)
        raise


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
