"""BU16501: a 16 x 8 LED matrix, 4 bits a dot, on I2C or SPI."""

import math
from random import Random
from typing import ClassVar

from . import bu16501_registers as reg
from .bench import LONG_AGO, MS, SECOND, Bench
from .bu16501_spi import SPI_RULES, SPIPort
from .i2c import I2CBus
from .i2c_target import FAST_MODE, I2CTarget, i2c_rules
from .rules import datasheet, margin
from .spi import SPIBus
from .wire import Waveform, Wire

_SLOWEST_OSCILLATOR = 0.96 / 1.2
_PATTERN_WRITE_NS = 2100
# The two maps share their numbers, so in `unknown` a pattern register has this added.
_PATTERN_MAP = 0x100


class BU16501Model(I2CTarget):
    """Lines past `width` and `height` are tied off as unused. On an SPIBus it needs `ce`."""

    RULES: ClassVar[dict[str, str]] = {
        **i2c_rules("Electrical Characteristics"),
        **SPI_RULES,
        "power-on wait": margin("The chip must be left alone for 10 ms after power-on."),
        "reset wait": margin("The chip must be left alone for 10 ms after RESETB rises."),
        "reset pulse": margin("RESETB must stay low for 1 ms; the chip ignores less than 5 µs."),
        "write-only": datasheet("Serial Interface, Slave address", "The chip cannot be read."),
        "unassigned address": datasheet(
            "Register List", "Only the addresses of the selected register map may be written."
        ),
        "unassigned bits": datasheet(
            "Register List", "Bits that the register map leaves blank must be 0."
        ),
        "burst overrun": datasheet(
            "Serial Interface, Writing protocol", "A pattern burst must not run past register 40."
        ),
        "no clock": datasheet(
            "Register Map, 01h-40h",
            "The pattern can be written or cleared only while a clock runs.",
        ),
        "uncleared pattern": margin("The pattern must be cleared or written before it is lit."),
        "oscillator stop": datasheet("Register Map, 01h", "START must be cleared before OSCEN."),
        "clock change": datasheet(
            "Register Map, 21h", "CLKIN and CLKOUT may change only while OSCEN is 0."
        ),
        "clock change under CLKIO": datasheet(
            "Register Map, 21h", "CLKIN and CLKOUT may change only while CLKIO has no clock."
        ),
        "clock contention": margin(
            "A chip must not put out a clock while CLKIO has one or CLKIN is set."
        ),
        "unused line": datasheet(
            "Description of operation, 11",
            "A line that is tied off must not be enabled or given a level.",
        ),
        "RISET range": datasheet(
            "Description of operation, 3",
            "RISET must be at least 47 kΩ, which gives the 42.5 mA maximum.",
        ),
    }
    _POWER_ON_NS = 10 * MS

    def __init__(
        self,
        bench: Bench,
        bus: I2CBus | SPIBus,
        address: int = 0x74,
        *,
        ce: Wire | None = None,
        reset: Wire | None = None,
        sync: Wire | None = None,
        clkio: Wire | None = None,
        riset_kohm: float = 100,
        width: int = 16,
        height: int = 8,
    ) -> None:
        super().__init__(bench, "BU16501", address, FAST_MODE)
        self.reset_level = 8
        """Each dot's level after the next reset. The datasheet gives both 8 and 0."""
        self.deaf_after_reset_ms: float = 0
        """For how long after RESETB rises the chip loses what is written, in ms."""
        self.pauses_on_i2c = False
        """Whether a value that comes within a pattern write's pause is lost on I2C."""
        self.follower_needs_oscillator = False
        """Whether a clock on CLKIO counts only while the chip's own oscillator is on."""
        self.tears = True
        """Whether pattern writes show as they arrive. If not, they wait for the control map."""
        self._unseen_clock_hz = 0
        self._deaf_until_ns = LONG_AGO
        self._resetb, self._sync, self._clkio = reset, sync, clkio
        self._riset_kohm = riset_kohm
        self._width = width
        self._masks = [reg.dot_mask(register, width, height) for register in reg.PATTERN]
        self._resetb_fell_ns = LONG_AGO
        self._clock_out: Waveform | None = None
        self._port: SPIPort | None = None
        # A program cannot know what a loss of power took, so it is excused until it sets that.
        self._map_lost = self._clock_lost = False
        if isinstance(bus, I2CBus):
            if address not in (0x74, 0x75):
                raise ValueError(f"a BU16501 is at 0x74 or 0x75, not {address:#x}")
            bus.targets.append(self)
        elif ce is None:
            raise ValueError("a BU16501 on SPI needs a wire for ce")
        else:
            self.name = "BU16501 SPI"
            self._port = SPIPort(bench, bus, ce, self._write_pair, self._violate)
        self._reset()
        self._update()
        if reset:
            reset.listen(self._on_resetb)
        if sync:
            sync.listen(lambda high: self._log_pin("SYNC", high))
        for wire in filter(None, (sync, clkio)):
            wire.watch(self._update)

    @property
    def pattern(self) -> list[list[int]]:
        """The stored level of each dot, 0..15, as [y][x], lit or not."""
        return _rows(self._pattern)

    @property
    def levels(self) -> list[list[int]]:
        """The level that each dot shows, 0..15, as [y][x]."""
        lines, rows = self._lit_lines(), _rows(self._held or self._pattern)
        return [[level * (lines >> x & 1) for x, level in enumerate(row)] for row in rows]

    @property
    def duty(self) -> float:
        """The whole matrix's PWM duty, 0..1."""
        return self._control[reg.PWMSET] / 63 if self._control[reg.PWM] else 1.0

    @property
    def average_ma(self) -> list[list[float]]:
        """Each dot's average current, in mA, as [y][x]."""
        step_ma = 2000 / self._riset_kohm / 15 * self.duty * self._sync_share() / 8
        return [[level * step_ma for level in row] for row in self.levels]

    @property
    def oscillating(self) -> bool:
        """Whether the chip's own oscillator is on."""
        return bool(self._control[reg.OSC])

    @property
    def clock_hz(self) -> float:
        """The clock that the matrix runs on, in Hz, or 0. An external one is not divided."""
        if self._control[reg.CLOCK] & reg.CLKIN:
            idle = self.follower_needs_oscillator and not self.oscillating
            return 0 if idle else self._clock_in_hz() or self._unseen_clock_hz
        return reg.CLOCKS_HZ[self._control[reg.CLOCK] >> 6] if self.oscillating else 0

    @property
    def in_pattern_map(self) -> bool:
        """Whether writes go to the pattern, and not to the control registers."""
        return bool(self._control[reg.MAP])

    def power_off(self) -> None:
        self._map_lost = self._clock_lost = True
        if self._port:
            self._port.abandon()
        super().power_off()

    def _reset(self) -> None:
        super()._reset()
        self.unknown.clear()
        self._control = dict.fromkeys(reg.CONTROL, 0)
        self._pattern = [self.reset_level * 0x11] * len(reg.PATTERN)
        self._uncleared = set(reg.PATTERN if self.reset_level else ())
        self._held: list[int] | None = None
        self._register = 0

    def _scramble(self, random: Random) -> None:
        control = self._control
        for register in (reg.OSC, reg.PWMSET, reg.CLOCK, reg.PWM, reg.START, reg.MAP):
            control[register] = random.getrandbits(8) & reg.CONTROL[register][1]
        # On a shared CLKIO the roles are not one chip's to pick.
        role = 0 if self._clkio else random.choice((0, 0, reg.CLKIN, reg.CLKOUT))
        control[reg.CLOCK] = control[reg.CLOCK] & ~(reg.CLKIN | reg.CLKOUT) | role
        control[reg.START] &= self.oscillating
        control[reg.LINES_HIGH], control[reg.LINES_LOW] = divmod(
            random.getrandbits(self._width), 256
        )
        self._pattern = [random.getrandbits(8) & mask for mask in self._masks]
        self._uncleared = set()

    def _assume(self) -> None:
        self._control[reg.OSC] = reg.CONTROL[reg.OSC][1]
        self._control[reg.START], self._control[reg.PWMSET] = 1, 63
        lines = divmod((1 << self._width) - 1, 256)
        self._control[reg.LINES_HIGH], self._control[reg.LINES_LOW] = lines
        self._pattern, self._uncleared = [0] * len(reg.PATTERN), set()
        self._unseen_clock_hz = reg.CLOCKS_HZ[0]
        self.unknown = set(reg.CONTROL) - {reg.RESET, reg.CLEAR}
        self.unknown.update(_PATTERN_MAP + r for r in reg.PATTERN if self._masks[r - 1])

    def _appearance(self) -> object:
        """As good as `average_ma`, and far quicker: this runs for each byte of a picture."""
        lines, pairs = self._lit_lines(), self._held or self._pattern
        if lines != 0xFFFF:
            pairs = [pair * (lines >> n // 4 & 1) for n, pair in enumerate(pairs)] if lines else []
        return (bytes(pairs), self.duty * self._sync_share()) if any(pairs) else None

    def _clock_in_hz(self) -> float:
        waveform = self._clkio.waveform if self._clkio else None
        if waveform and waveform.pulses and waveform is not self._clock_out:
            return waveform.frequency_hz
        return 0

    def _sync_share(self) -> float:
        if not self._control[reg.CLOCK] & reg.SYNCON:
            return 1.0
        high = self._sync.mean if self._sync else 0.0
        return high if self._control[reg.CLOCK] & reg.SYNCACT else 1 - high

    def _lit_lines(self) -> int:
        if self._control[reg.START] and self.clock_hz and self.duty and self._sync_share():
            return self._control[reg.LINES_HIGH] << 8 | self._control[reg.LINES_LOW]
        return 0

    def _update(self) -> None:
        if self._port:
            self._port.awake = self._awake()
        if self._clock_lost and self.clock_hz:
            self._clock_lost = False
        if self._clkio:
            self._drive_clock(self._clkio)
        if self._uncleared and (lines := self._lit_lines()):
            stale = [r for r in self._uncleared if lines >> reg.dots(r)[0] & 1]
            if stale:
                self._uncleared = set()
                self._violate("uncleared pattern", f"register {min(stale):02X} was lit unset")
        super()._update()

    def _drive_clock(self, clkio: Wire) -> None:
        role = self._control[reg.CLOCK] & (reg.CLKIN | reg.CLKOUT)
        frequency_hz = self.clock_hz if role == reg.CLKOUT else 0
        if frequency_hz == (self._clock_out.frequency_hz if self._clock_out else 0):
            return
        if frequency_hz and self._clock_in_hz():
            self._violate("clock contention", "CLKIO already carries a clock")
        self._clock_out = Waveform(self._bench.now_ns, frequency_hz, 0.5) if frequency_hz else None
        clkio.carry(self._clock_out)

    def _awake(self) -> bool:
        return self.powered and (self._resetb is None or self._resetb.level)

    def _on_resetb(self, high: bool) -> None:
        self._log_pin("RESETB", high)
        low_ns = self._bench.now_ns - self._resetb_fell_ns
        if not high:
            self._resetb_fell_ns = self._bench.now_ns
        elif self._bench.too_short(low_ns, MS) and self.powered:
            self._violate("reset pulse", f"low for {low_ns / MS:g} ms")
        self._reset()
        self._start_wait("reset wait", 10 * MS)
        self._deaf_until_ns = self._bench.now_ns + round(self.deaf_after_reset_ms * MS)
        self._update()

    def _select(self, address: int, read: bool) -> bool:
        if address == self._address and read and self._follows_write:
            self._violate("write-only", f"read of register {self._register:02X}")
        return address == self._address and not read

    def _receive(self, byte: int, position: int) -> None:
        if position == 0:
            self._register = byte
        elif position > 1 and self.in_pattern_map and self._register == reg.PATTERN.stop:
            self._violate("burst overrun", f"{byte:02X} came after register 40")
        else:
            self._register += 1
            if self._write(self._register - 1, byte) and self.pauses_on_i2c:
                self._deaf_until_ns = self._bench.now_ns + self._pause_ns(self._register - 1)

    def _write_pair(self, register: int, value: int) -> int:
        self._check_wait()
        self._write(register, value)
        return self._pause_ns(register)

    def _pause_ns(self, register: int) -> int:
        """How long the chip needs after a write to this register."""
        if not (self.in_pattern_map and register in reg.PATTERN and self.clock_hz):
            return 0
        external = self._control[reg.CLOCK] & reg.CLKIN
        slowest_hz = self.clock_hz * (1 if external else _SLOWEST_OSCILLATOR)
        return max(_PATTERN_WRITE_NS, math.ceil(2 * SECOND / slowest_hz))

    def _write(self, register: int, value: int) -> bool:
        """Return whether the chip heard it."""
        if self._bench.now_ns < self._deaf_until_ns:
            return False
        if reg.MAP in self.unknown and register != reg.MAP:
            if register in reg.CONTROL and register in reg.PATTERN:
                self._log(f"register {register:02X} = {value:02X}, in a map that is not known")
                return False
            self._control[reg.MAP] = int(register in reg.PATTERN)
            self.unknown.remove(reg.MAP)
        if register == reg.MAP:
            self._map_lost = False
        if self.in_pattern_map and register in reg.PATTERN:
            self._write_dots(register, value)
        elif register == reg.MAP or (register in reg.CONTROL and not self.in_pattern_map):
            self._write_control(register, value)
            self._update()
        else:
            which = "pattern" if self.in_pattern_map else "control"
            self._refuse("unassigned address", f"{register:02X} in the {which} map")
        return True

    def _refuse(self, rule: str, detail: str) -> None:
        if not self._map_lost:
            self._violate(rule, detail)

    def _has_clock(self, action: str) -> bool:
        if not self.clock_hz and not self._clock_lost and reg.CLOCK not in self.unknown:
            self._violate("no clock", action)
        return bool(self.clock_hz)

    def _write_dots(self, register: int, value: int) -> None:
        if self.trace:
            x, y = reg.dots(register)
            self._log(f"ILED{x:X}{y + 1}SET/ILED{x:X}{y}SET = {value:02X}")
        if value & ~self._masks[register - 1]:
            self._violate("unused line", f"pattern register {register:02X} = {value:02X}")
        if self._has_clock("a pattern write"):
            self._uncleared.discard(register)
            self.unknown.discard(_PATTERN_MAP + register)
            if value != self._pattern[register - 1]:
                self._pattern[register - 1] = value
                self._update()

    def _write_control(self, register: int, value: int) -> None:
        name, assigned = reg.CONTROL[register]
        self._log(f"{name} = {value:02X}")
        if value & ~assigned:
            self._refuse("unassigned bits", f"{name} = {value:02X}")
        value &= assigned
        if register == reg.RESET:
            if value:
                self._reset()
        elif register == reg.CLEAR:
            if value and self._has_clock("CLRA"):
                self._pattern = [0] * len(reg.PATTERN)
                self.unknown.intersection_update(reg.CONTROL)
                self._uncleared = set()
        else:
            self._check_control(register, value)
            if register == reg.MAP and not self.tears:
                self._held = (self._held or list(self._pattern)) if value else None
            self._control[register] = value
            self.unknown.discard(register)

    def _check_control(self, register: int, value: int) -> None:
        if register == reg.OSC:
            lighting = self._control[reg.START] and reg.START not in self.unknown
            if self.oscillating and not value and lighting:
                self._refuse("oscillator stop", "OSCEN was cleared while lighting")
        elif register in (reg.LINES_LOW, reg.LINES_HIGH):
            lines = value << 8 * (register - reg.LINES_LOW)
            if lines >> self._width:
                self._refuse("unused line", f"LED{lines.bit_length()} was enabled")
        elif register == reg.START:
            if value and self._riset_kohm < 47:
                self._refuse("RISET range", f"lit with {self._riset_kohm} kΩ")
        elif register == reg.CLOCK and (value ^ self._control[register]) & (reg.CLKIN | reg.CLKOUT):
            changes = reg.CLOCK not in self.unknown
            if changes and self.oscillating and reg.OSC not in self.unknown:
                self._refuse("clock change", f"CLK = {value:02X}")
            elif changes and self._clock_in_hz() and not self._clock_lost:
                self._refuse("clock change under CLKIO", f"CLK = {value:02X}")
            if value & reg.CLKIN and value & reg.CLKOUT:
                self._refuse("clock contention", f"CLK = {value:02X}")


def _rows(pairs: list[int]) -> list[list[int]]:
    return [[pair >> y % 2 * 4 & 0xF for pair in pairs[y // 2 :: 4]] for y in range(8)]
