"""BD7844: the resistor that sets each output's current, and the heat."""

from math import inf

from rohm_tools.design import resistors
from rohm_tools.design.heat import Package
from rohm_tools.design.results import Row, exceeds, headroom_v, setting
from rohm_tools.errors import UserError

PACKAGE = Package(hottest_c=85, boards={1: (1450, 11.6), 4: (4700, 37.6)})

_ON_TYPICAL_OHM, _ON_MAX_OHM = 2.5, 6.875
_CURRENT_MAX_MA = 80
_LOGIC_MAX_MW = 5.5 * 13.0


def design(
    *,
    current_ma: float,
    vf_v: float,
    vled_v: float,
    series: int,
    channels: int,
    layers: int,
    ambient_c: float,
) -> list[Row]:
    spare_mv = headroom_v(vled_v, series, vf_v) * 1000
    if not exceeds(spare_mv / current_ma, _ON_TYPICAL_OHM):
        raise UserError(
            f"--vled {vled_v:g} leaves no room for a resistor at {current_ma:g} mA: "
            "raise --vled or lower --current"
        )
    resistor_ohm = resistors.nearest(
        spare_mv / current_ma - _ON_TYPICAL_OHM, low=spare_mv / _CURRENT_MAX_MA - _ON_TYPICAL_OHM
    )
    typical_ma = spare_mv / (resistor_ohm + _ON_TYPICAL_OHM)
    least_ma = spare_mv / (resistor_ohm + _ON_MAX_OHM)
    # A switch takes the most power when its resistance is nearest to the resistor's.
    switch_ohm = min(max(resistor_ohm, _ON_TYPICAL_OHM), _ON_MAX_OHM)
    switch_mw = (spare_mv / (resistor_ohm + switch_ohm)) ** 2 * switch_ohm / 1000
    return [
        setting("vled_v", "LED supply", vled_v, -inf, 20, "--vled"),
        setting("channels", "Outputs lit", channels, -inf, 16, "--channels"),
        Row("resistor_ohm", "Series resistor", resistor_ohm),
        setting("current_ma", "LED current", typical_ma, -inf, _CURRENT_MAX_MA, "--current"),
        Row("current_min_ma", "With the weakest switch", least_ma),
        Row("resistor_mw", "Resistor dissipation", typical_ma**2 * resistor_ohm / 1000),
        *PACKAGE.rows(
            channels * switch_mw + _LOGIC_MAX_MW, layers, ambient_c, "lower --current or --channels"
        ),
    ]
