"""A captured SPI bus: its bits go to the models, and the BD2808's answers are compared."""

from dataclasses import dataclass
from functools import partial

from rohm_tools.capture.findings import Findings
from rohm_tools.models import BD2808Model, Bench, SPIBus, Wire
from rohm_tools.models.bench import LONG_AGO, SECOND

# The shorter of the two chips' set-up and hold times.
_STEADY_NS = 38
_CLOCKS_A_WORD = 16
# At 8 clocks a bit, the middle of each bit.
_MIDDLES = slice(4, 64, 8)


@dataclass
class _Read:
    chip: str
    register: str
    time_ns: int
    model: int
    real_bits: str = ""


class SPIListener:
    """Both chips take data as the clock rises, whichever level it rests at."""

    def __init__(
        self, bench: Bench, bus: SPIBus, findings: Findings, sck: bool, mosi: bool
    ) -> None:
        self._bench = bench
        self._bus = bus
        self._findings = findings
        self._sck, self._mosi = sck, mosi
        self._rise_ns = self._data_ns = LONG_AGO
        self._coarse_clocks = self._doubtful_clocks = self._clocks = 0
        self._read: _Read | None = None
        self._unknown: set[tuple[str, str]] = set()
        self._straps: dict[str, int] = {}

    def compare_reads(self, chip: BD2808Model, *, straps_known: bool) -> None:
        chip.on_read = partial(self._start_read, chip.name)
        self._unknown.add((chip.name, "ERROR"))
        if not straps_known:
            self._unknown.add((chip.name, "ADDRESS"))

    def see(self, sck: bool, mosi: bool, miso: bool) -> None:
        now_ns = self._bench.now_ns
        rises = sck and not self._sck
        if mosi != self._mosi:
            self._data_ns = now_ns
        if rises or mosi != self._mosi:
            apart_ns = now_ns - (self._data_ns if rises else self._rise_ns)
            if self._bench.too_short(apart_ns, _STEADY_NS):
                self._doubtful_clocks = _CLOCKS_A_WORD
        self._sck, self._mosi = sck, mosi
        if rises:
            self._clock(now_ns - self._rise_ns, miso)
            self._rise_ns = now_ns

    def watch_ce(self, ce: Wire) -> None:
        """A word that CE cuts short breaks no rule of the BU16501's, but it is lost."""
        first_clock = self._clocks

        def see(high: bool) -> None:
            nonlocal first_clock
            clocks, first_clock = self._clocks - first_clock, self._clocks
            if not high and 0 < clocks < _CLOCKS_A_WORD:
                self._findings.skip("an SPI word that CE cut short", f"{clocks} clocks")

        ce.listen(see)

    def finish(self) -> None:
        self._judge_read()
        if self._clocks % 8:
            self._findings.note(f"an SPI byte is cut short: the bus has {self._clocks} clocks")

    def _judge_read(self) -> None:
        """Judge the read that is under way, by whichever timing of SDO fits."""
        read, self._read = self._read, None
        if read is None:
            return
        if len(read.real_bits) < 8:
            self._findings.skip(f"an answer of {read.chip}'s that was cut short", read.real_bits)
            return
        real, slow = int(read.real_bits[:8], 2), read.real_bits[_MIDDLES]
        # D7 is 0 in both registers, so a slow answer's first 8 clocks are.
        if real == 0 and len(slow) == 8 and "1" in slow:
            real = int(slow, 2)
            self._findings.note(f"{read.chip} holds each bit of an answer for 8 clocks")
        self._findings.answers += 1
        if (read.chip, read.register) in self._unknown:
            self._unknown.remove((read.chip, read.register))
            self._findings.trace(f"{read.chip}: the real {read.register} is {real:02X}")
            if read.register == "ADDRESS":
                self._straps[read.chip] = real
        elif real != read.model:
            text = f"{read.register} read {real:02X}, and the model's {read.model:02X}"
            self._findings.differ(read.chip, text, read.time_ns)

    def _clock(self, period_ns: int, miso: bool) -> None:
        slack_ns = self._bench.slack_ns
        self._clocks += 1
        self._coarse_clocks = self._coarse_clocks + 1 if period_ns <= 2 * slack_ns else 0
        if self._coarse_clocks > 1:
            self._findings.note("SCK has only 2 samples a period, so bits may have been missed")
        if self._read:
            self._read.real_bits += "01"[miso]
            if len(self._read.real_bits) == _MIDDLES.stop:
                self._judge_read()
        self._bus.frequency_hz = SECOND / (period_ns + slack_ns)
        # Data that moves as the clock rises is what a bus in mode 1 puts out.
        self._bus.mode = int(self._doubtful_clocks > 0)
        self._doubtful_clocks -= 1
        self._bus.clock_bit(self._mosi)

    def _start_read(self, chip: str, register: str, model: int) -> None:
        now_ns = self._bench.now_ns
        if self._read and self._read.time_ns == now_ns:
            # Every chip answers a read that goes to all, through one OR gate.
            self._read.model |= model
            return
        self._judge_read()
        if register == "ADDRESS":
            model = self._straps.get(chip, model)
        self._read = _Read(chip, register, now_ns, model)
