"""Pins and buses by number or name, on MicroPython. `hardware_busio` has the same functions."""

import sys

import machine
from machine import Pin
from micropython import const

from rohm.rig import Rig

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.pinmap.chips import PinId


def pin(name: "PinId") -> "Any":
    """The pin as it is, driven or not."""
    return Pin(name)


def pulled_up(name: "PinId") -> "Any":
    """The pin as an input with its pull-up on."""
    return Pin(name, Pin.IN, Pin.PULL_UP)


class unpulled:
    """An input that has no pull-up, and prints an error if a driver asks it for one."""

    IN = OUT = PULL_UP = None

    def __init__(self, name: "PinId") -> None:
        self.value = Pin(name, Pin.IN).value

    def init(self, *_: object) -> None:
        """It stays as it is."""


def pull_low(name: "PinId") -> None:
    """Drive the pin low."""
    Pin(name, Pin.OUT, value=0)


def release(name: "PinId") -> None:
    """MicroPython's pins have no owner, so this one may stay at its safe level."""


def pwm(name: "PinId", frequency_hz: int) -> "Any":
    """A PWM at duty 0. Without a duty, an ESP32 would start at 50 %."""
    return machine.PWM(Pin(name), freq=frequency_hz, duty_u16=0)


def i2c(controller: "int | None", sda: "PinId", scl: "PinId", bus_hz: int) -> "Any":
    """An I2C bus, made in software if `controller` is None or refuses."""
    options = {"sda": Pin(sda), "scl": Pin(scl), "freq": bus_hz}
    if controller is not None:
        try:
            return machine.I2C(controller, **options)
        except (ValueError, TypeError) as error:
            _note(sda, error)
    return machine.SoftI2C(**options)


def spi(
    controller: "int | None", sck: "PinId", mosi: "PinId", miso: "PinId | None", bus_hz: int
) -> "Any":
    """An SPI bus in mode 0, made in software if `controller` is None or refuses."""
    options = {"baudrate": bus_hz, "polarity": 0, "phase": 0, "sck": Pin(sck), "mosi": Pin(mosi)}
    if controller is not None:
        if miso is None and sys.platform == "rp2" and sys.implementation.version[:2] < (1, 25):
            from rohm.rig.old_rp2 import spi_without_miso

            return spi_without_miso(controller, options)
        try:
            # Left out, miso would take the controller's default pin.
            return machine.SPI(controller, miso=None if miso is None else Pin(miso), **options)
        except (ValueError, TypeError) as error:
            _note(sck, error)
    if miso is None:
        raise ValueError("this SPI bus is made in software, which needs a miso")
    return machine.SoftSPI(miso=Pin(miso), **options)


def _note(name: "PinId", error: Exception) -> None:
    """Some ports number their controllers otherwise, or tie them to pins of their own."""
    note = "The bus on pin %s is made in software, and is slower: %s." % (name, error)
    rig = Rig._latest
    if rig and note not in rig.notes:  # a stuck bus is opened again
        rig.notes += (note,)
