"""`machine.ADC`, as an ideal converter: with no noise, offset or bend."""

from typing import Any, ClassVar

from rohm_tools.sim.arguments import integer
from rohm_tools.sim.inputs import CORE_TEMP, GPIOS, Inputs, convert, stretch
from rohm_tools.sim.machine.pin import pin_number
from rohm_tools.sim.mcu import Mcu

_RP2_PINS = {"rp2350b": range(40, 48)}
_ESP32_PINS = {
    "esp32": (0, 2, 4, 12, 13, 14, 15, 25, 26, 27, *range(32, 40)),
    "esp32s2": range(1, 21),
    "esp32s3": range(1, 21),
    "esp32c3": range(6),
    "esp32c6": range(7),
}
# The reference of 1.1 V behind each attenuator; the supply limits the last.
_ESP32_FULL_SCALE_V = (1.1, 1.47, 2.2, 3.3)


class _ADC:
    _mcu: ClassVar[Mcu]
    _inputs: ClassVar[Inputs]
    _source: int | str

    def _attach(self, number: int) -> None:
        self._source = number
        self._mcu.clock.spend()
        self._mcu.gpio(number).become("analog")
        self._mcu.gpio(number).pull(None)

    def _volts(self) -> float:
        self._mcu.clock.spend()
        return self._inputs.volts(self._source)


class Rp2ADC(_ADC):
    CORE_TEMP = 4

    def __init__(self, source: Any, /) -> None:
        """A small number is a channel, not a pin."""
        pins = _RP2_PINS.get(self._mcu.board.pinmap["mcu"], range(26, 30))
        if source in (self.CORE_TEMP, len(pins)):
            self._source = CORE_TEMP
        elif source in range(len(pins)):
            self._attach(pins[source])
        elif (number := pin_number(self._mcu, source)) in pins or not self._mcu.has_pin_rules:
            self._attach(number)
        else:
            raise ValueError("Pin doesn't have ADC capabilities")

    def read_u16(self) -> int:
        return stretch(convert(self._volts()))


class Esp32ADC(_ADC):
    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = range(4)
    WIDTH_9BIT, WIDTH_10BIT, WIDTH_11BIT, WIDTH_12BIT = range(9, 13)

    def __init__(self, pin: Any, /, *, atten: int = ATTN_11DB) -> None:
        number = pin_number(self._mcu, pin)
        able = _ESP32_PINS.get(self._mcu.board.pinmap["mcu"], GPIOS)
        if number in GPIOS and number not in able:
            raise ValueError("invalid pin")
        self._bits = 12
        self.atten(atten)
        self._attach(number)

    def init(self, *, atten: int) -> None:
        self.atten(atten)

    def atten(self, atten: int, /) -> None:
        if integer(atten) not in range(len(_ESP32_FULL_SCALE_V)):
            raise ValueError("invalid attenuation")
        self._full_scale_v = _ESP32_FULL_SCALE_V[atten]

    def width(self, bits: int, /) -> None:
        if not self.WIDTH_9BIT <= integer(bits) <= self.WIDTH_12BIT:
            raise ValueError("invalid bit-width")
        self._bits = bits

    def read(self) -> int:
        return convert(self._volts(), self._full_scale_v, self._bits)

    def read_u16(self) -> int:
        return stretch(self.read(), self._bits)

    def read_uv(self) -> int:
        return round(min(self._volts(), self._full_scale_v) * 1_000) * 1_000
