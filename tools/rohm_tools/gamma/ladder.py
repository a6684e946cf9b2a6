"""The source driver: the greys at which it takes its references, and the ladder between them."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from rohm_tools.errors import UserError
from rohm_tools.gamma import spreadsheet
from rohm_tools.gamma.headings import GREY, POSITION
from rohm_tools.gamma.lightness import Floats
from rohm_tools.gamma.supply import OUTPUTS

WHITES = {6: 63, 8: 255, 10: 1023}

_MAX_TAPS = OUTPUTS // 2
_USUAL_TAPS = (0, 1 / 16, 1 / 4, 1 / 2, 3 / 4)


@dataclass(frozen=True)
class Ladder:
    """`positions` has a rising value for each grey; only its ratios between two taps matter."""

    taps: list[int]
    positions: Floats

    @property
    def greys(self) -> Floats:
        return np.arange(len(self.positions), dtype=float)

    @property
    def signal(self) -> Floats:
        return self.greys / self.taps[-1]

    def volts(self, tap_volts: Floats) -> Floats:
        """Every grey's cell voltage."""
        return np.interp(self.positions, self.positions[self.taps], tap_volts)

    def shares(self, first: int, last: int) -> Floats:
        """How far each grey from one tap to the next lies along the way."""
        between = self.positions[first : last + 1]
        shares: Floats = (between - between[0]) / (between[-1] - between[0])
        return shares


def build(
    taps_text: str | None,
    path: Path | None = None,
    bits: int | None = None,
    likely_white: int | None = None,
) -> Ladder:
    """The bits, the last tap and the ladder's last grey each tell the depth, and must agree."""
    if bits not in (None, *WHITES):
        raise UserError(f"--bits is 6, 8 or 10: not {bits}")
    taps = None if taps_text is None else _parse_taps(taps_text)
    positions = _read_positions(path) if path else None
    told = {
        f"--bits {bits}": bits and WHITES[bits],
        "the last tap": taps and taps[-1],
        str(path): None if positions is None else len(positions) - 1,
    }
    whites = {source: white for source, white in told.items() if isinstance(white, int)}
    if len(set(whites.values())) > 1:
        claims = " but ".join(f"{white} by {source}" for source, white in whites.items())
        raise UserError(f"the source driver's top grey is {claims}: make them agree")
    white = next(iter(whites.values()), likely_white or WHITES[8])
    taps = taps or [*(round(share * (white + 1)) for share in _USUAL_TAPS), white]
    if positions is None:
        positions = np.arange(white + 1, dtype=float)
    for first, last in pairwise(taps):
        if positions[first] == positions[last]:
            raise UserError(f"{path}: the ladder does not move between greys {first} and {last}")
    return Ladder(taps, positions)


def _parse_taps(text: str) -> list[int]:
    try:
        taps = [int(tap) for tap in text.split(",")]
    except ValueError:
        taps = []
    rising = 2 <= len(taps) <= _MAX_TAPS and taps == sorted(set(taps))
    if not rising or taps[0] != 0 or taps[-1] not in WHITES.values():
        raise UserError(
            f"--taps is 2 to {_MAX_TAPS} rising grey levels from 0 to 63, 255 or 1023, "
            f"such as 0,16,64,128,192,255: not {text!r}"
        )
    return taps


def _read_positions(path: Path) -> Floats:
    found = spreadsheet.read(path, [GREY, POSITION])
    rows = sorted(zip(found.columns[0], found.columns[1], found.lines, strict=True))
    for grey, _, line in rows:
        if not grey.is_integer():
            raise UserError(f"{path}, line {line}: {grey:g} is not a grey level")
    greys, positions, _ = np.transpose(rows)
    if greys[0] != 0 or greys[-1] not in WHITES.values():
        raise UserError(
            f"{path}: the greys run from {greys[0]:g} to {greys[-1]:g}, not 0 to 63, 255 or 1023"
        )
    sign = 1 if positions[-1] >= positions[0] else -1
    for (grey_before, before, line_before), (grey, position, line) in pairwise(rows):
        if grey == grey_before and position != before:
            raise UserError(f"{path}, line {line}: line {line_before} gives grey {grey:g} too")
        if sign * (position - before) < 0:
            raise UserError(
                f"{path}, line {line}: the ladder turns back at grey {grey:g}; "
                "give each grey's voltage, or the running sum of the resistors"
            )
    return np.asarray(np.interp(np.arange(greys[-1] + 1), greys, sign * positions))
