"""The exact search for the tap voltages.

A grey's error depends only on the two taps around it. The taps therefore form a chain, and
dynamic programming along it finds the best of all combinations.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rohm_tools.gamma.ladder import Ladder
from rohm_tools.gamma.lightness import Floats
from rohm_tools.gamma.panel import Panel

# On a plateau any voltage is "on target": this close to its end counts, at the near edge.
_PLATEAU_LSTAR = 0.05
_TIE_LSTAR = 1e-9
_TIE_V = 1e-9


@dataclass(frozen=True)
class Problem:
    """In the methods, `choices` holds the cell voltages open to each tap, darkest tap first.

    `target` has each grey's L*, and `least_steps_v` the least distance from each tap to the next.
    """

    panel: Panel
    ladder: Ladder
    target: Floats
    least_steps_v: list[float]

    def errors(self, tap_volts: Floats) -> Floats:
        return self.panel.lightness_at(self.ladder.volts(tap_volts)) - self.target

    def worst_error(self, tap_volts: Floats) -> float:
        return float(np.abs(self.errors(tap_volts)).max())

    def on_target(self, choices: list[Floats]) -> Floats | None:
        """Each tap as near its own target as it can be; None if no choices are in order."""
        lightness = np.clip(
            self.target[self.ladder.taps],
            self.target[0] + _PLATEAU_LSTAR,
            self.target[-1] - _PLATEAU_LSTAR,
        )
        wanted = self.panel.volts_for(lightness)
        if not all(map(len, choices)):
            return None
        misses = [(volts - best) ** 2 for volts, best in zip(choices, wanted, strict=True)]
        links = [
            self._disorder(link, *pair) + misses[link + 1]
            for link, pair in enumerate(pairwise(choices))
        ]
        links[0] += misses[0][:, None]
        cost, volts = _cheapest_chain(choices, links, np.add)
        return volts if np.isfinite(cost) else None

    def minimax(self, choices: list[Floats], known: Floats) -> Floats:
        """The least worst error, and among such tables the least squared error.

        `known` is any table in order. No tap can be further off than that table's worst grey,
        which rules out most choices at once.
        """
        bound = self.worst_error(known) + _TIE_LSTAR
        choices = [
            volts[np.abs(self.panel.lightness_at(volts) - self.target[tap]) <= bound]
            for volts, tap in zip(choices, self.ladder.taps, strict=True)
        ]
        links = [self._link_errors(link, *pair) for link, pair in enumerate(pairwise(choices))]
        least, _ = _cheapest_chain(choices, [worst for worst, _ in links], np.maximum)
        tied = [np.where(worst <= least + _TIE_LSTAR, squares, np.inf) for worst, squares in links]
        return _cheapest_chain(choices, tied, np.add)[1]

    def _disorder(self, link: int, darker: Floats, lighter: Floats) -> Floats:
        rise = (lighter[None, :] - darker[:, None]) * (1 if self.panel.normally_black else -1)
        return np.where(rise > self.least_steps_v[link] - _TIE_V, 0.0, np.inf)

    def _link_errors(self, link: int, darker: Floats, lighter: Floats) -> tuple[Floats, Floats]:
        """The worst and the summed squared error between two taps, for each pair of voltages."""
        first, last = self.ladder.taps[link : link + 2]
        worst = self._disorder(link, darker, lighter)
        squares = np.zeros_like(worst)
        for grey, share in enumerate(self.ladder.shares(first, last), first):
            volts = (1 - share) * darker[:, None] + share * lighter[None, :]
            error = np.abs(self.panel.lightness_at(volts) - self.target[grey])
            np.maximum(worst, error, out=worst)
            squares += error**2
        return worst, squares


def _cheapest_chain(
    choices: list[Floats], links: list[Floats], combine: np.ufunc
) -> tuple[float, Floats]:
    """The least combined cost, and the choice for each tap that gives it."""
    costs = np.zeros(len(choices[0]))
    origins = []
    for link in links:
        through = combine(costs[:, None], link)
        origins.append(through.argmin(axis=0))
        costs = through.min(axis=0)
    picks = [costs.argmin()]
    for origin in reversed(origins):
        picks.insert(0, origin[picks[0]])
    volts = [options[pick] for options, pick in zip(choices, picks, strict=True)]
    return float(costs.min()), np.array(volts)
