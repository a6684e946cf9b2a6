"""BU16501: a 16 x 8 LED matrix with 16 levels a dot, on I2C or SPI. It cannot be read.

Its two register maps share addresses. After any failure the map is unknown, so the next
transfer selects one, and all is sent again.
"""

from struct import pack_into

from micropython import const

from rohm.checks import choice, integer
from rohm.dimmable import Dimmable
from rohm.hal.clock import sleep_us
from rohm.surface import Surface

try:
    from rohm.pattern_viper import pack, take_run
except Exception:  # each runtime has its own way of refusing viper
    from rohm.pattern import pack, take_run

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_OSC = const(0x01)
_OSCEN = const(0x08)
_LINES_1_8 = const(0x11)
_LINES_9_16 = const(0x12)
_PWMSET = const(0x20)
_CLOCK = const(0x21)
_PWM = const(0x2D)
_PWMEN = const(0x04)
_START = const(0x30)
_CLRA = const(0x31)
_MAP = const(0x7F)
_CONTROL_MAP = const(0)
_PATTERN_MAP = const(1)

_CLKIN = const(0x01)
_CLOCK_DIVIDED = const(0xC0)
_FULL_DUTY = const(63)
_PATTERN_REGISTERS = const(64)
_POWER_ON_US = const(10_000)


class _BU16501(Surface, Dimmable):
    _STEPS = _FULL_DUTY
    _synced: bool  # whether the chip is known to be in its control map and to hold `_sent`
    _reset: "Any" = None

    def __init__(
        self,
        port: "Any",
        *,
        width: int = 16,
        height: int = 8,
        reset: "Any" = None,
        clock: str = "internal",
        divider: int = 1,
        sync: "str | None" = None,
    ) -> None:
        super().__init__(integer("width", width, 1, 16), integer("height", height, 1, 8))
        self._port = port
        self.name = port.name
        self._clock = (
            choice("divider", divider, (1, 4, 8, 32)) << 6
            | (0x00, 0x04, 0x0C)[choice("sync", sync, (None, "low", "high"))]
            | choice("clock", clock, ("internal", "in", "out"))
        )
        self._step = _FULL_DUTY
        self._brightness = None
        self._enabled = True
        self._standby = False
        self._packed = bytearray(self._dots)
        self._pattern = bytearray(_PATTERN_REGISTERS)  # as last shown
        self._sent = bytearray(_PATTERN_REGISTERS)
        if reset is not None:
            from rohm.hal.pin import Pin

            self._reset = Pin("reset", reset)
            self._reset.write(1)
        sleep_us(_POWER_ON_US)
        self._begin()

    @property
    def enabled(self) -> bool:
        """Whether the picture is lit. It is kept, and can be changed, either way."""
        return self._enabled

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self.check_open()
        self._enabled = bool(choice("enabled", enabled))
        if enabled:  # a chip that lost power must have its picture before it starts
            self._restore()
        else:
            self._control(_START, 0)

    @property
    def standby(self) -> bool:
        """Dark with the oscillator stopped. What is shown meanwhile appears on waking."""
        return self._standby

    @standby.setter
    def standby(self, standby: bool) -> None:
        self.check_open()
        self._standby = bool(choice("standby", standby))
        self._restore()

    def show(self) -> None:
        """Send the registers that changed."""
        self.check_open()
        if self._dots != self._packed:
            pack(self._dots, self._pattern, self.width, self.height)
            pack_into(self._format, self._packed, 0, self._dots)
        if not self._synced:
            self._restore()
        elif self._pattern != self._sent and not self._standby:
            self._synced = False
            self._send_pattern()
            self._synced = True

    def refresh(self) -> None:
        """Send the whole picture and the settings."""
        self._synced = False
        self.show()

    def poll(self) -> "tuple[str, ...]":
        """Send again what was last shown. The chip has no way to report a fault."""
        self.check_open()
        self._restore()
        return ()

    def clear(self) -> None:
        """Blank the picture at once, with one register write."""
        self._blank()
        if not self._standby:
            self._control(_CLRA, 1)

    def reset(self, *, hard: bool = False) -> None:
        """Reset the chip, by RESETB if `hard`. It ends dark, with its settings."""
        from rohm.bu16501_reset import reset

        reset(self, hard)

    def _blank(self) -> None:
        self.fill(0)
        pack_into(self._format, self._packed, 0, b"")
        pack_into("64s", self._pattern, 0, b"")
        pack_into("64s", self._sent, 0, b"")

    def _dim(self, step: int, brightness: "float | None") -> None:
        self.check_open()
        changed = step != self._step
        self._step = step
        self._brightness = brightness
        if changed or not self._synced:
            self._control(_PWMSET, step)

    def _begin(self) -> None:
        self._synced = False
        self._stop()
        self._write(_CLOCK, self._clock)
        # The chip that gives the clock must start after those that take it, and the pattern
        # cannot be written until it has.
        if not self._clock & _CLKIN:
            self._restore()

    def _stop(self) -> None:
        self._write(_MAP, _CONTROL_MAP)
        self._write(_START, 0)
        self._write(_OSC, 0)

    def _restore(self) -> None:
        """Changes nothing on a chip that is right, and is in the order that a reset one needs."""
        self._synced = False
        if self._standby:
            self._stop()
        else:
            lines = (1 << self.width) - 1
            self._write(_MAP, _CONTROL_MAP)
            self._write(_CLOCK, self._clock)
            self._write(_OSC, _OSCEN)
            self._write(_LINES_1_8, lines & 0xFF)
            self._write(_LINES_9_16, lines >> 8)
            self._write(_PWMSET, self._step)
            self._write(_PWM, _PWMEN)
            for register in range(_PATTERN_REGISTERS):
                self._sent[register] = self._pattern[register] ^ 0xFF
            self._send_pattern()
            self._write(_START, self._enabled)
        self._synced = True

    def _control(self, register: int, value: int) -> None:
        if self._synced:
            self._synced = False
            self._write(register, value)
            self._synced = True
        else:
            self._restore()

    def _send_pattern(self) -> None:
        self._write(_MAP, _PATTERN_MAP)
        pattern, sent = self._pattern, self._sent
        out = self._port.buffer
        start = 0
        while pattern != sent:
            length = take_run(pattern, sent, out, start, len(out) - 1)
            start = out[0] + length
            out[0] += 1  # the pattern begins at register 01h
            self._port.write(1 + length)
        self._write(_MAP, _CONTROL_MAP)

    def _write(self, register: int, value: int) -> None:
        port = self._port
        port.buffer[0] = register
        port.buffer[1] = value
        port.write(2)

    def _state(self) -> str:
        state = "standby" if self._standby else "on" if self._enabled else "off"
        return "%dx%d, %s" % (self.width, self.height, state)

    def _park(self) -> None:
        self.standby = True


class BU16501_I2C(_BU16501):
    """IFMODE low. CE low gives address 0x74, CE high 0x75."""

    def __init__(self, i2c: "Any", address: int = 0x74, **options: "Any") -> None:
        from rohm.hal.i2c import I2CPort, check_address

        check_address(address, 0x74, 0x75)
        super().__init__(I2CPort(i2c, "BU16501", address, 1 + _PATTERN_REGISTERS), **options)


class BU16501_SPI(_BU16501):
    """IFMODE high. One register goes with each pulse of CE, which is active high."""

    def __init__(self, spi: "Any", ce: "Any", *, bus_hz: int = 4_000_000, **options: "Any") -> None:
        from rohm.hal.spi import SelectedSPIPort

        integer("bus_hz", bus_hz, 1, 13_000_000)
        super().__init__(SelectedSPIPort(spi, ce, "BU16501", bus_hz, False, 70), **options)
        # A pattern write takes 2.1 us, or two periods of a slower clock, to be stored.
        if not self._clock & (_CLOCK_DIVIDED | _CLKIN):
            self._port.rest_us = 3
