"""The BD6142's ABC pin, which scales the current that each pulse carries."""

from micropython import const

from rohm.checks import number
from rohm.hal.pin import PWM

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_FULL = const(65535)
_LEAST_V = 0.05
_FULL_CURRENT_V = 0.733
_ROUNDING = const(32)  # one step of an 11-bit timer, kept clear of both limits


class Analog:
    """`output` is a PWM behind a filter, and gives `full_scale_v` when steadily high."""

    def __init__(self, output: "Any", full_scale_v: float, first: int) -> None:
        number("analog_full_scale_v", full_scale_v, _FULL_CURRENT_V, 5.5)
        self._output = PWM("analog", output)
        self._first = first
        self._least = int(_LEAST_V / full_scale_v * _FULL) + _ROUNDING
        self._most = int(_FULL_CURRENT_V / full_scale_v * _FULL) - _ROUNDING

    def pulse(self, duty: int, least: int) -> int:
        """The pulse to ask for: never less than `duty`, since ABC can only take light away."""
        if self._first:
            duty *= self._most // self._least
        return _FULL if duty > _FULL - least else duty

    def write(self, duty: int, pulse: int) -> None:
        """Make up the difference between the light that is wanted and what the pulses give."""
        # A quarter at a time, so that the product stays a small integer.
        self._output.write(max(self._least, (self._most >> 2) * duty // pulse << 2))
