"""Buttons and voltages that a test or a person puts on the microcontroller's pins."""

from collections.abc import Iterator
from contextlib import contextmanager

from rohm_tools.models import Wire
from rohm_tools.sim.board import Board

SUPPLY_V = 3.3
PRESS_MS = 200
CORE_TEMP = "CORE_TEMP"
"""The RP2040's temperature sensor, which is an input of its ADC with no pin."""

GPIOS = range(49)
ANALOG_LABELS = ("A0", "A1", "A2", "A3")

_CORE_TEMP_AT_27_C_V = 0.706


class Inputs:
    """A pin is a GPIO's number or a name. What is set lasts through a restart."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self._set_v: dict[Wire, float] = {}
        self._pressed: dict[Wire, bool] = {}
        self._sensor = Wire(board.bench, CORE_TEMP)
        self.set_voltage(CORE_TEMP, _CORE_TEMP_AT_27_C_V)

    def set_voltage(self, pin: int | str, volts: float) -> None:
        """Read as a level, half the supply or more is high."""
        check_volts(volts)
        wire = self.wire(pin)
        self._set_v[wire] = volts
        self._drive(wire)

    def volts(self, pin: int | str) -> float:
        wire = self.wire(pin)
        if wire in self._set_v and wire not in self._pressed:
            return self._set_v[wire]
        return wire.mean * SUPPLY_V

    def push(self, pin: int | str) -> None:
        """A button takes its pin to the other rail from the one at which it rests."""
        wire = self.wire(pin)
        self._pressed.setdefault(wire, not wire.level)
        self._drive(wire)

    def release(self, pin: int | str) -> None:
        wire = self.wire(pin)
        self._pressed.pop(wire, None)
        self._drive(wire)

    @contextmanager
    def pressing(self, pin: int | str) -> Iterator[None]:
        self.push(pin)
        try:
            yield
        finally:
            self.release(pin)

    def wire(self, pin: int | str) -> Wire:
        return self._sensor if pin == CORE_TEMP else self._board.wire(self.number(pin))

    def number(self, pin: int | str) -> int:
        """Refuses a pin that no program could have, rather than let a test press nothing."""
        if isinstance(pin, str):
            return number_of(self._board, pin)
        if pin not in GPIOS and self._board.wire(pin).name.startswith("GPIO"):
            raise ValueError(f"a pin is a name or a GPIO number 0..{GPIOS[-1]}, not {pin!r}")
        return pin

    def _drive(self, wire: Wire) -> None:
        resting = self._set_v[wire] >= SUPPLY_V / 2 if wire in self._set_v else None
        wire.drive(self, self._pressed.get(wire, resting))


def number_of(board: Board, name: str) -> int:
    """A Pico's names are known. Any other board may have any label, which is a pin of its own."""
    if name not in board.pins and name[:1] == "D" and name[1:].isdigit():
        return int(name[1:])  # as in the simulated `board`
    number = board.number(name)
    is_pico = board.pinmap["mcu"] == "rp2" and not board.has_labels
    if is_pico and number not in GPIOS and name not in ANALOG_LABELS:
        raise ValueError(f'unknown named pin "{name}"')
    return number


def check_volts(volts: float) -> None:
    if not 0 <= volts <= SUPPLY_V:
        raise ValueError(f"a pin takes 0 to {SUPPLY_V} V, not {volts}")


def convert(volts: float, full_scale_v: float = SUPPLY_V, bits: int = 12) -> int:
    """What an ideal converter reads."""
    return min(int(volts / full_scale_v * (1 << bits)), (1 << bits) - 1)


def stretch(reading: int, bits: int = 12) -> int:
    """To 16 bits, by repeating the top ones below, as both Pythons do."""
    return reading << 16 - bits | reading >> 2 * bits - 16
