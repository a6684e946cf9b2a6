"""Finding the greys that cannot be told apart, and those that come in the wrong order."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rohm_tools.gamma.lightness import Floats, noise_lstar

# A grey is crushed if the lightness gains less than this share of what the target gains.
_CRUSHED_SHARE = 0.1
# Steps within the noise are not judged, unless they are plain to see.
_VISIBLE_LSTAR = 1.0
_JUDGED_DEVIATIONS = 8


@dataclass(frozen=True)
class Steps:
    """For each grey, whether it is crushed and whether it is darker than a lower grey."""

    greys: Floats
    crushed: NDArray[np.bool_]
    reversed: NDArray[np.bool_]

    def runs(self, marked: NDArray[np.bool_]) -> str:
        """The marked greys in words, such as "0 to 8, 64"."""
        edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
        return ", ".join(
            f"{first:g}" if first == last else f"{first:g} to {last:g}"
            for first, last in zip(self.greys[edges[::2]], self.greys[edges[1::2] - 1], strict=True)
        )


def judge(greys: Floats, lightness: Floats, target: Floats, finest_lstar: float) -> Steps:
    """`finest_lstar` is the smallest step that the lightness can be trusted to show."""
    noise = noise_lstar(lightness - target)
    least = np.clip(_JUDGED_DEVIATIONS * noise, finest_lstar, _VISIBLE_LSTAR)
    crushed = np.zeros(len(greys), bool)
    for first, last in enumerate(np.searchsorted(target, target + least)):
        if last < len(greys):
            gain, wanted = lightness[last] - lightness[first], target[last] - target[first]
            crushed[first : last + 1] |= -least < gain < _CRUSHED_SHARE * wanted
    return Steps(greys, crushed, np.maximum.accumulate(lightness) - lightness >= least)
