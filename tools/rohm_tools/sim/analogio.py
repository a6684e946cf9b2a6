"""CircuitPython's `analogio`, of which Blinka has no portable part."""

from types import ModuleType
from typing import ClassVar

from rohm_tools.sim.blinka.pins import DEINITIALIZED, Pin, checked
from rohm_tools.sim.inputs import ANALOG_LABELS, SUPPLY_V, Inputs, convert, stretch
from rohm_tools.sim.mcu import Mcu


def with_analog_pins(board: ModuleType, mcu: Mcu) -> ModuleType:
    """`board`, with A0 and its neighbours."""
    for label in ANALOG_LABELS:
        vars(board).setdefault(label, Pin(mcu, mcu.board.number(label)))
    return board


class AnalogIn:
    """Takes any pin: which ones have a converter depends on a board that this is not."""

    _inputs: ClassVar[Inputs]

    def __init__(self, pin: Pin) -> None:
        self._clock = checked(pin).mcu.clock
        self._gpio = pin.mcu.gpio(pin.number)
        self._clock.spend()
        self._gpio.become("analog")
        self._open = True

    @property
    def value(self) -> int:
        if not self._open:
            raise ValueError(DEINITIALIZED)
        self._clock.spend()
        return stretch(convert(self._inputs.volts(self._gpio.number)))

    @property
    def reference_voltage(self) -> float:
        return SUPPLY_V

    def deinit(self) -> None:
        if self._open:
            self._gpio.release()
            self._open = False

    def __enter__(self) -> "AnalogIn":
        return self

    def __exit__(self, *error: object) -> None:
        self.deinit()
