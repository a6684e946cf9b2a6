"""`machine.Pin`."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, ClassVar

from rohm_tools.sim.arguments import OMITTED, integer
from rohm_tools.sim.inputs import number_of
from rohm_tools.sim.machine.irq import Irq
from rohm_tools.sim.mcu import Mcu

Handler = Callable[[Any], object] | None

_PINS = {"rp2": range(30), "esp32": set(range(40)) - {24, 28, 29, 30, 31}}
_ESP32_FIRST_INPUT_ONLY = 34


def pin_number(mcu: Mcu, pin: Any) -> int:
    """Wherever a port takes a pin, it takes its number too."""
    if isinstance(pin, Pin):
        return pin._gpio.number
    if isinstance(pin, str):
        pin = number_of(mcu.board, pin)
    if not isinstance(pin, int) or pin < 0 or (mcu.has_pin_rules and pin not in _PINS[mcu.port]):
        raise ValueError("invalid pin")
    return pin


class PinsByName:
    """`Pin.board` and `Pin.cpu`."""

    def __init__(self, pin_class: "type[Pin]") -> None:
        self._pin_class = pin_class

    def __getattr__(self, name: str) -> "Pin":
        if not name.startswith("_"):
            with suppress(ValueError):
                return self._pin_class(name)
        raise AttributeError(f"type object 'board' has no attribute '{name}'")


class Pin:
    IN: ClassVar[int]
    OUT: ClassVar[int]
    OPEN_DRAIN: ClassVar[int]
    PULL_UP: ClassVar[int]
    PULL_DOWN: ClassVar[int]
    IRQ_FALLING: ClassVar[int]
    IRQ_RISING: ClassVar[int]
    _mcu: ClassVar[Mcu]
    _units: ClassVar[dict[int, Irq]]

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
        self._mcu.clock.attend()
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    def toggle(self) -> None:
        self._mcu.clock.spend()
        self._gpio.write(not self._gpio.latch)
        self._mcu.clock.attend()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pin) and other._gpio is self._gpio

    def __hash__(self) -> int:
        return self._gpio.number

    def __repr__(self) -> str:
        return f"Pin({self._gpio.number})"

    def _irq(self, handler: Handler, trigger: int, hard: bool) -> Irq:
        """With nothing given, it is left as it is."""
        clock, number, edges = (
            self._mcu.clock,
            self._gpio.number,
            (self.IRQ_FALLING, self.IRQ_RISING),
        )
        clock.begin()
        if number not in self._units:
            self._units[number] = Irq(clock.scheduler, self._gpio.wire, *edges)
        if any(given is not OMITTED for given in (handler, trigger, hard)):
            self._units[number].start(
                None if handler is None or handler is OMITTED else lambda: handler(self),
                sum(edges) if trigger is OMITTED else trigger,
                hard is not OMITTED and bool(hard),
            )
        return self._units[number]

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
    IRQ_FALLING, IRQ_RISING = 4, 8

    high, low = Pin.on, Pin.off

    def irq(self, handler: Handler = OMITTED, trigger: int = OMITTED, hard: bool = OMITTED) -> Irq:
        return self._irq(handler, trigger, hard)

    def __repr__(self) -> str:
        gpio = self._gpio
        mode = {"input": "IN", "output": "OUT", "open drain": "OPEN_DRAIN"}.get(gpio.role, "ALT")
        pull = {True: ", pull=PULL_UP", False: ", pull=PULL_DOWN", None: ""}[gpio.pulled]
        return f"Pin(GPIO{gpio.number}, mode={mode}{pull})"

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
    IRQ_FALLING, IRQ_RISING = 2, 1

    def irq(self, handler: Handler = OMITTED, trigger: int = OMITTED, wake: object = None) -> Irq:
        """`wake` counts only beside a level as the trigger, which is not simulated."""
        return self._irq(handler, trigger, OMITTED)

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
