"""BD81849: 12 gamma voltages in two banks, on I2C, which it can also load from an EEPROM."""

from collections.abc import Callable
from dataclasses import replace
from random import Random
from typing import ClassVar

from .bench import LONG_AGO, MS, US, Alarm, Bench
from .eeprom import EEPROMModel
from .i2c import I2CBus
from .i2c_target import FAST_MODE, I2CTarget, i2c_rules
from .rules import datasheet, margin
from .wire import Wire

_CHANNELS = 12
_REGISTERS = 2 * _CHANNELS
_READ, _RESERVED, _BANK_B = 0x80, 0x60, 0x10
_CODE_MASK = 0x3FF
_NAMES = [f"REGISTER{channel} {bank}" for bank in "AB" for channel in range(_CHANNELS)]
_TIMING = replace(FAST_MODE, low_ns=1200, bus_free_ns=1200, data_hold_ns=100)

# How near to ground and to VCC each output is sure to get, under its rated load.
_HEADROOM_V = [(1.2, 0.2), *[(1.2, 1.2)] * 5, (0.5, 0.5), *[(1.2, 1.2)] * 4, (0.2, 1.2)]

# A load is three bytes of addressing and 48 of data.
_LOAD_BYTES = 3 + 2 * _REGISTERS
_BUS_IDLE_NS = 10 * MS
_EN_AR_LOW_NS = 10 * US


class BD81849Model(I2CTarget):
    """`enable` is EN, `reload` is EN_AR, `auto_read` is SLAVE/AR and `slot` is A2 << 1 | A1.

    A new model has loaded nothing. `power_on()` and `brown_out()` start the first auto-read, during
    which the chip is deaf and master of the bus; `start_loaded()` skips that time.
    """

    banks: dict[str, list[int]]
    """The 12 codes, 0..1023, of bank "A" and of bank "B"."""

    RULES: ClassVar[dict[str, str]] = {
        **i2c_rules("Timing Specification"),
        "power-on wait": datasheet(
            "Power Supply Sequence", "The chip must be left alone for 100 µs after power-on."
        ),
        "reserved bits": datasheet("Register Address", "Bits 6 and 5 of the pointer must be 0."),
        "undefined register": datasheet("Register Address", "Each bank has channels 0..11 only."),
        "burst overrun": margin("A burst must end with its bank."),
        "pointer direction": datasheet(
            "Register Address", "Bit 7 of the pointer must be 1 for a read and 0 for a write."
        ),
        "traffic during auto-read": margin(
            "The whole bus must be idle for 10 ms once a load starts; the datasheet gives it 3 ms."
        ),
        "load during EEPROM write": margin("A load must not start while the EEPROM is writing."),
        "blank load": margin("A load from a blank EEPROM would drive the outputs to full scale."),
        "EN_AR low width": datasheet("About Data Refresh", "EN_AR must stay low for 10 µs."),
        "load cut short": datasheet(
            "About Data Refresh", "EN_AR must stay high until the load is over."
        ),
        "supply range": datasheet(
            "Recommended Operating Conditions", "VREFIN must be 2.1..4.5 V and VCC 10..18 V."
        ),
    }
    _POWER_ON_NS = 100 * US

    def __init__(
        self,
        bench: Bench,
        i2c: I2CBus,
        address: int = 0x74,
        *,
        sel: Wire | None = None,
        enable: Wire | None = None,
        reload: Wire | None = None,
        vrefin: float = 3.5,
        vcc: float = 15.0,
        auto_read: bool = False,
        slot: int = 0,
    ) -> None:
        if address not in (0x74, 0x75):
            raise ValueError(f"a BD81849 is at 0x74 or 0x75, not {address:#x}")
        if slot not in range(4):
            raise ValueError(f"slot must be 0..3, not {slot}")
        super().__init__(bench, "BD81849", address, _TIMING)
        self.load_ms: float = 3.06
        """How long an auto-read takes, in ms. The default is that of the slowest clock, 150 kHz."""
        self.burst_runs_on = False
        """Whether a burst goes on from bank A's last channel to bank B's first."""
        self.on_load: Callable[[int, int, bytes], None] | None = None
        """Told, as an auto-read starts, the EEPROM's address, the first word and the bytes."""
        self.eeprom_address = 0x50 | slot >> 1
        """The I2C address that an auto-read goes to."""
        self._i2c = i2c
        self._sel, self._en = sel, enable
        self._vrefin, self._vcc = vrefin, vcc
        self._auto_read = auto_read
        self._slot = slot
        self._en_ar_fell_ns = LONG_AGO
        self._load_end = Alarm(bench, lambda: self._end_load(_REGISTERS))
        self._reset()
        i2c.targets.append(self)
        if sel:
            sel.listen(lambda high: self._on_pin("SEL", high))
        if enable:
            enable.listen(lambda high: self._on_pin("EN", high))
        if reload:
            reload.listen(self._on_en_ar)

    @property
    def bank(self) -> str:
        """The bank that SEL picks, "A" or "B"."""
        return "B" if self._sel and self._sel.level else "A"

    @property
    def codes(self) -> list[int]:
        """The 12 codes, 0..1023, of the bank that SEL picks."""
        return list(self.banks[self.bank])

    @property
    def volts(self) -> list[float]:
        """The voltage of each of the 12 outputs, in V."""
        if not self.powered or self._first_load or (self._en and not self._en.level):
            return [0.0] * _CHANNELS
        return [
            min(max((code + 1) / 1024 * 4 * self._vrefin, low_v), self._vcc - high_v)
            for code, (low_v, high_v) in zip(self.codes, _HEADROOM_V, strict=True)
        ]

    def power_on(self) -> None:
        super().power_on()
        if self._first_load:
            self._start_load()

    def brown_out(self) -> None:
        super().brown_out()
        if self._first_load:
            self._start_load(announced=False)

    def start_loaded(self) -> None:
        """Be as if powered up long ago, with the first auto-read over."""
        self.brown_out()
        if self.leads_bus:
            self._end_load(_REGISTERS)

    def _reset(self) -> None:
        super()._reset()
        self.banks = {bank: [0] * _CHANNELS for bank in "AB"}
        self.unknown.clear()
        self.leads_bus = False
        self._pointer = self._high_byte = 0
        self._image = b""
        self._first_load: bool = self._auto_read and not self.powered
        self._bus_idle_until_ns = LONG_AGO
        self._load_end.cancel()

    def _scramble(self, random: Random) -> None:
        self.banks = {bank: [random.getrandbits(10) for _ in range(_CHANNELS)] for bank in "AB"}
        self._pointer = random.getrandbits(8) & (_READ | _BANK_B) | random.randrange(_CHANNELS)

    def _assume(self) -> None:
        self.banks = {bank: [0] * _CHANNELS for bank in "AB"}
        self.unknown = set(range(_REGISTERS))

    def _appearance(self) -> object:
        return self.volts, self.codes

    def _on_pin(self, pin: str, high: bool) -> None:
        self._log_pin(pin, high)
        self._update()

    def _on_en_ar(self, high: bool) -> None:
        self._log_pin("EN_AR", high)
        now_ns = self._bench.now_ns
        if not high:
            self._en_ar_fell_ns = now_ns
        if not (self.powered and self._auto_read):
            return
        if high and self._bench.too_short(now_ns - self._en_ar_fell_ns, _EN_AR_LOW_NS):
            self._violate("EN_AR low width", f"{(now_ns - self._en_ar_fell_ns) / US:g} µs")
        elif high:
            self._start_load()
            self._check_image()
        elif (end_ns := self._load_end.due_ns) is not None:
            if now_ns < self._bus_idle_until_ns and self._bench.too_early(end_ns):
                early_us = (end_ns - now_ns) / US
                self._violate("load cut short", f"EN_AR fell {early_us:g} µs too early")
            register_ns = round(2 * self.load_ms * MS / _LOAD_BYTES)
            self._end_load(_REGISTERS + (now_ns - end_ns) // register_ns)

    def _eeprom(self) -> EEPROMModel | None:
        eeproms = (target for target in self._i2c.targets if isinstance(target, EEPROMModel))
        return next((e for e in eeproms if e.answers(self.eeprom_address)), None)

    def _stored_image(self) -> bytes:
        eeprom = self._eeprom()
        if eeprom is None or eeprom.busy:
            return b""
        word = self._slot * 0x80 % len(eeprom.memory)
        return bytes(eeprom.memory[word : word + 2 * _REGISTERS])

    def _check_image(self) -> None:
        if self._image and min(self._image) == 0xFF:
            self._violate("blank load", f"slot {self._slot} is blank")

    def _start_load(self, announced: bool = True) -> None:
        """A program breaks no rule of a load that it cannot know of."""
        self._log("auto-read starts")
        if announced:
            self._bus_idle_until_ns = self._bench.now_ns + _BUS_IDLE_NS
            if (eeprom := self._eeprom()) and eeprom.busy:
                self._violate("load during EEPROM write", f"{eeprom.name} is busy")
        self._image = self._stored_image()
        if self.on_load:
            self.on_load(self.eeprom_address, self._slot * 0x80 & 0xFF, self._image)
        self.leads_bus = True
        self._load_end.set(self._bench.now_ns + round(self.load_ms * MS))

    def _end_load(self, registers: int) -> None:
        eeprom, unknown_words = self._eeprom(), set[int]()
        if eeprom and self._image:
            first = self._slot * 0x80 % len(eeprom.memory)
            unknown_words = {word - first for word in eeprom.unknown}
            # An EEPROM that was unknown has learnt from a real chip's load.
            if (image := self._stored_image()) and image != self._image:
                self._image = image
                self._check_image()
        registers = max(0, min(registers, len(self._image) // 2))
        for n in range(registers):
            self._set(n, int.from_bytes(self._image[2 * n : 2 * n + 2], "big"))
            if unknown_words & {2 * n, 2 * n + 1}:
                self.unknown.add(n)
        self._log(f"auto-read loaded {registers} registers")
        self._load_end.cancel()
        self._first_load = self.leads_bus = False
        self._update()

    def _select(self, address: int, read: bool) -> bool:
        if self._bench.too_early(self._bus_idle_until_ns):
            self._violate("traffic during auto-read", f"a transfer to {address:#x} began")
        return address == self._address and not self.leads_bus

    def _receive(self, byte: int, position: int) -> None:
        if position == 0:
            self._point(byte)
        elif self._pointer & _READ:
            self._violate("pointer direction", f"write with pointer {self._pointer:02X}")
        elif position % 2:
            self._high_byte = byte
        elif (register := self._register((position - 1) // 2)) is not None:
            self._set(register, self._high_byte << 8 | byte)
            self._log(f"{_NAMES[register]} = {self._code(register):03X}")
            self._update()

    def _code(self, register: int) -> int:
        return self.banks["AB"[register // _CHANNELS]][register % _CHANNELS]

    def _set(self, register: int, value: int) -> None:
        self.banks["AB"[register // _CHANNELS]][register % _CHANNELS] = value & _CODE_MASK
        self.unknown.discard(register)

    def _point(self, pointer: int) -> None:
        self._pointer = pointer
        if pointer & _RESERVED:
            self._violate("reserved bits", f"pointer {pointer:02X}")
        if pointer & 0x0F >= _CHANNELS:
            self._violate("undefined register", f"pointer {pointer:02X}")
        if not (2.1 <= self._vrefin <= 4.5 and 10 <= self._vcc <= 18):
            self._violate("supply range", f"VREFIN {self._vrefin} V, VCC {self._vcc} V")

    def _register(self, step: int) -> int | None:
        """The register that many steps on from the pointer: bank A's are 0..11, B's 12..23."""
        channel = (self._pointer & 0x0F) + step
        register = channel + (_CHANNELS if self._pointer & _BANK_B else 0)
        if channel < _CHANNELS or (self.burst_runs_on and step and register < _REGISTERS):
            return register
        if step:
            self._violate("burst overrun", f"value {step + 1} from pointer {self._pointer:02X}")
        return None

    def _send(self, position: int, real: int | None) -> int:
        if not self._pointer & _READ:
            # One byte with no pointer before it is only a bus scan.
            if position == (0 if self._follows_write else 1):
                self._violate("pointer direction", f"read with pointer {self._pointer:02X}")
            return 0xFF
        register = self._register(position // 2)
        if register is None:
            return 0xFF
        unknown = register in self.unknown
        if position % 2 == 0:
            self._high_byte = real or 0
            # D15 to D10 have no meaning, so a real chip may give anything there.
            meant = 0 if unknown else _CODE_MASK >> 8
            return self._code(register) >> 8 & meant | self._high_byte & ~meant
        if unknown and real is not None:
            self._set(register, self._high_byte << 8 | real)
        self._log(f"read {_NAMES[register]}: {self._code(register):03X}")
        return self._code(register) & 0xFF
