"""BD2808: 8 RGB constant-current pixels a chip, on clock and data alone.

This follows ROHM's BD2808MUV-M datasheet, Rev.002. A frame is FF FF, address, register, data, FF.
So FFh is never data, and a level of 255 goes out as 254, which is fully on.
"""

from struct import pack_into

from micropython import const

from rohm.checks import choice, integer, length, number, refuse
from rohm.hal.clock import hold_us, sleep_us
from rohm.hal.spi import SPIPort
from rohm.loops import WHOLE
from rohm.rgb import RGBStrip, loops

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from rohm.bd2808_monitor import Monitor
    from rohm.hal.protocols import DigitalPin, SPIBus
    from rohm.limit import StripLimit
    from rohm.rgb import Color

# "Bus Format".
_EVERY_CHIP = const(0x00)
_ONE_CHIP = const(0x40)
_END = const(0xFF)
_HEADER = const(4)

# "Register Map": the mode, three current DACs, 24 levels and the latch follow one another.
_MODE = const(0x02)
_SFTRST = const(0x08)
_ENMD = const(b"\x04")
_DAC_STEPS = const(64)
_LEVELS = const(0x06)
_OUTPUTS = const(24)
_LATCH = const(0x1E)
_EN = const(0x01)
_FRAME = const(29)  # with all 24 levels
_LATCH_FRAME = const(6)

# "Absolute Maximum Ratings" and "Power Supply Start-up". The wait after a reset is our own margin.
_MAX_MA = const(50)
_POWER_ON_US = const(100)
_RESET_US = const(5000)


class BD2808(RGBStrip):
    """Up to 64 chips as one strip, which stands in for a NeoPixel strip. It starts dark.

    spi: a `machine.SPI` in mode 0, or a `busio.SPI`.
    addresses: the chips' straps, 0 to 63, in the order of their pixels. None gives 8 pixels, and
        drives every BD2808 on the bus alike, whatever its straps.
    riset_kohm: the resistor on ISET, 50 to 200.
    current_ma: an output's current while it is lit; see the attribute.
    auto_write: False makes changes wait for `show()`.
    brightness: 0 to 1. It scales the levels that are sent, not those that you read.
    max_total_ma: a limit on the current of the whole strip; see the attribute.
    pixel_order: the colours that are wired to OUTR, OUTG and OUTB, such as "GRB".
    enable: the OE pin, if it is wired.
    fault: the XERR pin, if it is wired.
    readable: whether SDO is wired to MISO.
    bus_hz: the clock of a `busio` bus, up to 10 MHz. A `machine` bus keeps its own, until a read
        slows it down and then sets this.

    Raises ValueError for a wrong argument, and BusError if the bus fails.
    """

    _CURVED = True

    def __init__(
        self,
        spi: "SPIBus",
        addresses: "Sequence[int] | None" = None,
        *,
        riset_kohm: float = 56,
        current_ma: "float | Sequence[float] | None" = None,
        auto_write: bool = True,
        brightness: float = 1.0,
        max_total_ma: "float | None" = None,
        pixel_order: str = "RGB",
        enable: "DigitalPin | None" = None,
        fault: "DigitalPin | None" = None,
        readable: bool = False,
        bus_hz: int = 4_000_000,
    ) -> None:
        self._addresses = _address_bytes(addresses)
        chips = len(self._addresses)
        name = "BD2808 at %s" % ("any address" if addresses is None else addresses,)
        bus_hz = integer("bus_hz", bus_hz, 1, 10_000_000)
        size = _FRAME * chips + (_LATCH_FRAME if chips > 1 else 1)
        self._port = port = SPIPort(spi, name, size, bus_hz)
        super().__init__(name, port.turn, 8 * chips, brightness, auto_write, pixel_order)
        self._dac_ma = 40 / number("riset_kohm", riset_kohm, 50, 200)
        self._current_ma = current_ma
        self._set_dacs(self._checked_dacs(current_ma))
        self._unlatch = b""  # the frames that turn the latch off again, unless it is `latched`
        self._limit: StripLimit | None = None
        if max_total_ma is not None:
            self._own_limit().set(max_total_ma)
        latching = self._addresses[0] if chips == 1 else _EVERY_CHIP
        self._latch = bytes([_END, _END, latching, _LATCH, _EN, _END])
        self._sent = [bytearray(_OUTPUTS) for _ in range(chips)]
        self._dark = [bytes(_OUTPUTS)] * chips
        self._framer = loops.Framer(
            self._wanted, self._sent, self._touched, self._addresses, port.buffer
        )
        self._enable = None
        if enable is not None:
            from rohm.hal.pin import Pin

            self._enable = Pin("enable", enable)
        self._gated = self._enable is not None  # whether OE alone puts it out
        self.monitor: Monitor | None = None
        """What the chips report, if `readable` or `fault` is given; otherwise None."""
        if choice("readable", readable) or fault is not None:
            from rohm import bd2808_monitor

            self.monitor = bd2808_monitor.Monitor(self, port, self._addresses, fault, readable)
        sleep_us(_POWER_ON_US)
        self.refresh()
        self._enlist(self._addresses, self._enable)
        self._turn.run(self._take_enable)

    def fill(self, color: "Color") -> None:
        """Set every pixel to this colour, or raise ValueError."""
        if self._is_closed:
            self._check_open()
        self._framer.fill(self._encode(0, color))
        if self.auto_write:
            self.show()

    def write(self) -> None:
        """As `show()`, and it also sends what you have written straight into `buf`."""
        self._touched[WHOLE] = self._all_touched
        self.show()

    @property
    def buf(self) -> bytearray:
        """The levels as set, for code that writes into a NeoPixel's. `ORDER` has their order."""
        return self._wanted

    @buf.setter
    def buf(self, levels: "Iterable[int]") -> None:
        self._wanted[WHOLE] = self._frame(levels)

    @property
    def ORDER(self) -> "tuple[int, ...]":
        """The places of red, green and blue among a pixel's three bytes of `buf`."""
        return self._rgb_order + (3,)

    @property
    def current_ma(self) -> "float | Sequence[float] | None":
        """An output's current while it is lit: one number, or (red, green, blue).

        The chip takes the highest of its 64 steps of 40 / `riset_kohm` mA at or below it. None
        stands for 20. Less than one step, or more than 50 mA or the top step, raises ValueError.
        """
        return self._current_ma

    @current_ma.setter
    def current_ma(self, current_ma: "float | Sequence[float] | None") -> None:
        self._check_open()
        dacs, self._current_ma = self._checked_dacs(current_ma), current_ma
        self._turn.run(lambda: self._change_dacs(dacs))

    @property
    def max_total_ma(self) -> "float | None":
        """The most that the LEDs may draw together, on average and at nominal currents; or None.

        A frame that would draw more is dimmed until it fits, and other frames are left alone.
        """
        return self._limit.ma if self._limit else None

    @max_total_ma.setter
    def max_total_ma(self, max_total_ma: "float | None") -> None:
        self._check_open()
        limit = self._own_limit()
        limit.set(max_total_ma)
        self._turn.run(limit.enforce)
        self._changed()

    @property
    def latched(self) -> bool:
        """True: `show()` changes all pixels at one instant. False: each changes as it arrives."""
        return not self._unlatch

    @latched.setter
    def latched(self, latched: bool) -> None:
        self._check_open()
        self._unlatch = b"" if choice("latched", latched) else self._frames(_ENMD)
        self._turn.run(self._restore)

    def reset(self) -> None:
        """Reset this object's chips. They end dark, with their settings."""
        self._check_open()
        self._framer.fill(0)
        self._command(self._reset)

    def _own_limit(self) -> "StripLimit":
        from rohm.limit import limit_of

        return limit_of(self)

    def _checked_dacs(self, current_ma: "Any") -> bytes:
        # The allowance keeps a float's last digit from costing a step.
        least_ma, most_ma = self._dac_ma - 1e-5, min(_MAX_MA, _DAC_STEPS * self._dac_ma + 1e-5)
        each: Any = min(20, most_ma) if current_ma is None else current_ma
        if length(each) < 0:
            each = (each,) * 3
        if len(each) != 3:
            raise refuse("current_ma", "one number or (r, g, b)", current_ma)
        dacs = bytearray(3)
        for output, ma in zip(self._rgb_order, each):
            ma = number("current_ma", ma, least_ma, most_ma)
            dacs[output] = int(ma / self._dac_ma + 1e-4) - 1
        return bytes(dacs)

    def _set_dacs(self, dacs: bytes) -> None:
        self._settings, self._dacs = self._frames(b"\0" + dacs), dacs

    def _change_dacs(self, dacs: bytes) -> None:
        self._synced = False
        self._set_dacs(dacs)
        if self._limit and self._limit.most_ua() is not None:
            self._show_job()  # the new current may call for a dimmer frame, or allow a brighter one
        else:
            self._restore()

    def _frames(self, settings: bytes) -> bytes:
        """A frame for each chip, with these registers from the mode on."""
        heads = [bytes([_END, _END, address, _MODE]) for address in self._addresses]
        return b"".join([head + settings + b"\xff" for head in heads])

    def _dim(self) -> None:
        self._touched[WHOLE] = self._all_touched
        self._changed()

    def _take(self) -> int:
        """Return the length of the frames for what has changed."""
        self._touched[WHOLE] = self._all_touched  # `buf` sets no flag
        return self._framer.take(self._limit.step() if self._limit else self._dim_step)

    def _send_changes(self) -> None:
        limit = self._limit
        if not limit or limit.most_ua() is None:
            count = self._framer.take(self._dim_step)
            if count and (self._enabled or self._gated):
                self._write(count if self._unlatch else self._add_latch(count, self._sent[0]))
        elif count := self._take():
            if limit.is_passed():
                self._restore()
            elif self._enabled or self._gated:
                self._send_latched(count, self._sent[0])

    def _send_all(self) -> None:
        self._touched[WHOLE] = self._all_touched  # an update that was cut may have cleared a flag
        self._send_levels(self._lit_levels())

    def _lit_levels(self) -> "Sequence[bytes | bytearray]":
        while self._limit and self._limit.is_passed():
            self._take()  # a callback or Ctrl-C came while the frame was being fitted
        return self._sent if self._enabled or self._gated else self._dark

    def _send_levels(self, levels: "Sequence[bytes | bytearray]") -> None:
        self._send_latched(self._put_frames(levels), levels[0])

    def _send_latched(self, count: int, levels: "bytes | bytearray") -> None:
        """Send the buffer's frames so that nothing shows half written, or at a lost current."""
        self._write(self._settings)
        self._write(self._add_latch(count, levels))
        if self._unlatch:
            self._write(self._unlatch)

    def _put_frames(self, each: "Sequence[bytes | bytearray]") -> int:
        """Put a frame for each chip's levels in the port's buffer, and return their length."""
        out, addresses = self._port.buffer, self._addresses
        for chip in range(len(each)):
            at = _FRAME * chip
            pack_into("4B24sB", out, at, _END, _END, addresses[chip], _LEVELS, each[chip], _END)
        return _FRAME * len(each)

    def _add_latch(self, count: int, levels: "bytes | bytearray") -> int:
        """Add to `count` bytes of frames, and return the new length. `levels` are chip 0's."""
        if self._length == 8 and (length := self._run_on(count, levels)):
            return length
        pack_into("6s", self._port.buffer, count, self._latch)
        return count + _LATCH_FRAME

    def _run_on(self, count: int, levels: "bytes | bytearray") -> int:
        """A lone chip's frame can run on into the latch register. Return 0 if that is longer."""
        out = self._port.buffer
        rest = _LATCH - (out[3] + count - _HEADER - 1)
        if rest >= _LATCH_FRAME:
            return 0
        for at in range(rest):
            out[count - 1 + at] = levels[_OUTPUTS - rest + at]
        out[count - 1 + rest] = _EN
        out[count + rest] = _END
        return count + rest + 1

    def _write(self, frames: "int | bytes") -> None:
        """Send these bytes, or so many of the buffer's."""
        try:
            if isinstance(frames, int):
                self._port.write(frames)
            else:
                self._port.send(frames)
        except BaseException:
            self._abandon()
            raise

    def _abandon(self) -> None:
        """A chip left in mid-frame would take another chip's traffic as its own."""
        sleep_us(_RESET_US)  # a frame that was cut may have begun a reset
        self._port.send(b"\xff\xff\0\xff")
        if any(isinstance(other, BD2808) and other is not self for other in self._turn.drivers):
            # The other driver may latch every chip, so these must not stay half written.
            self._port.send(self._settings)
            self._port.write(self._put_frames(self._lit_levels()))

    def _take_enable(self) -> None:
        """With a common OE, a strip that is not enabled must be dark by its levels."""
        for other in self._enable.other_drivers(self) if self._enable else ():
            self._gated = other._gated = False
            if not other._enabled:
                other._restore()
        self._drive_enable()

    def _drive_enable(self) -> None:
        if self._enable:
            strips = self._enable.other_drivers(self) + [self]
            self._enable.write(any(strip._enabled and not strip._is_closed for strip in strips))

    def _switch(self) -> None:
        self._drive_enable()
        if not self._gated:
            self._restore()

    def _poll(self) -> None:
        self._restore()
        if self.monitor and not self._is_closed and (faults := self.monitor._poll()):
            self._new_faults += faults

    def _reset(self) -> None:
        self._synced = False
        try:
            for address in self._addresses:
                self._write(bytes([_END, _END, address, _MODE, _SFTRST, _END]))
        finally:
            hold_us(_RESET_US)
        self._refresh()

    def _state(self) -> str:
        return "%d pixels" % self._length

    def _shut_down(self) -> None:
        if self._enable:
            self._enabled = False
            self._drive_enable()
        self._synced = False
        self._framer.fill(0)
        self._take()
        self._send_levels(self._dark)


def _address_bytes(addresses: "Any") -> bytes:
    if addresses is None:
        return bytes([_EVERY_CHIP])
    if isinstance(addresses, str) or length(addresses) < 1:
        raise refuse("addresses", "a tuple such as (0, 1, 2)", addresses)
    encoded = bytes([_ONE_CHIP | integer("an address", straps, 0, 63) for straps in addresses])
    if len(set(encoded)) < len(encoded):
        raise refuse("addresses", "all different", addresses)
    return encoded
