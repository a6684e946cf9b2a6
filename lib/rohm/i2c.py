"""A chip's end of an I2C bus."""

from micropython import const

from rohm.device import BusError, refuse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_EIO = const(5)


def check_address(address: "Any", low: int, high: int) -> None:
    if type(address) is not int or not low <= address <= high:
        raise refuse("address", "7-bit, 0x%x..0x%x" % (low, high), address)


class I2CPort:
    """Fill `buffer`, then `write` the first so many bytes of it."""

    def __init__(self, bus: "Any", chip: str, address: int, size: int) -> None:
        if not hasattr(bus, "writeto"):
            raise refuse("i2c", "an I2C object", bus)
        if hasattr(bus, "try_lock"):
            from rohm.busdevice import BusDeviceI2C

            bus = BusDeviceI2C(bus, address)
        self.name = "%s at 0x%02x" % (chip, address)
        self.buffer = bytearray(size)
        self._bus = bus
        self._address = address
        # writeto() takes no length, and slicing at each call would allocate.
        self._views = [memoryview(self.buffer)[:count] for count in range(size + 1)]

    def error(self, cause: str) -> BusError:
        return BusError(_EIO, "%s: %s; check power, wiring and straps" % (self.name, cause))

    def write(self, count: int) -> None:
        try:
            taken = self._bus.writeto(self._address, self._views[count])
        except OSError as error:
            raise self.error("no answer (%s)" % error)
        # Some ports report a refused data byte only as a short count.
        if taken is not None and taken < count:
            raise self.error("byte refused")
