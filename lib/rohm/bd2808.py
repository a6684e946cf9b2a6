"""BD2808: 8 RGB constant-current pixels a chip, on clock and data alone.

A frame is FF FF, address, register, data, FF. So FFh is never data, and 255 goes out as 254.
"""

from micropython import const

from rohm.clock import sleep_us
from rohm.device import choice, number, refuse
from rohm.dimmable import Dimmable
from rohm.spi import SPIPort
from rohm.strip import Strip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.bd2808_monitor import Monitor

_EVERY_CHIP = const(0x00)
_END = const(0xFF)
_TOP_LEVEL = const(0xFE)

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
    _addresses = b"\0"
    _order = b"\0\1\2"  # the output that each of red, green and blue is on
    _latched = True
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
        self._name = "BD2808 at %s" % (addresses or "any address",)
        self._port = SPIPort(spi, self._name, _HEADER + _OUTPUTS + 2, bus_hz)
        self.auto_write = bool(choice("auto_write", auto_write))
        number("riset_kohm", riset_kohm, 50, 200)
        self._riset_kohm = riset_kohm
        # A step is 40 / RISET mA, so this is the highest at or below 20 mA.
        code = min(63, int(riset_kohm / 2) - 1)
        self._settings = bytes((0, code, code, code))  # the mode register and the three DACs
        options = addresses, current_ma, pixel_order, enable, fault, readable, bus_hz
        if options != (None, None, "RGB", None, None, False, 4_000_000):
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
        self._check_open()
        self._latched = bool(choice("latched", latched))
        self._restore()

    @property
    def enabled(self) -> bool:
        """The OE pin."""
        return not self._enable or self._enable.read()

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self._wired("enable", self._enable).write(choice("enabled", enabled))

    def fill(self, color: "Any") -> None:
        self._check_open()
        self._put(0, color)
        levels = self._levels
        for index in range(3, len(levels)):
            levels[index] = levels[index - 3]
        self._dim(self._step, self._brightness)

    def show(self) -> None:
        """Send the levels that changed."""
        self._check_open()
        synced, self._synced = self._synced, False
        levels, sent, step = self._levels, self._sent, self._step
        latch = False
        while (chip := self._touched.find(b"\1")) >= 0:
            first = end = 0
            for index in range(chip * _OUTPUTS, (chip + 1) * _OUTPUTS):
                level = levels[index] * step >> 8
                if level > _TOP_LEVEL:
                    level = _TOP_LEVEL
                if level != sent[index]:
                    sent[index] = level
                    if not end:
                        first = index
                    end = index + 1
            self._touched[chip] = 0
            if synced and end:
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
        self._check_open()
        self._restore()
        return self.monitor.poll() if self.monitor else ()

    def reset(self) -> None:
        """Reset this object's chips. They end dark, with their settings."""
        from rohm.bd2808_setup import reset

        reset(self)

    def _get(self, index: int) -> "tuple[int, ...]":
        return tuple([self._levels[3 * index + output] for output in self._order])

    def _put(self, index: int, value: "Any") -> None:
        try:
            if type(value) is int and not value >> 24:
                red, green, blue = value >> 16, value >> 8 & 255, value & 255
            else:
                red, green, blue = value
            spill = (red | green | blue) >> 8
        except (TypeError, ValueError):
            spill = -1
        if spill:
            if spill < 0:
                raise refuse("color", "0xRRGGBB or three integers 0..255", value)
            red, green, blue = min(red, 255), min(green, 255), min(blue, 255)
        self._touched[index >> 3] = 1
        levels, order, at = self._levels, self._order, 3 * index
        levels[at + order[0]] = red
        levels[at + order[1]] = green
        levels[at + order[2]] = blue

    def _dim(self, step: int, brightness: "float | None") -> None:
        self._check_open()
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
            self._set_mode(_ENMD)
        self._synced = True

    def _latch(self) -> None:
        self._frame(self._addresses[0] if self.n == 8 else _EVERY_CHIP, _LATCH, _EN, 0, 1)

    def _set_mode(self, mode: bytes) -> None:
        for address in self._addresses:
            self._frame(address, _MODE, mode, 0, 1)

    def _frame(self, address: int, register: int, data: "Any", first: int, end: int) -> None:
        out, count = self._port.buffer, _HEADER
        out[0] = out[1] = _END
        out[2] = address
        out[3] = register
        for index in range(first, end):
            out[count] = data[index]
            count += 1
        out[count] = _END
        try:
            self._port.write(count + 1)
        except BaseException:
            # A chip left in mid-frame would take another chip's traffic as its own.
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
