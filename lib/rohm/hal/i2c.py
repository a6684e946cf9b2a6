"""A chip's end of an I2C bus."""

from micropython import const

from rohm.checks import integer, refuse
from rohm.hal.bus import FAILURES, BusError, busy, failure, turn_on

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.hal.protocols import I2CBus


def check_address(address: int, low: int, high: int) -> int:
    """An address from `low` to `high`, or a ValueError that gives them in hex."""
    try:
        return integer("address", address, low, high)
    except ValueError:
        raise refuse("address", "7-bit, 0x%x..0x%x" % (low, high), address)


class I2CPort:
    """Fill `buffer`, of `size` bytes, then `write` the first so many of them; or `send` bytes."""

    def __init__(self, bus: "I2CBus", chip: str, address: int, size: int = 0) -> None:
        if not hasattr(bus, "writeto"):
            raise refuse("i2c", "an I2C object", bus)
        self.address = address
        self.name = "%s at 0x%02x" % (chip, address)
        self.turn = turn_on(bus)
        self.buffer = bytearray(size)
        # writeto() takes no length, and slicing at each call would allocate.
        self._views = [memoryview(self.buffer)[:count] for count in range(size + 1)]
        self._taken: int | None = None
        self._wire: Any = bus
        if hasattr(bus, "try_lock"):
            from rohm.hal.locking import LockingI2C

            self._wire = LockingI2C(self.turn)
        self.readable = hasattr(self._wire, "readfrom_mem_into")

    def error(self, cause: str) -> BusError:
        """The error to raise, with the chip's name and what to look at."""
        return failure(self.name, cause + "; check power, wiring and straps")

    def write(self, count: int) -> None:
        """Send the first `count` bytes of the buffer."""
        self.send(self._views[count])

    def send(self, data: "bytes | memoryview") -> None:
        """Send these bytes."""
        try:
            self._taken = self._wire.writeto(self.address, data)
        except FAILURES:
            raise self._no_answer()
        # Some ports report a refused data byte only as a short count.
        if self._taken is not None and self._taken < len(data):
            raise self.error("byte refused")

    def ask(self, register: int, into: bytearray) -> bytearray:
        """As `read`, for a caller that is not a job."""
        if self.turn.taken:  # a callback needs its answer now
            return self.read(register, into)
        return self.turn.run(lambda: self.read(register, into))

    def read(self, register: int, into: bytearray) -> bytearray:
        """Fill `into` from this register on, and return it."""
        if not self.readable:
            raise ValueError("a one-way bus cannot read")
        if self.turn.quiet:
            raise busy(self.name)
        try:
            return self.fetch(register, into)
        except FAILURES as error:
            raise self.named(error)

    def fetch(self, register: int, into: bytearray) -> bytearray:
        """As `read`, for a job that makes many reads and passes their errors to `named`."""
        # After a refused register byte, MicroPython may skip the read and say nothing.
        into[0] = 0xA5
        self._wire.readfrom_mem_into(self.address, register, into)
        if into[0] == 0xA5:
            into[0] = 0x5A
            self._wire.readfrom_mem_into(self.address, register, into)
            if into[0] == 0x5A:
                raise self.error("byte refused")
        return into

    def named(self, error: Exception) -> BusError:
        """The bus's error as one that names the chip."""
        return error if isinstance(error, BusError) else self.error("no answer (%s)" % error)

    def _no_answer(self) -> BusError:
        return self.error("no answer" + getattr(self._wire, "cause", ""))
