"""BD6142: a boost converter for an LCD backlight of up to 8 strings. It has pins, no registers.

Short pulses are forbidden until a soft start is over, and a dark spell calls for a new one.
So dark is always ENABLE low, and each start runs on long pulses before the wanted ones.
"""

from micropython import const

from rohm.checks import choice, integer, number
from rohm.device import Device
from rohm.hal.clock import sleep_us
from rohm.hal.pin import PWM, Pin
from rohm.lightness import from_duty, to_duty

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.bd6142_monitor import Monitor

_FULL = const(65535)
_ENABLE_LOW_US = const(50)
_SOFT_START_US = const(4950)  # 4.3 ms is only typical, and short pulses would never make up a lack
_UNCOUNTED_US = const(15)  # of each pulse, towards the soft start


class BD6142(Device):
    """`analog` drives ABC; `dimming` says which of the two dims first, "pwm" or "analog"."""

    name = "BD6142"
    _STEPS = _FULL
    _analog: "Any" = None
    monitor: "Monitor | None" = None

    def __init__(
        self,
        enable: "Any",
        pwm: "Any",
        *,
        fault: "Any" = None,
        analog: "Any" = None,
        analog_full_scale_v: float = 3.3,
        dimming: str = "pwm",
    ) -> None:
        self._step = 0  # the duty cycle, as set
        self._brightness: float | None = None  # as set; None when the duty cycle was set instead
        self._running = self._held_dark = False
        self._enable = Pin("enable", enable)
        self._pwm = PWM("pwm", pwm)
        self._frequency_hz()
        analog_first = choice("dimming", dimming, ("pwm", "analog"))
        if analog is not None or analog_first:
            from rohm.bd6142_analog import Analog

            self._analog = Analog(self._wired("analog", analog), analog_full_scale_v, analog_first)
        if fault is not None:
            from rohm.bd6142_monitor import Monitor

            self.monitor = Monitor(self, fault)
        self._stop()

    @property
    def brightness(self) -> float:
        """From 0, dark, to 1, in steps that look even."""
        return from_duty(self._step) / _FULL if self._brightness is None else self._brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        self._dim(self._to_step(brightness), brightness)

    @property
    def duty_cycle(self) -> int:
        """From 0, dark, to 65535, in proportion to the light."""
        return self._step

    @duty_cycle.setter
    def duty_cycle(self, duty_cycle: int) -> None:
        self._dim(integer("duty_cycle", duty_cycle, 0, _FULL), None)

    def refresh(self) -> None:
        """Start again from dark, as after a loss of power."""
        self.check_open()
        self._stop()
        self._drive()

    def poll(self) -> "tuple[str, ...]":
        """Watch FAULT, retry when it is time, and name the faults that are new."""
        self.check_open()
        if self._step and not self._running:  # Ctrl-C has cut a start short
            self._drive()
        return self.monitor.poll() if self.monitor else ()

    def _to_step(self, brightness: float) -> int:
        number("brightness", brightness, 0, 1)
        return to_duty(round(brightness * _FULL) or int(brightness > 0))

    def _dim(self, step: int, brightness: "float | None") -> None:
        self.check_open()
        if step:
            self._frequency_hz()
        self._step = step
        self._brightness = brightness
        self._drive()

    def _drive(self) -> None:
        if self._held_dark or not self._step:
            self._stop()
            return
        frequency_hz = self._frequency_hz()
        # 5 us with 1 % to spare, in whole steps of a 13-bit timer.
        least = (frequency_hz * 331 // 1000 + 8) & ~7
        pulse = self._analog.pulse(self._step, least) if self._analog else self._step
        pulse = _allowed(pulse, least)
        try:
            starting = not self._running
            if starting:
                self._soft_start(frequency_hz, least)
            self._pwm.write(pulse)
            if self._analog:
                if starting:  # ABC stays low until the start's last pulse is surely over
                    sleep_us(1_000_000 // frequency_hz)
                self._analog.write(self._step, pulse)
        except BaseException:  # Ctrl-C must not leave the start's bright pulses running
            self._stop()
            raise

    def _soft_start(self, frequency_hz: int, least: int) -> None:
        """A PWM changes only between periods, so spread the start over a whole number of them."""
        period_us = 1_000_000 // frequency_hz
        periods = -(-_SOFT_START_US // (period_us - _UNCOUNTED_US))
        pulse = (_SOFT_START_US // periods + _UNCOUNTED_US) * _FULL // period_us
        if pulse > _FULL - least or period_us < 1000:
            # One unbroken pulse loses its 15 us only once.
            pulse = _FULL
            periods = -(-_SOFT_START_US // period_us)
        sleep_us(_ENABLE_LOW_US)
        self._enable.write(1)
        self._pwm.write(pulse)
        sleep_us(-(-periods * 1_000_000 // frequency_hz))
        self._running = True

    def _stop(self) -> None:
        self._running = False
        self._enable.write(0)
        self._pwm.write(0)
        if self._analog:
            self._analog.write(0, _FULL)

    def _frequency_hz(self) -> int:
        return integer("the PWM frequency in Hz", self._pwm.frequency_hz(), 100, 25_000)

    def _state(self) -> str:
        return "dark after a fault" if self._held_dark else "duty cycle %d" % self._step

    def _park(self) -> None:
        self._stop()


def _allowed(pulse: int, least: int) -> int:
    """The nearest duty that is not dark and has no high or low time under `least`."""
    if pulse > _FULL - least // 2:
        return _FULL
    return max(least, min(pulse, _FULL - least))
