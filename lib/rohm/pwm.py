"""One face for `machine.PWM` and `pwmio.PWMOut`."""

from micropython import const

from rohm.device import refuse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class PWM:
    def __init__(self, name: str, pwm: "Any") -> None:
        self._is_machine = hasattr(pwm, "duty_u16")
        if not (self._is_machine or hasattr(pwm, "duty_cycle")):
            raise refuse(name, "a PWM or PWMOut object", pwm)
        self._pwm = pwm

    def frequency_hz(self) -> int:
        return round(self._pwm.freq() if self._is_machine else self._pwm.frequency)  # type: ignore[no-any-return]

    def write(self, duty: int) -> None:
        if self._is_machine:
            self._pwm.duty_u16(duty)
        else:
            self._pwm.duty_cycle = duty
