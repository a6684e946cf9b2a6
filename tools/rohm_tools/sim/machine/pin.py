"""`machine.Pin`."""

from typing import Any, ClassVar

from rohm_tools.sim.arguments import OMITTED, integer
from rohm_tools.sim.mcu import Mcu

_PINS = {"rp2": range(30), "esp32": set(range(40)) - {20, 24, 28, 29, 30, 31}}
_ESP32_FIRST_INPUT_ONLY = 34


def pin_number(mcu: Mcu, pin: Any) -> int:
    """Wherever a port takes a pin, it takes its number too."""
    if isinstance(pin, Pin):
        return pin._gpio.number
    if not isinstance(pin, int) or pin < 0 or (mcu.has_pin_rules and pin not in _PINS[mcu.port]):
        raise ValueError("invalid pin")
    return pin


class Pin:
    IN: ClassVar[int]
    OUT: ClassVar[int]
    OPEN_DRAIN: ClassVar[int]
    PULL_UP: ClassVar[int]
    PULL_DOWN: ClassVar[int]
    _mcu: ClassVar[Mcu]

    def __init__(self, id: Any, /, *args: Any, **kwargs: Any) -> None:
        self._gpio = self._mcu.gpio(pin_number(self._mcu, id))
        if args or kwargs:
            self.init(*args, **kwargs)

    def init(self, *args: Any, **kwargs: Any) -> None:
        raise NotImplementedError

    def value(self, level: Any = OMITTED, /) -> int | None:
        self._mcu.clock.spend()
        if level is OMITTED:
            return int(self._gpio.wire.level)
        self._gpio.write(bool(level))
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    def toggle(self) -> None:
        self.value(not self._gpio.latch)

    def __repr__(self) -> str:
        return f"Pin({self._gpio.number})"

    def _role(self, mode: int) -> str:
        roles = {self.IN: "input", self.OUT: "output", self.OPEN_DRAIN: "open drain"}
        if integer(mode) not in roles:
            raise ValueError("only Pin.IN, Pin.OUT and Pin.OPEN_DRAIN are simulated")
        return roles[mode]

    def _pull(self, pull: int | None) -> None:
        self._gpio.pull({self.PULL_UP: True, self.PULL_DOWN: False}.get(pull or 0))


class Rp2Pin(Pin):
    IN, OUT, OPEN_DRAIN = 0, 1, 2
    PULL_UP, PULL_DOWN = 1, 2

    high, low = Pin.on, Pin.off

    def init(self, mode: int | None = None, pull: int | None = None, *, value: Any = None) -> None:
        """The pull is always set, and `value` counts only beside an output mode."""
        self._mcu.clock.spend()
        if mode is not None:
            role = self._role(mode)
            if role != "input" and value is not None:
                self._gpio.latch = bool(value)
            elif role == "open drain":
                self._gpio.latch = True
            self._gpio.become(role)
        self._pull(pull)


class Esp32Pin(Pin):
    IN, OUT, OPEN_DRAIN = 1, 3, 7
    PULL_UP, PULL_DOWN = 2, 1

    def init(self, mode: int | None = None, pull: int | None = -1, *, value: Any = OMITTED) -> None:
        """What is not given stays as it is."""
        self._mcu.clock.spend()
        if value is not OMITTED:
            self._gpio.write(bool(value))
        if mode is not None:
            input_only = self._mcu.has_pin_rules and self._gpio.number >= _ESP32_FIRST_INPUT_ONLY
            if input_only and mode != self.IN:
                raise ValueError("pin can only be input")
            self._gpio.become(self._role(mode))
        if pull != -1:
            self._pull(pull)
