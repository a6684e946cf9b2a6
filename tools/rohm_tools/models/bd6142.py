"""BD6142: a boost backlight driver with ENABLE, PWM, ABC and FAULT, and no registers."""

import math
from random import Random
from typing import ClassVar

from .bd6142_pulses import PULSE_RULES, PulseMeter
from .bench import LONG_AGO, MS, US, Alarm, Bench
from .model import Model
from .rules import datasheet
from .wire import Wire

_ENABLE_LOW_NS = 50 * US
_ABC_MIN_V = 0.05
_ABC_FULL_V = 0.733
_ROUNDING_V = 1e-9

_ONE_STRING = ("led short", "led open")
_BOOST_STOPS = ("output short", "over voltage", "over current", "overheated")
_CLEARS_ITSELF = "output short"


class BD6142Model(Model):
    """The currents are those of one good string.

    FAULT means nothing during soft start, so there the model gives the opposite of the truth.
    """

    RULES: ClassVar[dict[str, str]] = {
        **PULSE_RULES,
        "ENABLE low width": datasheet("How to activate, t5", "ENABLE must stay low for 50 µs."),
        "ABC range": datasheet(
            "Analog dimming", "While the chip is enabled, ABC must be at 0.05..0.733 V."
        ),
        "RISET range": datasheet("LED current setting range", "RISET must set 10..30 mA."),
    }

    def __init__(
        self,
        bench: Bench,
        enable: Wire,
        pwm: Wire,
        *,
        fault: Wire | None = None,
        analog: Wire | None = None,
        analog_full_scale_v: float = 3.3,
        riset_kohm: float = 36,
    ) -> None:
        super().__init__(bench, "BD6142")
        self.starts = 0
        """How many times ENABLE has risen."""
        self.soft_start_ms: float = 4.3
        """The high time that the next soft start needs, in ms, beyond 15 µs of each pulse."""
        self.fault_active_high = False
        """Whether FAULT is high on a fault and low without one, from the next start on."""
        self.unused_strings_latch = False
        """Whether the panel leaves strings unused and these latch FAULT, from the next start on."""
        self.abc_exponent: float = 1
        """The power of ABC's voltage that the current follows: 1 is a straight line."""
        self.abc_duties = _ABC_MIN_V / analog_full_scale_v, _ABC_FULL_V / analog_full_scale_v
        """The least and the greatest duty, 0..1, that keep ABC in its range."""
        self._enable, self._pwm, self._fault, self._analog = enable, pwm, fault, analog
        self._full_scale_v = analog_full_scale_v
        self._full_ma = 720 / riset_kohm
        self._abc_v = analog.mean * analog_full_scale_v if analog else _ABC_FULL_V
        self._failures: set[str] = set()
        self._latched = False
        self._charge_uc = 0.0
        self._enable_fell_ns = LONG_AGO
        self._meter: PulseMeter | None = None
        self._alarm = Alarm(bench, self._update)
        enable.listen(self._on_enable)
        pwm.watch(self._on_pwm)
        if analog:
            analog.watch(lambda: self._on_abc(analog.mean))
        if enable.level:
            self._start()

    @property
    def duty(self) -> float:
        """The share of the time for which the strings are lit, 0..1."""
        return self._pwm.mean if self._boosting() else 0.0

    @property
    def current_ma(self) -> float:
        """A string's current while it is lit, in mA."""
        return self._full_ma * math.pow(self._abc_v / _ABC_FULL_V, self.abc_exponent)

    @property
    def average_ma(self) -> float:
        """A string's average current, in mA."""
        return self.duty * self.current_ma

    @property
    def charge_uc(self) -> float:
        """The charge that has passed through a string so far, in µC."""
        self._catch_up()
        return self._charge_uc

    @property
    def soft_started(self) -> bool:
        """Whether the chip is enabled and its soft start is over."""
        self._catch_up()
        return self._meter is not None and self._meter.soft_started

    def fail(self, kind: str) -> None:
        """Bring about one case of the protection table, until `mend()`."""
        if kind not in _ONE_STRING + _BOOST_STOPS:
            raise ValueError(f"kind must be one of {_ONE_STRING + _BOOST_STOPS}, not {kind!r}")
        self._catch_up()
        self._log(kind)
        self._failures.add(kind)
        self._update()

    def mend(self) -> None:
        """Take the causes away. A latched FAULT stays until ENABLE goes low."""
        self._catch_up()
        self._failures.clear()
        self._update()

    def brown_out(self) -> None:
        super().brown_out()
        self._skip_soft_start()
        self._update()

    def _power_up(self) -> None:
        super()._power_up()
        if self._enable.level:
            self._start()

    def _reset(self) -> None:
        self._catch_up()
        self._meter = None
        self._latched = False

    def _scramble(self, random: Random) -> None:
        """ENABLE low leaves no state at all."""
        self._skip_soft_start()
        self._latched = self._meter is not None and random.random() < 0.5

    def _assume(self) -> None:
        if self._meter:
            self._meter.may_have_started = True

    def _appearance(self) -> object:
        return self.duty, self.average_ma

    def _boosting(self) -> bool:
        return self._meter is not None and self._failures.isdisjoint(_BOOST_STOPS)

    def _skip_soft_start(self) -> None:
        if self._meter and self._pwm.mean:
            self._meter.skip_soft_start()

    def _catch_up(self) -> None:
        if self._meter:
            high_ns = self._meter.run_to(self._bench.now_ns)
            if self._boosting():
                self._charge_uc += self.current_ma * high_ns / MS

    def _update(self) -> None:
        started = self.soft_started
        if started and (self._failures - {_CLEARS_ITSELF} or self.unused_strings_latch):
            self._latched = True
        if self._fault:
            failed = self._latched or bool(self._failures)
            low = self._meter is not None and (failed == started) != self.fault_active_high
            self._fault.drive(self, False if low else None)
        if self._meter and (event_ns := self._meter.next_event_ns()) is not None:
            self._alarm.set(event_ns)
        super()._update()

    def _start(self) -> None:
        if not 10 <= self._full_ma <= 30:
            self._violate("RISET range", f"enabled at {self._full_ma:.1f} mA")
        soft_start_ns = round(self.soft_start_ms * MS)
        self._meter = PulseMeter(self._bench, self._pwm, soft_start_ns, self._violate)
        self._check_abc()
        self._update()

    def _on_enable(self, high: bool) -> None:
        self._log_pin("ENABLE", high)
        if not high:
            self._enable_fell_ns = self._bench.now_ns
            self._reset()
            self._update()
            return
        self.starts += 1
        if self.powered:
            low_ns = self._bench.now_ns - self._enable_fell_ns
            if self._bench.too_short(low_ns, _ENABLE_LOW_NS):
                self._violate("ENABLE low width", f"{low_ns / US:g} µs")
            self._start()

    def _on_pwm(self) -> None:
        if waveform := self._pwm.waveform:
            self._log(f"PWM {waveform.frequency_hz:g} Hz, duty {waveform.duty:.5f}")
        else:
            self._log_pin("PWM", self._pwm.level)
        if self._meter:
            self._catch_up()
            self._meter.follow_wire()
            self._update()

    def _on_abc(self, mean: float) -> None:
        self._catch_up()
        self._abc_v = mean * self._full_scale_v
        self._log(f"ABC {self._abc_v:.3f} V")
        self._check_abc()
        self._update()

    def _check_abc(self) -> None:
        if self._meter and not _ABC_MIN_V - _ROUNDING_V <= self._abc_v <= _ABC_FULL_V + _ROUNDING_V:
            self._violate("ABC range", f"{self._abc_v:.5f} V")
