"""An SPI bus with no chip select of its own: every device sees every bit."""

from collections.abc import Callable
from typing import Protocol

from .bench import Bench


class SPIDevice(Protocol):
    def spi_shift(self, bits: int, count: int) -> int:
        """Take `count` bits, MSB first, and return those that came out meanwhile."""


class SPIBus:
    """Transfers take no time: the caller advances the bench. The devices' outputs are ORed."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.frequency_hz: float = 500_000
        self.mode = 0
        self.tap: Callable[[int, int], None] | None = None
        """Told of each byte that was transferred, and of its answer."""
        self._devices: list[SPIDevice] = []

    def attach(self, device: SPIDevice) -> None:
        self._devices.append(device)

    def transfer(self, byte: int) -> int:
        answer = self._shift(byte, 8)
        if self.tap:
            self.tap(byte, answer)
        return answer

    def clock_bit(self, bit: int) -> int:
        return self._shift(1 if bit else 0, 1)

    def _shift(self, bits: int, count: int) -> int:
        answer = 0
        for device in self._devices:
            answer |= device.spi_shift(bits, count)
        return answer
