"""The end of an SPI bus for a chip that has a select pin."""

from rohm.hal.bus import FAILURES
from rohm.hal.clock import sleep_us
from rohm.hal.pin import Pin
from rohm.hal.spi import SPIPort

TYPE_CHECKING = False
if TYPE_CHECKING:
    from rohm.hal.protocols import DigitalPin, SPIBus


class SelectedSPIPort(SPIPort):
    """For a chip that takes two bytes while `ce` is high, and is then left alone for `rest_us`.

    If the bus is `shared`, another driver may have changed its mode or its clock.
    """

    def __init__(
        self, bus: "SPIBus", ce: "DigitalPin", chip: str, bus_hz: int, shared: bool, rest_us: int
    ) -> None:
        self._select = Pin("ce", ce)
        super().__init__(bus, "%s on SPI with CE %s" % (chip, ce), 2, bus_hz, self._select)
        self.address = ce
        self.rest_us = rest_us
        self._shared = shared
        self._select.write(0)

    def write(self, count: int) -> None:
        """Send the buffer; `count` is always 2."""
        try:
            self._write_selected()
        except FAILURES:
            raise self._error()

    def _write_selected(self) -> None:
        try:
            if self._wire is self.turn.bus:  # a locking bus sets its mode and raises CE by itself
                if self._shared:
                    self._set_mode()
                self._select.write(1)
            self._wire.write(self.buffer)
        finally:
            self._select.write(0)
            sleep_us(self.rest_us)

    def _set_mode(self) -> None:
        self._wire.init(baudrate=self._bus_hz, polarity=0, phase=0, bits=8)
