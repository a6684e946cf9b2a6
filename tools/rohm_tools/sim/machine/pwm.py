"""`machine.PWM`, with each port's counter: a duty is a whole number of its steps."""

from dataclasses import dataclass, field
from typing import Any, ClassVar

from rohm_tools.sim.arguments import OMITTED, integer
from rohm_tools.sim.machine.pin import pin_number
from rohm_tools.sim.mcu import Mcu

_FULL = 65535
_RP2_CLOCK_HZ = 125_000_000
_ESP32_CLOCK_HZ = 80_000_000


class _PWM:
    _mcu: ClassVar[Mcu]

    def __init__(self, pin: Any, /, *args: Any, **kwargs: Any) -> None:
        self._gpio = self._mcu.gpio(pin_number(self._mcu, pin))
        self._attach()
        self.init(*args, **kwargs)

    def init(self, freq: int = -1, *, duty_u16: int = -1, duty_ns: int = -1) -> None:
        self._mcu.clock.spend()
        if integer(duty_ns) != -1:
            frequency_hz = self._frequency_hz() if freq == -1 else freq
            duty_u16 = round(duty_ns * frequency_hz * _FULL / 1e9)
        self._set(integer(freq), integer(duty_u16))

    def freq(self, value: int = OMITTED, /) -> int | None:
        if value is OMITTED:
            return self._frequency_hz()
        self._change(freq=value)
        return None

    def duty_u16(self, value: int = OMITTED, /) -> int | None:
        if value is OMITTED:
            return self._duty_u16()
        self._change(duty_u16=value)
        return None

    def duty_ns(self, value: int = OMITTED, /) -> int | None:
        if value is OMITTED:
            return round(self._duty_u16() * 1e9 / _FULL / (self._frequency_hz() or 1))
        self._change(duty_ns=value)
        return None

    def _change(self, **setting: int) -> None:
        self.init(**setting)

    def _attach(self) -> None:
        raise NotImplementedError

    def _set(self, freq: int, duty_u16: int) -> None:
        """-1 leaves a setting as it is."""
        raise NotImplementedError

    def _frequency_hz(self) -> int:
        raise NotImplementedError

    def _duty_u16(self) -> int:
        raise NotImplementedError


@dataclass
class _Slice:
    """A counter that two pins share."""

    frequency_hz: float = 0
    steps: int = 0
    duties: dict[int, int] = field(default_factory=dict)

    def set_frequency(self, frequency_hz: int) -> None:
        if frequency_hz > _RP2_CLOCK_HZ:
            raise ValueError("freq too large")
        if frequency_hz < 8:
            raise ValueError("freq too small")
        sixteenths = max(16, -(-16 * _RP2_CLOCK_HZ // ((_FULL - 1) * frequency_hz)))
        counter_hz = 16 * _RP2_CLOCK_HZ / sixteenths
        self.steps = round(counter_hz / frequency_hz)
        self.frequency_hz = counter_hz / self.steps

    def duty(self, number: int) -> float:
        if not self.steps:
            return 0
        return (self.duties.get(number, 0) * self.steps + _FULL // 2) // _FULL / self.steps


class Rp2PWM(_PWM):
    """Starts once it has both a frequency and a duty."""

    _units: ClassVar[dict[int, _Slice]]

    def deinit(self) -> None:
        self._mcu.clock.spend()
        for number in self._slice.duties:
            self._mcu.gpio(number).stop_pwm(freeze=True)

    def _attach(self) -> None:
        number = self._gpio.number
        index = number >> 1 & 7 if self._mcu.has_pin_rules else number
        self._slice = self._units.setdefault(index, _Slice())
        self._slice.duties.pop(number, None)

    def _set(self, freq: int, duty_u16: int) -> None:
        if freq != -1:
            self._slice.set_frequency(freq)
        if duty_u16 != -1:
            self._slice.duties[self._gpio.number] = duty_u16 if 0 <= duty_u16 < _FULL else _FULL
        if self._slice.steps:
            for number in self._slice.duties:
                gpio = self._mcu.gpio(number)
                if gpio is self._gpio or gpio.role == "pwm":
                    gpio.pwm(self._slice.frequency_hz, self._slice.duty(number))

    def _frequency_hz(self) -> int:
        return round(self._slice.frequency_hz)

    def _duty_u16(self) -> int:
        return round(self._slice.duty(self._gpio.number) * _FULL)


class Esp32PWM(_PWM):
    """Starts at once: at 5 kHz and half duty, unless told otherwise."""

    def init(self, freq: int = -1, *, duty: int | None = None, **duties: int) -> None:
        """This port alone has `duty`, of 10 bits."""
        if duty is not None:
            if not 0 <= integer(duty) <= 1023:
                raise ValueError("duty must be from 0 to 1023")
            duties["duty_u16"] = _FULL if duty == 1023 else duty << 6
        super().init(freq, **duties)

    def duty(self, value: int = OMITTED, /) -> int | None:
        if value is OMITTED:
            return self._duty_u16() >> 6
        self._change(duty=value)
        return None

    def deinit(self) -> None:
        self._mcu.clock.spend()
        if self._active:
            self._gpio.stop_pwm(freeze=False)
        self._attach()

    def _attach(self) -> None:
        self._active, self._hz, self._asked = False, 5_000, 32768

    def _change(self, **setting: int) -> None:
        self._check_active()
        if setting.get("duty_u16", 0) == -1:
            raise ValueError("duty_u16 must be from 0 to 65536")
        self.init(**setting)

    def _set(self, freq: int, duty_u16: int) -> None:
        if freq != -1 and not 0 < freq <= _ESP32_CLOCK_HZ // 2:
            raise ValueError("frequency must be from 1Hz to 40MHz")
        if not -1 <= duty_u16 <= _FULL:
            raise ValueError("duty_u16 must be from 0 to 65536")
        if freq != -1:
            self._hz = freq
        if duty_u16 != -1:
            self._asked = duty_u16
        self._active = True
        self._gpio.pwm(self._hz, self._duty())

    def _frequency_hz(self) -> int:
        return self._hz

    def _duty_u16(self) -> int:
        self._check_active()
        return min(round(self._duty() * 65536), _FULL)

    def _duty(self) -> float:
        if self._asked == _FULL:
            return 1
        most_bits = 13 if self._mcu.board.pinmap["mcu"] == "esp32s3" else 16
        bits = min((_ESP32_CLOCK_HZ // self._hz).bit_length() - 1, most_bits)
        return (self._asked >> 16 - bits) / (1 << bits)

    def _check_active(self) -> None:
        if not self._active:
            raise RuntimeError("PWM is inactive")
