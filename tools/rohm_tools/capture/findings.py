"""What a replay has to tell."""

from collections import Counter

from rohm_tools.models import Bench
from rohm_tools.models.bench import MS

_MOST_DIFFERENCES_A_CHIP = 10


class Findings:
    """Repeats are counted and not kept, so that a long capture takes no more memory."""

    def __init__(self, bench: Bench) -> None:
        self.keeps_trace = True
        self.notes: list[str] = []
        self.excused: set[str] = set()
        """Rules that the capture lacks the wires to judge."""
        self.answers = 0
        self._bench = bench
        self._trace: list[str] = []
        self._first_broken: dict[tuple[str, str], str] = {}
        self._broken = Counter[tuple[str, str]]()
        self._differences: list[str] = []
        self._differing = Counter[str]()
        self._first_skipped_ns: dict[str, int] = {}
        self._skipped = Counter[str]()

    def trace(self, line: str) -> None:
        if self.keeps_trace:
            self._trace.append(f"{self._bench.now_ns / MS:10.3f} ms  {line}")

    def take_trace(self) -> str:
        lines, self._trace = self._trace, []
        return "\n".join(lines)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def skip(self, what: str, bits: str = "") -> None:
        """Own up to traffic that no model is given."""
        self.trace(f"skipped {what}" + (f": {bits}" if bits else ""))
        self._first_skipped_ns.setdefault(what, self._bench.now_ns)
        self._skipped[what] += 1

    def skips(self) -> list[str]:
        return [
            f"skipped at {time_ns / MS:.3f} ms: {what}{_times(self._skipped[what])}"
            for what, time_ns in self._first_skipped_ns.items()
        ]

    def differ(self, chip: str, text: str, time_ns: int | None = None) -> None:
        self.trace(f"{chip}: DIFFERS: {text}")
        self._differing[chip] += 1
        if self._differing[chip] <= _MOST_DIFFERENCES_A_CHIP:
            time_ms = (self._bench.now_ns if time_ns is None else time_ns) / MS
            self._differences.append(f"answer differs at {time_ms:.3f} ms: {chip}: {text}")

    def collect_violations(self) -> None:
        for violation in self._bench.violations:
            if violation.rule not in self.excused:
                key = violation.chip, violation.rule
                self._first_broken.setdefault(key, f"rule broken at {violation}")
                self._broken[key] += 1
        self._bench.violations.clear()

    def problems(self) -> list[str]:
        rules = [self._first_broken[key] + _times(count) for key, count in self._broken.items()]
        unlisted = [
            f"and {count - _MOST_DIFFERENCES_A_CHIP} more from {chip}"
            for chip, count in self._differing.items()
            if count > _MOST_DIFFERENCES_A_CHIP
        ]
        return rules + self._differences + unlisted

    def summary(self) -> str:
        return (
            f"Replayed {self._bench.now_ns / MS:.3f} ms, sampled every {self._bench.slack_ns} ns. "
            f"Rules broken: {len(self._broken)}. "
            f"Answers that differ: {self._differing.total()} of {self.answers}."
        )


def _times(count: int) -> str:
    return f" ({count} times)" if count > 1 else ""
