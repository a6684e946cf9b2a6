"""BD2808: 8 RGB constant-current pixels a chip, on clock and data alone.

A frame is FF FF, address, register, data, FF. So FFh is never data, and 255 goes out as 254.
"""

from builtins import int, type  # noqa: UP029  (MicroPython finds a global sooner)
from struct import pack_into

from micropython import const

from rohm.checks import choice
from rohm.dimmable import Dimmable
from rohm.hal.clock import sleep_us
from rohm.hal.spi import SPIPort
from rohm.strip import Strip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.bd2808_monitor import Monitor

_EVERY_CHIP = const(0x00)
_END = const(0xFF)
_DATA = bytes(range(_END)) + b"\xfe"  # what goes out for each level

_MODE = const(0x02)
_LEVELS = const(0x06)
_LATCH = const(0x1E)
_ENMD = const(b"\x04")
_EN = const(b"\x01")

_OUTPUTS = const(24)
_HEADER = const(4)
_LATCH_FRAME = const(6)


class BD2808(Strip, Dimmable):
    """The chips at `addresses`, in that order, as one strip. None: one chip, any straps."""

    _STEPS = 256
    _settings = b"\0\x1b\x1b\x1b"  # the mode register, and three DACs at 28 * 40 / 56 = 20 mA
    _synced: bool  # whether the chips are known to hold `_sent` and the settings
    _current_ma: "Any" = None
    _enable: "Any" = None
    monitor: "Monitor | None" = None

    def __init__(
        self,
        spi: "Any",
        addresses: "tuple[int, ...] | None" = None,
        *,
        riset_kohm: float = 56,
        current_ma: "Any" = None,
        auto_write: bool = True,
        pixel_order: str = "RGB",
        enable: "Any" = None,
        fault: "Any" = None,
        readable: bool = False,
        bus_hz: int = 4_000_000,
    ) -> None:
        self.name = "BD2808 at %s" % (addresses or "any address",)
        self._port = SPIPort(spi, self.name, _HEADER + _OUTPUTS + 2, bus_hz)
        self.auto_write = bool(choice("auto_write", auto_write))
        self._riset_kohm = riset_kohm
        self._addresses = b"\0"
        self._order = b"\0\1\2"  # the output that each of red, green and blue is on
        self._latched = True
        self.closed = False
        options = addresses, current_ma, pixel_order, enable, fault, readable, bus_hz
        if riset_kohm != 56 or options != (None, None, "RGB", None, None, False, 4_000_000):
            from rohm.bd2808_setup import apply

            apply(self, *options)
        chips = len(self._addresses)
        self.n = 8 * chips
        self._levels = bytearray(_OUTPUTS * chips)
        self._sent = self._levels + _EN  # the latch register follows the levels
        self._touched = bytearray(chips)
        self._step = self._STEPS
        self._brightness = None
        sleep_us(100)
        self._restore()
        if self._enable:
            self.enabled = True

    @property
    def current_ma(self) -> "Any":
        """One number or (r, g, b). The chip takes the highest step at or below it."""
        return self._current_ma

    @current_ma.setter
    def current_ma(self, current_ma: "Any") -> None:
        from rohm.bd2808_setup import set_current

        set_current(self, current_ma)
        self._restore()

    @property
    def latched(self) -> bool:
        """True: `show()` changes all pixels at one instant. False: each as it arrives."""
        return self._latched

    @latched.setter
    def latched(self, latched: bool) -> None:
        self.check_open()
        self._latched = bool(choice("latched", latched))
        self._restore()

    @property
    def enabled(self) -> bool:
        """The OE pin."""
        return not self._enable or self._enable.read()

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self._wired("enable", self._enable).write(choice("enabled", enabled))

    def __setitem__(self, index: "Any", value: "Any", show: bool = True) -> None:
        try:
            if self.closed:
                raise IndexError
            self._touched[index >> 3] = 1
        except (IndexError, TypeError):
            from rohm.slices import put

            return put(self, index, value)
        try:
            if type(value) is int and not value >> 24:
                red = value >> 16
                green = value >> 8 & 255
                blue = value & 255
            else:
                red, green, blue = value
            spill = (red | green | blue) >> 8
        except (TypeError, ValueError):
            spill = True
        if spill:
            import rohm.bd2808_setup  # "from" would allocate

            return self.__setitem__(index, rohm.bd2808_setup.saturated(value), show)
        levels, order = self._levels, self._order
        index = 3 * index
        levels[index + order[0]] = red
        levels[index + order[1]] = green
        levels[index + order[2]] = blue
        if self.auto_write and show:
            self.show()

    def fill(self, color: "Any") -> None:
        self.check_open()
        self._put(0, color)
        levels = self._levels
        for index in range(3, len(levels)):
            levels[index] = levels[index - 3]
        self._dim(self._step, self._brightness)

    def show(self) -> None:
        """Send the levels that changed."""
        self.check_open()
        synced, self._synced = self._synced, False
        levels, sent = self._levels, self._sent  # three at once would allocate on CircuitPython
        step = self._step
        latch = False
        while (chip := self._touched.find(b"\1")) >= 0:
            first = chip * _OUTPUTS
            end = first + _OUTPUTS
            while first < end and _DATA[levels[first] * step >> 8] == sent[first]:
                first += 1
            while first < end and _DATA[levels[end - 1] * step >> 8] == sent[end - 1]:
                end -= 1
            for index in range(first, end):
                sent[index] = _DATA[levels[index] * step >> 8]
            self._touched[chip] = 0
            if synced and first < end:
                latch = self._latched
                # A lone chip's frame can run on into the latch register, when that is shorter.
                if self.n == 8 and _OUTPUTS - end < _LATCH_FRAME and latch:
                    end = _OUTPUTS + 1
                    latch = False
                self._frame(self._addresses[chip], _LEVELS + first % _OUTPUTS, sent, first, end)
        if not synced:
            self._restore()
        elif latch:
            self._latch()
        self._synced = True

    def refresh(self) -> None:
        """Send all levels and the settings."""
        self._synced = False
        self.show()

    def poll(self) -> "tuple[str, ...]":
        """Send again what was last shown, and name the faults that are new."""
        self.check_open()
        self._restore()
        return self.monitor.poll() if self.monitor else ()

    def reset(self) -> None:
        """Reset this object's chips. They end dark, with their settings."""
        from rohm.bd2808_setup import reset

        reset(self)

    def _get(self, index: int) -> "tuple[int, ...]":
        levels, order = self._levels, self._order
        index *= 3
        return levels[index + order[0]], levels[index + order[1]], levels[index + order[2]]

    def _put(self, index: int, value: "Any") -> None:
        self.__setitem__(index, value, False)

    def _dim(self, step: int, brightness: "float | None") -> None:
        self.check_open()
        self._step = step
        self._brightness = brightness
        for chip in range(len(self._touched)):
            self._touched[chip] = 1
        if self.auto_write:
            self.show()

    def _restore(self) -> None:
        """Latched first in either mode, so that nothing half written shows."""
        self._synced = False
        first = 0
        for address in self._addresses:
            self._frame(address, _MODE, self._settings, 0, 4)
            self._frame(address, _LEVELS, self._sent, first, first + _OUTPUTS)
            first += _OUTPUTS
        self._latch()
        if not self._latched:
            for address in self._addresses:
                self._frame(address, _MODE, _ENMD, 0, 1)
        self._synced = True

    def _latch(self) -> None:
        self._frame(self._addresses[0] if self.n == 8 else _EVERY_CHIP, _LATCH, _EN, 0, 1)

    def _frame(self, address: int, register: int, data: "Any", first: int, end: int) -> None:
        out = self._port.buffer
        pack_into("4B25s", out, 0, _END, _END, address, register, data)
        if first:  # pack_into() copies only from the start, and a slice would allocate
            for index in range(first, end):
                out[_HEADER + index - first] = data[index]
        count = _HEADER + end - first
        out[count] = _END
        try:
            self._port.write(count + 1)
        except BaseException:
            # A chip left in mid-frame would take another chip's traffic as its own.
            if register == _MODE:  # it may have begun a reset
                sleep_us(5000)
            out[3] = _END
            self._port.write(_HEADER)
            raise

    def _state(self) -> str:
        return "%d pixels" % self.n

    def _park(self) -> None:
        if self._enable:
            self.enabled = False
        self.fill(0)
        self.show()
