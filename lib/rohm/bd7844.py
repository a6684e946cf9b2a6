"""BD7844: 16 open-drain PWM outputs on I2C.

This follows ROHM's BD7844AEFV-LB datasheet, Rev.002. MODE1 cannot be reached by auto-increment,
and a burst must not run past PWM15.
"""

from struct import pack_into

from micropython import const

from rohm.checks import choice, integer, number, refuse
from rohm.hal.bus import FAILURES
from rohm.hal.clock import hold_us, sleep_us
from rohm.hal.i2c import I2CPort, check_address
from rohm.hal.pin import optional_pin
from rohm.loops import WHOLE
from rohm.strip import Strip

try:
    from rohm.loops.levels_viper import set_level, take_run
except Exception:
    from rohm.loops.levels import set_level, take_run

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import overload

    from rohm.channel import Channels
    from rohm.hal.bus import Job
    from rohm.hal.protocols import DigitalPin, I2CBus

# Section 1, slave address.
_ALL_CALL_ADDRESS = const(0x58)
_RESET_ADDRESS = const(0x5B)

# Section 2, tables 2 and 3: PWM0 to PWM15 are registers 00h to 0Fh.
_OUTPUTS = const(16)
_INCREMENT = const(0x20)
_DARK = bytes(_OUTPUTS)

# Section 2-2, table 4.
_MODE1 = const(0x1A)
_LIMITRESET = const(0x80)
_PWMSLOW = const(0x10)
_PROTECT1 = const(0x02)
_ALLCALL = const(0x01)

# Note 1 of the timing table. The wait after a reset is our own margin.
_WAKE_US = const(100)


class BD7844(Strip):
    """Sixteen levels of 0 to 255, set as in `leds[3] = 200` or `leds[4:6] = (1, 2)`.

    An output's duty cycle is its level / 256, but 255 is fully on. The chip starts dark.

    i2c: a `machine.I2C`, a `busio.I2C` or a `OneWayI2C`.
    address: 0x50 to 0x5F, except 0x58 and 0x5B.
    auto_write: False makes changes wait for `show()`.
    brightness: 0 to 1. It scales the levels that are sent, not those that you read.
    pwm_hz: 60000 or 2000.
    all_call: whether this chip takes a `broadcast()`.
    unused: the outputs that are tied to ground. They are held at 0, and refuse any other level.
    reset: the RESETB pin, if it is wired.

    Raises ValueError for a wrong argument, and BusError if the chip is silent.
    """

    def __init__(
        self,
        i2c: "I2CBus",
        address: int = 0x50,
        *,
        auto_write: bool = True,
        brightness: float = 1.0,
        pwm_hz: int = 60000,
        all_call: bool = True,
        unused: "Iterable[int]" = (),
        reset: "DigitalPin | None" = None,
    ) -> None:
        address = check_address(address, 0x50, 0x5F)
        if address in (_ALL_CALL_ADDRESS, _RESET_ADDRESS):
            raise ValueError("0x58 and 0x5b address every BD7844")
        self._port = port = I2CPort(i2c, "BD7844", address, 1 + _OUTPUTS)
        super().__init__(port.name, port.turn, _OUTPUTS, brightness, auto_write)
        self._note_mode(_mode(pwm_hz, all_call))
        try:
            self._unused = [integer("unused", output, 0, _OUTPUTS - 1) for output in unused]
        except TypeError:
            raise refuse("unused", "a tuple", unused)
        self._max_levels = bytes(
            [0 if output in self._unused else 255 for output in range(_OUTPUTS)]
        )
        self._chips = (self,)  # the hot loop also serves a chain
        self._reply = bytearray(1)
        self._channels: Channels | None = None
        self._reset = optional_pin("reset", reset)
        if self._reset:
            self._reset.write(1)
        sleep_us(_WAKE_US)
        self.refresh()
        self._enlist(address, self._reset)

    if TYPE_CHECKING:

        @overload  # type: ignore[no-overload-impl]
        def __getitem__(self, index: int) -> int: ...
        @overload
        def __getitem__(self, index: slice) -> "list[int]": ...
        @overload  # type: ignore[no-overload-impl]
        def __setitem__(self, index: int, level: int) -> None: ...
        @overload
        def __setitem__(self, index: slice, level: "Iterable[int]") -> None: ...

    else:
        __setitem__ = set_level

    def fill(self, level: int) -> None:
        """Set every output that is in use to a level of 0 to 255, or raise ValueError."""
        self._check_open()
        level = integer("level", level, 0, 255)
        levels, max_levels = self._wanted, self._max_levels
        for output in range(_OUTPUTS):
            levels[output] = level & max_levels[output]
        self._changed()

    @property
    def channels(self) -> "Channels":
        """Each output as a `Channel`, as in `leds.channels[4].duty_cycle = 32768`."""
        if self._channels is None:
            from rohm.channel import Channels

            self._channels = Channels(self)
        return self._channels

    @property
    def pwm_hz(self) -> int:
        """The PWM frequency: 60000 or 2000. Any other value raises ValueError."""
        return 2000 if self._mode & _PWMSLOW else 60000

    @pwm_hz.setter
    def pwm_hz(self, pwm_hz: int) -> None:
        self._set_mode(_mode(pwm_hz, self.all_call))

    @property
    def frequency(self) -> float:
        """As `pwm_hz`, but it takes any frequency in Hz and uses the nearer of the two."""
        return self.pwm_hz

    @frequency.setter
    def frequency(self, frequency: float) -> None:
        self.pwm_hz = 2000 if number("frequency", frequency, 1, 1e9) < 31000 else 60000

    @property
    def all_call(self) -> bool:
        """Whether this chip takes a `broadcast()`. Turn it off if some outputs are unused."""
        return bool(self._mode & _ALLCALL)

    @all_call.setter
    def all_call(self, all_call: bool) -> None:
        self._set_mode(_mode(self.pwm_hz, all_call))

    def read(self, output: int) -> int:
        """The level that the chip itself holds for an output, 0 to 15.

        Raises BusError if the chip is silent, and ValueError on a one-way bus.
        """
        self._check_open()
        return self._port.ask(integer("output", output, 0, _OUTPUTS - 1), bytearray(1))[0]

    def broadcast(self) -> None:
        """Send these levels, shown or not, to every chip on the bus that has `all_call` on.

        Each driver puts its own levels back at its next `show()` or `poll()`.
        """
        from rohm.bd7844_all_call import broadcast

        self._command(lambda: broadcast(self))

    def reset(self, *, hard: bool = False) -> None:
        """Reset this chip, by the `reset` pin if `hard`. It ends dark, with its settings."""
        self._check_open()
        if choice("hard", hard):
            self._wired("reset", self._reset)
        self._wanted[WHOLE] = _DARK
        self._command(self._reset_by_pin if hard else self._reset_by_command)

    def reset_all(self) -> None:
        """Reset every BD7844 on the bus. Those with `all_call` off still keep out of broadcasts."""
        from rohm.bd7844_all_call import reset_all

        self._check_open()
        self._wanted[WHOLE] = _DARK
        self._command(lambda: reset_all(self))

    def _encode(self, index: int, value: int) -> int:
        most = self._max_levels[index]
        return integer("level" if most else "an unused output", value, 0, most)

    def _load(self, frame: "bytes | bytearray") -> None:
        for output in self._unused:
            self._encode(output, frame[output])
        self._wanted[WHOLE] = frame

    def _send_changes(self) -> None:
        port = self._port
        while length := take_run(self._wanted, self._sent, port.buffer, self._dim_step):
            if length > 1:
                port.buffer[0] |= _INCREMENT
            if self._enabled:
                port.write(1 + length)

    def _send_all(self) -> None:
        self._send_levels(self._sent if self._enabled else _DARK)
        self._send_mode(self._mode)

    def _send_levels(self, levels: "bytes | bytearray") -> None:
        pack_into("B16s", self._port.buffer, 0, _INCREMENT, levels)
        self._port.write(1 + _OUTPUTS)

    def _send_mode(self, mode: int) -> None:
        pack_into("BB", self._port.buffer, 0, _MODE1, mode)
        self._port.write(2)

    def _set_mode(self, mode: int) -> None:
        self._check_open()
        self._note_mode(mode)
        self._turn.run(self._restore)

    def _note_mode(self, mode: int) -> None:
        """The bus keeps a note too, so that even a closed chip is kept out of broadcasts."""
        self._mode = mode
        self._turn.apart.pop(self._port.address, None)
        if not mode & _ALLCALL:
            self._turn.apart[self._port.address] = mode

    def _poll(self) -> None:
        if not (self._synced and self._port.readable):
            self._restore()
        elif not self._intact():
            self._restore()
            self._new_faults += ("state lost and restored",)

    def _intact(self) -> bool:
        port, sent = self._port, self._sent
        reply = self._reply  # CircuitPython would build a tuple for three at once
        try:
            # A reset clears every level, so the dark outputs have nothing to tell.
            for output in range(_OUTPUTS if self._enabled else 0):
                if sent[output] and port.fetch(output, reply)[0] != sent[output]:
                    return False
            return port.fetch(_MODE1, reply)[0] == self._mode
        except FAILURES as error:
            raise port.named(error)

    def _reset_by_pin(self) -> None:
        from rohm.bd7844_all_call import keep_apart
        from rohm.sharing import reset_together

        pin = self._wired("reset", self._reset)
        self._take()
        reset_together(self, lambda: self._quietly(lambda: pin.pulse_low(1, 0)))
        keep_apart(self)

    def _reset_by_command(self) -> None:
        self._quietly(lambda: self._send_mode(_LIMITRESET | _PROTECT1 | _ALLCALL))
        self._refresh()

    def _quietly(self, reset: "Job") -> None:
        self._synced = False
        try:
            self._turn.quiet = True
            try:
                reset()
            finally:  # it may have been taken, though its acknowledge was lost
                hold_us(_WAKE_US)
        finally:
            self._turn.quiet = False


def _mode(pwm_hz: int, all_call: bool) -> int:
    slow = choice("pwm_hz", pwm_hz, (60000, 2000))
    return _PROTECT1 | (slow * _PWMSLOW) | (choice("all_call", all_call) * _ALLCALL)
