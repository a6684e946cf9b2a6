"""One face for `machine.Pin` and `digitalio.DigitalInOut`."""

from micropython import const

from rohm.device import refuse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class Pin:
    """The pin stays as it was found until the first write."""

    def __init__(self, name: str, pin: "Any") -> None:
        self._is_digitalio = hasattr(pin, "switch_to_output")
        if not (self._is_digitalio or (hasattr(pin, "init") and hasattr(pin, "OUT"))):
            raise refuse(name, "a Pin or DigitalInOut object", pin)
        self._pin = pin
        self._driven = False

    def listen(self) -> None:
        """Be the input of an open-drain line, as a new DigitalInOut already is."""
        if not self._is_digitalio:
            self._pin.init(self._pin.IN, self._pin.PULL_UP)

    def read(self) -> bool:
        return bool(self._pin.value if self._is_digitalio else self._pin.value())

    def write(self, level: int) -> None:
        pin = self._pin
        if self._is_digitalio:
            if self._driven:
                pin.value = level
            elif level and pin.value and hasattr(pin, "_pin"):
                return  # Blinka's pin would dip low on becoming an output, and it is high already
            else:
                pin.switch_to_output(value=level)
        elif self._driven:
            pin.value(level)
        else:
            pin.init(pin.OUT, value=level)
        self._driven = True
