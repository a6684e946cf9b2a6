"""One face for `machine.Pin` and `digitalio.DigitalInOut`."""

from micropython import const

from rohm.device import refuse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class Pin:
    """The pin stays as it was found until the first `write(level)`."""

    def __init__(self, name: str, pin: "Any") -> None:
        self._is_digitalio = hasattr(pin, "switch_to_output")
        if not (self._is_digitalio or (hasattr(pin, "init") and hasattr(pin, "OUT"))):
            raise refuse(name, "a Pin or DigitalInOut object", pin)
        self._pin = pin
        self.write = self._take_over  # and from then on the quickest call that sets it

    def listen(self) -> None:
        """Be the input of an open-drain line, as a new DigitalInOut already is."""
        if not self._is_digitalio:
            self._pin.init(self._pin.IN, self._pin.PULL_UP)

    def read(self) -> bool:
        return bool(self._pin.value if self._is_digitalio else self._pin.value())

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
