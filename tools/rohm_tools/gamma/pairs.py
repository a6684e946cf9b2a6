"""The chip's outputs in pairs: one above and one below a centre, for each tap of the driver."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rohm_tools.errors import UserError
from rohm_tools.gamma.lightness import Floats
from rohm_tools.gamma.supply import OUTPUTS, Supply


@dataclass(frozen=True)
class Pair:
    """Two outputs whose codes keep one sum. The cell sees half of their difference."""

    supply: Supply
    upper: int
    lower: int
    code_sum: int

    @property
    def centre_v(self) -> float:
        return (self.code_sum + 2) * self.supply.step_v / 2

    def cell_volts(self, lowest_v: float, highest_v: float) -> Floats:
        """Every cell voltage in a range that the pair could give if its outputs had no limits."""
        # The two codes differ by a number that is even or odd as their sum is.
        gaps = np.arange(2 - self.code_sum % 2, 2 * highest_v / self.supply.step_v + 1, 2)
        volts = gaps * self.supply.step_v / 2
        return volts[(volts >= lowest_v) & (volts <= highest_v)]

    def codes(self, cell_v: float) -> tuple[int, int]:
        upper = round(self.code_sum / 2 + cell_v / self.supply.step_v)
        return upper, self.code_sum - upper

    def reachable(self, volts: Floats) -> Floats:
        """Those cell voltages that both outputs can give, with room for any outputs between."""
        uppers, lowers = map(self.supply.codes_in_order, (self.upper, self.lower))
        return volts[
            [
                upper in uppers and lower in lowers and upper - lower >= self.lower - self.upper
                for upper, lower in map(self.codes, volts)
            ]
        ]

    def least_step_v(self, other: "Pair") -> float:
        """How far two pairs' cell voltages must lie apart for all twelve codes to fall."""
        outer, inner = sorted((self, other), key=lambda pair: pair.upper)
        shift = (outer.code_sum - inner.code_sum) / 2
        steps = max(inner.upper - outer.upper - shift, outer.lower - inner.lower + shift)
        return steps * self.supply.step_v


@dataclass(frozen=True)
class Pairs:
    """A pair for each tap, darkest first. `vcom` is None where it is not known."""

    each: list[Pair]
    vcom: float | None

    @classmethod
    def about(
        cls,
        supply: Supply,
        outputs: list[tuple[int, int]],
        centres: list[float],
        vcom: float | None,
    ) -> "Pairs":
        """The pairs whose sums come nearest to these centre voltages."""
        sums = (round(2 * centre_v / supply.step_v) - 2 for centre_v in centres)
        return cls(
            [Pair(supply, *two, code_sum) for two, code_sum in zip(outputs, sums, strict=True)],
            vcom,
        )

    @property
    def supply(self) -> Supply:
        return self.each[0].supply

    @property
    def outputs(self) -> list[tuple[int, int]]:
        return [(pair.upper, pair.lower) for pair in self.each]

    @property
    def least_steps_v(self) -> list[float]:
        return [darker.least_step_v(lighter) for darker, lighter in pairwise(self.each)]

    @property
    def dc_v(self) -> float | None:
        """The furthest that a centre lies from VCOM."""
        if self.vcom is None:
            return None
        return max((pair.centre_v - self.vcom for pair in self.each), key=abs)

    def driven_codes(self, tap_volts: Floats) -> dict[int, int]:
        """The code of each output that drives a tap, in the order of the outputs."""
        codes = {}
        for pair, volts in zip(self.each, tap_volts, strict=True):
            codes[pair.upper], codes[pair.lower] = pair.codes(volts)
        return dict(sorted(codes.items()))

    def shortfalls(self, tap_volts: Floats) -> list[str]:
        driven = self.driven_codes(tap_volts).items()
        return [text for output, code in driven if (text := self.supply.shortfall(output, code))]

    def codes(self, tap_volts: Floats) -> list[int]:
        """All twelve. A spare output lies between its neighbours, so that the table falls."""
        driven = self.driven_codes(tap_volts)
        # With its output's number added to each code, a table falls if it does not rise.
        levels = [code + output for output, code in driven.items()]
        codes = []
        for output, level in enumerate(np.interp(range(OUTPUTS), list(driven), levels)):
            room = self.supply.codes_in_order(output)
            codes.append(driven.get(output, min(max(int(level) - output, room[0]), room[-1])))
        return codes


def parse_outputs(text: str | None, taps: int) -> list[tuple[int, int]]:
    """The upper and lower output of each tap, outermost first."""
    every = range(OUTPUTS)
    try:
        outputs = (
            [int(word.upper().replace("OUT", "")) for word in text.split(",")] if text else [*every]
        )
    except ValueError:
        outputs = []
    if text and len(outputs) == taps:
        outputs += [every[-1] - output for output in reversed(outputs)]
    if len(outputs) != 2 * taps or outputs != sorted(set(outputs) & set(every)):
        example = ",".join(map(str, [*every[:taps], *every[-taps:]]))
        raise UserError(
            f"for {taps} taps, --outputs lists the {2 * taps} outputs that drive them, in rising "
            f"order, such as {example}" + (f": not {text!r}" if text else "")
        )
    return list(zip(outputs[:taps], reversed(outputs[taps:]), strict=True))


def parse_centres(text: str, taps: int, supply: Supply) -> list[float]:
    try:
        centres = [float(word) for word in text.split(",")]
    except ValueError:
        centres = []
    if len(centres) != taps:
        raise UserError(f"--centres is {taps} voltages, one for each tap from black: not {text!r}")
    for centre_v in centres:
        check_centre("--centres", centre_v, supply)
    return centres


def check_centre(option: str, volts: float, supply: Supply) -> None:
    if not 0 < volts < supply.ceiling_v:
        raise UserError(
            f"{option} must lie between 0 and {supply.ceiling_v:g} V, the reach of the outputs "
            f"with {supply}: not {volts:g}"
        )
