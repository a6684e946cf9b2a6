"""What the BD6142 makes of its PWM pin while it is enabled."""

from collections.abc import Callable

from .bench import LONG_AGO, MS, US, Bench
from .rules import datasheet, margin
from .wire import Waveform, Wire

_SOFT_START_PULSE_NS = 15 * US
_PULSE_NS = 5 * US
_DARK_NS = 10 * MS
# A timer's divider lands near 25 kHz or 100 Hz, seldom on it.
_SHORTEST_PERIOD_NS = 40 * US * 0.999
_LONGEST_PERIOD_NS = 10 * MS * 1.001

PULSE_RULES = {
    "PWM frequency": datasheet("How to activate, t11", "The PWM must run at 100 Hz to 25 kHz."),
    "high width": datasheet("How to activate, t8", "A PWM pulse must be high for 5 µs."),
    "low width": datasheet("How to activate, t10", "The PWM must be low for 5 µs between pulses."),
    "soft start pulse": datasheet(
        "How to activate, t15", "Until soft start is over, a PWM pulse must be high for 15 µs."
    ),
    "restart after dark": margin(
        "After 10 ms of PWM low, ENABLE must go low before the next pulse, "
        "so that soft start runs again."
    ),
}


class PulseMeter:
    """Lives from one ENABLE rise to the next fall; the pulses that those cut are not judged.

    It walks the first edges of a pulse train, and accounts for the rest by multiplication.
    """

    def __init__(
        self, bench: Bench, pwm: Wire, soft_start_ns: int, violate: Callable[[str, str], None]
    ) -> None:
        self.may_have_started = False
        """Whether soft start may have ended before the meter began."""
        self._bench = bench
        self._pwm = pwm
        self._soft_start_ns = soft_start_ns
        self._violate = violate
        self._waveform: Waveform | None = None
        self._reported: set[str] = set()
        self._high = pwm.level
        self._born_ns = self._now_ns = self._edge_ns = bench.now_ns
        self._whole = False
        self._rise_ns = LONG_AGO
        self._ramp_ns = 0
        self.follow_wire()

    @property
    def soft_started(self) -> bool:
        return self._ramp_left_ns() <= 0

    def skip_soft_start(self) -> None:
        self._ramp_ns = self._soft_start_ns

    def follow_wire(self) -> None:
        """Take up a change on the wire. The meter must have been run to that moment."""
        waveform = self._pwm.waveform
        self._waveform = waveform if waveform and waveform.pulses else None
        self._reported.clear()
        if self._waveform and not (
            _SHORTEST_PERIOD_NS <= self._waveform.period_ns <= _LONGEST_PERIOD_NS
        ):
            self._report("PWM frequency", f"{self._waveform.frequency_hz:g} Hz")
        if self._pwm.level != self._high:
            self._toggle()

    def run_to(self, time_ns: int) -> int:
        """Take the edges before `time_ns`, and return how long the pin was high meanwhile."""
        high_ns = edges = 0
        while waveform := self._waveform:
            edge_ns = self._next_edge_ns(waveform)
            if edge_ns >= time_ns:
                break
            high_ns += self._hold(edge_ns)
            self._toggle()
            edges += 1
            if self._high and edges > 3:
                high_ns += self._skip(waveform, (time_ns - 1 - edge_ns) // waveform.period_ns)
        return high_ns + self._hold(time_ns)

    def next_event_ns(self) -> int | None:
        """When to run the meter next, so as to see a bad pulse or the end of soft start on time."""
        waveform = self._waveform
        left_ns = self._ramp_left_ns()
        if waveform is None:
            if left_ns <= 0 or not self._high:
                return None
            return max(self._now_ns, self._edge_ns + _SOFT_START_PULSE_NS) + left_ns
        edge_ns = self._next_edge_ns(waveform)
        if self._edge_ns < self._steady_from_ns(waveform):
            return edge_ns + 1 if left_ns <= 0 else min(edge_ns + 1, self._now_ns + left_ns)
        gain_ns = waveform.high_ns - _SOFT_START_PULSE_NS
        if left_ns <= 0 or gain_ns <= 0:
            return None
        if left_ns > gain_ns:
            return self._now_ns + (left_ns - 1) // gain_ns * waveform.period_ns
        if self._high:
            counts_ns = max(self._now_ns, self._edge_ns + _SOFT_START_PULSE_NS)
            return min(edge_ns + 1, counts_ns + left_ns)
        return edge_ns + 1

    def _steady_from_ns(self, waveform: Waveform) -> int:
        """By then a whole high and a whole low of this pulse train have been judged."""
        return max(waveform.origin_ns, self._born_ns) + 2 * waveform.period_ns

    def _ramp_left_ns(self) -> int:
        under_way_ns = self._now_ns - self._edge_ns - _SOFT_START_PULSE_NS if self._high else 0
        return self._soft_start_ns - self._ramp_ns - max(0, under_way_ns)

    def _next_edge_ns(self, waveform: Waveform) -> int:
        if waveform.level(self._now_ns) != self._high:
            return self._now_ns
        return waveform.next_edge_ns(self._now_ns)

    def _hold(self, time_ns: int) -> int:
        held_ns, self._now_ns = time_ns - self._now_ns, time_ns
        return held_ns if self._high else 0

    def _skip(self, waveform: Waveform, periods: int) -> int:
        self._ramp_ns += periods * max(0, waveform.high_ns - _SOFT_START_PULSE_NS)
        self._now_ns = self._edge_ns = self._rise_ns = self._now_ns + periods * waveform.period_ns
        return periods * waveform.high_ns

    def _toggle(self) -> None:
        width_ns = self._now_ns - self._edge_ns
        if self._high:
            self._end_high(width_ns)
        else:
            self._end_low(width_ns)
        self._high = not self._high
        self._edge_ns = self._now_ns
        self._whole = True

    def _under(self, width_ns: int, least_ns: float) -> bool:
        return self._whole and self._bench.too_short(width_ns, least_ns)

    def _end_high(self, width_ns: int) -> None:
        starting = not (self.soft_started or self.may_have_started)
        if self._under(width_ns, _PULSE_NS):
            self._report("high width", f"{width_ns / US:g} µs")
        elif self._under(width_ns, _SOFT_START_PULSE_NS) and starting:
            self._report("soft start pulse", f"{width_ns / US:g} µs")
        self._ramp_ns += max(0, width_ns + self._bench.slack_ns - _SOFT_START_PULSE_NS)

    def _end_low(self, width_ns: int) -> None:
        period_ns, self._rise_ns = self._now_ns - self._rise_ns, self._now_ns
        if self._under(width_ns, _PULSE_NS):
            self._report("low width", f"{width_ns / US:g} µs")
        elif self._under(period_ns, _SHORTEST_PERIOD_NS):
            self._report("PWM frequency", f"pulses {period_ns / US:g} µs apart")
        elif self._whole and width_ns - self._bench.slack_ns >= _DARK_NS and self._ramp_ns:
            self._report("restart after dark", f"low for {width_ns / MS:g} ms")

    def _report(self, rule: str, detail: str) -> None:
        if rule not in self._reported:
            self._reported.add(rule)
            self._violate(rule, detail)
