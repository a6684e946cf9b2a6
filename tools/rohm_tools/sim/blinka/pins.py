"""Pins: their names, what `digitalio` drives, and `pwmio`."""

from typing import Any

from rohm_tools.sim.arguments import integer
from rohm_tools.sim.mcu import Mcu

DEINITIALIZED = "Object has been deinitialized and can no longer be used."


class Pin:
    """A `microcontroller.pin`. Blinka hands `id` to the layer below, so the pin is its own id."""

    def __init__(self, mcu: Mcu, number: int) -> None:
        self.id = self
        self.mcu = mcu
        self.number = number

    def __repr__(self) -> str:
        return f"microcontroller.pin.GPIO{self.number}"


def checked(pin: Any) -> Pin:
    if not isinstance(pin, Pin):
        raise TypeError(f"pin must be of type Pin, not {type(pin).__name__}")
    return pin


class Pad:
    """Under `digitalio.DigitalInOut`."""

    IN, OUT, OPEN_DRAIN = "input", "output", "open drain"
    PULL_UP, PULL_DOWN = True, False

    def __init__(self, pin: Pin) -> None:
        self._clock = pin.mcu.clock
        self._gpio = pin.mcu.gpio(pin.number)
        # CircuitPython, lgpio and libgpiod all forget what a pin's last owner wrote.
        self._gpio.latch = False

    def init(self, mode: str, pull: bool | None = None) -> None:
        self._clock.spend()
        self._gpio.become(mode)
        self._gpio.pull(pull)

    def value(self, level: int | None = None) -> int:
        self._clock.spend()
        if level is not None:
            self._gpio.write(bool(level))
        return int(self._gpio.wire.level)

    def deinit(self) -> None:
        self._clock.spend()
        self._gpio.release()


class PWMOut:
    """`pwmio.PWMOut`, of which Blinka has no portable part."""

    def __init__(
        self,
        pin: Pin,
        *,
        duty_cycle: int = 0,
        frequency: int = 500,
        variable_frequency: bool = False,
    ) -> None:
        self._clock = checked(pin).mcu.clock
        self._gpio = pin.mcu.gpio(pin.number)
        self._variable = variable_frequency
        self._open = True
        self._set(frequency, duty_cycle)

    @property
    def duty_cycle(self) -> int:
        return self._duty_cycle

    @duty_cycle.setter
    def duty_cycle(self, duty_cycle: int) -> None:
        self._set(self._frequency, duty_cycle)

    @property
    def frequency(self) -> int:
        return self._frequency

    @frequency.setter
    def frequency(self, frequency: int) -> None:
        if not self._variable:
            raise AttributeError("frequency is fixed: make it with variable_frequency=True")
        self._set(frequency, self._duty_cycle)

    def deinit(self) -> None:
        if self._open:
            self._clock.spend()
            self._gpio.release()
            self._open = False

    def __enter__(self) -> "PWMOut":
        return self

    def __exit__(self, *error: object) -> None:
        self.deinit()

    def _set(self, frequency: int, duty_cycle: int) -> None:
        if not self._open:
            raise ValueError(DEINITIALIZED)
        if not 0 <= integer(duty_cycle) <= 65535:
            raise ValueError("duty_cycle must be 0-65535")
        if integer(frequency) <= 0:
            raise ValueError("Invalid frequency")
        self._clock.spend()
        self._frequency, self._duty_cycle = frequency, duty_cycle
        self._gpio.pwm(frequency, duty_cycle / 65535)
