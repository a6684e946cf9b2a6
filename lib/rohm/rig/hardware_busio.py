"""Pins and buses by number, on CircuitPython and Blinka. `hardware_machine` is its twin."""

import busio
import digitalio
import microcontroller
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_PINS = microcontroller.pin  # type: ignore[attr-defined]
# A pin has one owner at a time, and floats between owners; so each is claimed once.
_claimed: "dict[int, Any]" = {}


def pin(number: int) -> "Any":
    """The pin as it is, driven or not."""
    if number not in _claimed:
        _claimed[number] = digitalio.DigitalInOut(_free(number))
    return _claimed[number]


def pulled_up(number: int) -> "Any":
    pin(number).switch_to_input(pull=digitalio.Pull.UP)
    return pin(number)


def pull_low(number: int) -> None:
    pin(number).switch_to_output(value=False)


def release(number: int) -> None:
    if number in _claimed:
        _claimed.pop(number).deinit()


def pwm(number: int, frequency_hz: int) -> "Any":
    import pwmio  # Blinka lacks it on some hosts

    return pwmio.PWMOut(_free(number), frequency=frequency_hz, duty_cycle=0)


def i2c(controller: int, sda: int, scl: int, bus_hz: int) -> "Any":
    return busio.I2C(_free(scl), _free(sda), frequency=bus_hz)


def spi(controller: int, sck: int, mosi: int, miso: "int | None", bus_hz: int) -> "Any":
    return busio.SPI(_free(sck), _free(mosi), None if miso is None else _free(miso))


def _free(number: int) -> "Any":
    release(number)
    # A Raspberry Pi under Blinka says D4 where every other board says GPIO4.
    for name in "GPIO%d" % number, "D%d" % number:
        if hasattr(_PINS, name):
            return getattr(_PINS, name)
    raise ValueError("this board has no pin %d" % number)
