"""The source driver: the greys at which it takes its references, and the ladder between them."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from rohm_tools.errors import UserError
from rohm_tools.gamma import spreadsheet
from rohm_tools.gamma.headings import GREY, POSITION
from rohm_tools.gamma.lightness import GREYS, Floats
from rohm_tools.gamma.supply import OUTPUTS

TAPS = OUTPUTS // 2


@dataclass(frozen=True)
class Ladder:
    """`positions` has a rising value for each grey; only its ratios between two taps matter."""

    taps: list[int]
    positions: Floats

    def volts(self, tap_volts: Floats) -> Floats:
        """Every grey's cell voltage."""
        return np.interp(self.positions, self.positions[self.taps], tap_volts)

    def shares(self, first: int, last: int) -> Floats:
        """How far each grey from one tap to the next lies along the way."""
        between = self.positions[first : last + 1]
        shares: Floats = (between - between[0]) / (between[-1] - between[0])
        return shares


def build(taps_text: str, path: Path | None = None) -> Ladder:
    taps = _parse_taps(taps_text)
    positions = _read_positions(path) if path else GREYS.astype(float)
    for first, last in pairwise(taps):
        if positions[first] == positions[last]:
            raise UserError(f"{path}: the ladder does not move between greys {first} and {last}")
    return Ladder(taps, positions)


def _parse_taps(text: str) -> list[int]:
    try:
        taps = [int(tap) for tap in text.split(",")]
    except ValueError:
        taps = []
    if len(taps) != TAPS or taps != sorted(set(taps)) or (taps[0], taps[-1]) != (0, GREYS[-1]):
        raise UserError(
            f"--taps is {TAPS} rising grey levels from 0 to {GREYS[-1]}, "
            f"such as 0,16,64,128,192,255: not {text!r}"
        )
    return taps


def _read_positions(path: Path) -> Floats:
    found = spreadsheet.read(path, [GREY, POSITION])
    rows = sorted(zip(found.columns[0], found.columns[1], found.lines, strict=True))
    for grey, _, line in rows:
        if grey not in GREYS:
            raise UserError(f"{path}, line {line}: {grey:g} is not a grey level from 0 to 255")
    greys, positions, _ = np.transpose(rows)
    if (greys[0], greys[-1]) != (0, GREYS[-1]):
        raise UserError(f"{path}: the greys run from {greys[0]:g} to {greys[-1]:g}, not 0 to 255")
    sign = 1 if positions[-1] >= positions[0] else -1
    for (grey_before, before, line_before), (grey, position, line) in pairwise(rows):
        if grey == grey_before and position != before:
            raise UserError(f"{path}, line {line}: line {line_before} gives grey {grey:g} too")
        if sign * (position - before) < 0:
            raise UserError(
                f"{path}, line {line}: the ladder turns back at grey {grey:g}; "
                "give each grey's voltage, or the running sum of the resistors"
            )
    return np.asarray(np.interp(GREYS, greys, sign * positions))
