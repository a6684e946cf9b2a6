"""BD2808: 8 RGB constant-current pixels on a clock and a data line."""

from collections.abc import Callable, Iterable, MutableSet
from random import Random
from typing import ClassVar, Literal

from .bd2808_parser import FrameParser
from .bench import MS, US, Bench
from .model import Model
from .rules import datasheet, margin
from .spi import SPIBus
from .watched_set import WatchedSet
from .wire import Waveform, Wire

_STRAPS, _FLAGS, _MODE, _FIRST_DAC, _FIRST_LEVEL, _LATCH = 0x00, 0x01, 0x02, 0x03, 0x06, 0x1E
_SFTRST, _ENMD, _INCREMENT = 0x08, 0x04, 0x03
_LEDOPN, _ISETSH = 0x01, 0x04
_AFTER_LATCH = {1: _FIRST_DAC, 2: _FIRST_LEVEL}
_AFTER_RESET = -1
_OUTPUTS = [f"{colour}{pixel}" for pixel in range(8) for colour in "RGB"]
_NAMES = ["ADDRESS", "ERROR", "MODE", "DACR", "DACG", "DACB", *(f"BR{o}" for o in _OUTPUTS), "EN"]
_UNASSIGNED_BITS = [0, 0, 0xF0, 0xC0, 0xC0, 0xC0, *[0] * len(_OUTPUTS), 0xFE]
_DUTY_512THS = [*range(127), *range(128, 254, 2), *range(256, 513, 4)]

_MAX_HZ = 10_000_000
_MAX_READ_HZ = 500_000
_MAX_MA = 50
_USUAL_MA = 20
_PWM_HZ = 250


class BD2808Model(Model):
    """`enable` is OE and `fault` is XERR."""

    RULES: ClassVar[dict[str, str]] = {
        "SPI clock": datasheet("Timing Characteristics", "CLK must not be faster than 10 MHz."),
        "SPI mode": datasheet(
            "Write Protocol", "Data is taken on CLK's rising edge: use SPI mode 0."
        ),
        "read clock": margin(
            "A read must not be clocked faster than 500 kHz, as SDO may lag by 500 ns."
        ),
        "power-on wait": datasheet(
            "Power Supply Start-up", "The chip must be left alone for 100 µs after power-on."
        ),
        "reset wait": margin("The chip must be left alone for 5 ms after a soft reset."),
        "reset alone": datasheet("Register address 02h", "A soft reset ends its frame."),
        "undefined register": datasheet("Register Map", "Only registers 00..1E exist."),
        "unassigned bits": datasheet(
            "Register Map", "Bits that the register map leaves blank must be 0."
        ),
        "increment mode": datasheet("Register address 02h", "Increment mode 11 is prohibited."),
        "current limit": datasheet(
            "Absolute Maximum Ratings", "No latched current may be over 50 mA."
        ),
        "RISET range": datasheet("Application Conditions", "RISET must be 50..200 kΩ."),
        "unused output": datasheet(
            "Unused Pins", "An output that is tied to ground must stay at 0."
        ),
    }
    _POWER_ON_NS = 100 * US

    def __init__(
        self,
        bench: Bench,
        spi: SPIBus,
        straps: int = 0,
        *,
        riset_kohm: float = 56,
        enable: Wire | None = None,
        fault: Wire | None = None,
        sdo: bool = True,
        addressing: str = "table",
        unused: Iterable[int] = (),
    ) -> None:
        if not 0 <= straps <= 63:
            raise ValueError(f"straps must be 0..63, not {straps}")
        if addressing not in ("table", "prose"):
            raise ValueError(f"addressing must be 'table' or 'prose', not {addressing!r}")
        super().__init__(bench, f"BD2808 {straps}")
        self.addressing = addressing
        """Whose address byte the chip obeys: "table" (40h | straps) or "prose" (00h | straps)."""
        self.sdo_clocks_per_bit: Literal[1, 8] = 1
        """For how many clocks SDO holds each bit of an answer."""
        self.on_read: Callable[[str, int], None] | None = None
        """Told, as a read starts, the register's name and the value that SDO is to give."""
        self._spi = spi
        self._straps = straps
        self._riset_kohm = riset_kohm
        self._oe = enable
        self._xerr = fault
        self._sdo = sdo
        self._unused = frozenset(unused)
        self._open_leds = WatchedSet(self._update)
        self._iset_short = self._overheated = False
        self._judged_bus = (0.0, 0)
        self._parser = FrameParser(self._take)
        self._reset()
        spi.attach(self)
        if enable:
            enable.watch(self._update)
            enable.listen(lambda high: self._log_pin("OE", high))

    @property
    def levels(self) -> list[int]:
        """The latched level of each of the 24 outputs, 0..254: R0, G0, B0, R1 and so on."""
        return self._latched[_FIRST_LEVEL:_LATCH]

    @property
    def duties(self) -> list[float]:
        """The share of the time for which each output is lit, 0..1."""
        gate = self._gate()
        return [
            0.0 if channel in self._open_leds else gate * _DUTY_512THS[level] / 512
            for channel, level in enumerate(self.levels)
        ]

    @property
    def currents_ma(self) -> tuple[float, ...]:
        """The current of a lit red, green and blue output, in mA."""
        codes = self._latched[_FIRST_DAC:_FIRST_LEVEL]
        return tuple(2560 / self._riset_kohm * (code + 1) / 64 for code in codes)

    @property
    def immediate(self) -> bool:
        """Whether values show as they arrive (ENMD), with no latch."""
        return bool(self._registers[_MODE] & _ENMD)

    @property
    def open_leds(self) -> MutableSet[int]:
        """The outputs, 0..23, whose LED is open. It can be changed."""
        return self._open_leds

    @open_leds.setter
    def open_leds(self, channels: Iterable[int]) -> None:
        self._open_leds.replace(channels)

    @property
    def iset_short(self) -> bool:
        """Whether ISET is shorted to ground. It can be set."""
        return self._iset_short

    @iset_short.setter
    def iset_short(self, shorted: bool) -> None:
        self._iset_short = shorted
        self._update()

    @property
    def overheated(self) -> bool:
        """Whether the chip is in thermal shutdown. It can be set."""
        return self._overheated

    @overheated.setter
    def overheated(self, hot: bool) -> None:
        self._overheated = hot
        self._update()

    def spi_shift(self, bits: int, count: int) -> int:
        if not self.powered:
            return 0
        if (self._spi.frequency_hz, self._spi.mode) != self._judged_bus:
            self._check_bus()
        return self._parser.shift(bits, count)

    def _reset(self) -> None:
        self.unknown.clear()
        self._registers = [0] * (_LATCH + 1)
        self._latched = list(self._registers)
        self._register = self._flags = 0
        self._parser.sleep()

    def _scramble(self, random: Random) -> None:
        codes = max(1, min(64, int(_MAX_MA * self._riset_kohm / 40)))
        for image in (self._registers, self._latched):
            image[_FIRST_DAC:_FIRST_LEVEL] = [random.randrange(codes) for _ in "RGB"]
            for channel in set(range(len(_OUTPUTS))) - self._unused:
                image[_FIRST_LEVEL + channel] = random.randrange(0xFF)
        self._registers[_MODE] = random.choice((0, _ENMD)) | random.randrange(3)
        if self.immediate:
            self._latched = list(self._registers)
        self._register = random.randrange(_FIRST_LEVEL, _LATCH)
        # The next preamble completes half a byte with ones, so leave one only where that is unseen.
        unseen = not self.immediate and not self._unused
        position = random.randrange(4)
        if position < 3:
            self._parser.resume(position, random.randrange(8) if position == 2 and unseen else 0)
        else:
            self._parser.sleep()

    def _assume(self) -> None:
        code = max(0, min(63, int(_USUAL_MA * self._riset_kohm / 40) - 1))
        self._registers[_FIRST_DAC:_FIRST_LEVEL] = [code] * 3
        self._latched = list(self._registers)
        self.unknown = set(range(_MODE, _LATCH))

    def _appearance(self) -> object:
        duties = self.duties
        return duties, [ma for n, ma in enumerate(self.currents_ma) if any(duties[n::3])]

    def _gate(self) -> float:
        """The share of the time for which the drivers are allowed on."""
        if self._iset_short or self._overheated:
            return 0.0
        return self._oe.mean if self._oe else 1.0

    def _update(self) -> None:
        open_level = 0
        if self._open_leds and self._gate():
            open_level = max(self._latched[_FIRST_LEVEL + n] for n in self._open_leds)
        if self.powered:
            self._flags |= (_LEDOPN if open_level else 0) | (_ISETSH if self._iset_short else 0)
        if self._xerr:
            steady = self.powered and (self._iset_short or self._overheated)
            pulses = Waveform(0, _PWM_HZ, 1 - _DUTY_512THS[open_level] / 512)
            self._xerr.sink(self, pulses if open_level else None)
            self._xerr.drive(self, False if steady else None)
        super()._update()

    def _check_bus(self) -> None:
        frequency_hz, mode = self._judged_bus = self._spi.frequency_hz, self._spi.mode
        if frequency_hz > _MAX_HZ:
            self._violate("SPI clock", f"{frequency_hz:.0f} Hz")
        if mode != 0:
            self._violate("SPI mode", f"mode {mode}")

    def _take(self, byte: int, position: int) -> bool:
        if position > 1:
            return self._write(byte)
        if position == 1:
            return self._point(byte)
        if self.addressing == "table":
            called = byte < 0x40 or byte == 0x40 | self._straps
        else:
            called = byte in (0, self._straps)
        if called:
            self._check_wait()
        return called

    def _point(self, register: int) -> bool:
        self._register = register
        if register > _LATCH:
            self._violate("undefined register", f"register {register:02X}")
        elif register < _MODE:
            self._read(register)
        return _MODE <= register <= _LATCH

    def _read(self, register: int) -> None:
        if self._spi.frequency_hz > _MAX_READ_HZ:
            self._violate("read clock", f"{self._spi.frequency_hz:.0f} Hz")
        value = self._straps if register == _STRAPS else self._flags
        self._log(f"read {_NAMES[register]}: {value:02X}")
        if self.on_read:
            self.on_read(_NAMES[register], value)
        if self._sdo:
            self._parser.answer(value, self.sdo_clocks_per_bit)
        if register == _FLAGS:
            self._flags = 0
            self._update()

    def _write(self, value: int) -> bool:
        register = self._register
        if register == _AFTER_RESET:
            self._violate("reset alone", f"{value:02X} followed the reset")
            return False
        if self.trace:
            self._log(f"{_NAMES[register]} = {value:02X}")
        if value & _UNASSIGNED_BITS[register]:
            self._violate("unassigned bits", f"{_NAMES[register]} = {value:02X}")
            value &= ~_UNASSIGNED_BITS[register]
        if value and register - _FIRST_LEVEL in self._unused:
            self._violate("unused output", f"{_NAMES[register]} = {value:02X}")
        self._registers[register] = value
        self.unknown.discard(register)
        self._register += 1
        if register == _MODE:
            self._take_mode(value)
        if self._registers[_MODE] & _ENMD or (register == _LATCH and value):
            self._latch()
        if register == _LATCH:
            self._register = _AFTER_LATCH.get(self._registers[_MODE] & _INCREMENT, 0)
        return self._register != 0

    def _take_mode(self, mode: int) -> None:
        if mode & _INCREMENT == _INCREMENT:
            self._violate("increment mode", f"MODE = {mode:02X}")
        if mode & _SFTRST:
            self._registers = [0] * (_LATCH + 1)
            self._register, self._flags = _AFTER_RESET, 0
            self.unknown.clear()
            self._start_wait("reset wait", 5 * MS)
            self._latch()

    def _latch(self) -> None:
        before, self._latched = self._latched, list(self._registers)
        new_currents = before[_FIRST_DAC:_FIRST_LEVEL] != self._latched[_FIRST_DAC:_FIRST_LEVEL]
        if new_currents and max(self.currents_ma) > _MAX_MA:
            self._violate("current limit", f"{max(self.currents_ma):.1f} mA")
        if not 50 <= self._riset_kohm <= 200 and any(self.levels):
            self._violate("RISET range", f"lit with {self._riset_kohm} kΩ")
        self._update()
