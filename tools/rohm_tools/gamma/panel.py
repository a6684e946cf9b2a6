"""A panel's curve of lightness against cell voltage, from its readings."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rohm_tools.errors import UserError
from rohm_tools.gamma import spreadsheet
from rohm_tools.gamma.headings import LUMINANCE, VOLTS
from rohm_tools.gamma.lightness import Floats, Integers, to_lightness, to_luminance
from rohm_tools.gamma.smoothing import rising_curve

_MIN_VOLTAGES = 8
_SPAN_V = (0.1, 50.0)
_MIN_CONTRAST = 2
_CURVE_POINTS = 4096
# As a share of white: noise stays below this, a slip of the hand or a second arm does not.
_BROKEN = 0.25
_WIDEST_STEP = 0.75
_STRAY_LSTAR = 3.0
_STRAY_SCATTERS = 5.0
_TURN_LSTAR = 0.5
_TURN_DEVIATIONS = 6.0
_END_READINGS = 20


@dataclass(frozen=True)
class Readings:
    """Sorted by voltage, with the brightest at 1."""

    volts: Floats
    luminance: Floats
    lines: Integers


@dataclass(frozen=True)
class Panel:
    """The smoothed curve, which only rises or only falls, and the readings behind it."""

    volts: Floats
    lightness: Floats
    readings: Readings
    warnings: list[str]

    @property
    def normally_black(self) -> bool:
        return bool(self.lightness[-1] > self.lightness[0])

    def lightness_at(self, volts: Floats) -> Floats:
        return np.interp(volts, self.volts, self.lightness)

    def volts_for(self, lightness: Floats) -> Floats:
        order = slice(None, None, 1 if self.normally_black else -1)
        return np.interp(lightness, self.lightness[order], self.volts[order])

    def target(self, response: Floats) -> Floats:
        """The lightness of each grey when the response runs from darkest to brightest."""
        black = to_luminance(self.lightness).min()
        return to_lightness(black + (1 - black) * response)


def read(path: Path, volts_column: str | None = None, luminance_column: str | None = None) -> Panel:
    found = spreadsheet.read(path, [VOLTS.choose(volts_column), LUMINANCE.choose(luminance_column)])
    try:
        return _trace(_sorted_readings(found))
    except UserError as error:
        raise UserError(f"{path}, {error}") from None


def _sorted_readings(found: spreadsheet.Sheet) -> Readings:
    # The cell answers to the size of the voltage, so a sweep through both signs is folded.
    volts, luminance = np.abs(found.columns[0]), np.array(found.columns[1])
    order = np.lexsort((luminance, volts))
    volts, luminance, lines = volts[order], luminance[order], np.array(found.lines)[order]
    everywhere = f"lines {lines.min()} to {lines.max()}"
    if (count := len(np.unique(volts))) < _MIN_VOLTAGES:
        raise UserError(f"{everywhere}: too few voltages, {count}: measure {_MIN_VOLTAGES} or more")
    if volts[-1] > _SPAN_V[1]:
        raise UserError(
            f"line {lines[-1]}: {volts[-1]:g} V is too much for a cell; "
            "if the column is in millivolts, put (mV) in its heading"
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
    if luminance.min() < -_BROKEN * luminance.max():
        raise UserError(
            f"line {lines[luminance.argmin()]}: a luminance of {luminance.min():g} is negative"
        )
    return Readings(volts, luminance / luminance.max(), lines)


def _trace(readings: Readings) -> Panel:
    _refuse_spikes(readings)
    volts, group = np.unique(readings.volts, return_inverse=True)
    means = np.bincount(group, readings.luminance) / np.bincount(group)
    used, rising = _one_way_part(means)
    lowest_v, highest_v = volts[used][[0, -1]]
    black_v, white_v = (lowest_v, highest_v) if rising else (highest_v, lowest_v)
    if len(volts[used]) < _MIN_VOLTAGES // 2:
        raise _no_single_sweep(readings, int(readings.luminance.argmax()))

    # Rounded, so that the unit of luminance cannot show in the last bits.
    curve = rising_curve(
        (volts[used] - black_v) / (white_v - black_v), np.round(means[used] / means.max(), 10)
    )
    dense_v = np.linspace(lowest_v, highest_v, _CURVE_POINTS)
    luminance = curve((dense_v - black_v) / (white_v - black_v)) * means.max()
    luminance = np.clip(luminance, means.min(), means.max())
    expected = np.interp(readings.volts, dense_v, luminance)
    gaps = np.abs(readings.luminance - expected)
    if gaps.max() > _BROKEN or np.ptp(luminance) < _BROKEN:
        raise _no_single_sweep(readings, int(gaps.argmax()))

    warnings = _strays(readings, expected, (lowest_v, highest_v))
    if len(volts[used]) < len(volts):
        warnings.append(
            f"the curve turns back outside {lowest_v:.2f} to {highest_v:.2f} V, "
            "so only that part is used"
        )
    white = luminance.max()
    relative = Readings(readings.volts, readings.luminance / white, readings.lines)
    return Panel(dense_v, to_lightness(luminance / white), relative, warnings)


def _median_of_three(values: Floats) -> Floats:
    padded = np.pad(values, 1, mode="edge")
    return np.asarray(np.median([padded[:-2], values, padded[2:]], axis=0))


def _refuse_spikes(readings: Readings) -> None:
    jumps = np.abs(readings.luminance - _median_of_three(readings.luminance))
    if jumps[worst := jumps.argmax()] > _BROKEN:
        raise UserError(
            f"line {readings.lines[worst]}: the reading at {readings.volts[worst]:g} V "
            "is far from its neighbours: correct or remove it"
        )
    # A wild first or last reading has one neighbour only, and passes for the whole transition.
    steps = np.abs(np.diff(readings.luminance))
    if steps[worst := steps.argmax()] > _WIDEST_STEP:
        raise UserError(
            f"lines {readings.lines[worst]} and {readings.lines[worst + 1]}: the luminance leaps "
            "between black and white: correct the wrong reading, or measure in finer steps"
        )


def _one_way_part(luminance: Floats) -> tuple[slice, bool]:
    """The readings that remain without an end that turns back, and whether they rise."""
    lightness = to_lightness(luminance)
    steady = _median_of_three(lightness)
    first, last = sorted((int(steady.argmin()), int(steady.argmax())))
    start = first if _turns(steady[0] - steady[first], lightness[:_END_READINGS]) else 0
    stop = last + 1 if _turns(steady[-1] - steady[last], lightness[-_END_READINGS:]) else None
    return slice(start, stop), bool(steady[last] > steady[first])


def _turns(retreat: float, lightness: Floats) -> bool:
    """Whether a retreat from black or white is more than the noise of these readings."""
    # Third differences drop the curve's own shape; their median is three standard deviations.
    deviation = np.median(np.abs(np.diff(lightness, 3))) / 3
    return bool(abs(retreat) > max(_TURN_LSTAR, _TURN_DEVIATIONS * deviation))


def _no_single_sweep(readings: Readings, index: int) -> UserError:
    return UserError(
        f"line {readings.lines[index]}: the reading at {readings.volts[index]:g} V does not fit a "
        "curve that only rises or only falls: give one sweep of the volts across the cell"
    )


def _strays(readings: Readings, expected: Floats, used_v: tuple[float, float]) -> list[str]:
    gaps = np.abs(to_lightness(readings.luminance) - to_lightness(expected))
    gaps[(readings.volts < used_v[0]) | (readings.volts > used_v[1])] = 0
    worst = gaps.argmax()
    if gaps[worst] < max(_STRAY_LSTAR, _STRAY_SCATTERS * np.quantile(gaps, 0.85)):
        return []
    return [
        f"line {readings.lines[worst]}: the reading at {readings.volts[worst]:g} V lies "
        f"{gaps[worst]:.1f} L* off the curve and may bend it: check it"
    ]
