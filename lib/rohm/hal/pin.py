"""One face for `machine.Pin` and `digitalio.DigitalInOut`."""

from micropython import const

from rohm.checks import refuse
from rohm.hal.bus import turns
from rohm.hal.clock import hold_us

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.hal.protocols import DigitalPin


class Pin:
    """The pin stays as it was found until the first `write(level)`. `name` is its argument's."""

    def __init__(self, name: str, pin: "DigitalPin") -> None:
        self._is_digitalio = hasattr(pin, "switch_to_output")
        if not (self._is_digitalio or (hasattr(pin, "init") and hasattr(pin, "OUT"))):
            raise refuse(name, "a Pin or DigitalInOut object", pin)
        self._pin: Any = pin
        self.write = self._take_over  # and from then on the quickest call that sets it

    def listen(self) -> None:
        """Be the input of an open-drain line, as a new DigitalInOut already is."""
        if not self._is_digitalio:
            self._pin.init(self._pin.IN, self._pin.PULL_UP)

    def read(self) -> bool:
        """Whether the pin is high."""
        return bool(self._pin.value if self._is_digitalio else self._pin.value())

    def other_drivers(self, driver: object) -> "list[Any]":
        """The open drivers, besides this one, whose reset or enable pin is the same."""
        others = [other for turn in turns for other in turn.drivers if other is not driver]
        return [one for one in others if one._common_pin and one._common_pin._pin == self._pin]

    def pulse_low(self, low_us: int, after_us: int) -> None:
        """Go low, go high and wait, in full even after Ctrl-C."""
        try:
            self.write(0)
            hold_us(low_us)
        finally:
            self.write(1)
            hold_us(after_us)

    def _take_over(self, level: int) -> None:
        pin = self._pin
        if not self._is_digitalio:
            pin.init(pin.OUT, value=level)
            self.write = pin.value
        # Blinka's pin would dip low on becoming an output, so one that is high already is left.
        elif not (level and pin.value and hasattr(pin, "_pin")):
            pin.switch_to_output(value=level)
            self.write = self._set_value

    def _set_value(self, level: int) -> None:
        self._pin.value = level


def optional_pin(name: str, pin: "DigitalPin | None") -> "Pin | None":
    """None for a pin that is not wired."""
    return None if pin is None else Pin(name, pin)
