"""The 24C01, 24C02 or 24C04 from which a BD81849 loads its two banks.

Its addresses are those of "Auto-read Mode" in ROHM's datasheet BD81849MUV-C, revision 001.
"""

from micropython import const

from rohm.checks import choice, integer, refuse
from rohm.hal.bus import BusError, busy
from rohm.hal.clock import sleep_us
from rohm.hal.i2c import I2CPort

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.device import Driver
    from rohm.hal.protocols import I2CBus

_ADDRESS = const(0x50)  # plus A2
_UPPER_HALF = const(0x80)  # the first word with A1 high
_IMAGE_BYTES = const(48)
_PAGE_BYTES = const(8)  # what every part takes in one write
_UNFINISHED = const(0x80)  # D15 of a page's first word, which the chip ignores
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
        self._port = I2CPort(i2c, "EEPROM", _ADDRESS | (slot >> 1))
        if not self._port.readable:
            raise ValueError("a one-way bus cannot read")
        self._owner: Driver | None = None  # whose poll() tells of a write that failed late
        self._late: BusError | None = None  # with no owner, the next call raises it

    def __repr__(self) -> str:
        return "<%s, word 0x%02x>" % (self._port.name, self._word)

    def read(self) -> bytes:
        """Return the slot's 48 bytes.

        Raises BusError if the part is silent, or if a callback asks while the bus is in use.
        """
        self._raise_late()
        if self._port.turn.taken:
            raise busy(self._port.name)
        return self._port.turn.run(self._fetch)

    def write(self, image: "bytes | bytearray") -> None:
        """Write the pages in which the slot differs from `image`, and read each back.

        If a callback's write has to wait and then fails, the BD81849's `poll()` reports it. With
        no BD81849, the next `read()` or `write()` raises the error.

        Raises:
            ValueError: The image is not 48 bytes.
            BusError: The part failed. The text says what it now holds.
        """
        if not isinstance(image, (bytes, bytearray)) or len(image) != _IMAGE_BYTES:
            raise refuse("image", "48 bytes", image)
        self._raise_late()
        copy, waits = bytes(image), self._port.turn.taken  # a callback's job runs later

        def job() -> None:
            try:
                self._program(copy)
            except BusError as error:
                if not waits:
                    raise
                if self._owner and not self._owner._is_closed:
                    self._owner._new_faults += (error.args[1],)
                else:
                    self._late = error

        self._port.turn.run(job)

    def _raise_late(self) -> None:
        error, self._late = self._late, None
        if error:
            raise error

    # For jobs that have their turn on the bus

    def _fetch(self) -> bytes:
        return self._read(self._word, _IMAGE_BYTES)

    def _unfinished(self) -> "bytes | None":
        """The image, if a store was cut short."""
        try:
            image = self._fetch()
        except BusError:  # a panel runs without it, and whatever needs it will say so
            return None
        pages = range(0, _IMAGE_BYTES, _PAGE_BYTES)
        return image if any(_UNFINISHED <= image[at] < 0xFF for at in pages) else None

    def _program(self, image: bytes) -> None:
        from rohm.eeprom_pages import program

        program(self, image)

    def _read(self, word: int, count: int) -> bytes:
        """The part does not answer while it stores a page, so this is also the wait for that."""
        data = bytearray(count)
        for waited_ms in range(_WRITE_MS + 1):
            try:
                # Asked by a write first: a Pico bit-bangs the end of a refused read, with a
                # data hold time just too short for the BD81849 on the same bus.
                self._port.send(bytes([word]))
                self._port.read(word, data)
                break
            except BusError:
                if waited_ms == _WRITE_MS:
                    raise
                sleep_us(1000)
        return bytes(data)
