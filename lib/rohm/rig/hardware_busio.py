"""Pins and buses by number or name, on CircuitPython and Blinka. See `hardware_machine`."""

import busio
import digitalio
import microcontroller
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.pinmap.chips import PinId

_PINS = microcontroller.pin  # type: ignore[attr-defined]
# A pin has one owner at a time, and floats between owners; so each is claimed once.
_claimed: "dict[PinId, digitalio.DigitalInOut]" = {}


def pin(name: "PinId") -> digitalio.DigitalInOut:
    """The pin as it is, driven or not."""
    if name not in _claimed:
        _claimed[name] = digitalio.DigitalInOut(_free(name))
    return _claimed[name]


def pulled_up(name: "PinId") -> digitalio.DigitalInOut:
    """The pin as an input with its pull-up on."""
    pin(name).switch_to_input(pull=digitalio.Pull.UP)
    return pin(name)


unpulled = pin  # a new one is an input


def pull_low(name: "PinId") -> None:
    """Drive the pin low."""
    pin(name).switch_to_output(value=False)


def release(name: "PinId") -> None:
    """Let another owner have the pin."""
    if name in _claimed:
        _claimed.pop(name).deinit()


def pwm(name: "PinId", frequency_hz: int) -> "Any":
    """A PWM at duty 0."""
    import pwmio  # Blinka lacks it on some hosts

    return pwmio.PWMOut(_free(name), frequency=frequency_hz, duty_cycle=0)


def i2c(controller: "int | None", sda: "PinId", scl: "PinId", bus_hz: int) -> "Any":
    """An I2C bus, made in software if `controller` is None."""
    return _buses(controller).I2C(_free(scl), _free(sda), frequency=bus_hz)


def spi(
    controller: "int | None", sck: "PinId", mosi: "PinId", miso: "PinId | None", bus_hz: int
) -> "Any":
    """An SPI bus, made in software if `controller` is None. Each driver sets its own speed."""
    return _buses(controller).SPI(_free(sck), _free(mosi), None if miso is None else _free(miso))


def _buses(controller: "int | None") -> "Any":
    return __import__("bitbangio") if controller is None else busio


def _free(name: "PinId") -> "Any":
    release(name)
    if isinstance(name, str):
        return getattr(_PINS, name, None) or getattr(__import__("board"), name)
    # A Raspberry Pi under Blinka says D4 where every other board says GPIO4.
    for spelling in "GPIO%d" % name, "D%d" % name:
        if hasattr(_PINS, spelling):
            return getattr(_PINS, spelling)
    raise ValueError('this board has no pin %d: give its name, such as "D5"' % name)
