"""BD6142: the divider that sets where the over-voltage protection (OVP) trips."""

from dataclasses import dataclass

from rohm_tools.design import resistors
from rohm_tools.design.corners import Tolerances
from rohm_tools.design.results import Row, Span, problems
from rohm_tools.errors import UserError

OUTPUT_MAX_V = 41
LEAK_MA = 0.001

_MIN_V, _TYPICAL_V, _MAX_V = 1.16, 1.20, 1.24
_MARGIN = 1.06
_TOP_KOHM = 2200.0
_PIN_MAX_V = 45


@dataclass(frozen=True)
class OverVoltage:
    vout_v: float
    ripple_v: float
    tolerances: Tolerances

    def checked(self, bottom_kohm: float) -> list[Row]:
        """The user's own resistor, under the datasheet's 2.2 MΩ."""
        remedy = "--ovp-bottom-kohm, or leave it out"
        return self._rows(_TOP_KOHM, bottom_kohm, f"lower {remedy}", f"raise {remedy}")

    def chosen(self) -> list[Row]:
        """The first divider that passes, from the datasheet's own choice outwards."""
        ratio = self.vout_v * _MARGIN / _MIN_V - 1
        if ratio <= 0:
            raise UserError(
                "the LEDs drop too little for a step-up converter: raise --series or --vf"
            )
        tried = []
        remedy = "lower --series, and raise --strings to keep the light"
        for top in sorted(resistors.standard(1800, 2700), key=lambda top: abs(top - _TOP_KOHM)):
            most = top / ratio
            lower = [
                *resistors.common(most / 2, most)[::-1],
                *resistors.standard(most / 2, most)[::-1],
            ]
            for bottom in (resistors.at_most(most), *lower):
                rows = self._rows(top, bottom, remedy, remedy)
                if not problems(rows):
                    return rows
                tried.append(rows)
        return min(tried, key=lambda rows: len(problems(rows)))

    def _rows(self, top_kohm: float, bottom_kohm: float, too_low: str, too_high: str) -> list[Row]:
        gain = 1 + top_kohm / bottom_kohm
        top, bottom = self.tolerances.resistor(top_kohm), self.tolerances.resistor(bottom_kohm)
        lowest_v = _MIN_V * (1 + top.low / bottom.high)
        highest_v = _MAX_V * (1 + top.high / bottom.low)
        parts = f"{self.tolerances.resistor_percent:g} % resistors"
        tighter = "lower --tolerance-percent, or "
        return [
            Row("ovp_top_kohm", "OVP resistor to the output", top_kohm),
            Row("ovp_bottom_kohm", "OVP resistor to ground", bottom_kohm),
            Row(
                "ovp_min_v",
                "Lowest OVP trip",
                _MIN_V * gain,
                low=self.vout_v * _MARGIN,
                too_low=too_low,
            ),
            Row("ovp_typical_v", "Typical OVP trip", _TYPICAL_V * gain),
            Row(
                "ovp_max_v", "Highest OVP trip", _MAX_V * gain, high=OUTPUT_MAX_V, too_high=too_high
            ),
            Row(
                "ovp_worst_min_v",
                f"Lowest trip, {parts}",
                lowest_v,
                low=self.vout_v + self.ripple_v,
                too_low=tighter + too_low,
            ),
            Row(
                "ovp_worst_max_v",
                f"Highest trip, {parts}",
                highest_v,
                high=_PIN_MAX_V,
                too_high=tighter + too_high,
                worst=Span(high=highest_v + LEAK_MA * top.high),
            ),
        ]
