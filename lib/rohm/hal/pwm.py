"""One face for `machine.PWM` and `pwmio.PWMOut`."""

from micropython import const

from rohm.checks import refuse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.hal.protocols import PWMOutput


class PWM:
    """`name` is that of the argument that brought it."""

    def __init__(self, name: str, pwm: "PWMOutput") -> None:
        self._is_machine = hasattr(pwm, "duty_u16")
        if not (self._is_machine or hasattr(pwm, "duty_cycle")):
            raise refuse(name, "a PWM or PWMOut object", pwm)
        self._pwm: Any = pwm

    def frequency_hz(self) -> int:
        """The frequency that it has now."""
        return int(round(self._pwm.freq() if self._is_machine else self._pwm.frequency))  # noqa: RUF046

    def write(self, duty: int) -> None:
        """Set the duty cycle, 0 to 65535."""
        if self._is_machine:
            self._pwm.duty_u16(duty)
        else:
            self._pwm.duty_cycle = duty
