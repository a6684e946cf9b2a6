"""BD7844: 16 open-drain PWM outputs on I2C.

MODE1 cannot be reached by auto-increment, and a burst must not run past PWM15.
"""

from builtins import int, type  # noqa: UP029  (MicroPython finds a global sooner)
from struct import pack_into

from micropython import const

from rohm.checks import choice, integer, refuse
from rohm.hal.clock import sleep_us
from rohm.hal.i2c import I2CPort, check_address
from rohm.runs import take_run
from rohm.strip import Strip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_OUTPUTS = const(16)
_ALL_CALL_ADDRESS = const(0x58)
_RESET_ADDRESS = const(0x5B)
_INCREMENT = const(0x20)

_MODE1 = const(0x1A)
_PWMSLOW = const(0x10)
_PROTECT1 = const(0x02)
_ALLCALL = const(0x01)

_POWER_ON_US = const(100)


class BD7844(Strip):
    """Sixteen levels, 0..255. The outputs listed in `unused` are held at 0."""

    n = _OUTPUTS
    # A write to every chip leaves each object's record of its own chip out of date.
    _broadcasts = 0
    _synced: "int | None"  # their count when the chip was known to hold `_sent` and the mode

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x50,
        *,
        auto_write: bool = True,
        pwm_hz: int = 60000,
        all_call: bool = True,
        unused: "tuple[int, ...]" = (),
        reset: "Any" = None,
    ) -> None:
        check_address(address, 0x50, 0x5F)
        if address in (_ALL_CALL_ADDRESS, _RESET_ADDRESS):
            raise ValueError("0x58 and 0x5b address every BD7844")
        self.closed = False
        self._i2c = i2c
        self._port = I2CPort(i2c, "BD7844", address, 1 + _OUTPUTS)
        self.name = self._port.name
        self.auto_write = bool(choice("auto_write", auto_write))
        self._mode = _mode(pwm_hz, all_call)
        self._levels = bytearray(_OUTPUTS)
        self._sent = bytearray(_OUTPUTS)
        self._reply = bytearray(1)
        self._tops = bytearray(b"\xff" * _OUTPUTS)
        try:
            for output in unused:
                self._tops[integer("unused", output, 0, _OUTPUTS - 1)] = 0
        except TypeError:
            raise refuse("unused", "a tuple", unused)
        self._reset = None
        if reset is not None:
            from rohm.hal.pin import Pin

            self._reset = Pin("reset", reset)
            self._reset.write(1)
        sleep_us(_POWER_ON_US)
        self._restore()

    @property
    def pwm_hz(self) -> int:
        """60000 or 2000."""
        return 2000 if self._mode & _PWMSLOW else 60000

    @pwm_hz.setter
    def pwm_hz(self, pwm_hz: int) -> None:
        self._set_mode(_mode(pwm_hz, self.all_call))

    @property
    def all_call(self) -> bool:
        """Whether this chip takes a `broadcast()`."""
        return bool(self._mode & _ALLCALL)

    @all_call.setter
    def all_call(self, all_call: bool) -> None:
        self._set_mode(_mode(self.pwm_hz, all_call))

    def __setitem__(self, index: "Any", level: "Any") -> None:
        # No "try": it would put this call's frame on the heap, which is slow to search.
        if (
            type(index) is int
            and type(level) is int
            and -_OUTPUTS <= index < _OUTPUTS
            and not (level & ~self._tops[index] or self.closed)
        ):
            self._levels[index] = level
            if self.auto_write:
                self.show()
        else:
            from rohm.slices import put

            put(self, index, level)

    def fill(self, level: int) -> None:
        self.check_open()
        level = integer("level", level, 0, 255)
        for output in range(_OUTPUTS):
            self._levels[output] = level & self._tops[output]
        if self.auto_write:
            self.show()

    def show(self) -> None:
        """Send the levels that changed."""
        self.check_open()
        if self._synced != BD7844._broadcasts:
            self.refresh()
        out = self._port.buffer
        self._synced = None
        while self._levels != self._sent:
            length = take_run(self._levels, self._sent, out, 0, _OUTPUTS)
            if length > 1:
                out[0] |= _INCREMENT
            self._port.write(1 + length)
        self._synced = BD7844._broadcasts

    def refresh(self) -> None:
        """Send all levels and the settings."""
        self.check_open()
        self._synced = None
        pack_into("16s", self._sent, 0, self._levels)
        self._restore()

    def poll(self) -> "tuple[str, ...]":
        """Restore a chip that was reset behind our back, and say so."""
        import rohm.bd7844_readback  # "from" would allocate

        self.check_open()
        return rohm.bd7844_readback.poll(self)

    def read(self, output: int) -> int:
        """The level that the chip itself holds."""
        import rohm.bd7844_readback

        self.check_open()
        return rohm.bd7844_readback.register(self, integer("output", output, 0, _OUTPUTS - 1))

    def broadcast(self) -> None:
        """Send these levels to every chip that has `all_call` on, in one transfer."""
        from rohm.bd7844_commands import broadcast

        broadcast(self)

    def reset(self, *, hard: bool = False) -> None:
        """Reset this chip, by RESETB if `hard`. It ends dark, with its settings."""
        from rohm.bd7844_commands import reset

        reset(self, hard)

    def reset_all(self) -> None:
        """Reset every BD7844 on the bus."""
        from rohm.bd7844_commands import reset_all

        reset_all(self)

    def _get(self, index: int) -> int:
        return self._levels[index]

    def _put(self, index: int, value: "Any") -> None:
        top = self._tops[index]
        self._levels[index] = integer("level" if top else "an unused output", value, 0, top)

    def _restore(self) -> None:
        self._synced = None
        pack_into("B16s", self._port.buffer, 0, _INCREMENT, self._sent)
        self._port.write(1 + _OUTPUTS)
        self._write_mode(self._mode)
        self._synced = BD7844._broadcasts

    def _set_mode(self, mode: int) -> None:
        self.check_open()
        self._mode = mode
        self._restore()

    def _write_mode(self, mode: int) -> None:
        pack_into("BB", self._port.buffer, 0, _MODE1, mode)
        self._port.write(2)

    def _state(self) -> str:
        return "%d lit" % sum(map(bool, self._levels))

    def _park(self) -> None:
        self._levels = bytearray(_OUTPUTS)
        self.refresh()


def _mode(pwm_hz: int, all_call: bool) -> int:
    slow = choice("pwm_hz", pwm_hz, (60000, 2000))
    return _PROTECT1 | slow * _PWMSLOW | choice("all_call", all_call) * _ALLCALL
