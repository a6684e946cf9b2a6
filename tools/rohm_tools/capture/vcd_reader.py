"""Value change dumps, as logic analysers export them."""

import codecs
import heapq
import io
import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, BinaryIO

from vcd.reader import Token, TokenKind, VCDParseError, tokenize

from rohm_tools.capture.reader import Broken, sample_period_ns

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_BLOCK_BYTES = 1 << 16
_GAPS_FOR_A_GUESS = 500
_UNITS = ("s", "ms", "us", "ns", "ps", "fs", "as", "zs")
_LEVELS = {"0": 0, "1": 1, "L": 0, "H": 1, "l": 0, "h": 1}
_CHANGES = (TokenKind.CHANGE_SCALAR, TokenKind.CHANGE_VECTOR)
_NAME = re.compile(rb"(\$var\s+(?:\S+\s+){3})(.+?)(\s+\$end)")
_DECLARATION = re.compile(rb"\$(?:comment|date|scope|timescale|var|version)\s")
_HEADER_END = b"$enddefinitions"
# The code that follows a vector's value may look like a time.
_TIME = re.compile(rb"\s(?:#(\d{1,30})(?=\s+\S)|[bBrRsS]\S*\s+\S+)")
_RATE = re.compile(r"Acquisition with .* at (.*Hz)")


class VCDReader:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._size = file.seek(0, io.SEEK_END)
        # A simulator declares a wire again in each module that it passes through.
        wires: dict[tuple[str, str], None] = {}
        self._declared: set[str] = set()
        tick_ns = period_ns = None
        for token in self._tokens():
            if token.kind is TokenKind.ENDDEFINITIONS:
                break
            if token.kind is TokenKind.VAR:
                self._declared.add(token.var.id_code)
                if token.var.size == 1:
                    wires[token.var.ref_str, token.var.id_code] = None
            elif token.kind is TokenKind.TIMESCALE:
                magnitude, unit = token.timescale
                tick_ns = int(magnitude) * Fraction(1000) ** (3 - _UNITS.index(unit.value))
            elif token.kind is TokenKind.COMMENT and (rate := _RATE.search(token.comment)):
                period_ns = sample_period_ns(rate[1])
        if not tick_ns:
            raise Broken("it has no $timescale, so its times mean nothing")
        self.names = [name for name, _ in wires]
        self._codes = [code for _, code in wires]
        self._tick_ns = tick_ns
        if period_ns is None:
            period_ns = _ticks_a_sample(self._shortest_gaps()) * tick_ns
        self.sample_ns = float(max(period_ns, tick_ns))

    @property
    def share_read(self) -> float:
        return self._file.tell() / self._size

    def changes(self, channels: set[int]) -> Iterator[tuple[int, int]]:
        """A wire that is unknown or floating keeps its last level."""
        masks = dict.fromkeys(self._declared, 0)
        for channel in channels:
            masks[self._codes[channel]] |= 1 << channel
        numerator, denominator = self._tick_ns.as_integer_ratio()
        time, levels, started = 0, 0, False
        for token in self._tokens():
            if token.kind is TokenKind.CHANGE_TIME:
                if token.time_change < time:
                    line = token.span.start.line
                    raise Broken(f"line {line}: time runs backwards; is the file cut short?")
                if started and token.time_change > time:
                    yield time * numerator // denominator, levels
                time = token.time_change
            elif token.kind in _CHANGES:
                scalar = token.kind is TokenKind.CHANGE_SCALAR
                code, value = token.scalar_change if scalar else token.vector_change
                if code not in masks:
                    raise Broken(f"line {token.span.start.line}: no channel has the code {code}")
                if (level := _LEVELS.get(str(value))) is not None:
                    levels = levels | masks[code] if level else levels & ~masks[code]
                    started = True
        if not started:
            raise Broken("it holds no samples")
        yield time * numerator // denominator, levels

    def _shortest_gaps(self) -> list[int]:
        """The bus may wake late, so this skims the whole file, far quicker than parsing it."""
        text, gaps = _Tidied(self._file), list[int]()
        text.read(text.header_bytes)
        while block := text.read(_BLOCK_BYTES):
            times = map(int, filter(None, _TIME.findall(block)))
            found = {later - earlier for earlier, later in pairwise(times) if later > earlier}
            gaps = heapq.nsmallest(_GAPS_FOR_A_GUESS, found.union(gaps))
        return gaps

    def _tokens(self) -> Iterator[Token]:
        try:
            yield from tokenize(_Tidied(self._file))
        except VCDParseError as error:
            problem = ascii(str(error).partition(": ")[2])[1:-1]
            raise Broken(f"line {error.loc.line} is not valid VCD ({problem})") from None
        except ValueError as error:
            raise Broken(f"it is not valid VCD ({error})") from None


class _Tidied(io.RawIOBase):
    """The file in ASCII and with no spaces in its names, as the standard asks and not all keep."""

    def __init__(self, file: BinaryIO) -> None:
        file.seek(0)
        head = file.read(_BLOCK_BYTES)
        utf16 = head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        self._file = file
        self._decoder = codecs.getincrementaldecoder("utf-16" if utf16 else "utf-8-sig")("replace")
        header, end, body = self._through_header(head).partition(_HEADER_END)
        if not end or b"$var" not in header:
            raise Broken("this is neither a whole VCD file nor a sigrok session (.sr)")
        # sigrok-cli may print a line of its own before the dump.
        preface, dollar, header = header.partition(b"$")
        header = _NAME.sub(lambda var: var[1] + b"_".join(var[2].split()) + var[3], dollar + header)
        header = b"\n" * preface.count(b"\n") + header
        self.header_bytes = len(header)
        self._ready = io.BytesIO(header + end + body)

    def readinto(self, buffer: "WriteableBuffer") -> int:
        while not (count := self._ready.readinto(buffer)):
            if not (block := self._file.read(_BLOCK_BYTES)):
                break
            self._ready = io.BytesIO(self._ascii(block))
        return count

    def _through_header(self, head: bytes) -> bytes:
        """A file of another kind is not read on, since it may be larger than the memory."""
        text = bytearray(self._ascii(head))
        if _DECLARATION.search(text):
            while _HEADER_END not in text[-2 * _BLOCK_BYTES :] and (
                block := self._file.read(_BLOCK_BYTES)
            ):
                text += self._ascii(block)
        return bytes(text)

    def _ascii(self, data: bytes) -> bytes:
        return self._decoder.decode(data).encode("ascii", "replace")


def _ticks_a_sample(gaps: list[int]) -> Fraction:
    """The longest period of which every gap is a multiple, to within the rounding to ticks."""
    if not gaps:
        return Fraction(1)
    for samples in range(1, min(gaps[0], 1000) + 1):
        if gaps[0] % samples == 0 and all(gap % (gaps[0] // samples) == 0 for gap in gaps):
            return Fraction(gaps[0], samples)
        if gaps[0] > 8 * samples and _fits(gaps, samples):
            return Fraction(gaps[0] + 1, samples)
    return Fraction(1)


def _fits(gaps: list[int], samples: int) -> bool:
    """Whether the shortest gap can be that many samples, if each gap is up to a tick out."""
    low, high = Fraction(gaps[0] - 1, samples), Fraction(gaps[0] + 1, samples)
    for gap in gaps:
        fewest, most = -((1 - gap) // high), (gap + 1) // low
        if fewest > most:
            return False
        low, high = max(low, Fraction(gap - 1, most)), min(high, Fraction(gap + 1, fewest))
    return True
