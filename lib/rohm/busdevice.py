"""`busio` buses, through `adafruit_bus_device`, with the calls of `machine` buses."""

from adafruit_bus_device.i2c_device import I2CDevice
from adafruit_bus_device.spi_device import SPIDevice
from micropython import const

from rohm import clock

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_LOCK_WAIT_MS = const(100)


def _await_free(bus: "Any") -> None:
    """A bus device would wait for ever on a lock that was left taken at the REPL."""
    for _ in range(_LOCK_WAIT_MS):
        if bus.try_lock():
            bus.unlock()
            return
        clock.sleep_us(1000)
    raise OSError("the bus is locked: call its unlock()")


class BusDeviceI2C:
    def __init__(self, bus: "Any", address: int) -> None:
        self._bus = bus
        # The first transfer is the probe, and fails as any other would.
        self._device: Any = I2CDevice(bus, address, probe=False)
        self._register = bytearray(1)

    def writeto(self, _address: int, data: memoryview) -> None:
        _await_free(self._bus)
        with self._device as device:
            device.write(data)

    def readfrom_mem_into(self, _address: int, register: int, into: bytearray) -> None:
        self._register[0] = register
        _await_free(self._bus)
        with self._device as device:
            device.write_then_readinto(self._register, into)


class BusDeviceSPI:
    def __init__(self, bus: "Any", baudrate: int) -> None:
        self._bus = bus
        self._devices: dict[int, Any] = {}
        self._baudrate = baudrate

    def init(self, *, baudrate: int) -> None:
        self._baudrate = baudrate

    def write(self, data: memoryview) -> None:
        with self._free_device() as spi:
            spi.write(data)

    def write_readinto(self, data: bytearray, into: bytearray) -> None:
        with self._free_device() as spi:
            spi.write_readinto(data, into)

    def _free_device(self) -> "Any":
        if self._baudrate not in self._devices:
            # No chip select: CircuitPython would raise an active-high one at construction.
            self._devices[self._baudrate] = SPIDevice(self._bus, None, baudrate=self._baudrate)
        _await_free(self._bus)
        return self._devices[self._baudrate]
