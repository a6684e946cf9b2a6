"""BD7844: the resistor that sets each output's current, and the heat."""

from math import inf

from rohm_tools.design import resistors
from rohm_tools.design.corners import Tolerances, headroom_v, vf_assumption, worst_headroom_v
from rohm_tools.design.heat import Package
from rohm_tools.design.results import Design, Row, Span, exceeds, setting
from rohm_tools.errors import UserError

PACKAGE = Package(hottest_c=85, boards={1: (1450, 11.6), 4: (4700, 37.6)})

_ON_TYPICAL_OHM, _ON_MAX_OHM = 2.5, 6.875
_CURRENT_MAX_MA = 80
_LOGIC_MAX_MW = 5.5 * 13.0
# Past this many times the current that was asked for, the LED's own rating is in doubt.
_LOOSE_CURRENT = 1.5


def _switch_mw(spare_v: float, resistor_ohm: float, least_ohm: float) -> float:
    # A switch takes the most power when its resistance is nearest to the resistor's.
    switch_ohm = min(max(resistor_ohm, least_ohm), _ON_MAX_OHM)
    return (spare_v / (resistor_ohm + switch_ohm)) ** 2 * switch_ohm * 1000


def design(
    *,
    current_ma: float,
    vf_v: float,
    vf: Span,
    vled_v: float,
    series: int,
    channels: int,
    layers: int,
    ambient_c: float,
    tolerances: Tolerances,
) -> Design:
    spare_v = headroom_v(vled_v, series, vf_v)
    if not exceeds(spare_v / current_ma * 1000, _ON_TYPICAL_OHM):
        raise UserError(
            f"--vled {vled_v:g} leaves no room for a resistor at {current_ma:g} mA: "
            "raise --vled or lower --current"
        )
    spare = worst_headroom_v(tolerances.supply(vled_v), series, vf)
    safe_ohm = spare.high / _CURRENT_MAX_MA * 1000 / tolerances.resistor(1).low
    resistor_ohm = resistors.nearest(spare_v / current_ma * 1000 - _ON_TYPICAL_OHM, low=safe_ohm)
    resistor = tolerances.resistor(resistor_ohm)
    typical_ma = spare_v / (resistor_ohm + _ON_TYPICAL_OHM) * 1000
    current = Span(
        max(0.0, spare.low) / (resistor.high + _ON_MAX_OHM) * 1000, spare.high / resistor.low * 1000
    )
    rows = [
        tolerances.supply_row("vled_v", "LED supply", vled_v, Span(high=20), "--vled"),
        setting("channels", "Outputs lit", channels, -inf, 16, "--channels"),
        setting("headroom_v", "Supply left after the LEDs", spare_v, 0, inf, "--vled", spare),
        Row("resistor_ohm", "Series resistor", resistor_ohm),
        Row(
            "current_ma",
            "LED current",
            typical_ma,
            high=_CURRENT_MAX_MA,
            too_high="lower --current, or raise --vled so that the resistor has more say",
            worst=current,
        ),
        Row(
            "current_min_ma",
            "With the weakest switch",
            spare_v / (resistor_ohm + _ON_MAX_OHM) * 1000,
        ),
        Row(
            "resistor_mw",
            "Resistor dissipation",
            typical_ma**2 * resistor_ohm / 1000,
            worst=Span(high=spare.high * current.high),
        ),
        *PACKAGE.rows(
            channels * _switch_mw(spare_v, resistor_ohm, _ON_TYPICAL_OHM) + _LOGIC_MAX_MW,
            channels * _switch_mw(spare.high, resistor.low, 0) + _LOGIC_MAX_MW,
            layers,
            ambient_c,
            "lower --current or --channels",
        ),
    ]
    assumptions = [
        vf_assumption("--vf-min, --vf-max", vf),
        *tolerances.assumptions,
        f"A switch has 0 to {_ON_MAX_OHM} Ω, since the datasheet gives no minimum.",
    ]
    warnings = []
    if current.high > _LOOSE_CURRENT * typical_ma:
        warnings.append(
            f"an LED may carry {current.high:.3g} mA: check its rating, or raise --vled"
        )
    return Design(rows, assumptions, warnings)
