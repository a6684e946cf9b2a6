"""The BD2808's serial front end, which finds frames in a stream that has no chip select."""

from collections.abc import Callable
from enum import Enum, auto

_PREAMBLE_ONES = 16
_ANSWER_CLOCKS = 64
_TRAILING_ONES = [(byte ^ (byte + 1)).bit_length() - 1 for byte in range(256)]


class _State(Enum):
    ASLEEP = auto()
    STANDBY = auto()
    IN_FRAME = auto()


class FrameParser:
    """Hands each byte of a frame, with its position, to `take`, which says whether to go on."""

    def __init__(self, take: Callable[[int, int], bool]) -> None:
        self._outgoing = 0
        self._take = take
        self._state = _State.ASLEEP
        self._ones = self._bits = self._count = self._position = 0

    def sleep(self) -> None:
        self._state = _State.ASLEEP
        self._outgoing = self._ones = self._bits = self._count = 0

    def resume(self, position: int, zero_bits: int) -> None:
        """Stand in mid-frame, with that many bits of the next byte already in."""
        self.sleep()
        self._state, self._position, self._count = _State.IN_FRAME, position, zero_bits

    def answer(self, value: int, clocks_per_bit: int) -> None:
        """Put a byte out on SDO, from the next clock on."""
        levels = "".join(bit * clocks_per_bit for bit in f"{value:08b}")
        # At 8 clocks a bit, the read protocol gives D0 only 7.
        self._outgoing = int(levels[: _ANSWER_CLOCKS - 1].ljust(_ANSWER_CLOCKS, "0"), 2)

    def shift(self, bits: int, count: int) -> int:
        # Whole bytes that cannot complete a preamble skip the loop, which makes long runs quick.
        if count == 8 and self._ones < 8 and not self._count and self._state is not _State.STANDBY:
            self._ones = self._ones + 8 if bits == 0xFF else _TRAILING_ONES[bits]
            answer = self._shift_out(8) if self._outgoing else 0
            if self._state is _State.IN_FRAME:
                self._deliver(bits)
            return answer
        answer = 0
        for place in range(count - 1, -1, -1):
            answer = answer << 1 | self._clock(bits >> place & 1)
        return answer

    def _shift_out(self, count: int) -> int:
        answer, self._outgoing = divmod(self._outgoing << count, 1 << _ANSWER_CLOCKS)
        return answer

    def _clock(self, bit: int) -> int:
        answer = self._shift_out(1) if self._outgoing else 0
        self._ones = self._ones + 1 if bit else 0
        if self._ones >= _PREAMBLE_ONES:
            self._state = _State.STANDBY
            self._outgoing = self._bits = self._count = self._position = 0
        elif self._state is not _State.ASLEEP:
            self._state = _State.IN_FRAME
            self._bits = self._bits << 1 | bit
            self._count += 1
            if self._count == 8:
                byte, self._bits, self._count = self._bits, 0, 0
                self._deliver(byte)
        return answer

    def _deliver(self, byte: int) -> None:
        if byte == 0xFF or not self._take(byte, self._position):
            self._state = _State.ASLEEP
        self._position += 1
