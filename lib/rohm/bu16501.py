"""BU16501: a 16 x 8 LED matrix with 16 levels a dot, on I2C or SPI. It cannot be read.

This follows ROHM's BU16501KS2 datasheet, revision 003 of 14 March 2016.

The chip's two register maps share their addresses. After any failure the map is unknown, so the
next update selects one and sends everything again.
"""

from struct import pack_into

from micropython import const

from rohm.checks import choice, integer
from rohm.hal.bus import turns
from rohm.hal.clock import sleep_us
from rohm.loops import WHOLE
from rohm.surface import Surface

try:
    from rohm.loops.pattern_viper import pack, take_run
except Exception:
    from rohm.loops.pattern import pack, take_run

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Literal

    from rohm.hal.i2c import I2CPort
    from rohm.hal.pin import Pin
    from rohm.hal.protocols import DigitalPin, I2CBus, SPIBus
    from rohm.hal.selected_spi import SelectedSPIPort

    Clock = Literal["internal", "in", "out"]
    Sync = Literal["low", "high"] | None

# "Register List", "Control register"; each is described under its address in "Register Map".
_REG_RESET = const(0x00)  # SFTRST
_REG_OSC = const(0x01)  # OSCEN, which must outlast START
_REG_LINES_1_8 = const(0x11)  # LED1ON to LED8ON
_REG_LINES_9_16 = const(0x12)  # LED9ON to LED16ON
_REG_DUTY = const(0x20)  # PWMSET, in 63rds
_REG_CLOCK = const(0x21)  # CLKSEL, SYNCACT, SYNCON, CLKOUT and CLKIN
_REG_PWM = const(0x2D)  # PWMEN, without which the duty does nothing
_REG_START = const(0x30)  # START
_REG_CLEAR = const(0x31)  # CLRA
_REG_MAP = const(0x7F)  # RMCG, in both maps
# "Register List", "Pattern register": two dots in each, written only while a clock runs.
_REG_PATTERN = const(0x01)
_PATTERN_SIZE = const(64)

_OSCEN = const(0x08)
_PWMEN = const(0x04)
_CONTROL_MAP = const(0)
_PATTERN_MAP = const(1)

# "Description of operation", 4 and 5, ask only for sufficient waits.
_RESET_LOW_US = const(1000)
_WAKE_US = const(10_000)
# "Electrical Characteristics", "Write interval": 2.1 us, or two periods of a slower clock.
_STORE_US = const(3)
_SLOW_STORE_US = const(70)


class BU16501(Surface):
    """What `BU16501_I2C` and `BU16501_SPI` share. Build one of those.

    `x` counts the LED lines and `y` the SW lines, from the top left. It starts dark, whatever
    state the chip was in. `brightness` has 63 steps, and only 0 is dark.

    width, height: the size in dots, up to 16 x 8. A smaller panel is on the lowest lines, and the
        others are never lit.
    brightness: from 0 to 1.
    auto_write: whether every drawing call shows the picture. If not, drawing waits for `show()`.
    reset: the RESETB pin, if it is wired.
    clock: "internal"; "out" for a clock leader, which puts its clock on CLKIO; or "in" for a
        follower, which takes it from there. Build the followers first.
    divider: 1, 4, 8 or 32. The chip's clock is 1.2 MHz divided by this.
    sync: "low" or "high" to be lit only while the SYNC pin is at that level.

    Raises ValueError for a wrong argument, and BusError if the chip is silent.
    """

    def __init__(
        self,
        port: "I2CPort | SelectedSPIPort",
        width: int,
        height: int,
        brightness: float,
        auto_write: bool,
        reset: "DigitalPin | None",
        clock: "Clock",
        divider: int,
        sync: "Sync",
    ) -> None:
        width, height = integer("width", width, 1, 16), integer("height", height, 1, 8)
        Surface.__init__(self, port.name, port.turn, width, height, brightness, auto_write)
        self._clock_bits = (
            (choice("divider", divider, (1, 4, 8, 32)) << 6)
            | (0x00, 0x04, 0x0C)[choice("sync", sync, (None, "low", "high"))]
            | choice("clock", clock, ("internal", "in", "out"))
        )
        self._clock = clock
        self._port = port
        self._registers = bytearray(_PATTERN_SIZE)  # as last shown; a canvas puts its own here
        self._packed = bytearray(self._dots)  # the dots that the pattern was made from
        # What the chip holds:
        self._sent = bytearray(_PATTERN_SIZE)
        self._sent_step = 0
        self._awake = False
        self._step_job = self._send_step
        self._reset = None
        if reset is not None:
            from rohm.hal.pin import Pin

            self._reset = Pin("reset", reset)
            self._reset.write(1)
        sleep_us(_WAKE_US)
        port.turn.run(self._begin)
        self._enlist(port.address, self._reset)

    def reset(self, *, hard: bool = False) -> None:
        """Reset the chip by command, or by the `reset` pin if `hard`, which takes 11 ms.

        It ends with a blank picture, and with its settings. Raises ValueError if `hard` has no
        pin, and BusError if the chip is silent.
        """
        self._check_open()
        pin = self._wired("reset", self._reset) if choice("hard", hard) else None
        self._raw.fill(0)
        self._command(lambda: self._reset_chip(pin))

    # The jobs, and the wire.

    def _wipe(self) -> None:
        """As `_show`, but a blank pattern takes only one write."""
        if any(self._registers):
            self._show()
        else:
            self._control(_REG_CLEAR, 1)
            self._sent[WHOLE] = self._registers

    def _repack(self) -> None:
        try:
            self._packed[WHOLE] = self._dots  # first, since a callback may draw
            pack(self._packed, self._registers, 0, 1, self._columns, self._columns, self._rows)
        except KeyboardInterrupt:  # the dots count as packed
            self._repack()
            raise

    def _dim(self) -> None:
        self._turn.run(self._step_job)

    def _send_step(self) -> None:
        step = self._dim_step
        if step != self._sent_step or not self._synced:
            self._control(_REG_DUTY, step)
            self._sent_step = step

    def _switch(self) -> None:
        if self._enabled:
            self._restore()  # a chip that lost power must have its picture before it starts
        else:
            self._control(_REG_START, 0)

    def _clear(self) -> None:
        self._repack()  # a callback may have drawn since
        self._wipe()

    def _reset_chip(self, pin: "Pin | None") -> None:
        self._synced = False
        self._repack()
        if pin:
            from rohm.sharing import reset_together

            reset_together(self, lambda: pin.pulse_low(_RESET_LOW_US, _WAKE_US))
        else:
            self._write(_REG_MAP, _CONTROL_MAP)
            self._write(_REG_RESET, 1)
            self._begin()

    def _begin(self) -> None:
        self._stop()
        self._write(_REG_CLOCK, self._clock_bits)
        if self._clock != "in":  # a follower's pattern cannot be written until its leader runs
            self._restore()

    def _shut_down(self) -> None:
        drivers = [driver for turn in turns for driver in turn.drivers]
        if self._clock == "out" and any(_needs_a_clock(driver) for driver in drivers):
            self._enabled = False  # its oscillator runs on for them
            self._restore()
        else:
            Surface._shut_down(self)

    def _stop(self) -> None:
        self._write(_REG_MAP, _CONTROL_MAP)
        self._write(_REG_START, 0)
        self._write(_REG_OSC, 0)

    def _take(self) -> None:
        if self._dots != self._packed:
            self._repack()

    def _send_changes(self) -> None:
        if self._dots != self._packed:
            self._repack()
        if self._registers != self._sent and self._awake:
            self._write(_REG_MAP, _PATTERN_MAP)
            out = self._port.buffer
            start = 0
            while self._registers != self._sent:
                length = take_run(self._registers, self._sent, out, start)
                start = out[0] - _REG_PATTERN + length
                self._port.write(1 + length)
            self._write(_REG_MAP, _CONTROL_MAP)

    def _send_all(self) -> None:
        """In the order of "LED lighting example". It changes nothing on a chip that is right."""
        self._awake = not self._standby
        if not self._awake:
            self._stop()
            return
        lines = (1 << self._columns) - 1
        self._sent_step = self._dim_step
        self._write(_REG_MAP, _CONTROL_MAP)
        self._write(_REG_CLOCK, self._clock_bits)
        self._write(_REG_OSC, _OSCEN)
        self._write(_REG_LINES_1_8, lines & 0xFF)
        self._write(_REG_LINES_9_16, lines >> 8)
        self._write(_REG_DUTY, self._sent_step)
        self._write(_REG_PWM, _PWMEN)
        self._write(_REG_MAP, _PATTERN_MAP)
        self._sent[WHOLE] = self._registers
        if len(self._port.buffer) > _PATTERN_SIZE:  # only I2C counts the register up by itself
            pack_into("B64s", self._port.buffer, 0, _REG_PATTERN, self._registers)
            self._port.write(1 + _PATTERN_SIZE)
        else:
            for index in range(_PATTERN_SIZE):
                self._write(_REG_PATTERN + index, self._registers[index])
        self._write(_REG_MAP, _CONTROL_MAP)
        self._write(_REG_START, self._enabled)

    def _control(self, register: int, value: int) -> None:
        if not self._synced:
            self._restore()
        elif self._awake:  # waking sends everything
            self._synced = False
            self._write(register, value)
            self._synced = True

    def _write(self, register: int, value: int) -> None:
        port = self._port
        port.buffer[0] = register
        port.buffer[1] = value
        port.write(2)


def _needs_a_clock(driver: object) -> bool:
    return isinstance(driver, BU16501) and driver._clock == "in" and not driver._standby


class BU16501_I2C(BU16501):
    """A matrix with IFMODE low, on I2C at up to 400 kHz.

    i2c: a `machine.I2C` or a `busio.I2C`.
    address: 0x74 with CE low, or 0x75 with CE high.

    `BU16501` describes the other arguments and the errors.
    """

    def __init__(
        self,
        i2c: "I2CBus",
        address: int = 0x74,
        *,
        width: int = 16,
        height: int = 8,
        brightness: float = 1.0,
        auto_write: bool = False,
        reset: "DigitalPin | None" = None,
        clock: "Clock" = "internal",
        divider: int = 1,
        sync: "Sync" = None,
    ) -> None:
        from rohm.hal.i2c import I2CPort, check_address  # a board loads only the bus that it uses

        port = I2CPort(i2c, "BU16501", check_address(address, 0x74, 0x75), 1 + _PATTERN_SIZE)
        super().__init__(port, width, height, brightness, auto_write, reset, clock, divider, sync)


class BU16501_SPI(BU16501):
    """A matrix with IFMODE high, on SPI in mode 0. Each register takes a transfer of its own.

    spi: a `machine.SPI` or a `busio.SPI`.
    ce: the CE pin, which is active high.
    bus_hz: the clock in Hz, up to 13 MHz. A `machine.SPI` keeps its own, unless it is `shared`.
    shared: whether to set the mode and the clock of a `machine.SPI` before each transfer, because
        another driver changes them. A `busio.SPI` is always set.

    `BU16501` describes the other arguments and the errors.
    """

    def __init__(
        self,
        spi: "SPIBus",
        ce: "DigitalPin",
        *,
        bus_hz: int = 4_000_000,
        shared: bool = False,
        width: int = 16,
        height: int = 8,
        brightness: float = 1.0,
        auto_write: bool = False,
        reset: "DigitalPin | None" = None,
        clock: "Clock" = "internal",
        divider: int = 1,
        sync: "Sync" = None,
    ) -> None:
        from rohm.hal.selected_spi import SelectedSPIPort

        bus_hz = integer("bus_hz", bus_hz, 1, 13_000_000)
        shared = bool(choice("shared", shared))
        port = SelectedSPIPort(spi, ce, "BU16501", bus_hz, shared, _SLOW_STORE_US)
        super().__init__(port, width, height, brightness, auto_write, reset, clock, divider, sync)
        if divider == 1 and clock != "in":  # until now the chip may have had a slower clock
            port.rest_us = _STORE_US
