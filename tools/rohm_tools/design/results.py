"""A design is a list of rows: each a result, its limits, and what to change when it is past one."""

from dataclasses import dataclass
from math import inf, isclose, isfinite

from rohm_tools.errors import UserError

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
    "uh": "µH",
    "us": "µs",
    "v": "V",
}


def exceeds(value: float, limit: float) -> bool:
    """Whether `value` is the greater by more than rounding: a design may sit on its limit."""
    return value > limit and not isclose(value, limit)


@dataclass(frozen=True)
class Row:
    key: str
    label: str
    value: float | str
    low: float = -inf
    high: float = inf
    too_low: str = ""
    too_high: str = ""

    def quantity(self, value: float | str) -> str:
        if isinstance(value, str):
            return value
        unit = _UNITS.get(self.key.rpartition("_")[2], "")
        return f"{_figure(value)} {unit}".rstrip()

    @property
    def bounds(self) -> dict[str, float]:
        return {end: at for end, at in (("min", self.low), ("max", self.high)) if isfinite(at)}

    @property
    def limit(self) -> str:
        if self.high == inf:
            return "" if self.low == -inf else f"at least {self.quantity(self.low)}"
        if self.low == -inf:
            return f"at most {self.quantity(self.high)}"
        return f"{_figure(self.low)} to {self.quantity(self.high)}"

    @property
    def problem(self) -> str | None:
        if isinstance(self.value, str):
            return None
        found = f"{self.label} is {self.quantity(self.value)}"
        if exceeds(self.value, self.high):
            return f"{found}, above {self.quantity(self.high)}: {self.too_high}"
        if exceeds(self.low, self.value):
            return f"{found}, below {self.quantity(self.low)}: {self.too_low}"
        return None


def _figure(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def setting(key: str, label: str, value: float, low: float, high: float, option: str) -> Row:
    """A result that one option decides."""
    return Row(key, label, value, low, high, f"raise {option}", f"lower {option}")


def require_order(vf_min_v: float, vf_v: float) -> None:
    if vf_min_v > vf_v:
        raise UserError(f"--vf-min {vf_min_v:g} is above --vf {vf_v:g}, the highest: swap them")


def headroom_v(vled_v: float, series: int, vf_v: float) -> float:
    """What a supply leaves for the resistor and the chip once the LEDs have had their share."""
    if not exceeds(vled_v, series * vf_v):
        raise UserError(
            f"--vled {vled_v:g} cannot light LEDs that drop {series * vf_v:g} V: "
            "raise --vled, or lower --series or --vf"
        )
    return vled_v - series * vf_v
