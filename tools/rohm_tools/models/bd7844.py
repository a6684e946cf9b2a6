"""BD7844: 16 open-drain PWM outputs on I2C."""

from collections.abc import Iterable
from random import Random
from typing import ClassVar

from .bench import LONG_AGO, US, Bench
from .i2c import I2CBus
from .i2c_target import I2CTarget, I2CTiming, i2c_rules
from .rules import datasheet, margin
from .wire import Wire

_CHANNELS = 16
_ALL_CALL_ADDRESS = 0x58
_RESET_ADDRESS = 0x5B
_RESET_KEY = (0xA5, 0x5A)

_MODE1 = 0x1A
_LIMITRESET = 0x80
_PROTECT0 = 0x40
_PWMSLOW = 0x10
_PROTECT1 = 0x02
_ALLCALL = 0x01
_RESERVED = 0x2C

_WAIT_NS = 100 * US
_RESET_PULSE_NS = 10
_TWO_WAY = I2CTiming(1_000_000, 500, 260, 260, 500, 50)
_INPUT_ONLY = I2CTiming(2_000_000, 230, 250, 260, 500, 50)


class BD7844Model(I2CTarget):
    """`acknowledge=False` is I2CSEL low; `unused` lists the outputs that are tied to ground."""

    RULES: ClassVar[dict[str, str]] = {
        **i2c_rules("Logic signal timing specification"),
        "power-on wait": datasheet(
            "Logic signal timing specification, note 1",
            "The whole bus must stay free for 100 µs after power-on.",
        ),
        "reset wait": margin("The chip must be left alone for 100 µs after a reset."),
        "reset pulse": datasheet(
            "Logic signal timing specification", "RESETB must stay low for 10 ns."
        ),
        "reset in transfer": datasheet(
            "Logic signal timing specification, note 4",
            "RESETB must not fall while a transfer to the chip is going on.",
        ),
        "reset key": datasheet("3-2. Software reset", "The reset address takes exactly A5 5A."),
        "increment option": datasheet("Table 3", "Only increment options 000 and 001 are allowed."),
        "undefined register": datasheet("Table 2", "Only registers 00..0F and 1A exist."),
        "burst overrun": datasheet("Table 3", "A burst must not run past PWM15."),
        "MODE1 alone": datasheet(
            "2-2. Mode1 registers data",
            "MODE1 is written with no increment option, one value to a transfer.",
        ),
        "MODE1 bits": datasheet(
            "Table 4", "In MODE1, bits 6, 5, 3 and 2 must be 0 and bit 1 must be 1."
        ),
        "unused output": datasheet(
            "Pin Descriptions", "An output that is tied to ground must stay at 0."
        ),
        "all-call read": datasheet(
            "1-2. Slave address for all call",
            "Registers must not be read through a shared address.",
        ),
        "burst read": margin("Registers are read one to a transfer."),
        "read with I2CSEL low": datasheet(
            "4. I2CSEL function", "With I2CSEL low the chip cannot be read."
        ),
    }
    BROADCAST_ADDRESSES = (_ALL_CALL_ADDRESS, _RESET_ADDRESS)

    def __init__(
        self,
        bench: Bench,
        i2c: I2CBus,
        address: int = 0x50,
        *,
        reset: Wire | None = None,
        acknowledge: bool = True,
        unused: Iterable[int] = (),
    ) -> None:
        if address >> 4 != 5 or address in self.BROADCAST_ADDRESSES:
            raise ValueError(f"a BD7844 is at 0x50..0x5F but not 0x58 or 0x5B, not {address:#x}")
        super().__init__(bench, "BD7844", address, _TWO_WAY if acknowledge else _INPUT_ONLY)
        self.acknowledges = acknowledge
        self.reads_after = {"repeated start", "stop"}
        """What may come between a register's number and its read. After any other, it reads FF."""
        self._unused = frozenset(unused)
        self._resetb = reset
        self._resetb_fell_ns = LONG_AGO
        self._bus_free_until_ns = LONG_AGO
        self._reset_in_transfer = False
        self._called_as = address
        self._received: list[int] = []
        self._reset()
        i2c.targets.append(self)
        if reset:
            reset.bias(True)
            reset.listen(self._on_resetb)

    @property
    def levels(self) -> list[int]:
        """The level of each of the 16 outputs, 0..255."""
        return list(self._levels)

    @property
    def duties(self) -> list[float]:
        """The share of the time for which each output is lit, 0..1."""
        return [1.0 if level == 0xFF else level / 256 for level in self._levels]

    @property
    def pwm_hz(self) -> int:
        """The outputs' PWM frequency, in Hz."""
        return 2_000 if self._mode & _PWMSLOW else 60_000

    @property
    def all_call(self) -> bool:
        """Whether the chip obeys the all-call address."""
        return bool(self._mode & _ALLCALL)

    def power_on(self) -> None:
        super().power_on()
        self._bus_free_until_ns = self._bench.now_ns + _WAIT_NS

    def i2c_write(self, byte: int) -> bool:
        if self._reset_in_transfer:
            self._reset_in_transfer = False
            self._violate("reset in transfer", "the transfer went on after RESETB fell")
        return super().i2c_write(byte)

    def _reset(self) -> None:
        super()._reset()
        self.unknown.clear()
        self._levels = [0] * _CHANNELS
        self._mode = _PROTECT1 | _ALLCALL
        self._register = self._option = 0
        self._bus_free_until_ns = LONG_AGO

    def _scramble(self, random: Random) -> None:
        self._levels = [0 if n in self._unused else random.randrange(256) for n in range(_CHANNELS)]
        self._mode = _PROTECT1 | random.getrandbits(8) & (_PWMSLOW | _ALLCALL)
        self._register = random.randrange(_CHANNELS)

    def _assume(self) -> None:
        self.unknown = {*range(_CHANNELS), _MODE1}

    def _appearance(self) -> object:
        return self.levels, self.pwm_hz

    def _awake(self) -> bool:
        return self.powered and (self._resetb is None or self._resetb.level)

    def _on_resetb(self, high: bool) -> None:
        self._log_pin("RESETB", high)
        if not self.powered:
            return
        if not high:
            self._resetb_fell_ns = self._bench.now_ns
            self._reset_in_transfer = self._selected
        elif self._bench.too_short(
            low_ns := self._bench.now_ns - self._resetb_fell_ns, _RESET_PULSE_NS
        ):
            self._violate("reset pulse", f"low for {low_ns} ns")
        self._restart()

    def _restart(self) -> None:
        self._reset()
        self._start_wait("reset wait", _WAIT_NS)
        self._update()

    def _select(self, address: int, read: bool) -> bool:
        if self._bench.too_early(self._bus_free_until_ns):
            self._bus_free_until_ns = LONG_AGO
            self._violate("power-on wait", f"a transfer to {address:#x} began")
        self._reset_in_transfer = False
        self._called_as = address
        self._received = []
        shared = address == _RESET_ADDRESS or (address == _ALL_CALL_ADDRESS and self.all_call)
        if read and self._follows_write:
            if shared:
                self._violate("all-call read", f"read from {address:#x}")
            elif address == self._address and not self.acknowledges:
                self._violate("read with I2CSEL low", f"read of register {self._register:02X}")
        return shared or address == self._address

    def _receive(self, byte: int, position: int) -> None:
        self._received.append(byte)
        if self._called_as == _RESET_ADDRESS:
            if _RESET_KEY[position : position + 1] != (byte,):
                self._violate("reset key", f"byte {position + 1} was {byte:02X}")
        elif position == 0:
            self._take_control(byte)
        elif self._received[0] == _MODE1:
            self._check_mode(byte, position)
        elif self._option <= 1 and self._received[0] & 0x1F < _CHANNELS:
            self._take_level(byte)

    def _take_control(self, byte: int) -> None:
        self._option, self._register = byte >> 5, byte & 0x1F
        if self._option > 1:
            self._violate("increment option", f"control byte {byte:02X}")
        elif self._register == _MODE1 and self._option:
            self._violate("MODE1 alone", f"control byte {byte:02X}")
        elif self._register >= _CHANNELS and self._register != _MODE1:
            self._violate("undefined register", f"register {self._register:02X}")

    def _check_mode(self, byte: int, position: int) -> None:
        if position > 1:
            self._violate("MODE1 alone", f"{byte:02X} followed the value")
        elif byte & (_RESERVED | _PROTECT0 | _PROTECT1) != _PROTECT1:
            self._violate("MODE1 bits", f"value {byte:02X}")

    def _take_level(self, level: int) -> None:
        channel = self._register
        if channel >= _CHANNELS:
            self._violate("burst overrun", f"{level:02X} came after PWM15")
            return
        if level and channel in self._unused:
            self._violate("unused output", f"OUT{channel} set to {level}")
        if self.trace:
            self._log(f"PWM{channel} = {level:02X}")
        self._levels[channel] = level
        self.unknown.discard(channel)
        self._register += self._option
        self._update()

    def _send(self, position: int, real: int | None) -> int:
        if position == 1:
            self._violate("burst read", "a second byte was read")
        if ("repeated start" if self._follows_write else "stop") not in self.reads_after:
            return 0xFF
        if real is not None and position == 0 and self._register in self.unknown:
            self._learn(real)
        if self._register >= _CHANNELS:
            name, value = "MODE1", self._mode
        else:
            name, value = f"PWM{self._register}", self._levels[self._register]
        self._log(f"read {name}: {value:02X}")
        return value

    def _learn(self, value: int) -> None:
        self.unknown.remove(self._register)
        if self._register == _MODE1:
            self._mode = value
        else:
            self._levels[self._register] = value

    def _finish(self) -> None:
        """MODE1 and the resets take effect only at the STOP."""
        if len(self._received) != 2:
            return
        first, value = self._received
        if self._called_as == _RESET_ADDRESS:
            if (first, value) == _RESET_KEY:
                self._log("software reset")
                self._restart()
        elif first == _MODE1 and value & (_PROTECT0 | _PROTECT1) == _PROTECT1:
            self._log(f"MODE1 = {value:02X}")
            self._mode = value
            self.unknown.discard(_MODE1)
            if value & _LIMITRESET:
                self._restart()
            self._update()
