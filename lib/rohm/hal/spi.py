"""A chip's end of an SPI bus, in mode 0."""

from micropython import const

from rohm.checks import refuse
from rohm.hal.bus import FAILURES, BusError, failure, turn_on
from rohm.loops import WHOLE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.hal.pin import Pin
    from rohm.hal.protocols import SPIBus

_BLOCK = const(32)


class SPIPort:
    """Fill `buffer`, of `size` bytes, then `write` the first so many of them."""

    def __init__(
        self, bus: "SPIBus", name: str, size: int, bus_hz: int, select: "Pin | None" = None
    ) -> None:
        if not hasattr(bus, "write_readinto"):
            raise refuse("spi", "an SPI object", bus)
        self.name = name
        self.turn = turn_on(bus)
        self._bus_hz = bus_hz
        self._wire: Any = bus
        if hasattr(bus, "try_lock"):
            from rohm.hal.locking import LockingSPI

            self._wire = LockingSPI(bus, bus_hz, select)
        self.buffer = bytearray(size if size < _BLOCK else size + -size % _BLOCK)
        # write() takes no length, and slicing at each call would allocate. A view for every length
        # would take too much RAM, so a long write goes as whole blocks and then the rest.
        view = memoryview(self.buffer)
        self._views = {count: view[:count] for count in list(range(min(size, _BLOCK + 1))) + [size]}
        self._splits = [(view[:at], view[at : at + _BLOCK]) for at in range(_BLOCK, size, _BLOCK)]

    def write(self, count: int) -> None:
        """Send the first `count` bytes of the buffer, which may overwrite it."""
        try:
            if count not in self._views:
                count = self._write_blocks(count)
            if count:
                self._wire.write(self._views[count])
        except FAILURES:
            raise self._error()

    def send(self, data: bytes) -> None:
        """Send these bytes instead of the buffer's."""
        try:
            self._wire.write(data)
        except FAILURES:
            raise self._error()

    def exchange(self, request: bytearray, reply: bytearray, top_hz: int) -> None:
        """Send and receive at once, with a clock of `top_hz` at most."""
        try:
            self._wire.init(baudrate=min(self._bus_hz, top_hz))
            self._wire.write_readinto(request, reply)
        except FAILURES:
            raise self._error()
        finally:
            self._wire.init(baudrate=self._bus_hz)

    def _error(self) -> BusError:
        return failure(self.name, "SPI bus failed" + getattr(self._wire, "cause", ""))

    def _write_blocks(self, count: int) -> int:
        """Leave the rest at the start of the buffer, and return its length."""
        blocks, rest = self._splits[count // _BLOCK - 1]
        self._wire.write(blocks)
        self._views[_BLOCK][WHOLE] = rest
        return count % _BLOCK
