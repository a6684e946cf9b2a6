"""Reading a grey ramp: the luminance that a colorimeter saw at each grey level."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rohm_tools.errors import UserError
from rohm_tools.gamma import ramp_formats, spreadsheet
from rohm_tools.gamma.headings import LUMINANCE, PRIMARIES, RAMP_GREY, VOLTS, Column, in_nits
from rohm_tools.gamma.lightness import Floats, Integers

# What white may be called: a fraction, a percentage, or the top code of 6 to 16 bits.
WHITE_GREYS = (1, 100, *(2**bits - 1 for bits in (6, 8, 10, 12, 14, 16)))

_MIN_GREYS = 3
_MIN_CONTRAST = 2
_MAX_LIKE_VOLTS = 20
# As shares of white.
_REPEATS_AGREE = 0.1
_BELOW_ZERO = 0.01


@dataclass(frozen=True)
class Ramp:
    """One mean reading for each grey, from black to white, with white's luminance at 1."""

    path: Path
    greys: Floats
    luminance: Floats
    lines: Integers
    white_nits: float | None
    ambient_nits: float

    @property
    def signal(self) -> Floats:
        return np.asarray(self.greys / self.greys[-1])


def read(path: Path, grey_column: str | None = None, luminance_column: str | None = None) -> Ramp:
    converted = ramp_formats.convert(path)
    text = converted.text if converted else None
    found = _find(path, text, RAMP_GREY.choose(grey_column), LUMINANCE.choose(luminance_column))
    *channels, luminance = np.array(found.columns)
    neutral = np.ptp(channels, axis=0) == 0
    luminance, lines = luminance[neutral], np.array(found.lines)[neutral]
    greys, first, group = np.unique(channels[0][neutral], return_index=True, return_inverse=True)
    if len(greys) < _MIN_GREYS:
        raise UserError(f"{path}: too few greys, {len(greys)}: measure black, white and between")
    _check_greys(path, greys, converted.white_grey if converted else None)

    means = np.bincount(group, luminance) / np.bincount(group)
    white = means[-1]
    if white <= max(0, _MIN_CONTRAST * means[0]):
        raise UserError(
            f"{path}: {found.headings[-1]!r} is {means[0]:g} at black and {white:g} at white: "
            "is it the luminance, and is grey 0 black?"
        )
    if luminance.min() < -_BELOW_ZERO * white:
        raise UserError(
            f"{path}, line {lines[luminance.argmin()]}: "
            f"a luminance of {luminance.min():g} is negative"
        )
    gaps = np.abs(luminance - luminance[first][group])
    if gaps[worst := gaps.argmax()] > _REPEATS_AGREE * white:
        raise UserError(
            f"{path}, lines {lines[first][group[worst]]} and {lines[worst]}: the readings of grey "
            f"{greys[group[worst]]:g} disagree: give one ramp, of neutral greys only"
        )
    if converted:
        white_nits, ambient_nits = converted.nits and converted.nits * white, converted.ambient_nits
    else:
        white_nits, ambient_nits = white if in_nits(found.headings[-1], white) else None, 0
    return Ramp(path, greys, means / white, lines[first], white_nits, ambient_nits)


def is_ramp(path: Path) -> bool:
    """Whether a spreadsheet has the columns of a ramp."""
    with suppress(UserError):
        return bool(_find(path, None, RAMP_GREY, LUMINANCE))
    return False


def _find(path: Path, text: str | None, grey: Column, luminance: Column) -> spreadsheet.Sheet:
    """The columns of red, green, blue and luminance; or else those of grey and luminance."""
    if not grey.chosen:
        with suppress(spreadsheet.NoHeaderError):
            return spreadsheet.read(path, [*PRIMARIES, luminance], text)
    try:
        found = spreadsheet.read(path, [grey, luminance], text)
    except spreadsheet.NoHeaderError as error:
        try:
            found = spreadsheet.read(path, [VOLTS, luminance], text)
        except UserError:
            raise error from None
    if VOLTS.best_among(found.headings[:1]) and not grey.chosen:
        raise UserError(
            f"{path} is a voltage curve ({found.headings[0]!r}), not a grey ramp: "
            "give it to `rohm gamma fit` with --vcom, and without --measured-with"
        )
    return found


def _check_greys(path: Path, greys: Floats, stated_white: float | None) -> None:
    if greys[0] == 0 and greys[-1] in ([stated_white] if stated_white else WHITE_GREYS):
        return
    whites = f"{stated_white:g}" if stated_white else "63, 255, 1023 or 100 %"
    like_volts = not stated_white and 1 < greys[-1] < _MAX_LIKE_VOLTS
    raise UserError(
        f"{path}: the greys run from {greys[0]:g} to {greys[-1]:g}, but a ramp needs black (0) "
        f"and white ({whites})"
        + ("; this looks like a voltage curve, for `rohm gamma fit --vcom`" if like_volts else "")
    )
