"""Reading a voltage curve, and working out the volts across the cell from those in the file."""

import re
from pathlib import Path

import numpy as np

from rohm_tools.errors import UserError
from rohm_tools.gamma import panel, ramp, ramp_formats, spreadsheet
from rohm_tools.gamma.headings import LUMINANCE, RAMP_GREY, VOLTS, in_nits, words
from rohm_tools.gamma.lightness import Floats

_PEAK_TO_PEAK = re.compile(r"\b(m?[uv])?(pp|ss)\b")
_SOURCE_LINE = re.compile(r"\b(v?gamma|v?gma|v?source|v?data|column|out|output)\b")

_SPAN_V = (0.1, 50.0)
_MIN_CONTRAST = 2
_MAX_NEGATIVE = 0.25
# No cell switches below this, but 8-bit greys called millivolts end there.
_GREYS_AS_MILLIVOLTS_V = 0.26
# How near to 0 V or to VCOM a sweep has to come to count as starting there.
_NEAR_V = 0.5
_OFFSETS_V = np.linspace(-2, 2, 801)
_MIN_OFFSET_V = 0.02
# The difference between two arms that still mirror each other, as a share of their variance.
_MAX_MISMATCH = 0.1
# The share of white that both arms must span. A curve that only turns back spans less.
_BIPOLAR_SPAN, _SOURCE_SPAN = 0.1, 0.75


def read(
    path: Path,
    vcom: float | None,
    volts_column: str | None = None,
    luminance_column: str | None = None,
    kind: str | None = None,
) -> tuple[panel.Panel, float | None]:
    """The panel, and its white in cd/m² if the file tells. `kind` says what the volts are."""
    found = _find(path, volts_column, luminance_column)
    volts, luminance = np.array(found.columns)
    lines = np.array(found.lines)
    if vcom is None:
        raise UserError(
            f"{path} is a voltage curve, which needs --vcom, the panel's common voltage"
        )
    try:
        _check(found, volts, luminance)
        white = luminance.max()
        volts, notes = _across_cell(volts, luminance / white, found.headings[0], vcom, kind)
        names = np.array([f"{each:g} V" for each in found.columns[0]])
        traced = panel.trace(panel.Readings.in_order(volts, luminance, lines, names), notes)
    except UserError as error:
        raise UserError(f"{path}, {error}") from None
    return traced, white if in_nits(found.headings[1], white) else None


def _find(path: Path, volts_column: str | None, luminance_column: str | None) -> spreadsheet.Sheet:
    wanted = [VOLTS.choose(volts_column), LUMINANCE.choose(luminance_column)]
    try:
        if not ramp_formats.convert(path) and not _are_greys(
            found := spreadsheet.read(path, wanted)
        ):
            return found
    except spreadsheet.NoHeaderError:
        if not ramp.is_ramp(path):
            raise
    raise UserError(
        f"{path} is a grey ramp, not a voltage curve: give --measured-with the table that was "
        "loaded when it was measured, or judge it with `rohm gamma check`"
    )


def _are_greys(found: spreadsheet.Sheet) -> bool:
    heading, top = found.headings[:1], max(found.columns[0])
    if _SPAN_V[0] <= top <= _GREYS_AS_MILLIVOLTS_V and min(found.columns[0]) >= 0:
        return True
    if VOLTS.best_among(heading):
        return top in (63, 100, 255, 1023, 1.023)
    return top in ramp.WHITE_GREYS or (top > _SPAN_V[1] and bool(RAMP_GREY.best_among(heading)))


def _check(found: spreadsheet.Sheet, volts: Floats, luminance: Floats) -> None:
    everywhere = f"lines {found.lines[0]} to {found.lines[-1]}"
    if (count := len(np.unique(np.abs(volts)))) < panel.MIN_READINGS:
        raise UserError(
            f"{everywhere}: too few voltages, {count}: measure {panel.MIN_READINGS} or more"
        )
    if abs(volts[largest := np.abs(volts).argmax()]) > _SPAN_V[1]:
        raise UserError(
            f"line {found.lines[largest]}: {volts[largest]:g} V is too much for a cell; if the "
            "column is in millivolts, put (mV) in its heading; if it holds greys, the file is a "
            "ramp, and needs --measured-with"
        )
    if np.ptp(volts) < _SPAN_V[0]:
        raise UserError(
            f"{everywhere}: the voltage spans only {np.ptp(volts):g} V: "
            f"check the unit of {found.headings[0]!r}"
        )
    if luminance.max() <= max(0, _MIN_CONTRAST * luminance.min()):
        raise UserError(
            f"{everywhere}: {found.headings[1]!r} runs only from {luminance.min():g} to "
            f"{luminance.max():g}: is it the luminance, measured from black to white?"
        )
    if luminance.min() < -_MAX_NEGATIVE * luminance.max():
        raise UserError(
            f"line {found.lines[luminance.argmin()]}: "
            f"a luminance of {luminance.min():g} is negative"
        )


def _across_cell(
    volts: Floats, luminance: Floats, heading: str, vcom: float, kind: str | None
) -> tuple[Floats, list[str]]:
    """The size of the voltage across the cell, and a note of whatever was done to get it."""
    notes: list[str] = []
    if kind is None:
        kind, notes = _guess_kind(volts, luminance, heading, vcom)
    if kind == "pp":
        volts = volts / 2
    centre_v = vcom if kind == "source" else 0
    offset_v = _offset(volts - centre_v, luminance, _BIPOLAR_SPAN) or 0
    if abs(offset_v) >= _MIN_OFFSET_V:
        centre_v += offset_v
        notes.append(
            f"the sweep is symmetric about {centre_v:.2f} V, an offset of {offset_v:+.2f} V, and "
            "was folded there. If the offset is the panel's own, trim VCOM by that much"
        )
    # Rounded, so that readings of the two arms that belong together are averaged.
    return np.abs(np.round(volts - centre_v, 9) if centre_v else volts), notes


def _guess_kind(
    volts: Floats, luminance: Floats, heading: str, vcom: float
) -> tuple[str, list[str]]:
    low, high, spoken = volts.min(), volts.max(), " ".join(words(heading))
    if _PEAK_TO_PEAK.search(spoken):
        return "pp", [f"{heading!r} is peak to peak, so it was halved, as for a square wave"]
    if low < 0:
        return "cell", []
    named = bool(_SOURCE_LINE.search(spoken))
    nearer_vcom = low >= _NEAR_V and abs(vcom - high) < low
    offset_v = _offset(volts - vcom, luminance, _SOURCE_SPAN)
    two_arms = offset_v is not None and (named or abs(offset_v) <= 2 * _NEAR_V)
    # A cell cannot be given more than VCOM, since the lower output would have to go negative.
    if two_arms or low > vcom - _NEAR_V or (named and nearer_vcom):
        return "source", [
            f"{heading!r} was taken as the volts on the source line, and VCOM ({vcom:g} V) was "
            "subtracted. If it is across the cell, give --volts-are cell"
        ]
    doubt = (
        f"{heading!r}, from {low:g} to {high:g} V, may be the volts on the source line instead of "
        "those across the cell: say which with --volts-are source or --volts-are cell"
    )
    # A sweep starts with no voltage across the cell, so one that starts at VCOM is suspect.
    if (named and high > vcom - _NEAR_V) or (nearer_vcom and np.isclose(volts[0], vcom, atol=0.05)):
        raise UserError(f"column {doubt}")
    return "cell", [doubt] if nearer_vcom or (named and low > 0) else []


def _offset(volts: Floats, luminance: Floats, min_span: float) -> float | None:
    """The voltage about which a sweep through both signs is symmetric; None if there is none."""
    if not volts.min() < 0 < volts.max():
        return None
    volts, group = np.unique(volts, return_inverse=True)
    luminance = np.bincount(group, luminance) / np.bincount(group)
    centres = _OFFSETS_V[:, None]
    reach = np.minimum(centres - volts[0], volts[-1] - centres).clip(0) * np.linspace(0, 1, 256)
    below, above = (np.interp(centres + sign * reach, volts, luminance) for sign in (-1, 1))
    mismatch = np.mean((above - below) ** 2, axis=1) / (np.var(above + below, axis=1) / 4 + 1e-12)
    mismatch[np.minimum(np.ptp(below, axis=1), np.ptp(above, axis=1)) < min_span] = np.inf
    return float(_OFFSETS_V[mismatch.argmin()]) if mismatch.min() < _MAX_MISMATCH else None
