"""From a panel, a source driver and a supply to twelve codes."""

import math
from dataclasses import dataclass

import numpy as np

from rohm_tools.errors import UserError
from rohm_tools.gamma.ladder import TAPS
from rohm_tools.gamma.lightness import Floats
from rohm_tools.gamma.search import Problem
from rohm_tools.gamma.supply import OUTPUTS, VCC_RANGE_V, VREFIN_RANGE_V, Supply

# What the supply's limits may add to the worst error before that is said, and before it is
# refused: about the least difference that the eye can see.
_NOTICE_LSTAR = 0.05
_REFUSE_LSTAR = 1.0
_MAX_UNLIMITED_CHOICES = 1024


@dataclass(frozen=True)
class Pairs:
    """Codes in pairs about VCOM. Every pair has the same sum, the one nearest to no DC."""

    supply: Supply
    vcom: float

    def __post_init__(self) -> None:
        ceiling_v = self.supply.ceiling_v
        if not 0 < self.vcom < ceiling_v:
            raise UserError(
                f"--vcom must lie between 0 and {ceiling_v:g} V, the reach of the outputs with "
                f"{self.supply}: not {self.vcom:g}"
            )

    @property
    def _sum(self) -> int:
        return round(2 * self.vcom / self.supply.step_v) - 2

    @property
    def dc_v(self) -> float:
        return (self._sum + 2) * self.supply.step_v / 2 - self.vcom

    def cell_volts(self, lowest_v: float, highest_v: float) -> Floats:
        """Every cell voltage in a range that a pair could give if the outputs had no limits."""
        # The two codes differ by a number that is even or odd as their sum is.
        gaps = np.arange(2 - self._sum % 2, 2 * highest_v / self.supply.step_v + 1, 2)
        volts = gaps * self.supply.step_v / 2
        return volts[(volts >= lowest_v) & (volts <= highest_v)]

    def pair(self, cell_v: float) -> tuple[int, int]:
        upper = round(self._sum / 2 + cell_v / self.supply.step_v)
        return upper, self._sum - upper

    def reachable(self, output: int, cell_v: float) -> bool:
        """Whether an output of the upper half and its partner can both give their voltage."""
        upper, lower = self.pair(cell_v)
        allowed = self.supply.allowed_codes
        return upper in allowed(output) and lower in allowed(OUTPUTS - 1 - output)

    def codes(self, tap_volts: Floats) -> list[int]:
        return sorted((code for volts in tap_volts for code in self.pair(volts)), reverse=True)


@dataclass(frozen=True)
class Fit:
    """The cell voltages at the taps, darkest first, as fitted and with each tap on its target."""

    problem: Problem
    pairs: Pairs
    tap_volts: Floats
    on_target_volts: Floats
    warnings: list[str]

    @property
    def codes(self) -> list[int]:
        return self.pairs.codes(self.tap_volts)

    @property
    def greys(self) -> list[int]:
        """The grey level that each output serves."""
        inner_first = [self.problem.ladder.taps[tap] for tap in np.argsort(self.tap_volts)]
        return inner_first[::-1] + inner_first


def solve(problem: Problem, pairs: Pairs, *, clip: bool = False) -> Fit:
    panel = problem.panel
    every = pairs.cell_volts(panel.volts[0], panel.volts[-1])
    unlimited = [every[:: math.ceil(len(every) / _MAX_UNLIMITED_CHOICES) or 1]] * TAPS
    ideal_on_target = problem.on_target(unlimited) if len(every) else None
    if ideal_on_target is None:
        raise UserError(
            f"the curve spans fewer than {TAPS} steps of {pairs.supply.step_v * 1000:.1f} mV: "
            "check the unit of the voltage"
        )
    ideal = problem.minimax(unlimited, ideal_on_target)

    outputs = range(TAPS)[:: -1 if panel.normally_black else 1]
    choices = [every[[pairs.reachable(output, volts) for volts in every]] for output in outputs]
    on_target = problem.on_target(choices) if all(map(len, choices)) else None
    if on_target is None:
        raise UserError(_out_of_reach(pairs, ideal))
    best = problem.minimax(choices, on_target)

    warnings = list(panel.warnings)
    worst, ideal_worst = problem.worst_error(best), problem.worst_error(ideal)
    if worst - ideal_worst > _NOTICE_LSTAR:
        explanation = (
            f"{_out_of_reach(pairs, ideal)}. Within reach the worst error is {worst:.2f} L*, "
            f"against {ideal_worst:.2f}"
        )
        if worst - ideal_worst > _REFUSE_LSTAR and not clip:
            raise UserError(f"{explanation}; --clip accepts that")
        warnings.append(explanation)
    elif problem.worst_error(on_target) != problem.worst_error(ideal_on_target) and (
        shortfalls := pairs.supply.shortfalls(pairs.codes(ideal_on_target))
    ):
        warnings.append(
            "the fit loses nothing to the supply, but the table with each tap on its target is "
            f"clipped: {'; '.join(shortfalls)}"
        )
    return Fit(problem, pairs, best, on_target, warnings)


def _out_of_reach(pairs: Pairs, ideal: Floats) -> str:
    shortfalls = pairs.supply.shortfalls(pairs.codes(ideal))
    return (
        f"the supply cannot reach this curve, which needs {ideal.max():.2f} V across the cell: "
        f"{'; '.join(shortfalls)}. {_remedy(pairs, ideal)}"
    )


def _remedy(pairs: Pairs, tap_volts: Floats) -> str:
    """The nearest VCOM that gives these cell voltages, with the supply raised as far as needed."""
    present = pairs.supply
    widest = Supply(VREFIN_RANGE_V[1], VCC_RANGE_V[1])
    for vcom in sorted(
        [pairs.vcom, *_tenths(0, widest.vcc)[:-1]], key=lambda v: abs(v - pairs.vcom)
    ):
        if widest.shortfalls(Pairs(widest, vcom).codes(tap_volts)):
            continue
        for vrefin in [present.vrefin, *_tenths(present.vrefin, widest.vrefin)]:
            for vcc in [present.vcc, *_tenths(present.vcc, widest.vcc)]:
                supply = Supply(vrefin, vcc)
                if vcom < supply.ceiling_v and not supply.shortfalls(
                    Pairs(supply, vcom).codes(tap_volts)
                ):
                    return f"It would fit with --vcom {vcom:g} --vrefin {vrefin:g} --vcc {vcc:g}"
    return "No supply within the chip's ratings gives that much"


def _tenths(above_v: float, up_to_v: float) -> list[float]:
    return [tenth / 10 for tenth in range(math.floor(above_v * 10) + 1, round(up_to_v * 10) + 1)]
