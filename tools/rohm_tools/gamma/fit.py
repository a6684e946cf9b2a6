"""From a panel, a source driver and a supply to twelve codes."""

import math
from dataclasses import dataclass

import numpy as np

from rohm_tools.errors import UserError
from rohm_tools.gamma import steps
from rohm_tools.gamma.ladder import Ladder
from rohm_tools.gamma.lightness import Floats, contrast, contrast_text
from rohm_tools.gamma.pairs import Pairs
from rohm_tools.gamma.panel import Panel
from rohm_tools.gamma.search import Problem
from rohm_tools.gamma.supply import OUTPUTS, VCC_RANGE_V, VREFIN_RANGE_V, Supply, falls
from rohm_tools.gamma.tables import Table
from rohm_tools.gamma.targets import Target

# What the supply's limits may add to the worst error before that is said, and before it is
# refused: about the least difference that the eye can see.
_NOTICE_LSTAR = 0.05
_REFUSE_LSTAR = 1.0
_MAX_UNLIMITED_CHOICES = 1024
# A held end of a voltage curve stays within this share of its L*, and within these bounds.
_HELD_SHARE = 0.02
_HELD_LSTAR = (0.002, 0.05)
_NOTICE_CONTRAST_SHARE = 0.75
# Between readings, the smoothed curve is not to be trusted with smaller steps.
_FINEST_LSTAR = 0.4


@dataclass(frozen=True)
class Loaded:
    """The table under which a ramp was measured, and its cell voltages, darkest tap first."""

    table: Table
    tap_volts: Floats
    normally_guessed: bool


@dataclass(frozen=True)
class Fit:
    """The cell voltages at the taps, darkest first, as fitted and with each tap on its target."""

    problem: Problem
    target: Target
    pairs: Pairs
    loaded: Loaded | None
    tap_volts: Floats
    on_target_volts: Floats
    warnings: list[str]

    def codes(self, tap_volts: Floats) -> list[int]:
        """A spare output keeps its loaded code, unless only that would stop the table falling."""
        fresh = self.pairs.codes(tap_volts)
        if not self.loaded:
            return fresh
        old, driven = self.loaded.table.codes, self.pairs.driven_codes(tap_volts)
        kept = [driven.get(output, code) for output, code in enumerate(old)]
        return fresh if falls(old) and not falls(kept) else kept

    @property
    def greys(self) -> list[int | None]:
        """The grey level that each output serves; None for a spare one."""
        taps = zip(self.pairs.outputs, self.problem.ladder.taps, strict=True)
        served = {output: grey for outputs, grey in taps for output in outputs}
        return [served.get(output) for output in range(OUTPUTS)]


def solve(
    panel: Panel,
    ladder: Ladder,
    target: Target,
    pairs: Pairs,
    loaded: Loaded | None = None,
    *,
    clip: bool = False,
    hold_ends: bool = False,
) -> Fit:
    wanted = target.lightness(ladder.signal, panel.black)
    problem = Problem(panel, ladder, wanted, pairs.least_steps_v)
    every = [pair.cell_volts(panel.volts[0], panel.volts[-1]) for pair in pairs.each]
    unlimited = [volts[:: math.ceil(len(volts) / _MAX_UNLIMITED_CHOICES) or 1] for volts in every]
    choices = [pair.reachable(volts) for pair, volts in zip(pairs.each, every, strict=True)]
    if hold_ends:
        unlimited, choices = (_hold_ends(problem, each, loaded) for each in (unlimited, choices))

    ideal_on_target = problem.on_target(unlimited)
    if ideal_on_target is None:
        raise UserError(
            f"the curve spans too few steps of {pairs.supply.step_v * 1000:.1f} mV for "
            f"{len(every)} taps: check the unit of the voltage, and any --centres"
        )
    ideal = problem.minimax(unlimited, ideal_on_target)
    on_target = problem.on_target(choices)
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
        shortfalls := pairs.shortfalls(ideal_on_target)
    ):
        warnings.append(
            "the fit loses nothing to the supply, but the table with each tap on its target is "
            f"clipped: {'; '.join(shortfalls)}"
        )
    if shortfalls := pairs.shortfalls(best):
        warnings.append(f"as loaded, {'; '.join(shortfalls)}: check --vrefin and --vcc")
    warnings += _losses(problem, best, hold_ends)
    return Fit(problem, target, pairs, loaded, best, on_target, warnings)


def _hold_ends(problem: Problem, choices: list[Floats], loaded: Loaded | None) -> list[Floats]:
    """Keep the end taps as loaded; or, on a voltage curve, at the darkest and brightest."""
    held = list(choices)
    for end in (0, -1):
        if loaded:
            held[end] = loaded.tap_volts[[end]]
        else:
            misses = np.abs(problem.panel.lightness_at(choices[end]) - problem.target[end])
            slack = np.clip(_HELD_SHARE * problem.target[end], *_HELD_LSTAR)
            held[end] = choices[end][misses <= misses.min(initial=np.inf) + slack]
    return held


def _losses(problem: Problem, tap_volts: Floats, hold_ends: bool) -> list[str]:
    """Warnings of what the worst error does not show: greys that merge, and lost contrast."""
    result = problem.target + problem.errors(tap_volts)
    judged = steps.judge(problem.ladder.greys, result, problem.target, _FINEST_LSTAR)
    warnings = []
    if crushed := judged.runs(judged.crushed):
        warnings.append(f"greys {crushed} come out equal, or nearly so")
    fitted, full = (contrast(each[0], each[-1]) for each in (result, problem.target))
    if fitted and full and fitted < _NOTICE_CONTRAST_SHARE * full:
        warnings.append(
            f"the contrast falls from {contrast_text(full)} to {contrast_text(fitted)}"
            + ("" if hold_ends else "; --hold-ends keeps it, at the cost of a larger error")
        )
    return warnings


def _out_of_reach(pairs: Pairs, ideal: Floats) -> str:
    return (
        f"the supply cannot reach this curve, which needs {ideal.max():.2f} V across the cell: "
        f"{'; '.join(pairs.shortfalls(ideal)) or 'no room is left for the spare outputs'}. "
        f"{_remedy(pairs, ideal)}"
    )


def _remedy(pairs: Pairs, tap_volts: Floats) -> str:
    """The nearest VCOM that gives these cell voltages, with the supply raised as far as needed."""
    present, present_vcom = pairs.supply, pairs.vcom
    if present_vcom is None or abs(pairs.dc_v or 0) > present.step_v:
        return "Check --vrefin and --vcc, and the centres of the pairs"

    def reaches(supply: Supply, vcom: float) -> bool:
        moved = Pairs.about(supply, pairs.outputs, [vcom] * len(tap_volts), vcom)
        return vcom < supply.ceiling_v and not moved.shortfalls(tap_volts)

    widest = Supply(VREFIN_RANGE_V[1], VCC_RANGE_V[1])
    for vcom in sorted(
        [present_vcom, *_tenths(0, widest.vcc)], key=lambda v: abs(v - present_vcom)
    ):
        if not reaches(widest, vcom):
            continue
        for vrefin in [present.vrefin, *_tenths(present.vrefin, widest.vrefin)]:
            for vcc in [present.vcc, *_tenths(present.vcc, widest.vcc)]:
                if reaches(Supply(vrefin, vcc), vcom):
                    return f"It would fit with --vcom {vcom:g} --vrefin {vrefin:g} --vcc {vcc:g}"
    return "No supply within the chip's ratings gives that much"


def _tenths(above_v: float, up_to_v: float) -> list[float]:
    return [tenth / 10 for tenth in range(math.floor(above_v * 10) + 1, round(up_to_v * 10) + 1)]
