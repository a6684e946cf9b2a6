"""BD81849: the divider that makes the reference, and what the outputs can then reach."""

from itertools import product

from rohm.bd81849_volts import headroom_v
from rohm_tools.design import resistors
from rohm_tools.design.corners import Tolerances, around
from rohm_tools.design.results import Design, Row, Span, setting

_FB_V = 1.25
_FB_PERCENT = 2
_FB_BIAS_MA = 0.0012
_DAC_ERROR_V = 0.2
_DIVIDER_KOHM = (10, 50)
_VREFIN_V = (2.1, 4.5)
_GAIN = 4
_STEPS = 1024
# Key, label, and an output that stands for the group.
_GROUPS = (
    ("out0", "OUT0", 0),
    ("out6", "OUT6", 6),
    ("out11", "OUT11", 11),
    ("others", "other outputs", 1),
)


def _vdac_v(pair: tuple[float, float]) -> float:
    up, down = pair
    return _FB_V * (up + down) / down


def _worst_vdac_v(pair: tuple[float, float], tolerances: Tolerances) -> Span:
    fb = around(_FB_V, _FB_PERCENT)
    up, down = map(tolerances.resistor, pair)
    return Span(
        fb.low * (1 + up.low / down.high) - _FB_BIAS_MA * up.low,
        fb.high * (1 + up.high / down.low) + _FB_BIAS_MA * up.high,
    )


def _divider_kohm(vrefin_v: float, tolerances: Tolerances) -> tuple[float, float]:
    """The closest pair, or one within 1 % if only that stays in range at its worst.

    Of equals, E24 values come first, and then the pair that draws the least.
    """
    common = set(resistors.common(*_DIVIDER_KOHM))
    values = resistors.standard(*_DIVIDER_KOHM)

    def rank(pair: tuple[float, float]) -> tuple[bool, float, bool, float]:
        error_v = abs(_vdac_v(pair) - vrefin_v)
        fits = error_v <= vrefin_v / 100 and all(
            resistors.within(volts, *_VREFIN_V) for volts in _worst_vdac_v(pair, tolerances)
        )
        return not fits, round(error_v, 3), not common.issuperset(pair), -sum(pair)

    return min(product(values, values), key=rank)


def design(*, vrefin_v: float, vcc_v: float, tolerances: Tolerances) -> Design:
    up, down = pair = _divider_kohm(vrefin_v, tolerances)
    vdac_v, vdac = _vdac_v(pair), _worst_vdac_v(pair, tolerances)
    full_scale_v = vdac_v * _GAIN
    full_scale = Span(vdac.low * _GAIN - _DAC_ERROR_V, vdac.high * _GAIN + _DAC_ERROR_V)
    rows = [
        tolerances.supply_row("vcc_v", "VCC", vcc_v, Span(10, 18), "--vcc"),
        Row("rup_kohm", "Resistor from FB to VDAC", up, *_DIVIDER_KOHM),
        Row("rdown_kohm", "Resistor from FB to ground", down, *_DIVIDER_KOHM),
        setting("vrefin_v", "VDAC and REFIN", vdac_v, *_VREFIN_V, "--vrefin", vdac),
        Row("vrefin_error_mv", "Its error from FB alone, ±", vdac_v * _FB_PERCENT * 10),
        Row("step_mv", "Step", full_scale_v / _STEPS * 1000),
        Row("full_scale_v", f"Output at code {_STEPS - 1}", full_scale_v, worst=full_scale),
    ]
    for key, label, output in _GROUPS:
        above_v, below_v = headroom_v(output)
        highest_v = max(above_v, min(full_scale_v, vcc_v - below_v))
        surely_v = max(above_v, min(full_scale.low, tolerances.supply(vcc_v).low - below_v))
        rows += [
            Row(f"{key}_min_v", f"Lowest on {label}", above_v),
            Row(f"{key}_max_v", f"Highest on {label}", highest_v, worst=Span(low=surely_v)),
        ]
    assumptions = [
        *tolerances.assumptions,
        f"FB is within {_FB_PERCENT} %, and its bias current within {_FB_BIAS_MA * 1000:g} µA.",
        f"An output is within {_DAC_ERROR_V} V of what its code and REFIN give.",
    ]
    return Design(rows, assumptions)
