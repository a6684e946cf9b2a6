"""What a grey ramp tells of the panel and the ladder behind it.

The loaded codes and the ladder give each grey's voltage, which makes the ramp a voltage curve.
Where the true ladder differs, that curve is still right for the loaded codes and nearly right for
those close by, so repeated rounds converge. `tap_volts` are as loaded, darkest first.
"""

from dataclasses import replace

import numpy as np
from scipy.interpolate import PchipInterpolator

from rohm_tools.errors import UserError
from rohm_tools.gamma import panel
from rohm_tools.gamma.ladder import Ladder
from rohm_tools.gamma.lightness import Floats, to_lightness
from rohm_tools.gamma.ramp import Ramp

# Slopes are compared over this many intervals, and a smaller rise than this in L* is noise.
_INTERVALS = 32
_LEAST_RISE_LSTAR = 0.3
_CLEARLY_SMOOTHER = 0.9
_LADDERS_SHARE = 0.5


def guess_normally(ramp: Ramp, ladder: Ladder, inner_first_volts: Floats) -> str:
    """A cell's curve has no corners, but the wrong order of the taps gives it one at each."""
    signal = np.linspace(0, 1, _INTERVALS + 1)
    rises = np.diff(np.interp(signal, ramp.signal, to_lightness(ramp.luminance)))

    def corners(tap_volts: Floats) -> float:
        steps_v = np.abs(np.diff(np.interp(signal, ladder.signal, ladder.volts(tap_volts))))
        slopes = rises.clip(_LEAST_RISE_LSTAR) / steps_v.clip(1e-6)
        return float(np.sum(np.diff(np.log(slopes)) ** 2))

    white = corners(inner_first_volts[::-1]) < _CLEARLY_SMOOTHER * corners(inner_first_volts)
    return "white" if white else "black"


def trace(ramp: Ramp, ladder: Ladder, tap_volts: Floats, notes: list[str]) -> panel.Panel:
    volts = np.interp(ramp.signal, ladder.signal, ladder.volts(tap_volts))
    names = np.array([f"grey {grey:g}" for grey in ramp.greys])
    try:
        return panel.trace(panel.Readings.in_order(volts, ramp.luminance, ramp.lines, names), notes)
    except UserError as error:
        raise UserError(f"{ramp.path}, {error}") from None


def share_bends(
    traced: panel.Panel, ladder: Ladder, tap_volts: Floats
) -> tuple[panel.Panel, Ladder]:
    """A panel and a ladder that give the same ramp, with its bends shared between them.

    Only the taps' voltages are certain. A bend between two taps may be the panel's, which stays
    at its voltage when the taps move, or the ladder's, which stays at its grey. One ramp cannot
    tell which, and giving half to each halves the worst mistake.
    """
    taps_v, assumed_v = np.sort(tap_volts), ladder.volts(tap_volts)
    through_taps = PchipInterpolator(taps_v, traced.lightness_at(taps_v))(traced.volts)
    shared = replace(
        traced, lightness=traced.lightness + _LADDERS_SHARE * (through_taps - traced.lightness)
    )

    def moved(volts: Floats) -> Floats:
        # On a plateau many voltages look alike: each grey must stay between its two taps.
        above = np.searchsorted(taps_v, volts, "left").clip(max=len(taps_v) - 1)
        below = (np.searchsorted(taps_v, volts, "right") - 1).clip(0)
        return shared.volts_for(traced.lightness_at(volts)).clip(taps_v[below], taps_v[above])

    readings = replace(traced.readings, volts=moved(traced.readings.volts))
    # The trace of the old positions keeps two greys from sharing one.
    positions = (moved(assumed_v) + 1e-6 * assumed_v) * (1 if traced.normally_black else -1)
    return replace(shared, readings=readings), replace(ladder, positions=positions)
