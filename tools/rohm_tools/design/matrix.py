"""BU16501: RISET, a dot's average current, the window for the LED supply, and the heat."""

from math import inf

from rohm_tools.design import resistors
from rohm_tools.design.heat import Package
from rohm_tools.design.results import Row, require_order, setting
from rohm_tools.errors import UserError

PACKAGE = Package(hottest_c=85, boards={1: (1300, 13)})

_ISET_MA_KOHM = 2000
# Below this the ISET short protection may trip, so the rated 42.5 mA is out of reach.
_RISET_MIN_KOHM = 47.5
_SUPPLY_V = (2.7, 5.5)
_SWITCH_OHM = 1.0
_PIN_MIN_V = 0.2
_PIN_BELOW_VBAT_V = 1.4
_ROWS = 8
_TOP_LEVEL = 15
_TOP_PWM = 63


def design(
    *,
    current_ma: float,
    vf_v: float,
    vf_min_v: float,
    vinsw_v: float,
    vbat_v: float,
    columns: int,
    level: int,
    pwm: int,
    ambient_c: float,
) -> list[Row]:
    require_order(vf_min_v, vf_v)
    if vinsw_v <= vf_min_v:
        raise UserError(f"--vinsw {vinsw_v:g} cannot light LEDs that drop {vf_v:g} V: raise it")
    riset_kohm = resistors.nearest(_ISET_MA_KOHM / current_ma, low=_RISET_MIN_KOHM)
    full_ma = _ISET_MA_KOHM / riset_kohm
    dot_ma = full_ma * level / _TOP_LEVEL
    row_ma = full_ma * columns
    lowest_v = _SWITCH_OHM * row_ma / 1000 + vf_v + _PIN_MIN_V
    highest_v = _SWITCH_OHM * dot_ma / 1000 + vf_min_v + vbat_v - _PIN_BELOW_VBAT_V
    most_ma = _ISET_MA_KOHM / _RISET_MIN_KOHM
    return [
        setting("vbat_v", "VBAT", vbat_v, *_SUPPLY_V, "--vbat"),
        setting("columns", "Columns lit", columns, -inf, 16, "--columns"),
        Row(
            "riset_kohm",
            "RISET",
            riset_kohm,
            low=_RISET_MIN_KOHM,
            too_low=f"lower --current to {most_ma:.1f} or less",
        ),
        Row("current_ma", f"Current at level {_TOP_LEVEL}", full_ma),
        Row("dot_ma", "Dot current while lit", dot_ma),
        Row("average_ma", "Dot current on average", dot_ma * pwm / _TOP_PWM / _ROWS),
        Row(
            "vinsw_min_v",
            "Lowest VINSW that works",
            lowest_v,
            high=min(highest_v, _SUPPLY_V[1]),
            too_high="no VINSW works; lower --current or --vf, or raise --vbat or --vf-min",
        ),
        Row("vinsw_max_v", "Highest VINSW that works", highest_v),
        setting(
            "vinsw_v",
            "VINSW",
            vinsw_v,
            max(lowest_v, _SUPPLY_V[0]),
            min(highest_v, _SUPPLY_V[1]),
            "--vinsw",
        ),
        *PACKAGE.rows((vinsw_v - vf_min_v) * row_ma, 1, ambient_c, "lower --vinsw or --current"),
    ]
