"""A design is a list of rows: each a result, its limits, and what to change when it is past one."""

from dataclasses import dataclass, field
from math import inf, isclose, isfinite
from typing import Any, NamedTuple

# The last word of a key is its unit, so that the JSON and the table cannot disagree.
_UNITS = {
    "a": "A",
    "c": "°C",
    "hz": "Hz",
    "kohm": "kΩ",
    "ma": "mA",
    "mhz": "MHz",
    "ms": "ms",
    "mv": "mV",
    "mw": "mW",
    "ohm": "Ω",
    "percent": "%",
    "uf": "µF",
    "uh": "µH",
    "us": "µs",
    "v": "V",
}


def exceeds(value: float, limit: float) -> bool:
    """Whether `value` is the greater by more than rounding: a design may sit on its limit."""
    return value > limit and not isclose(value, limit)


class Span(NamedTuple):
    """The least and the most that a quantity can be. An end that is left out is open."""

    low: float = -inf
    high: float = inf

    @property
    def ends(self) -> dict[str, float]:
        return {end: at for end, at in (("min", self.low), ("max", self.high)) if isfinite(at)}

    def text(self, only_low: str, only_high: str) -> str:
        words = " to ".join(map(_figure, self.ends.values()))
        if len(self.ends) == 1:
            return f"{only_low if isfinite(self.low) else only_high} {words}"
        return words


@dataclass(frozen=True)
class Row:
    key: str
    label: str
    value: float | str
    low: float = -inf
    high: float = inf
    too_low: str = ""
    too_high: str = ""
    worst: Span = field(default_factory=Span)
    """How far the tolerances can move `value`. The limits hold for this too."""

    @property
    def unit(self) -> str:
        return _UNITS.get(self.key.rpartition("_")[2], "")

    def quantity(self, value: float | str) -> str:
        return value if isinstance(value, str) else f"{_figure(value)} {self.unit}".rstrip()

    @property
    def bounds(self) -> Span:
        return Span(self.low, self.high)

    @property
    def limit(self) -> str:
        words = self.bounds.text("at least", "at most")
        return words and f"{words} {self.unit}".rstrip()

    @property
    def problem(self) -> str | None:
        if isinstance(self.value, str):
            return None
        reached = [self.value, *self.worst.ends.values()]
        if exceeds(max(reached), self.high):
            return f"{self._found(max(reached))}, above {self.quantity(self.high)}: {self.too_high}"
        if exceeds(self.low, min(reached)):
            return f"{self._found(min(reached))}, below {self.quantity(self.low)}: {self.too_low}"
        return None

    def _found(self, value: float) -> str:
        return f"{self.label} is {self.quantity(value)}{'' if value == self.value else ' at worst'}"


@dataclass(frozen=True)
class Design:
    rows: list[Row]
    assumptions: list[str]
    warnings: list[str] = field(default_factory=list)
    """What deserves a look, though it breaks no limit."""

    @property
    def values(self) -> dict[str, Any]:
        return {row.key: row.value for row in self.rows}


def problems(rows: list[Row]) -> list[str]:
    return [problem for row in rows if (problem := row.problem)]


def _figure(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def setting(
    key: str,
    label: str,
    value: float,
    low: float,
    high: float,
    option: str,
    worst: Span | None = None,
) -> Row:
    """A result that one option decides."""
    return Row(key, label, value, low, high, f"raise {option}", f"lower {option}", worst or Span())
