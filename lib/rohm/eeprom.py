"""The 24C01, 24C02 or 24C04 from which a BD81849 loads its two banks."""

from micropython import const

from rohm.checks import choice, integer, refuse
from rohm.device import BusError
from rohm.hal.clock import sleep_us
from rohm.hal.i2c import I2CPort

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.bd81849 import BD81849
    from rohm.hal.pin import Pin

_IMAGE_BYTES = const(48)
_PAGE_BYTES = const(8)
_UPPER_HALF = const(0x80)
_WRITE_MS = const(25)  # most parts take 5 or 10; some 20 on a low supply
_EN_AR_LOW_US = const(10)
_AUTO_READ_US = const(10_000)  # the chip is master of the bus meanwhile
_EIO = const(5)
_FULL_SCALE = b"\x03\xff" * 12


class EEPROM:
    """`slot` is the BD81849's straps, 2 * A2 + A1. The image is bank A then B, high bytes first."""

    def __init__(self, i2c: "Any", *, kbit: int = 2, slot: int = 0) -> None:
        choice("kbit", kbit, (1, 2, 4))
        slot = integer("slot", slot, 0, 3)
        self._word = _UPPER_HALF * (slot & 1)
        if kbit == 1 and self._word:
            raise refuse("the slot of a 1 kbit EEPROM", "0 or 2", slot)
        # A 4 kbit part stores 16 bytes at a time, and a loss of power can spoil them all.
        self._risked_bytes = 16 if kbit == 4 else _PAGE_BYTES
        self._port = I2CPort(i2c, "EEPROM", 0x50 | slot >> 1, 1 + _PAGE_BYTES)
        if not self._port.readable:
            raise ValueError("a one-way bus cannot read")

    def __repr__(self) -> str:
        return "<%s, word 0x%02x>" % (self._port.name, self._word)

    def read(self) -> bytes:
        """The 48 bytes of this slot."""
        return self._read(self._word, _IMAGE_BYTES)

    def write(self, image: "bytes | bytearray") -> None:
        """Write the pages that differ, and read each back."""
        if not isinstance(image, (bytes, bytearray)) or len(image) != _IMAGE_BYTES:
            raise refuse("image", "48 bytes", image)
        holds = "what it held before"
        try:
            old = self.read()
            for at in range(0, _IMAGE_BYTES, _PAGE_BYTES):
                page, old_page = image[at : at + _PAGE_BYTES], old[at : at + _PAGE_BYTES]
                if page != old_page:
                    holds = self._holding(at, "unknown")
                    problem = self._store_page(at, page, old_page)
                    if problem:
                        holds = self._holding(at, problem[1])
                        raise BusError(_EIO, self._port.name + ": " + problem[0])
        except BusError as error:
            raise BusError(_EIO, "%s. It holds %s; store again" % (error.args[1], holds))

    def _store(self, tables: "list[bytearray]") -> None:
        if _FULL_SCALE in [bytes(table) for table in tables]:
            raise ValueError(
                "a bank is at full scale, as a blank EEPROM leaves it, and the panel could get it"
                " at power-up: write both banks first"
            )
        self.write(tables[0] + tables[1])

    def _store_page(self, at: int, page: "Any", old: bytes) -> "tuple[str, str] | None":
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

    def _holding(self, at: int, page: str) -> str:
        if page != "old":
            at -= at % self._risked_bytes
            rest = "%d %s bytes, then the old" % (self._risked_bytes, page)
            return "the new image before byte %d, %s" % (at, rest)
        return "the new image before byte %d and the old from there" % at if at else "the old image"

    def _write(self, word: int, page: "Any") -> bytes:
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

    def _load(self, chip: "BD81849", en_ar: "Pin") -> None:
        image = self.read()
        if max([image[high] for high in range(0, _IMAGE_BYTES, 2)]) > 0x03:
            raise ValueError(
                self._port.name + " is blank or corrupt, and would drive the panel to full scale;"
                " store() a table first"
            )
        tables = [bytearray(image[: _IMAGE_BYTES // 2]), bytearray(image[_IMAGE_BYTES // 2 :])]
        old, chip._tables = chip._tables, tables
        en_ar.pulse_low(_EN_AR_LOW_US, _AUTO_READ_US)
        found = [bytearray(chip._fetch(0)), bytearray(chip._fetch(1))]
        if found != tables:
            # It may have read another slot, and a blank one leaves the panel at full scale.
            chip._tables = old
            chip.refresh()
            raise BusError(_EIO, chip.name + ": did not load; check SLAVE/AR, A1 and A2")
