"""The BU16501's 3-wire port: one register and one value to each CE pulse."""

from collections.abc import Callable

from .bench import LONG_AGO, US, Bench
from .rules import datasheet
from .spi import SPIBus
from .wire import Wire

_MAX_HZ = 1e9 / 76

SPI_RULES = {
    "SPI clock": datasheet(
        "Serial Interface, SPI format", "SCL must not be faster than 13 MHz while CE is high."
    ),
    "SPI mode": datasheet(
        "Serial Interface, SPI format", "Data is taken on SCL's rising edge: use SPI mode 0."
    ),
    "CE pulse": datasheet(
        "Serial Interface, SPI format", "A CE pulse carries one register and one value: 16 clocks."
    ),
    "write interval": datasheet(
        "Electrical Characteristics",
        "After a pattern write CE must stay low for 2.1 µs and two chip clocks.",
    ),
}


class SPIPort:
    """`write(register, value)` returns how long CE must then stay low, in ns."""

    def __init__(
        self,
        bench: Bench,
        spi: SPIBus,
        ce: Wire,
        write: Callable[[int, int], int],
        violate: Callable[[str, str], None],
    ) -> None:
        self.awake = True
        self._bench = bench
        self._spi = spi
        self._write = write
        self._violate = violate
        self._selected = ce.level
        self._bits = self._count = self._owed_ns = self._short_ns = 0
        self._fell_ns = LONG_AGO
        spi.attach(self)
        ce.listen(self._on_ce)

    def abandon(self) -> None:
        """Ignore the rest of this CE pulse."""
        self._selected = False

    def spi_shift(self, bits: int, count: int) -> int:
        if not (self._selected and self.awake):
            return 0
        if self._count == 0 and self._short_ns > self._bench.slack_ns:
            self._violate("write interval", f"CE rose {self._short_ns / US:g} µs too early")
        before, self._count = self._count, self._count + count
        self._bits = self._bits << count | bits
        if before < 16 <= self._count:
            if self._spi.frequency_hz > _MAX_HZ:
                self._violate("SPI clock", f"{self._spi.frequency_hz:.0f} Hz")
            if self._spi.mode != 0:
                self._violate("SPI mode", f"mode {self._spi.mode}")
            pair = self._bits >> (self._count - 16)
            self._owed_ns = self._write(pair >> 8, pair & 0xFF)
        if self._count > 16:
            self._violate("CE pulse", "a 17th clock came with CE still high")
            self.abandon()
        return 0

    def _on_ce(self, high: bool) -> None:
        self._selected = high
        self._bits = self._count = 0
        if high:
            self._short_ns = self._fell_ns + self._owed_ns - self._bench.now_ns
            self._owed_ns = 0
        else:
            self._fell_ns = self._bench.now_ns
