"""What the drivers need of a bus, a pin or a PWM. For type checkers: no board imports this.

Two underscores mark a positional argument, since mpy-cross cannot compile a "/".
"""

from typing import Any, Protocol, TypeAlias


class I2CBus(Protocol):
    """A `machine.I2C`, a `busio.I2C`, or anything that behaves as one of them."""

    def writeto(self, __address: int, __data: Any) -> object: ...


class SPIBus(Protocol):
    """A `machine.SPI`, a `busio.SPI`, or anything that behaves as one of them."""

    def write(self, __data: Any) -> object: ...
    def write_readinto(self, __data: Any, __into: Any) -> object: ...


class _MachinePin(Protocol):
    def init(self, __mode: int) -> object: ...
    def value(self) -> object: ...


class _DigitalInOut(Protocol):
    def switch_to_output(self) -> object: ...


class _MachinePWM(Protocol):
    def duty_u16(self, __duty: int) -> object: ...


class _PWMOut(Protocol):
    @property
    def duty_cycle(self) -> object: ...


DigitalPin: TypeAlias = _MachinePin | _DigitalInOut
"""A `machine.Pin` or a `digitalio.DigitalInOut`."""

PWMOutput: TypeAlias = _MachinePWM | _PWMOut
"""A `machine.PWM` or a `pwmio.PWMOut`."""
