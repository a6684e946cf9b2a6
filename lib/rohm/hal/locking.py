"""`busio` buses, through `adafruit_bus_device`, behind the calls of `machine` buses.

Its devices would wait for a lock for ever, so the wait is made here. An I2C transfer locks only
once, since a multiplexer switches its channel at every lock and unlock.
"""

from adafruit_bus_device.i2c_device import I2CDevice
from adafruit_bus_device.spi_device import SPIDevice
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
    """One address on the `busio.I2C` of a turn, which gets a new one if its SDA was stuck."""

    def __init__(self, turn: "Turn") -> None:
        self._turn = turn
        self._bus: Any = None
        self._register = bytearray(1)
        self._transfer = self._send  # bound once, since binding a method allocates
        self.cause = ""
        """The bus's own words for its last failure, in brackets."""

    def writeto(self, address: int, data: "Data", into: "bytearray | None" = None) -> None:
        """As `machine.I2C.writeto`; with `into`, it reads after a repeated START."""
        bus = self._turn.bus
        if bus is not self._bus:
            self._device, self._bus = I2CDevice(bus, address, probe=False), bus
        try:
            _locked(bus, self._transfer, data, into)
        except FAILURES as error:
            self.cause = " (%s)" % error
            raise

    def readfrom_mem_into(self, address: int, register: int, into: bytearray) -> None:
        """As `machine.I2C.readfrom_mem_into`."""
        self._register[0] = register
        self.writeto(address, self._register, into)

    def _send(self, data: "Data", into: "bytearray | None") -> None:
        if into is None:
            self._device.write(data)
        else:
            self._device.write_then_readinto(data, into)


class LockingSPI:
    """A `busio.SPI`, in mode 0. A `select` pin is high while data goes out."""

    def __init__(self, bus: "Any", baudrate: int, select: "Pin | None" = None) -> None:
        self._bus = bus
        self._select = select
        self._devices: dict[int, Any] = {}
        self.cause = ""
        """As that of `LockingI2C`."""
        self.init(baudrate=baudrate)

    def init(self, *, baudrate: int) -> None:
        """Set the clock, in Hz, of the transfers that follow."""
        if baudrate not in self._devices:
            # With no chip select, since CircuitPython would raise an active-high one here.
            self._devices[baudrate] = SPIDevice(self._bus, None, baudrate=baudrate)
        self._device = self._devices[baudrate]

    def write(self, data: "Data", into: "bytearray | None" = None) -> None:
        """As `machine.SPI.write`; or with `into`, as its `write_readinto`."""
        try:
            _locked(self._bus, _nothing, data, into)
            self._send(data, into)
        except FAILURES as error:
            self.cause = " (%s)" % error
            raise

    write_readinto = write

    def _send(self, data: "Data", into: "bytearray | None") -> None:
        try:
            with self._device as bus:
                if self._select:
                    try:
                        self._select.write(1)
                        bus.write(data)
                    finally:
                        self._select.write(0)
                elif into is None:
                    bus.write(data)
                else:
                    bus.write_readinto(data, into)
        except KeyboardInterrupt:  # inside the device's own code, it leaves the lock taken
            self._bus.try_lock()
            self._bus.unlock()
            raise


def _nothing(data: "Data", into: "bytearray | None") -> None:
    """Stands for the transfer where the lock is only waited for."""
