"""BD6142: the current and frequency resistors, the coil, dimming and the heat."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import inf

from rohm_tools.design import analog, overvoltage, ratings, resistors
from rohm_tools.design.boost import Boost
from rohm_tools.design.corners import Tolerances, around, vf_assumption, vf_below
from rohm_tools.design.heat import Package
from rohm_tools.design.results import Design, Row, Span, exceeds, problems, setting
from rohm_tools.errors import UserError

PACKAGE = Package(hottest_c=85, boards={1: (780, 6.2), 4: (1510, 12.1)})

_ISET_MA_KOHM = 720
_CURRENT_MA = (10, analog.STRING_MAX_MA)
_ACCURACY_PERCENT = 2.5
_SINK_MIN_V, _SINK_MAX_V = 0.64, 0.96
_LED_SHORT_MIN_V = 4.25

_FSET_KOHM = (43, 56, 130)
_PERIOD_US = (1 / 1.59, 1 / 1.25, 1 / 0.57)
_SWITCHING_MHZ = (0.6, 1.6)
_CLOCK_PERCENT = 20
_SWITCH_MAX_OHM = 0.58
_SUPPLY_MAX_MA = 5.4

# The datasheet gives no largest coil, only that a large one takes the phase margin to zero.
# Ours is the common value next above twice the 10 µH that the chip is made for.
_INDUCTOR_UH = (4.7, 22)
_INDUCTOR_PERCENT = 20
_USUAL_UH, _USUAL_UF = 10, 2.2
# From here down, VDC has to be tied to VIN.
_LOW_VIN_V = 5.5

# The ear is dull at the datasheet's typical 200 Hz and below.
_AUDIBLE_HZ = Span(200, 20_000)
_SOFT_START_US = 4300
_SOFT_START_BLIND_US = 15
_SHORTEST_PULSE_US = 5
_ABC_RANGE = analog.FULL_CURRENT_V / 0.05


def _interpolate(x: float, xs: tuple[float, ...], ys: tuple[float, ...]) -> float:
    """Along the two straight pieces through three points, and on beyond them."""
    end = 0 if x < xs[1] else 2
    return ys[1] + (x - xs[1]) * (ys[end] - ys[1]) / (xs[end] - xs[1])


def switching_mhz(rfset_kohm: float) -> float:
    return 1 / _interpolate(rfset_kohm, _FSET_KOHM, _PERIOD_US)


def _rfset_kohm(mhz: float) -> float:
    # Far above the chip's range the line runs on to negative resistance.
    return max(1.0, _interpolate(1 / mhz, _PERIOD_US, _FSET_KOHM))


def _duty_max_percent(mhz: float) -> float:
    # 91 % is guaranteed at 1.25 MHz only, and the typical limit is 3 points lower at 1.59 MHz.
    return _interpolate(min(mhz, _SWITCHING_MHZ[1]), (0.57, 1.25, 1.59), (91, 91, 88))


@dataclass(frozen=True)
class Backlight:
    series: int
    strings: int
    current_ma: float
    vf_v: float
    vf_min_v: float | None
    vin_v: float
    vin_max_v: float | None
    inductor_uh: float
    capacitor_uf: float
    capacitor_left_percent: float
    switching_mhz: float
    efficiency_percent: float
    ovp_bottom_kohm: float | None
    tolerances: Tolerances
    logic_v: float
    pwm_hz: float
    start_pulse_us: float | None
    layers: int
    ambient_c: float

    def design(self) -> Design:
        vout_v = self.series * self.vf_v + _SINK_MAX_V
        lowest_v = self.series * (self.vf_min_v or self.vf_v) + _SINK_MAX_V
        vout_min_v = self.series * self._vf.low + _SINK_MIN_V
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
        current = self.tolerances.current(current_ma, _ACCURACY_PERCENT)
        ripple_v = max(self._ripple_v(corner) for corner in self._corners(boost, current.high))
        trip = overvoltage.OverVoltage(vout_v, ripple_v, self.tolerances)
        divider = analog.abc_divider(current_ma, self.logic_v, self.tolerances)
        converter = self._converter(boost, current.high)
        ovp = trip.checked(self.ovp_bottom_kohm) if self.ovp_bottom_kohm else trip.chosen()
        hardest = self._corners(boost, max(current.high, divider.worst_ma))
        rows = [
            Row(
                "vin_v",
                "Supply",
                self.vin_v,
                4.2,
                27,
                "raise --vin",
                "lower --vin-max or --vin",
                self._vin,
            ),
            setting("series", "LEDs in series", self.series, -inf, 11, "--series"),
            setting("strings", "Strings", self.strings, -inf, 8, "--strings"),
            Row("riset_kohm", "RISET", riset_kohm),
            setting("current_ma", "String current", current_ma, *_CURRENT_MA, "--current"),
            Row("current_max_ma", "Highest string current", current.high),
            Row("rfset_kohm", "RFSET", rfset_kohm),
            setting("switching_mhz", "Switching", mhz, *_SWITCHING_MHZ, "--switching-mhz"),
            setting("vout_v", "Highest output", vout_v, -inf, overvoltage.OUTPUT_MAX_V, "--series"),
            Row(
                "vout_min_v",
                "Lowest output",
                vout_min_v,
                low=self._vin.high,
                too_low="the converter only steps up; lower --vin-max or --vin, or raise --series",
            ),
            Row(
                "sink_v",
                "Highest CH pin voltage",
                self._sink_v(self.vf_min_v or self.vf_v),
                high=_LED_SHORT_MIN_V,
                too_high="it reads as a shorted LED; match the LEDs better, or lower --series",
                worst=Span(high=self._sink_v(self._vf.low)),
            ),
            *ovp,
            *converter,
            *ratings.rows(
                # An open string, or an unused one, takes the output up to the trip.
                output_v=max(row.worst.high for row in ovp if row.worst.ends),
                input_v=self._vin.high,
                peak_a=max(corner.peak_a for corner in hardest),
            ),
            *self._dimming(),
            *divider.rows(current_ma),
        ]
        warnings = list(self._warnings(current.high, divider))
        if not problems(converter):
            stuck = problems(self._converter(boost, divider.worst_ma))
            warnings += [f"with the `analog` pin stuck high: {problem}" for problem in stuck]
        return Design(rows, self._assumptions(), warnings)

    @property
    def _vf(self) -> Span:
        return vf_below(self.vf_v, self.vf_min_v)

    @property
    def _vin(self) -> Span:
        vin = Span(self.vin_v, self.vin_max_v or self.tolerances.supply(self.vin_v).high)
        if vin.low > vin.high:
            raise UserError(f"--vin-max {vin.high:g} is below --vin {vin.low:g}: swap them")
        return vin

    def _assumptions(self) -> list[str]:
        return [
            vf_assumption("--vf-min, --vf", self._vf),
            f"The supply is {self._vin.low:.4g} to {self._vin.high:.4g} V (--vin, --vin-max).",
            f"The `analog` pin swings to {self.logic_v:g} V (--logic-v).",
            *self.tolerances.assumptions,
            f"The chip's current is within {_ACCURACY_PERCENT} %, "
            f"or {analog.ACCURACY_PERCENT} % under ABC.",
            f"The clock is within {_CLOCK_PERCENT} %, and the coil within {_INDUCTOR_PERCENT} %.",
            f"Up to {overvoltage.LEAK_MA * 1000:g} µA leaks into the OVP pin.",
        ]

    def _warnings(self, most_ma: float, divider: analog.Divider) -> Iterator[str]:
        if most_ma > analog.STRING_MAX_MA:
            yield f"a string may carry {most_ma:.3g} mA, past the {_CURRENT_MA[1]} mA top setting"
        if divider.high_v < analog.FULL_CURRENT_V:
            yield (
                "to be safe with its pin stuck high, `analog` reaches only "
                f"{divider.high_v / analog.FULL_CURRENT_V * 100:.0f} % of the current: "
                "lower --current, or leave `analog` out"
            )
        advised_uf = _USUAL_UF * max(1, self.inductor_uh / _USUAL_UH)
        if exceeds(advised_uf, self.capacitor_uf):
            yield f"the converter may be unstable: raise --capacitor-uf to {advised_uf:.3g}"
        if self._vin.high <= _LOW_VIN_V:
            yield f"with a supply of {_LOW_VIN_V} V or less, tie VDC to VIN"
        if _AUDIBLE_HZ.low < self.pwm_hz < _AUDIBLE_HZ.high:
            yield (
                f"dimming at {self.pwm_hz:g} Hz is audible if the capacitor or the coil sings: "
                f"set --pwm-hz to {_AUDIBLE_HZ.low}, or to {_AUDIBLE_HZ.high} or more"
            )

    def _corners(self, boost: Boost, string_ma: float) -> list[Boost]:
        """The coil's and the clock's extremes. The lowest supply is always the hardest."""
        clock, rfset = around(boost.switching_hz, _CLOCK_PERCENT), self.tolerances.resistor(1)
        return [
            replace(
                boost, load_a=self.strings * string_ma / 1000, inductor_h=henry, switching_hz=hz
            )
            for henry in around(boost.inductor_h, _INDUCTOR_PERCENT)
            for hz in (clock.low / rfset.high, clock.high / rfset.low)
        ]

    def _converter(self, boost: Boost, most_ma: float) -> list[Row]:
        corners = self._corners(boost, most_ma)

        def worst(result: Callable[[Boost], float]) -> Span:
            return Span(high=max(map(result, corners)))

        slow = replace(boost, switching_hz=around(boost.switching_hz, _CLOCK_PERCENT).low)
        switch_w = boost.average_a**2 * _SWITCH_MAX_OHM * boost.duty
        worst_switch_w = worst(lambda corner: corner.switch_rms_a**2 * _SWITCH_MAX_OHM).high
        string_ma = boost.load_a / self.strings * 1000
        return [
            setting("inductor_uh", "Inductor", self.inductor_uh, *_INDUCTOR_UH, "--inductor-uh"),
            Row("boundary_uh", "Boundary inductance", boost.boundary_h * 1e6),
            Row("mode", "Conduction", "continuous" if boost.continuous else "discontinuous"),
            Row("average_a", "Average coil current", boost.average_a),
            Row("peak_a", "Peak coil current", boost.peak_a),
            Row(
                "peak_worst_a",
                "Peak at the slowest clock",
                slow.peak_a,
                high=1.5,
                too_high="raise --vin or --inductor-uh, or lower --current or --strings",
                worst=worst(lambda corner: corner.peak_a),
            ),
            Row(
                "duty_percent",
                "Switch duty",
                boost.duty * 100,
                high=_duty_max_percent(boost.switching_hz / 1e6),
                too_high="raise --vin, or lower --series",
                worst=worst(lambda corner: corner.duty_with_losses * 100),
            ),
            Row(
                "ripple_mv",
                "Output ripple",
                self._ripple_v(boost) * 1000,
                high=_SINK_MIN_V * 1000,
                too_high="raise --capacitor-uf",
                worst=worst(lambda corner: self._ripple_v(corner) * 1000),
            ),
            *PACKAGE.rows(
                self._heat_mw(string_ma, self.vf_min_v or self.vf_v, self.vin_v) + switch_w * 1000,
                self._heat_mw(most_ma, self._vf.low, self._vin.high) + worst_switch_w * 1000,
                self.layers,
                self.ambient_c,
                "lower --current or --strings",
            ),
        ]

    def _ripple_v(self, boost: Boost) -> float:
        return boost.ripple_v(self.capacitor_uf / 1e6 * self.capacitor_left_percent / 100)

    def _sink_v(self, vf_v: float) -> float:
        """On the pin of a string of such LEDs, while one of the highest sets the output."""
        return _SINK_MAX_V + self.series * (self.vf_v - vf_v)

    def _heat_mw(self, string_ma: float, vf_min_v: float, vin_v: float) -> float:
        """All but the switch's. At worst one string sets the output, and the rest drop least."""
        sinks_v = _SINK_MAX_V + (self.strings - 1) * self._sink_v(vf_min_v)
        return sinks_v * string_ma + vin_v * _SUPPLY_MAX_MA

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
