"""`busio` buses, which must be locked for a transfer, behind the calls of `machine` buses.

Each transfer locks once, since a multiplexer switches its channel at every lock and unlock.
"""

from micropython import const

from rohm.hal.bus import FAILURES
from rohm.hal.clock import sleep_us

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.hal.pin import Pin

_LOCK_WAIT_MS = const(100)


def _await_lock(bus: "Any") -> None:
    """Not for ever: the lock may have been left taken at the REPL."""
    for _ in range(_LOCK_WAIT_MS):
        sleep_us(1000)
        if bus.try_lock():
            return
    raise OSError("the bus is locked: call its unlock()")


class LockingI2C:
    """A `busio.I2C`."""

    def __init__(self, bus: "Any") -> None:
        self._bus = bus
        self._register = bytearray(1)
        self.cause = ""
        """The bus's own words for its last failure, in brackets."""

    def writeto(
        self, address: int, data: "bytearray | memoryview", into: "bytearray | None" = None
    ) -> None:
        """As `machine.I2C.writeto`; with `into`, it reads after a repeated START."""
        bus = self._bus
        try:
            if not bus.try_lock():
                _await_lock(bus)
            try:
                if into is None:
                    bus.writeto(address, data)
                else:
                    bus.writeto_then_readfrom(address, data, into)
            finally:
                bus.unlock()
        except FAILURES as error:
            self.cause = " (%s)" % error
            raise

    def readfrom_mem_into(self, address: int, register: int, into: bytearray) -> None:
        """As `machine.I2C.readfrom_mem_into`."""
        self._register[0] = register
        self.writeto(address, self._register, into)


class LockingSPI:
    """A `busio.SPI`, in mode 0. A `select` pin is high while data goes out."""

    def __init__(self, bus: "Any", baudrate: int, select: "Pin | None" = None) -> None:
        self._bus = bus
        self._baudrate = baudrate
        self._select = select
        self.cause = ""
        """As that of `LockingI2C`."""

    def init(self, *, baudrate: int) -> None:
        """Set the clock, in Hz, of the transfers that follow."""
        self._baudrate = baudrate

    def write(self, data: "bytearray | memoryview", into: "bytearray | None" = None) -> None:
        """As `machine.SPI.write`; or with `into`, as its `write_readinto`."""
        bus, select = self._bus, self._select
        try:
            if not bus.try_lock():
                _await_lock(bus)
            try:
                bus.configure(baudrate=self._baudrate, polarity=0, phase=0)
                if select:
                    select.write(1)
                if into is None:
                    bus.write(data)
                else:
                    bus.write_readinto(data, into)
            finally:
                if select:
                    select.write(0)
                bus.unlock()
        except FAILURES as error:
            self.cause = " (%s)" % error
            raise

    write_readinto = write
