"""What the BD81849's codes mean in volts, and which of them its outputs can follow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from rohm.bd81849_volts import headroom_v
from rohm_tools.errors import UserError

OUTPUTS = 12
TOP_CODE = 1023
VREFIN_RANGE_V = (2.1, 4.5)
VCC_RANGE_V = (10.0, 18.0)

# Keeps a code that lies exactly on a limit from being lost to rounding.
_SLACK_STEPS = 1e-9


@dataclass(frozen=True)
class Supply:
    vrefin: float = 3.5
    vcc: float = 15.0

    def __post_init__(self) -> None:
        for name, volts, (low, high) in (
            ("vrefin", self.vrefin, VREFIN_RANGE_V),
            ("vcc", self.vcc, VCC_RANGE_V),
        ):
            if not low <= volts <= high:
                raise UserError(f"{name} must be {low:g} to {high:g} V, not {volts}")

    def __str__(self) -> str:
        return f"VREFIN {self.vrefin:g} V, VCC {self.vcc:g} V"

    def replaced(self, vrefin: float | None, vcc: float | None) -> "Supply":
        """This supply, but for the voltages that are given."""
        return Supply(self.vrefin if vrefin is None else vrefin, self.vcc if vcc is None else vcc)

    @property
    def step_v(self) -> float:
        return 4 * self.vrefin / (TOP_CODE + 1)

    @property
    def ceiling_v(self) -> float:
        return min(self.vcc, self.volts(TOP_CODE))

    def volts(self, code: int) -> float:
        return (code + 1) * self.step_v

    def allowed_codes(self, output: int) -> range:
        above_ground_v, below_vcc_v = headroom_v(output)
        lowest = math.ceil(above_ground_v / self.step_v - _SLACK_STEPS) - 1
        highest = math.floor((self.vcc - below_vcc_v) / self.step_v + _SLACK_STEPS) - 1
        return range(lowest, min(highest, TOP_CODE) + 1)

    def codes_in_order(self, output: int) -> range:
        """The allowed codes that leave every other output an allowed code in a falling table."""
        lowest = max(self.allowed_codes(n)[0] + n for n in range(output, OUTPUTS))
        highest = min(self.allowed_codes(n)[-1] + n for n in range(output + 1))
        return range(lowest - output, highest - output + 1)

    def shortfall(self, output: int, code: int) -> str | None:
        """Why an output cannot give a code's voltage; None if it can."""
        allowed = self.allowed_codes(output)
        if code in allowed:
            return None
        if code < allowed[0]:
            limit = f"no lower than {self.volts(allowed[0]):.2f} V (headroom above ground)"
        else:
            cause = "4 x VREFIN" if allowed[-1] == TOP_CODE else "headroom below VCC"
            limit = f"no higher than {self.volts(allowed[-1]):.2f} V ({cause})"
        return f"OUT{output} needs {self.volts(code):.2f} V but goes {limit}"

    def shortfalls(self, codes: Sequence[int]) -> list[str]:
        return [text for pair in enumerate(codes) if (text := self.shortfall(*pair))]


def falls(codes: Sequence[int]) -> bool:
    return all(higher > lower for higher, lower in pairwise(codes))
