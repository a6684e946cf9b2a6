"""The microcontroller that every runtime shares: its clock, pins and planned faults."""

from typing import NamedTuple

from rohm_tools.sim.board import Board, PinId
from rohm_tools.sim.calendar import Calendar
from rohm_tools.sim.clock import Clock
from rohm_tools.sim.faults import Fault, Schedule
from rohm_tools.sim.gpio import Gpio

# Sooner than any real board is back, which is the hard case for a driver.
_RESTART_NS = 1_000_000


class Transfer(NamedTuple):
    """One call on a hardware bus. A failed one holds the bytes that got through.

    bus: "i2c" or "spi".
    address: the I2C address, or None.
    data, read: the bytes that were written, and those that were read.
    """

    bus: str
    address: int | None
    data: bytes
    read: bytes


class Mcu:
    """What lasts through a restart, and what each runtime's hardware classes are made of."""

    def __init__(self, board: Board, port: str) -> None:
        self.board = board
        self.port = port
        self.clock = Clock(board.bench)
        self.calendar = Calendar(board.bench, self.clock, port)
        self.faults: Schedule[Fault] = Schedule()
        self.transfers: list[Transfer] | None = None
        self.locks: set[object] = set()
        self._gpios: dict[int, Gpio] = {}

    @property
    def has_pin_rules(self) -> bool:
        """A port's pin and bus numbers bind only a map meant for it, so any map runs anywhere.

        Nor can they bind a map with a board's own labels, whose numbers are unknown here.
        """
        return self.board.pinmap["mcu"] == self.port and not self.board.has_labels

    def gpio(self, pin: PinId) -> Gpio:
        number = self.board.number(pin)
        if number not in self._gpios:
            self._gpios[number] = Gpio(number, self.board.wire(pin))
        return self._gpios[number]

    def record(self, bus: str, address: int | None, data: bytes, read: bytes) -> None:
        if self.transfers is not None:
            self.transfers.append(Transfer(bus, address, data, read))

    def restart(self, hard: bool) -> None:
        for gpio in self._gpios.values():
            if hard:
                gpio.release()
            else:
                gpio.stop_pwm(freeze=self.port == "rp2")
        self.locks.clear()
        # An ESP32 keeps the date through its own reset or deep sleep.
        if hard and not (self.port == "esp32" and self.clock.halted):
            self.calendar.power_up()
        self.clock.halted = False
        self.clock.advance(_RESTART_NS)
        if hard:
            self.clock.set_uptime_ns(0)
