"""`busio` buses, which must be locked for a transfer, behind the calls of `machine` buses.

Each transfer locks once, since a multiplexer switches its channel at every lock and unlock.
"""

from micropython import const

from rohm.hal.bus import FAILURES
from rohm.hal.clock import sleep_us

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from rohm.hal.bus import Turn
    from rohm.hal.pin import Pin

    Data = bytes | bytearray | memoryview
    Transfer = Callable[[Data, bytearray | None], None]

_LOCK_WAIT_MS = const(100)


def _locked(bus: "Any", transfer: "Transfer", data: "Data", into: "bytearray | None") -> None:
    """Make a transfer under the lock, which may have been left taken at the REPL."""
    locked = False
    try:
        for _ in range(_LOCK_WAIT_MS):
            locked = bus.try_lock()
            if locked:
                try:
                    return transfer(data, into)
                finally:
                    locked = False
                    bus.unlock()
            sleep_us(1000)
    except BaseException:
        if locked:  # Ctrl-C came between the lock and the transfer
            bus.unlock()
        raise
    raise OSError("the bus is locked: call its unlock()")


class LockingI2C:
    """The `busio.I2C` of a turn, which gets a new one when a stuck SDA has been freed."""

    def __init__(self, turn: "Turn") -> None:
        self._turn = turn
        self._address = 0
        self._register = bytearray(1)
        self._transfer = self._send  # bound once, since binding a method allocates
        self.cause = ""
        """The bus's own words for its last failure, in brackets."""

    def writeto(self, address: int, data: "Data", into: "bytearray | None" = None) -> None:
        """As `machine.I2C.writeto`; with `into`, it reads after a repeated START."""
        self._address = address
        try:
            _locked(self._turn.bus, self._transfer, data, into)
        except FAILURES as error:
            self.cause = " (%s)" % error
            raise

    def readfrom_mem_into(self, address: int, register: int, into: bytearray) -> None:
        """As `machine.I2C.readfrom_mem_into`."""
        self._register[0] = register
        self.writeto(address, self._register, into)

    def _send(self, data: "Data", into: "bytearray | None") -> None:
        if into is None:
            self._turn.bus.writeto(self._address, data)
        else:
            self._turn.bus.writeto_then_readfrom(self._address, data, into)


class LockingSPI:
    """A `busio.SPI`, in mode 0. A `select` pin is high while data goes out."""

    def __init__(self, bus: "Any", baudrate: int, select: "Pin | None" = None) -> None:
        self._bus = bus
        self._baudrate = baudrate
        self._select = select
        self._transfer = self._send
        self.cause = ""
        """As that of `LockingI2C`."""

    def init(self, *, baudrate: int) -> None:
        """Set the clock, in Hz, of the transfers that follow."""
        self._baudrate = baudrate

    def write(self, data: "Data", into: "bytearray | None" = None) -> None:
        """As `machine.SPI.write`; or with `into`, as its `write_readinto`."""
        try:
            _locked(self._bus, self._transfer, data, into)
        except FAILURES as error:
            self.cause = " (%s)" % error
            raise

    write_readinto = write

    def _send(self, data: "Data", into: "bytearray | None") -> None:
        bus, select = self._bus, self._select
        bus.configure(baudrate=self._baudrate, polarity=0, phase=0)
        if select:
            try:
                select.write(1)
                bus.write(data)
            finally:
                select.write(0)
        elif into is None:
            bus.write(data)
        else:
            bus.write_readinto(data, into)
