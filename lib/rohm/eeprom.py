"""The 24C01, 24C02 or 24C04 from which a BD81849 loads its two banks.

Its addresses are those of "Auto-read Mode" in ROHM's datasheet BD81849MUV-C, revision 001.
"""

from micropython import const

from rohm.checks import choice, integer, refuse
from rohm.hal.bus import BusError, busy, failure
from rohm.hal.clock import sleep_us
from rohm.hal.i2c import I2CPort

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.hal.protocols import I2CBus

_ADDRESS = const(0x50)  # plus A2
_UPPER_HALF = const(0x80)  # the first word with A1 high
_IMAGE_BYTES = const(48)
_PAGE_BYTES = const(8)  # what every part takes in one write
_RISKED_BYTES = const(16)  # some parts of each size store this many at once, and can spoil them all
_WRITE_MS = const(25)  # most parts take 5 or 10; some 20 on a low supply


class EEPROM:
    """One slot of the EEPROM. Its image is bank A and then bank B, each code's high byte first.

    Args:
        i2c: The bus that it shares with the BD81849.
        kbit: Its size: 1, 2 or 4.
        slot: The BD81849's straps, 2 * A2 + A1. A 1 kbit part has only slots 0 and 2.

    Raises:
        ValueError: An argument is out of range, or the bus cannot read.
    """

    def __init__(self, i2c: "I2CBus", *, kbit: int = 2, slot: int = 0) -> None:
        choice("kbit", kbit, (1, 2, 4))
        slot = integer("slot", slot, 0, 3)
        self._word = _UPPER_HALF * (slot & 1)
        if kbit == 1 and self._word:
            raise refuse("the slot of a 1 kbit EEPROM", "0 or 2", slot)
        self._port = I2CPort(i2c, "EEPROM", _ADDRESS | slot >> 1, 1 + _PAGE_BYTES)
        if not self._port.readable:
            raise ValueError("a one-way bus cannot read")
        self.name = self._port.name
        """Internal: the part and where it is, as errors give them."""

    def __repr__(self) -> str:
        return "<%s, word 0x%02x>" % (self.name, self._word)

    def read(self) -> bytes:
        """Return the slot's 48 bytes.

        Raises BusError if the part is silent, or if a callback asks while the bus is in use.
        """
        images: list[bytes] = []
        if self._port.turn.taken:
            raise busy(self.name)
        self._port.turn.run(lambda: images.append(self.fetch()))
        return images[0]

    def write(self, image: "bytes | bytearray") -> None:
        """Write the pages in which the slot differs from `image`, and read each back.

        Raises:
            ValueError: The image is not 48 bytes.
            BusError: The part failed. The text says what it now holds.
        """
        if not isinstance(image, (bytes, bytearray)) or len(image) != _IMAGE_BYTES:
            raise refuse("image", "48 bytes", image)
        copy = bytes(image)  # a callback's job may run later
        self._port.turn.run(lambda: self.program(copy))

    def fetch(self) -> bytes:
        """Internal: `read`, for a job that has its turn on the bus."""
        return self._read(self._word, _IMAGE_BYTES)

    def program(self, image: bytes) -> None:
        """Internal: `write`, for a job that has its turn on the bus."""
        holds = "what it held before"
        try:
            old = self.fetch()
            for at in range(0, _IMAGE_BYTES, _PAGE_BYTES):
                page, old_page = image[at : at + _PAGE_BYTES], old[at : at + _PAGE_BYTES]
                if page != old_page:
                    holds = _holding(at, "unknown")
                    problem = self._store_page(at, page, old_page)
                    if problem:
                        holds = _holding(at, problem[1])
                        raise failure(self.name, problem[0])
        except BusError as error:
            raise BusError(error.args[0], "%s. It holds %s; store again" % (error.args[1], holds))

    def _store_page(self, at: int, page: bytes, old: bytes) -> "tuple[str, str] | None":
        """On failure, give the cause and the state of the page."""
        # A 1 kbit part ignores the top bit of the word, and would take this for its lower half.
        may_wrap = self._word and self._read(at, _PAGE_BYTES) == old
        found = self._write(self._word + at, page)
        if found == old:
            return "a write had no effect; is WP high?", "old"
        if found != page:
            return "read-back differs; check its supply", "corrupt"
        if may_wrap and self._read(at, _PAGE_BYTES) != old:
            restored = self._write(at, old) == old
            return "too small for this slot", "old" if restored else "corrupt"
        return None

    def _write(self, word: int, page: bytes) -> bytes:
        self._port.buffer[0] = word
        self._port.buffer[1:] = page
        self._port.write(1 + _PAGE_BYTES)
        return self._read(word, _PAGE_BYTES)

    def _read(self, word: int, count: int) -> bytes:
        """The part does not answer while it stores a page, so this is also the wait for that."""
        data = bytearray(count)
        for waited_ms in range(_WRITE_MS + 1):
            try:
                # Asked by a write first: a Pico bit-bangs the end of a refused read, with a
                # data hold time just too short for the BD81849 on the same bus.
                self._port.buffer[0] = word
                self._port.write(1)
                self._port.read(word, data)
                break
            except BusError:
                if waited_ms == _WRITE_MS:
                    raise
                sleep_us(1000)
        return bytes(data)


def _holding(at: int, page: str) -> str:
    """Describe the slot after a failure that left the page at this byte in this state."""
    if page != "old":
        at -= at % _RISKED_BYTES
        return "the new image before byte %d, %d %s bytes, then the old" % (at, _RISKED_BYTES, page)
    return "the new image before byte %d and the old from there" % at if at else "the old image"
