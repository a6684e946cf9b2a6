"""BU16501: RISET, a dot's average current, the window for the LED supply, and the heat."""

from math import floor, inf

from rohm_tools.design import resistors
from rohm_tools.design.corners import Tolerances, vf_assumption, vf_below
from rohm_tools.design.heat import Package
from rohm_tools.design.results import Design, Row, Span, setting
from rohm_tools.errors import UserError

PACKAGE = Package(hottest_c=85, boards={1: (1300, 13)})

_ISET_MA_KOHM = 2000
# Below this the ISET short protection may trip, so the rated 42.5 mA is out of reach.
_RISET_MIN_KOHM = 47.5
_RATED_MA = 42.5
_ACCURACY_PERCENT = 7
_SUPPLY_V = Span(2.7, 5.5)
_SUPPLY_MAX_MA = 3.5
_SWITCH_OHM = 1.0
_PIN_MIN_V = 0.2
_PIN_BELOW_VBAT_V = 1.4
_ROWS = 8
_TOP_LEVEL = 15
_TOP_PWM = 63


def _window_v(row_ma: float, dot_ma: float, vf: Span, vbat_v: float) -> Span:
    """The VINSW that keeps the LED pins in range, from the fullest row to the emptiest."""
    return Span(
        max(_SUPPLY_V.low, _SWITCH_OHM * row_ma / 1000 + vf.high + _PIN_MIN_V),
        min(_SUPPLY_V.high, _SWITCH_OHM * dot_ma / 1000 + vf.low + vbat_v - _PIN_BELOW_VBAT_V),
    )


def design(
    *,
    current_ma: float,
    vf_v: float,
    vf_min_v: float | None,
    vinsw_v: float,
    vbat_v: float,
    columns: int,
    level: int,
    pwm: int,
    ambient_c: float,
    tolerances: Tolerances,
) -> Design:
    vf, nominal_vf = vf_below(vf_v, vf_min_v), Span(vf_min_v or vf_v, vf_v)
    if vinsw_v <= nominal_vf.low:
        raise UserError(f"--vinsw {vinsw_v:g} cannot light LEDs that drop {vf_v:g} V: raise it")
    safe_kohm = _RISET_MIN_KOHM / tolerances.resistor(1).low
    riset_kohm = resistors.nearest(_ISET_MA_KOHM / current_ma, low=safe_kohm)
    full_ma = _ISET_MA_KOHM / riset_kohm
    full = tolerances.current(full_ma, _ACCURACY_PERCENT)
    dot_ma = full_ma * level / _TOP_LEVEL
    vbat = Span(vbat_v, tolerances.supply(vbat_v).high)
    nominal = _window_v(full_ma * columns, dot_ma, nominal_vf, vbat_v)
    window = _window_v(full.high * columns, full.low / _TOP_LEVEL, vf, vbat_v)
    worst_mw = (tolerances.supply(vinsw_v).high - vf.low) * full.high * columns
    rows = [
        setting("vbat_v", "VBAT", vbat_v, *_SUPPLY_V, "--vbat", vbat),
        setting("columns", "Columns lit", columns, -inf, 16, "--columns"),
        Row(
            "riset_kohm",
            "RISET",
            riset_kohm,
            low=_RISET_MIN_KOHM,
            too_low=f"lower --current to {floor(_ISET_MA_KOHM / safe_kohm * 10) / 10} or less",
            worst=tolerances.resistor(riset_kohm),
        ),
        Row("current_ma", f"Current at level {_TOP_LEVEL}", full_ma, worst=full),
        Row("dot_ma", "Dot current while lit", dot_ma),
        Row("average_ma", "Dot current on average", dot_ma * pwm / _TOP_PWM / _ROWS),
        Row(
            "vinsw_min_v",
            "Lowest VINSW that works",
            nominal.low,
            high=window.high,
            too_high="no VINSW works; lower --current or --vf, or raise --vbat or --vf-min",
            worst=Span(high=window.low),
        ),
        Row("vinsw_max_v", "Highest VINSW that works", nominal.high, worst=Span(low=window.high)),
        tolerances.supply_row("vinsw_v", "VINSW", vinsw_v, window, "--vinsw"),
        *PACKAGE.rows(
            (vinsw_v - nominal_vf.low) * full_ma * columns,
            worst_mw + vbat.high * _SUPPLY_MAX_MA,
            1,
            ambient_c,
            "lower --vinsw or --current",
        ),
    ]
    assumptions = [
        vf_assumption("--vf-min, --vf", vf),
        *tolerances.assumptions,
        f"The chip's current is within {_ACCURACY_PERCENT} %.",
        f"A row switch has its typical {_SWITCH_OHM:g} Ω, since the datasheet gives no maximum.",
    ]
    warnings = []
    if full.high > _RATED_MA:
        warnings.append(f"a dot may carry {full.high:.3g} mA, past the {_RATED_MA} mA top setting")
    return Design(rows, assumptions, warnings)
