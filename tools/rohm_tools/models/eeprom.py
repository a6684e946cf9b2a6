"""A 24C01, 24C02 or 24C04 EEPROM, which holds the BD81849's gamma tables."""

from random import Random
from typing import ClassVar

from .bench import LONG_AGO, MS, Bench
from .i2c import I2CBus
from .i2c_target import FAST_MODE, I2CTarget, i2c_rules
from .rules import datasheet, margin


class EEPROMModel(I2CTarget):
    """`answers_all` is a part with no address pins, which answers all of 0x50..0x57."""

    RULES: ClassVar[dict[str, str]] = {
        **i2c_rules("the EEPROM's, AC Characteristics"),
        "page overrun": datasheet(
            "the EEPROM's, Page Write",
            "A write must stay inside one page, or it wraps round to the page's start.",
        ),
        "beyond the end": margin("A 1 kbit part has no word 80: a write there lands on word 00."),
    }

    def __init__(
        self,
        bench: Bench,
        i2c: I2CBus,
        kbit: int = 2,
        *,
        address: int = 0x50,
        answers_all: bool = False,
    ) -> None:
        if kbit not in (1, 2, 4):
            raise ValueError(f"kbit must be 1, 2 or 4, not {kbit}")
        super().__init__(bench, "EEPROM", address, FAST_MODE)
        self.memory = bytearray(b"\xff" * 128 * kbit)
        """Every byte that the part holds. It can be changed."""
        self.write_protected = False
        """Whether WP is high, so that writes are acknowledged and dropped."""
        self.write_time_ms: float = 5
        """How long a page write takes, in ms."""
        self.page_bytes = 16 if kbit == 4 else 8
        """The size of a physical page, 8 or 16 bytes: a loss of power spoils all of one."""
        self.page_writes = 0
        """How many page writes have begun."""
        self._ignored_bits = 7 if answers_all else 1 if kbit == 4 else 0
        self._pages_until_loss: int | None = None
        self._busy_until_ns = LONG_AGO
        self._busy_page = self._word = self._block = 0
        self._pending: dict[int, int] = {}
        i2c.targets.append(self)

    @property
    def busy(self) -> bool:
        """Whether a page write is under way, during which the part does not answer."""
        return self._bench.now_ns < self._busy_until_ns

    def answers(self, address: int) -> bool:
        return self.powered and address | self._ignored_bits == self._address | self._ignored_bits

    def finish_write(self) -> None:
        """End the page write now, as a part that is quicker than `write_time_ms` does."""
        self._busy_until_ns = LONG_AGO

    def lose_power_after(self, pages: int) -> None:
        """Finish that many page writes, then lose power in the next, until `power_on()`."""
        self._pages_until_loss = pages

    def _reset(self) -> None:
        super()._reset()
        if self.busy:
            for word in range(self._busy_page, self._busy_page + self.page_bytes):
                self.memory[word] ^= 0x5A
        self._busy_until_ns = LONG_AGO
        self._word = 0

    def _scramble(self, random: Random) -> None:
        self.memory[:] = random.randbytes(len(self.memory))
        self._word = random.randrange(len(self.memory))

    def _assume(self) -> None:
        self.memory[:] = bytes(len(self.memory))
        self.unknown = set(range(len(self.memory)))

    def _appearance(self) -> object:
        return bytes(self.memory)

    def _select(self, address: int, read: bool) -> bool:
        self._pending = {}
        self._block = address & 1 if len(self.memory) > 256 else 0
        return self.answers(address) and not self.busy

    def _receive(self, byte: int, position: int) -> None:
        if position == 0:
            self._word = self._block << 8 | byte
            return
        if position == 1 and self._word >= len(self.memory):
            self._violate("beyond the end", f"write to word {self._word:02X}")
        page, offset = divmod(self._word % len(self.memory), self.page_bytes)
        if offset == 0 and position > 1:
            self._violate("page overrun", f"byte {position} passed the end of the page")
        self._pending[page * self.page_bytes + offset] = byte
        self._word = page * self.page_bytes + (offset + 1) % self.page_bytes

    def _send(self, position: int, real: int | None) -> int:
        word = self._word % len(self.memory)
        self._word = word + 1
        if real is not None and word in self.unknown:
            self.unknown.remove(word)
            self.memory[word] = real
        if self.trace:
            self._log(f"read word {word:03X}: {self.memory[word]:02X}")
        return self.memory[word]

    def _finish(self) -> None:
        if not self._pending or self.write_protected:
            return
        first = min(self._pending)
        data = bytes(byte for _, byte in sorted(self._pending.items()))
        self._log(f"word {first:03X} = {data.hex(' ').upper()}")
        for word, byte in self._pending.items():
            self.memory[word] = byte
        self.unknown.difference_update(self._pending)
        self.page_writes += 1
        self._busy_page = first - first % self.page_bytes
        self._busy_until_ns = self._bench.now_ns + max(1, round(self.write_time_ms * MS))
        if self._pages_until_loss == 0:
            self._pages_until_loss = None
            self.power_off()
        elif self._pages_until_loss is not None:
            self._pages_until_loss -= 1
        self._update()
