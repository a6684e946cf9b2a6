"""BD2808: 8 RGB constant-current pixels a chip, on clock and data alone.

This follows ROHM's BD2808MUV-M datasheet, Rev.002. A frame is FF FF, address, register, data, FF.
So FFh is never data, and a level of 255 goes out as 254, which is fully on.
"""

from builtins import len, type  # a board finds a global sooner
from struct import pack_into

from micropython import const

from rohm.bd2808_curve import duty_512ths, nearest_level
from rohm.checks import choice, integer, length, number, refuse
from rohm.hal.clock import hold_us, sleep_us
from rohm.hal.pin import optional_pin
from rohm.hal.spi import SPIPort
from rohm.loops import WHOLE
from rohm.rgb import RGBStrip, to_rgb
from rohm.strip import BYTES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from rohm.bd2808_monitor import Monitor
    from rohm.hal.protocols import DigitalPin, SPIBus
    from rohm.loops import colors as loops
    from rohm.rgb import Color
else:
    try:
        from rohm.loops import colors_viper as loops
    except Exception:
        from rohm.loops import colors as loops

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
_LATCH_FRAME = const(6)

# "Absolute Maximum Ratings" and "Power Supply Start-up". The wait after a reset is our own margin.
_MAX_MA = const(50)
_POWER_ON_US = const(100)
_RESET_US = const(5000)

_ORDERS = ("RGB", "RBG", "GRB", "GBR", "BRG", "BGR")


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
        size = (_HEADER + _OUTPUTS + 1) * chips + (_LATCH_FRAME if chips > 1 else 1)
        self._port = port = SPIPort(spi, name, size, bus_hz)
        super().__init__(name, port.turn, 8 * chips, brightness, auto_write, max_total_ma)
        self.byteorder = _ORDERS[choice("pixel_order", pixel_order, _ORDERS)]
        self.order = bytes([pixel_order.index(color) for color in "RGB"])
        """Internal: the output of a pixel that each of red, green and blue is on."""
        self._dac_ma = 40 / number("riset_kohm", riset_kohm, 50, 200)
        self._dac_ua = round(1000 * self._dac_ma + 0.499)
        self._current_ma = current_ma
        self._set_current(current_ma)
        self._latched = True
        latching = self._addresses[0] if chips == 1 else _EVERY_CHIP
        self._latch = bytes([_END, _END, latching, _LATCH, _EN, _END])
        self.levels = bytearray(_OUTPUTS * chips)
        self._sent = [bytearray(_OUTPUTS) for _ in range(chips)]
        self._dark = [bytes(_OUTPUTS)] * chips
        self._unlatched = [_ENMD] * chips
        self._framer = loops.Framer(
            self.levels, self._sent, self.touched, self._addresses, port.buffer
        )
        self._all_touched = b"\1" * chips
        self._enable = optional_pin("enable", enable)
        self.monitor: Monitor | None = None
        """What the chips report, if `readable` or `fault` is given; otherwise None."""
        if choice("readable", readable) or fault is not None:
            from rohm import bd2808_monitor

            self.monitor = bd2808_monitor.Monitor(self, port, self._addresses, fault, readable)
        sleep_us(_POWER_ON_US)
        self.refresh()
        if self._enable:
            self._enable.write(1)

    if not TYPE_CHECKING:
        __setitem__ = loops.set_color

    def fill(self, color: "Color") -> None:
        """Set every pixel to this colour, or raise ValueError."""
        if self.closed:
            self.check_open()
        self._framer.fill(self.encode(0, color))
        if self.auto_write:
            self.show()

    def load(self, frame: "Iterable[int]") -> None:
        """Set every pixel from a flat frame: the red, green and blue of each in turn, 0 to 255.

        Bytes are quickest, and take no heap. A wrong length or level raises ValueError.
        """
        if type(frame) not in BYTES or len(frame) != len(self.levels) or self.closed:  # type: ignore[arg-type]
            frame = self._frame(frame)
        if self.byteorder == "RGB":
            self.levels[WHOLE] = frame
        else:
            loops.reorder(self.levels, self.order, frame, 3 * self.n)
        self.touched[WHOLE] = self._all_touched
        if self.auto_write:
            self.show()

    def write(self) -> None:
        """As `show()`, and it also sends what you have written straight into `buf`."""
        self.touched[WHOLE] = self._all_touched
        self.show()

    @property
    def buf(self) -> bytearray:
        """The levels as set, for code that writes into a NeoPixel's. `ORDER` has their order."""
        return self.levels

    @buf.setter
    def buf(self, levels: "Iterable[int]") -> None:
        self.levels[WHOLE] = self._frame(levels)

    @property
    def ORDER(self) -> "tuple[int, ...]":
        """The places of red, green and blue among a pixel's three bytes of `buf`."""
        return tuple(self.order) + (3,)

    @property
    def current_ma(self) -> "float | Sequence[float] | None":
        """An output's current while it is lit: one number, or (red, green, blue).

        The chip takes the highest of its 64 steps of 40 / `riset_kohm` mA at or below it. None
        stands for 20. Less than one step, or more than 50 mA or the top step, raises ValueError.
        """
        return self._current_ma

    @current_ma.setter
    def current_ma(self, current_ma: "float | Sequence[float] | None") -> None:
        self.check_open()
        self._set_current(current_ma)
        # Under a limit, the new current may call for a dimmer frame.
        self._turn.run(self._restore if self.max_total_ma is None else self._refresh)

    @property
    def latched(self) -> bool:
        """True: `show()` changes all pixels at one instant. False: each changes as it arrives."""
        return self._latched

    @latched.setter
    def latched(self, latched: bool) -> None:
        self.check_open()
        self._latched = bool(choice("latched", latched))
        self._turn.run(self._restore)

    def reset(self) -> None:
        """Reset this object's chips. They end dark, with their settings."""
        self.check_open()
        self._framer.fill(0)
        self._turn.run(self._reset)

    def get(self, index: int) -> "tuple[int, int, int]":
        """Internal: see `Strip`."""
        levels, order = self.levels, self.order
        index *= 3
        return levels[index + order[0]], levels[index + order[1]], levels[index + order[2]]

    def encode(self, index: int, value: "Color") -> int:
        """Internal: see `Strip`."""
        code = loops.pack(value, self.order)
        return code if code >= 0 else loops.pack(to_rgb(value), self.order)

    def put(self, index: int, code: int) -> None:
        """Internal: see `Strip`."""
        pack_into(">HB", self.levels, 3 * index, code >> 8, code & 255)
        self.touched[index >> 3] = 1

    def to_duty(self, step: int) -> int:
        """Internal: the light of a level, or of a step of brightness, through the chip's curve."""
        return duty_512ths(min(step, 255)) * 65535 >> 9

    def from_duty(self, duty: int) -> int:
        """Internal: the nearest level."""
        return nearest_level(duty + 64 >> 7)

    def draw_ua(self, step: int) -> int:
        """Internal: see `RGBStrip`."""
        dac_steps = 0  # in 512ths
        for output in range(3):
            duty = loops.total_duty(self.levels, output, 3 * self.n, step)
            dac_steps += duty * (self._settings[0][1 + output] + 1)
        return (dac_steps + 63 >> 6) * self._dac_ua + 7 >> 3  # in two goes, to stay a small integer

    def exhibit(self, levels: "bytearray | None") -> None:
        """Internal: show these levels on every chip, unrecorded. None brings the picture back."""
        self._turn.run(lambda: self._exhibit(levels))

    def _set_current(self, current_ma: "Any") -> None:
        # The allowance keeps a float's last digit from costing a step.
        least_ma, most_ma = self._dac_ma - 1e-5, min(_MAX_MA, _DAC_STEPS * self._dac_ma + 1e-5)
        each: Any = min(20, most_ma) if current_ma is None else current_ma
        if length(each) < 0:
            each = (each,) * 3
        if len(each) != 3:
            raise refuse("current_ma", "one number or (r, g, b)", current_ma)
        settings = bytearray(4)  # the mode register, and the three DACs
        for output, ma in zip(self.order, each):
            ma = number("current_ma", ma, least_ma, most_ma)
            settings[1 + output] = int(ma / self._dac_ma + 1e-4) - 1
        self._settings, self._current_ma = [settings] * len(self._addresses), current_ma

    def _put_all(self, positions: range, values: "Any") -> None:
        count = len(positions)
        # The loop trusts the length, and other kinds of sequence can yield more than they say.
        if positions.step == 1 and type(values) in (list, tuple) and len(values) == count:
            staged = bytearray(3 * count)
            # What the loop has taken is not read again, since a colour may be an iterator.
            for at in range(loops.put_triples(staged, self.order, values), 3 * count, 3):
                staged[at : at + 3] = self.encode(0, values[at // 3]).to_bytes(3, "big")
            start = 3 * positions.start
            self.levels[start : start + 3 * count] = staged
            self.touched[WHOLE] = self._all_touched
        else:
            super()._put_all(positions, values)

    def _take(self) -> None:
        self._framer.take(self._fitting_step())

    def _refresh(self) -> None:
        self.touched[WHOLE] = self._all_touched  # Ctrl-C may have come before a flag was set
        super()._refresh()

    def _send_changes(self) -> None:
        count = self._framer.take(self.step if self._limit_ua is None else self._fitting_step())
        if count and (self._enabled or self._enable):
            self._write(self._add_latch(count, self._sent[0]) if self._latched else count)

    def _send_all(self) -> None:
        self._send_levels(self._sent if self._enabled or self._enable else self._dark)

    def _send_levels(self, levels: "Sequence[bytes | bytearray]") -> None:
        """Latched first in either mode, so that nothing half written shows."""
        self._write(self._put_frames(_MODE, self._settings))
        self._write(self._add_latch(self._put_frames(_LEVELS, levels), levels[0]))
        if not self._latched:
            self._write(self._put_frames(_MODE, self._unlatched))

    def _put_frames(self, register: int, each: "Sequence[bytes | bytearray]") -> int:
        """Put a frame for each chip's data in the port's buffer, and return their length."""
        out, addresses = self._port.buffer, self._addresses
        count = chip = 0
        for data in each:
            pack_into("4B24s", out, count, _END, _END, addresses[chip], register, data)
            count += _HEADER + len(data) + 1
            out[count - 1] = _END
            chip += 1  # noqa: SIM113  (enumerate() would allocate)
        return count

    def _add_latch(self, count: int, levels: "bytes | bytearray") -> int:
        """Add to `count` bytes of frames, and return the new length. `levels` are chip 0's."""
        if self.n == 8 and (length := self._run_on(count, levels)):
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

    def _write(self, count: int) -> None:
        try:
            self._port.write(count)
        except BaseException:
            self._abandon()
            raise

    def _abandon(self) -> None:
        """A chip left in mid-frame would take another chip's traffic as its own."""
        sleep_us(_RESET_US)  # a frame that was cut may have begun a reset
        self._port.buffer[:_HEADER] = b"\xff\xff\0\xff"
        self._port.write(_HEADER)

    def _switch(self) -> None:
        if self._enable:
            self._enable.write(self._enabled and not self.closed)
        else:
            self._restore()

    def _exhibit(self, levels: "bytearray | None") -> None:
        if levels is None:
            self._switch()
            self._restore()
        else:
            self._send_levels([levels] * len(self._sent))
            if self._enable:
                self._enable.write(1)

    def _poll(self) -> None:
        self._restore()
        if self.monitor and not self.closed and (news := self.monitor.poll()):
            self._news += news

    def _reset(self) -> None:
        self._synced = False
        try:
            for address in self._addresses:
                self._port.buffer[:6] = bytes([_END, _END, address, _MODE, _SFTRST, _END])
                self._write(6)
        finally:
            hold_us(_RESET_US)
        self._refresh()

    def _state(self) -> str:
        return "%d pixels" % self.n

    def _park(self) -> None:
        if self._enable:
            self._enabled = False
            self._switch()
        self._synced = False
        self._framer.fill(0)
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
