"""A chip's end of an SPI bus, in mode 0."""

from micropython import const

from rohm.device import BusError, refuse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_EIO = const(5)


class SPIPort:
    """Fill `buffer`, then `write` the first so many bytes of it."""

    def __init__(self, bus: "Any", name: str, size: int, bus_hz: int) -> None:
        if not hasattr(bus, "write_readinto"):
            raise refuse("spi", "an SPI object", bus)
        if hasattr(bus, "try_lock"):
            from rohm.busdevice import BusDeviceSPI

            bus = BusDeviceSPI(bus, bus_hz)
        self.name = name
        self.bus = bus
        self.buffer = bytearray(size)
        # write() takes no length, and slicing at each call would allocate.
        self._views = [memoryview(self.buffer)[:count] for count in range(size + 1)]

    def error(self, error: OSError) -> BusError:
        return BusError(_EIO, "%s: SPI bus failed (%s)" % (self.name, error))

    def write(self, count: int) -> None:
        try:
            self.bus.write(self._views[count])
        except OSError as error:
            raise self.error(error)
