"""BD81849: the divider that makes the reference, and what the outputs can then reach."""

from itertools import product

from rohm.bd81849_volts import headroom_v
from rohm_tools.design import resistors
from rohm_tools.design.results import Row, setting

_FB_V = 1.25
_FB_TOLERANCE = 0.02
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


def _divider_kohm(vrefin_v: float) -> tuple[float, float]:
    """The closest pair; of equals, E24 values first, then the pair that draws the least."""
    common = set(resistors.common(*_DIVIDER_KOHM))
    allowed = resistors.within(vrefin_v, *_VREFIN_V)
    values = resistors.standard(*_DIVIDER_KOHM)
    return min(
        (p for p in product(values, values) if resistors.within(_vdac_v(p), *_VREFIN_V) == allowed),
        key=lambda p: (round(abs(_vdac_v(p) - vrefin_v), 3), not common.issuperset(p), -sum(p)),
    )


def design(*, vrefin_v: float, vcc_v: float) -> list[Row]:
    up, down = pair = _divider_kohm(vrefin_v)
    vdac_v = _vdac_v(pair)
    step_v = vdac_v * _GAIN / _STEPS
    rows = [
        setting("vcc_v", "VCC", vcc_v, 10, 18, "--vcc"),
        Row("rup_kohm", "Feedback resistor to VDAC", up, *_DIVIDER_KOHM),
        Row("rdown_kohm", "Feedback resistor to ground", down, *_DIVIDER_KOHM),
        setting("vrefin_v", "VDAC and REFIN", vdac_v, *_VREFIN_V, "--vrefin"),
        Row("vrefin_error_mv", "Its error over temperature, ±", vdac_v * _FB_TOLERANCE * 1000),
        Row("step_mv", "Step", step_v * 1000),
        Row("full_scale_v", f"Output at code {_STEPS - 1}", step_v * _STEPS),
    ]
    for key, label, output in _GROUPS:
        above_v, below_v = headroom_v(output)
        highest_v = max(above_v, min(step_v * _STEPS, vcc_v - below_v))
        rows += [
            Row(f"{key}_min_v", f"Lowest on {label}", above_v),
            Row(f"{key}_max_v", f"Highest on {label}", highest_v),
        ]
    return rows
