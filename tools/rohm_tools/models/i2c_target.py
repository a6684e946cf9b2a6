"""The part of an I2C chip that all of them share."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from .bench import Bench
from .model import Model
from .rules import datasheet


@dataclass(frozen=True)
class I2CTiming:
    """A chip's highest clock, and the least that each part of a bit may last."""

    max_hz: int
    low_ns: int
    high_ns: int
    start_stop_ns: int
    bus_free_ns: int
    data_setup_ns: int
    data_hold_ns: int = 0


FAST_MODE = I2CTiming(400_000, 1300, 600, 600, 1300, 100)


def i2c_rules(section: str) -> dict[str, str]:
    """The rules that every I2C chip has, from this table of its datasheet."""
    return {
        "I2C clock": datasheet(section, "No traffic on the chip's bus may pass its SCL limit."),
        "I2C timing": datasheet(
            section, "SCL low and high, set-up, hold and bus-free times must meet the chip's table."
        ),
    }


class I2CTarget(Model):
    """The bus calls the `i2c_` methods; a chip fills in what the bytes mean."""

    BROADCAST_ADDRESSES: ClassVar[tuple[int, ...]] = ()

    def __init__(self, bench: Bench, chip: str, address: int, timing: I2CTiming) -> None:
        super().__init__(bench, f"{chip} {address:#x}")
        self.acknowledges = True
        """Whether the chip ever drives SDA."""
        self.leads_bus = False
        """Whether the chip is itself the bus's master just now, so that no other can be."""
        self._address = address
        self._timing = timing
        self._selected = False
        self._position = 0
        self._follows_write = False

    def answers(self, address: int) -> bool:
        """Whether this address is the chip's own."""
        return address == self._address

    def i2c_start(self, address: int, read: bool, frequency_hz: float) -> bool:
        """See a START on the bus, and say whether it is for this chip."""
        # Tells a register read from the bare one-byte read that a bus scan makes.
        self._follows_write = self._selected and self._position > 0
        self._selected = False
        self._position = 0
        if self._awake():
            if frequency_hz > self._timing.max_hz:
                self._violate("I2C clock", f"{frequency_hz:.0f} Hz is over {self._timing.max_hz}")
            self._selected = self._select(address, read)
            if self._selected:
                self._check_wait()
        return self._selected

    def i2c_write(self, byte: int) -> bool:
        if not self._selected:
            return False
        self._position += 1
        self._receive(byte, self._position - 1)
        return self.acknowledges

    def i2c_read(self, real: int | None = None) -> int:
        """`real` is what a real chip gave, from which the model learns what it does not know."""
        if not (self._selected and self.acknowledges):
            return 0xFF
        self._position += 1
        return self._send(self._position - 1, real)

    def i2c_stop(self) -> None:
        if self._selected:
            self._selected = False
            self._finish()

    def i2c_check_timing(self, shortest_ns: dict[str, int]) -> None:
        """Judge the shortest time seen for each field of `I2CTiming`."""
        for field, ns in shortest_ns.items():
            least_ns = getattr(self._timing, field)
            if self._bench.too_short(ns, least_ns) and self._awake():
                part = field.removesuffix("_ns").replace("_", " ")
                self._violate("I2C timing", f"{part} time of {ns} ns is under {least_ns}")

    def _reset(self) -> None:
        self._selected = False

    @abstractmethod
    def _select(self, address: int, read: bool) -> bool:
        """Whether to take part in this transfer."""

    @abstractmethod
    def _receive(self, byte: int, position: int) -> None:
        """Take a written byte; position 0 is the one after the address."""

    def _send(self, position: int, real: int | None) -> int:
        return 0xFF

    def _finish(self) -> None:
        """Act on a STOP."""
