"""BD6142: the divider and filter between the `analog` PWM pin and ABC."""

from dataclasses import dataclass
from math import inf

from rohm_tools.design import resistors
from rohm_tools.design.corners import Tolerances
from rohm_tools.design.results import Row, Span, setting

STRING_MAX_MA = 30
FULL_CURRENT_V = 0.733
# The datasheet's accuracy under ABC, and its matching between strings.
ACCURACY_PERCENT = 3 + 1.5

_ABC_MAX_V = 0.9
_SOURCE_V, _SOURCE_KOHM = 1.2, 120.9
# Low beside the pin's own source, which then lifts the dimmest level by less than 10 mV.
_BOTTOM_KOHM = 1.0
_CAPACITOR_UF = 1.0
_PWM_HZ = 20_000
# Enough above the full current's voltage that no rounding of a resistor falls short of it.
_AIM_V = 0.75


@dataclass(frozen=True)
class Divider:
    """`top_kohm` joins the PWM pin to ABC; `bottom_kohm` and the capacitor join ABC to ground."""

    top_kohm: float
    bottom_kohm: float
    capacitor_uf: float
    high_v: float
    """ABC while the pin is steadily high."""
    worst_v: float
    worst_ma: float
    """A string's current then, at the worst corner."""

    @property
    def analog_full_scale_v(self) -> float:
        """For the pin map. The driver takes no less than the voltage of the full current."""
        return max(FULL_CURRENT_V, round(self.high_v, 3))

    def rows(self, current_ma: float) -> list[Row]:
        time_constant_ms = self.capacitor_uf / _millisiemens(self.top_kohm, self.bottom_kohm)
        # The ripple is greatest at half duty.
        ripple_v = self.high_v / 4 / (_PWM_HZ * time_constant_ms / 1000)
        stuck_ma = current_ma * self.high_v / FULL_CURRENT_V
        return [
            Row("abc_top_kohm", "ABC resistor to the pin", self.top_kohm),
            Row("abc_bottom_kohm", "ABC resistor to ground", self.bottom_kohm),
            Row("abc_capacitor_uf", "ABC capacitor to ground", self.capacitor_uf),
            Row("abc_ripple_mv", f"ABC ripple at {_PWM_HZ // 1000} kHz", ripple_v * 1000),
            Row("abc_high_v", "ABC, pin stuck high", self.high_v, worst=Span(high=self.worst_v)),
            setting(
                "abc_high_ma",
                "Current, pin stuck high",
                stuck_ma,
                -inf,
                STRING_MAX_MA,
                "--current",
                Span(high=self.worst_ma),
            ),
            Row("analog_full_scale_v", "analog_full_scale_v", self.analog_full_scale_v),
        ]


def abc_divider(
    current_ma: float = 20, logic_v: float = 3.3, tolerances: Tolerances | None = None
) -> Divider:
    """The parts that keep a string within 30 mA while the pin is stuck at `logic_v`.

    `current_ma` is what RISET sets. Near 30 mA, the divider gives up some of it to stay safe.
    """
    tolerances = tolerances or Tolerances()
    worst_logic_v = tolerances.supply(logic_v).high
    worst_bottom_kohm = tolerances.resistor(_BOTTOM_KOHM).high
    ma_per_v = tolerances.current(1, ACCURACY_PERCENT).high / FULL_CURRENT_V
    safe_v = min(_ABC_MAX_V, STRING_MAX_MA / min(current_ma, STRING_MAX_MA) / ma_per_v)
    safe_kohm = _top_kohm(safe_v, worst_logic_v, worst_bottom_kohm) / tolerances.resistor(1).low
    ideal_kohm = max(safe_kohm, _top_kohm(_AIM_V, logic_v, _BOTTOM_KOHM))
    top_kohm = resistors.nearest(ideal_kohm, low=safe_kohm)
    high_v = _abc_v(logic_v, top_kohm, _BOTTOM_KOHM)
    worst_v = _abc_v(worst_logic_v, tolerances.resistor(top_kohm).low, worst_bottom_kohm)
    worst_ma = current_ma * ma_per_v * worst_v
    return Divider(top_kohm, _BOTTOM_KOHM, _CAPACITOR_UF, high_v, worst_v, worst_ma)


def _millisiemens(top_kohm: float, bottom_kohm: float) -> float:
    return 1 / top_kohm + 1 / bottom_kohm + 1 / _SOURCE_KOHM


def _abc_v(pin_v: float, top_kohm: float, bottom_kohm: float) -> float:
    return (pin_v / top_kohm + _SOURCE_V / _SOURCE_KOHM) / _millisiemens(top_kohm, bottom_kohm)


def _top_kohm(abc_v: float, pin_v: float, bottom_kohm: float) -> float:
    return (pin_v - abc_v) / (abc_v / bottom_kohm - (_SOURCE_V - abc_v) / _SOURCE_KOHM)
