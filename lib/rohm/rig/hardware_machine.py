"""Pins and buses by number, on MicroPython. `hardware_busio` has the same functions."""

from machine import I2C, PWM, SPI, Pin
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


def pin(number: int) -> "Any":
    """The pin as it is, driven or not."""
    return Pin(number)


def pulled_up(number: int) -> "Any":
    return Pin(number, Pin.IN, Pin.PULL_UP)


def pull_low(number: int) -> None:
    Pin(number, Pin.OUT, value=0)


def release(number: int) -> None:
    """MicroPython's pins have no owner, so this one may stay at its safe level."""


def pwm(number: int, frequency_hz: int) -> "Any":
    # Without a duty, an ESP32 would start at 50 %.
    return PWM(Pin(number), freq=frequency_hz, duty_u16=0)


def i2c(controller: int, sda: int, scl: int, bus_hz: int) -> "Any":
    return I2C(controller, sda=Pin(sda), scl=Pin(scl), freq=bus_hz)


def spi(controller: int, sck: int, mosi: int, miso: "int | None", bus_hz: int) -> "Any":
    # Left out, miso would take the controller's default pin.
    return SPI(
        controller,
        baudrate=bus_hz,
        polarity=0,
        phase=0,
        sck=Pin(sck),
        mosi=Pin(mosi),
        miso=None if miso is None else Pin(miso),
    )
