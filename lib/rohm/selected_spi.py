"""A chip's end of an SPI bus, for a chip that listens while its CE pin is high."""

from micropython import const

from rohm.clock import sleep_us
from rohm.pin import Pin
from rohm.spi import SPIPort

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class SelectedSPIPort(SPIPort):
    """Each write is two bytes, after which it leaves the chip alone for `rest_us`."""

    def __init__(self, bus: "Any", ce: "Any", chip: str, bus_hz: int, rest_us: int) -> None:
        super().__init__(bus, "%s on SPI with CE %s" % (chip, ce), 2, bus_hz)
        self.rest_us = rest_us
        self._ce = Pin("ce", ce)
        self._ce.write(0)

    def write(self, count: int) -> None:
        try:
            self._ce.write(1)
            self.bus.write(self.buffer)
        except OSError as error:
            raise self.error(error)
        finally:
            self._ce.write(0)
            sleep_us(self.rest_us)
