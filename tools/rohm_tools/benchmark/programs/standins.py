"""Buses and pins that do nothing, so that only a driver's own work is measured."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Bus:
    """I2C and SPI in one, with the calls of `machine`."""

    def writeto(self, address: int, data: bytes, start: int = 0, end: int = 0) -> None:
        pass

    def write(self, data: bytes, start: int = 0, end: int = 0) -> None:
        pass

    def write_readinto(self, data: bytes, into: bytearray) -> None:
        pass

    def readfrom_mem_into(self, address: int, register: int, into: bytearray) -> None:
        into[0] = 0


class Locking:
    """What a `busio` bus has besides."""

    frequency = 4_000_000

    def try_lock(self) -> bool:
        return True

    def unlock(self) -> None:
        pass

    def configure(self, *, baudrate: int, polarity: int, phase: int) -> None:
        pass


class CountingBus(Bus):
    transfers = 0
    sent_bytes = 0

    def writeto(self, address: int, data: bytes, start: int = 0, end: int = 0) -> None:
        self.write(data, start, end)

    def write(self, data: bytes, start: int = 0, end: int = 0) -> None:
        self.transfers += 1
        self.sent_bytes += len(data[start : end or len(data)])


class LockingBus(Bus, Locking):
    pass


class CountingLockingBus(CountingBus, Locking):
    pass


class Pin:
    """A `DigitalInOut`, and a `PWMOut` too."""

    frequency = 200

    def __init__(self) -> None:
        self.value = False
        self.duty_cycle = 0

    def switch_to_output(self, value: bool) -> None:
        pass


class StandIns:
    """The parts that a scenario builds on."""

    def __init__(self, *, busio: bool, counting: bool = False) -> None:
        kinds = (CountingBus, CountingLockingBus) if counting else (Bus, LockingBus)
        self.i2c: Any = kinds[busio]()
        self.spi: Any = self.i2c

    def select(self) -> Pin:
        return Pin()


class _DigitalIO:
    """The MAX7219 library cannot be imported without this much of the module."""

    DigitalInOut = Pin

    class Direction:
        OUTPUT = 1


def stand_in_for_digitalio() -> None:
    sys.modules["digitalio"] = _DigitalIO  # type: ignore[assignment]
