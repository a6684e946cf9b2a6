"""How far resistors, supplies and LEDs are taken to stray from their nominal values."""

from dataclasses import dataclass

from rohm_tools.design.results import Row, Span, exceeds
from rohm_tools.errors import UserError

VF_TOLERANCE_V = 0.1


def around(value: float, percent: float) -> Span:
    return Span(value * (1 - percent / 100), value * (1 + percent / 100))


@dataclass(frozen=True)
class Tolerances:
    resistor_percent: float = 1
    supply_percent: float = 5

    def resistor(self, value: float) -> Span:
        return around(value, self.resistor_percent)

    def supply(self, volts: float) -> Span:
        return around(volts, self.supply_percent)

    def current(self, nominal_ma: float, accuracy_percent: float) -> Span:
        """Of a current sink that is set by a resistor, and has an error of its own."""
        sink, resistor = around(nominal_ma, accuracy_percent), self.resistor(1)
        return Span(sink.low / resistor.high, sink.high / resistor.low)

    def supply_row(self, key: str, label: str, volts: float, allowed: Span, option: str) -> Row:
        remedy = f"{option}, or use a closer supply and lower --supply-tolerance-percent"
        return Row(
            key, label, volts, *allowed, f"raise {remedy}", f"lower {remedy}", self.supply(volts)
        )

    @property
    def assumptions(self) -> list[str]:
        return [
            f"Resistors are within {self.resistor_percent:g} % (--tolerance-percent).",
            f"Supplies are within {self.supply_percent:g} % (--supply-tolerance-percent).",
        ]


def vf_around(typical_v: float, lowest_v: float | None, highest_v: float | None) -> Span:
    """The forward voltages of LEDs for which `--vf` is the typical one."""
    vf = Span(
        lowest_v or max(0.0, typical_v - VF_TOLERANCE_V), highest_v or typical_v + VF_TOLERANCE_V
    )
    if not vf.low <= typical_v <= vf.high:
        raise UserError(f"--vf {typical_v:g} must lie between --vf-min and --vf-max")
    return vf


def vf_below(highest_v: float, lowest_v: float | None) -> Span:
    """The forward voltages of LEDs for which `--vf` is the highest one."""
    vf = Span(lowest_v or max(0.0, highest_v - 2 * VF_TOLERANCE_V), highest_v)
    if vf.low > vf.high:
        raise UserError(f"--vf-min {vf.low:g} is above --vf {vf.high:g}, the highest: swap them")
    return vf


def vf_assumption(options: str, *vfs: Span) -> str:
    spans = ", ".join(f"{vf.low:.4g} to {vf.high:.4g} V" for vf in vfs)
    return f"An LED drops {spans} ({options})."


def headroom_v(vled_v: float, series: int, vf_v: float) -> float:
    """What a supply leaves for the resistor and the chip once the LEDs have had their share."""
    if not exceeds(vled_v, series * vf_v):
        raise UserError(
            f"--vled {vled_v:g} cannot light LEDs that drop {series * vf_v:g} V: "
            "raise --vled, or lower --series or --vf"
        )
    return vled_v - series * vf_v


def worst_headroom_v(vled: Span, series: int, vf: Span) -> Span:
    return Span(vled.low - series * vf.high, vled.high - series * vf.low)
