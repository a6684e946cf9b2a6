"""Captured wires that are no bus, and need more than to be copied."""

from collections.abc import Callable

from rohm_tools.capture.findings import Findings
from rohm_tools.models import Bench, Wire
from rohm_tools.models.bench import LONG_AGO, MS, SECOND, Alarm

# A little over the slowest PWM's period.
_STEADY_NS = 11 * MS
_POLL_NS = MS


class DutyMeter:
    """Gives a pulsing wire the duty that a person or a filter would see.

    A period counts once the next is like it. Like periods are averaged, which is finer than a
    sample. A wire with a filter has `allowed`, the range of its duty: it gets no single edges, and
    a duty within a sample of the range is taken to be inside it.
    """

    def __init__(
        self,
        bench: Bench,
        wire: Wire,
        label: str,
        findings: Findings,
        allowed: tuple[float, float] | None = None,
    ) -> None:
        self._bench, self._wire, self._label, self._findings = bench, wire, label, findings
        self._allowed = allowed
        self._level = wire.level
        self._rise_ns = self._fall_ns = LONG_AGO
        self._first = (0, 0)
        self._periods = self._high_ns = self._total_ns = 0
        self._alarm = Alarm(bench, self._check_steady)
        self._wake()

    def see(self, level: bool) -> None:
        now_ns = self._bench.now_ns
        if self._alarm.due_ns is None:
            self._wake()
            self._findings.trace(f"{self._label}: {'high' if level else 'low'}")
        if not level:
            self._fall_ns = now_ns
        else:
            self._add(self._fall_ns - self._rise_ns, now_ns - self._rise_ns)
            self._rise_ns = now_ns
        self._level = level
        if not self._allowed:
            self._wire.drive(self, level)

    def _wake(self) -> None:
        self._alarm.set(self._bench.now_ns + _STEADY_NS)
        if self._allowed:
            # Until its duty is known, a filtered wire is given the benefit of the doubt.
            self._wire.average(self._allowed[1])

    def _add(self, high_ns: int, period_ns: int) -> None:
        slack_ns = self._bench.slack_ns
        if max(abs(high_ns - self._first[0]), abs(period_ns - self._first[1])) > slack_ns:
            self._first = high_ns, period_ns
            self._periods = self._high_ns = self._total_ns = 0
        self._periods += 1
        self._high_ns += high_ns
        self._total_ns += period_ns
        # At 2, 4, 8 and so on periods. A wire that is not filtered shows every one at once.
        if period_ns > _STEADY_NS or self._periods.bit_count() > 1:
            return
        if self._periods > 1 or not self._allowed:
            self._wire.average(duty := self._duty())
            if self._periods == 2:
                hertz = SECOND * self._periods / self._total_ns
                self._findings.trace(f"{self._label}: {hertz:.0f} Hz, duty {duty:.4f}")

    def _duty(self) -> float:
        duty = self._high_ns / self._total_ns
        least, most = self._allowed or (0, 1)
        nearest = min(max(duty, least), most)
        doubt = 2 * self._bench.slack_ns * self._periods / self._total_ns
        return nearest if abs(nearest - duty) <= doubt else duty

    def _check_steady(self) -> None:
        steady_ns = max(self._rise_ns, self._fall_ns) + _STEADY_NS
        if self._bench.now_ns < steady_ns:
            self._alarm.set(steady_ns)
            return
        self._wire.drive(self, self._level)
        self._wire.average(None)
        if abs(self._rise_ns - self._fall_ns) < _STEADY_NS and self._rise_ns != LONG_AGO:
            self._findings.trace(f"{self._label}: steady {'high' if self._level else 'low'}")


class FaultWatch:
    """Reports a fault pin that is low, since the models have no fault of their own.

    While `valid()` is false the pin means nothing. A real chip may take longer over that than the
    model, so it is given half as long again.
    """

    def __init__(
        self, bench: Bench, chip: str, pin: str, findings: Findings, valid: Callable[[], bool]
    ) -> None:
        self._bench, self._chip, self._pin, self._findings = bench, chip, pin, findings
        self._valid = valid
        self._fell_ns = self._excused_ns = LONG_AGO
        self._alarm = Alarm(bench, self._judge)

    def see(self, level: bool) -> None:
        self._alarm.cancel()
        if not level:
            self._fell_ns, self._excused_ns = self._bench.now_ns, LONG_AGO
            self._judge()

    def _judge(self) -> None:
        now_ns = self._bench.now_ns
        if not self._valid():
            self._excused_ns = now_ns + (now_ns - self._fell_ns) // 2 + 2 * _POLL_NS
        if now_ns < self._excused_ns:
            self._alarm.set(now_ns + _POLL_NS)
            return
        self._findings.answers += 1
        self._findings.differ(self._chip, f"{self._pin} is low: the chip reports a fault")
