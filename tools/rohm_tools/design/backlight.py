"""BD6142: the current, frequency and over-voltage resistors, the coil, and dimming."""

from dataclasses import dataclass, replace
from math import inf

from rohm_tools.design import resistors
from rohm_tools.design.boost import Boost
from rohm_tools.design.heat import Package
from rohm_tools.design.results import Row, exceeds, require_order, setting
from rohm_tools.errors import UserError

PACKAGE = Package(hottest_c=85, boards={1: (780, 6.2), 4: (1510, 12.1)})

_ISET_MA_KOHM = 720
_CURRENT_MA = (10, 30)
_SINK_MAX_V = 0.96
_LED_SHORT_MIN_V = 4.25

_FSET_KOHM = (43, 56, 130)
_PERIOD_US = (1 / 1.59, 1 / 1.25, 1 / 0.57)
_SWITCHING_MHZ = (0.6, 1.6)
_SLOWEST_CLOCK = 1.00 / 1.25
_SWITCH_MAX_OHM = 0.58
_SUPPLY_MAX_MA = 5.4

_OVP_MIN_V, _OVP_TYPICAL_V, _OVP_MAX_V = 1.16, 1.20, 1.24
_OVP_MARGIN = 1.06
_OVP_TOP_KOHM = 2200.0
_OUTPUT_MAX_V = 41
_PIN_MAX_V = 45

_SOFT_START_US = 4300
_SOFT_START_BLIND_US = 15
_SHORTEST_PULSE_US = 5
_ABC_RANGE = 0.733 / 0.05


def _interpolate(x: float, xs: tuple[float, ...], ys: tuple[float, ...]) -> float:
    """Along the two straight pieces through three points, and on beyond them."""
    end = 0 if x < xs[1] else 2
    return ys[1] + (x - xs[1]) * (ys[end] - ys[1]) / (xs[end] - xs[1])


def switching_mhz(rfset_kohm: float) -> float:
    return 1 / _interpolate(rfset_kohm, _FSET_KOHM, _PERIOD_US)


def _rfset_kohm(mhz: float) -> float:
    # Far above the chip's range the line runs on to negative resistance.
    return max(1.0, _interpolate(1 / mhz, _PERIOD_US, _FSET_KOHM))


def _ovp_divider_kohm(lowest_trip_v: float) -> tuple[float, float]:
    """The datasheet's 2.2 MΩ on top, unless only a neighbour of it fits under the limit."""
    ratio = lowest_trip_v / _OVP_MIN_V - 1
    if ratio <= 0:
        raise UserError("the LEDs drop too little for a step-up converter: raise --series or --vf")
    tops = sorted(resistors.standard(1800, 2700), key=lambda top: abs(top - _OVP_TOP_KOHM))
    pairs = [(top, resistors.at_most(top / ratio)) for top in tops]
    fitting = (pair for pair in pairs if _OVP_MAX_V * (1 + pair[0] / pair[1]) <= _OUTPUT_MAX_V)
    return next(fitting, pairs[0])


@dataclass(frozen=True)
class Backlight:
    series: int
    strings: int
    current_ma: float
    vf_v: float
    vf_min_v: float
    vin_v: float
    inductor_uh: float
    capacitor_uf: float
    capacitor_left_percent: float
    switching_mhz: float
    efficiency_percent: float
    ovp_bottom_kohm: float | None
    tolerance_percent: float
    pwm_hz: float
    start_pulse_us: float | None
    layers: int
    ambient_c: float

    def rows(self) -> list[Row]:
        require_order(self.vf_min_v, self.vf_v)
        vout_v = self.series * self.vf_v + _SINK_MAX_V
        lowest_v = self.series * self.vf_min_v + _SINK_MAX_V
        if not exceeds(lowest_v, self.vin_v):
            raise UserError(
                f"--vin {self.vin_v:g} is not below the {lowest_v:.4g} V output, and this "
                "converter only steps up: lower --vin or raise --series"
            )
        least_ma, most_ma = _CURRENT_MA
        riset_kohm = resistors.nearest(
            _ISET_MA_KOHM / self.current_ma, _ISET_MA_KOHM / most_ma, _ISET_MA_KOHM / least_ma
        )
        slowest, fastest = _SWITCHING_MHZ
        rfset_kohm = resistors.nearest(
            _rfset_kohm(self.switching_mhz), _rfset_kohm(fastest), _rfset_kohm(slowest)
        )
        current_ma, mhz = _ISET_MA_KOHM / riset_kohm, switching_mhz(rfset_kohm)
        boost = Boost(
            vin_v=self.vin_v,
            vout_v=vout_v,
            load_a=self.strings * current_ma / 1000,
            inductor_h=self.inductor_uh / 1e6,
            switching_hz=mhz * 1e6,
            efficiency=self.efficiency_percent / 100,
        )
        sink_v = _SINK_MAX_V + vout_v - lowest_v
        return [
            setting("vin_v", "Supply", self.vin_v, 4.2, 27, "--vin"),
            setting("series", "LEDs in series", self.series, -inf, 11, "--series"),
            setting("strings", "Strings", self.strings, -inf, 8, "--strings"),
            Row("riset_kohm", "RISET", riset_kohm),
            setting("current_ma", "String current", current_ma, *_CURRENT_MA, "--current"),
            Row("rfset_kohm", "RFSET", rfset_kohm),
            setting("switching_mhz", "Switching", mhz, *_SWITCHING_MHZ, "--switching-mhz"),
            setting("vout_v", "Highest output", vout_v, -inf, _OUTPUT_MAX_V, "--series"),
            Row(
                "sink_v",
                "Highest CH pin voltage",
                sink_v,
                high=_LED_SHORT_MIN_V,
                too_high="it reads as a shorted LED; match the LEDs better, or lower --series",
            ),
            *self._over_voltage(vout_v),
            *self._converter(boost),
            *self._dimming(),
            *PACKAGE.rows(
                self._heat_mw(boost, sink_v),
                self.layers,
                self.ambient_c,
                "lower --current or --strings",
            ),
        ]

    def _over_voltage(self, vout_v: float) -> list[Row]:
        needed_v = vout_v * _OVP_MARGIN
        if self.ovp_bottom_kohm is None:
            top, bottom = _ovp_divider_kohm(needed_v)
            lower = "lower --series, and raise --strings to keep the light"
        else:
            top, bottom = _OVP_TOP_KOHM, self.ovp_bottom_kohm
            lower = "raise --ovp-bottom-kohm, or leave it out"
        higher = "lower --ovp-bottom-kohm, or leave it out"
        tighter = "lower --tolerance-percent, or move the trip point away from the limit"
        gain = 1 + top / bottom
        skew = (100 + self.tolerance_percent) / (100 - self.tolerance_percent)
        worst_low_v = _OVP_MIN_V * (1 + top / bottom / skew)
        worst_high_v = _OVP_MAX_V * (1 + top / bottom * skew)
        parts = f"{self.tolerance_percent:g} % resistors"
        return [
            Row("ovp_top_kohm", "OVP resistor to the output", top),
            Row("ovp_bottom_kohm", "OVP resistor to ground", bottom),
            Row("ovp_min_v", "Lowest OVP trip", _OVP_MIN_V * gain, low=needed_v, too_low=higher),
            Row("ovp_typical_v", "Typical OVP trip", _OVP_TYPICAL_V * gain),
            Row(
                "ovp_max_v",
                "Highest OVP trip",
                _OVP_MAX_V * gain,
                high=_OUTPUT_MAX_V,
                too_high=lower,
            ),
            Row("ovp_worst_min_v", f"Lowest trip, {parts}", worst_low_v, vout_v, too_low=tighter),
            Row(
                "ovp_worst_max_v",
                f"Highest trip, {parts}",
                worst_high_v,
                high=_PIN_MAX_V,
                too_high=lower if _OVP_MAX_V * gain > _OUTPUT_MAX_V else tighter,
            ),
        ]

    def _converter(self, boost: Boost) -> list[Row]:
        slow = replace(boost, switching_hz=boost.switching_hz * _SLOWEST_CLOCK)
        capacitor_f = self.capacitor_uf / 1e6 * self.capacitor_left_percent / 100
        return [
            setting("inductor_uh", "Inductor", self.inductor_uh, 4.7, inf, "--inductor-uh"),
            Row("boundary_uh", "Boundary inductance, lossless", boost.boundary_h * 1e6),
            Row("mode", "Conduction", "continuous" if boost.continuous else "discontinuous"),
            Row("average_a", "Average coil current", boost.average_a),
            Row("peak_a", "Peak coil current", boost.peak_a),
            Row(
                "peak_worst_a",
                "Peak at the slowest clock",
                slow.peak_a,
                high=1.5,
                too_high="raise --vin or --inductor-uh, or lower --current or --strings",
            ),
            Row("duty_percent", "Switch duty", boost.duty * 100, high=91, too_high="raise --vin"),
            Row("ripple_mv", "Output ripple", boost.ripple_v(capacitor_f) * 1000),
        ]

    def _dimming(self) -> list[Row]:
        period_us = 1e6 / self.pwm_hz
        least_duty = min(1.0, _SHORTEST_PULSE_US / period_us)
        return [
            setting("pwm_hz", "Dimming PWM", self.pwm_hz, 100, 25_000, "--pwm-hz"),
            Row("soft_start_ms", "Soft start", self._soft_start_us(period_us) / 1000),
            Row("min_duty_percent", "Least PWM duty", least_duty * 100),
            Row("dimming_ratio", "Dimming ratio, PWM", 1 / least_duty),
            Row("combined_dimming_ratio", "Dimming ratio, PWM and ABC", _ABC_RANGE / least_duty),
        ]

    def _soft_start_us(self, period_us: float) -> float:
        pulse_us = self.start_pulse_us
        if pulse_us is None:
            return _SOFT_START_US
        longest_us = period_us - _SHORTEST_PULSE_US
        if not _SOFT_START_BLIND_US < pulse_us <= longest_us:
            raise UserError(
                f"--start-pulse-us must be above {_SOFT_START_BLIND_US}, or soft start never "
                f"ends, and at most {longest_us:g} at --pwm-hz {self.pwm_hz:g}"
            )
        return _SOFT_START_US / (pulse_us - _SOFT_START_BLIND_US) * period_us

    def _heat_mw(self, boost: Boost, sink_v: float) -> float:
        # At worst one string sets the output, and all the others drop the least.
        sinks_w = (_SINK_MAX_V + (self.strings - 1) * sink_v) * boost.load_a / self.strings
        switch_w = boost.average_a**2 * _SWITCH_MAX_OHM * boost.duty
        return (sinks_w + switch_w) * 1000 + self.vin_v * _SUPPLY_MAX_MA
