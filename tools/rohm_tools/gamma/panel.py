"""A panel's curve of lightness against cell voltage, from its readings."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from rohm_tools.errors import UserError
from rohm_tools.gamma.lightness import Floats, Integers, noise_lstar, to_lightness, to_luminance
from rohm_tools.gamma.smoothing import rising_curve

MIN_READINGS = 8

_CURVE_POINTS = 4096
# As a share of white: noise stays below this, a slip of the hand or a second arm does not.
_BROKEN = 0.25
_WIDEST_STEP = 0.75
_STRAY_LSTAR = 3.0
_STRAY_SCATTERS = 5.0
_TURN_LSTAR = 0.5
_TURN_DEVIATIONS = 6.0
_BOUNCE_DEVIATIONS = 10.0
_NEARBY_READINGS = 20


@dataclass(frozen=True)
class Readings:
    """Sorted by voltage, with the brightest at 1. `names` has each one's place in its file."""

    volts: Floats
    luminance: Floats
    lines: Integers
    names: NDArray[np.str_]

    @classmethod
    def in_order(
        cls, volts: Floats, luminance: Floats, lines: Integers, names: NDArray[np.str_]
    ) -> "Readings":
        order = np.lexsort((luminance, volts))
        return cls(volts[order], luminance[order] / luminance.max(), lines[order], names[order])

    def describe(self, index: int | np.intp) -> str:
        return f"line {self.lines[index]}: the reading at {self.names[index]}"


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

    @property
    def normally(self) -> str:
        return "black" if self.normally_black else "white"

    def lightness_at(self, volts: Floats) -> Floats:
        return np.interp(volts, self.volts, self.lightness)

    def volts_for(self, lightness: Floats) -> Floats:
        order = slice(None, None, 1 if self.normally_black else -1)
        return np.interp(lightness, self.lightness[order], self.volts[order])

    @property
    def black(self) -> float:
        """The least luminance, as a share of white."""
        return float(to_luminance(self.lightness).min())


def trace(readings: Readings, notes: list[str]) -> Panel:
    """The curve behind the readings. `notes` go before its own warnings."""
    _refuse_spikes(readings)
    volts, first, group = np.unique(readings.volts, return_index=True, return_inverse=True)
    means = np.bincount(group, readings.luminance) / np.bincount(group)
    used, rising = _one_way_part(means)
    lowest_v, highest_v = volts[used][[0, -1]]
    black_v, white_v = (lowest_v, highest_v) if rising else (highest_v, lowest_v)
    if len(volts[used]) < MIN_READINGS // 2:
        raise _no_single_sweep(readings, int(readings.luminance.argmax()))

    # Rounded, so that the unit of luminance cannot show in the last bits.
    curve = rising_curve(
        (volts[used] - black_v) / (white_v - black_v), np.round(means[used] / means.max(), 10)
    )
    dense_v = np.linspace(lowest_v, highest_v, _CURVE_POINTS)
    luminance = curve((dense_v - black_v) / (white_v - black_v)) * means.max()
    luminance = np.clip(luminance, means.min(), means.max())
    expected = np.interp(readings.volts, dense_v, luminance)
    # Past a turn the curve says nothing, so there a reading need only lie near its inner neighbour.
    expected = np.where(readings.volts < lowest_v, np.roll(means, -1)[group], expected)
    expected = np.where(readings.volts > highest_v, np.roll(means, 1)[group], expected)
    gaps = np.abs(readings.luminance - expected)
    if gaps.max() > _BROKEN or np.ptp(luminance) < _BROKEN:
        raise _no_single_sweep(readings, int(gaps.argmax()))

    warnings = notes + _strays(readings, expected, (lowest_v, highest_v))
    names = readings.names[first][used]
    if len(volts[used]) < len(volts):
        warnings.append(
            f"the curve turns back outside {names[0]} to {names[-1]}, so only that part is used"
        )
    from_black = slice(None, None, 1 if rising else -1)
    warnings += _bounce(
        means[used][from_black], expected[first][used][from_black], names[from_black]
    )
    white = luminance.max()
    relative = replace(readings, luminance=readings.luminance / white)
    return Panel(dense_v, to_lightness(luminance / white), relative, warnings)


def _median_of_three(values: Floats) -> Floats:
    padded = np.pad(values, 1, mode="edge")
    return np.asarray(np.median([padded[:-2], values, padded[2:]], axis=0))


def _refuse_spikes(readings: Readings) -> None:
    jumps = np.abs(readings.luminance - _median_of_three(readings.luminance))
    if jumps[worst := jumps.argmax()] > _BROKEN:
        raise UserError(
            f"{readings.describe(worst)} is far from its neighbours: correct or remove it"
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
    start = first if _turns(steady[0] - steady[first], lightness[:_NEARBY_READINGS]) else 0
    stop = last + 1 if _turns(steady[-1] - steady[last], lightness[-_NEARBY_READINGS:]) else None
    return slice(start, stop), bool(steady[last] > steady[first])


def _turns(retreat: float, lightness: Floats) -> bool:
    """Whether a retreat from black or white is more than the noise of these readings."""
    return bool(abs(retreat) > max(_TURN_LSTAR, _TURN_DEVIATIONS * noise_lstar(lightness)))


def _bounce(luminance: Floats, smoothed: Floats, names: NDArray[np.str_]) -> list[str]:
    """A warning if readings, given from black to white, fall back by more than their noise."""
    lightness = to_lightness(luminance)
    retreats = np.maximum.accumulate(lightness) - lightness
    low = int(retreats.argmax())
    high = lightness[: low + 1].argmax()
    nearby = slice(max(0, low - _NEARBY_READINGS), low + _NEARBY_READINGS)
    noise = noise_lstar((lightness - to_lightness(smoothed))[nearby])
    if retreats[low] < max(_TURN_LSTAR, _BOUNCE_DEVIATIONS * noise):
        return []
    return [
        f"the readings bounce by {retreats[low]:.1f} L* between {names[low]} and {names[high]}, "
        "which smoothing hides: greys that land there may come out reversed"
    ]


def _no_single_sweep(readings: Readings, index: int) -> UserError:
    return UserError(
        f"{readings.describe(index)} does not fit a curve that only rises or only falls: "
        "correct it, or give one sweep alone"
    )


def _strays(readings: Readings, expected: Floats, used_v: tuple[float, float]) -> list[str]:
    gaps = np.abs(to_lightness(readings.luminance) - to_lightness(expected))
    gaps[(readings.volts < used_v[0]) | (readings.volts > used_v[1])] = 0
    worst = gaps.argmax()
    if gaps[worst] < max(_STRAY_LSTAR, _STRAY_SCATTERS * np.quantile(gaps, 0.85)):
        return []
    return [
        f"{readings.describe(worst)} lies {gaps[worst]:.1f} L* off the curve and may bend it: "
        "check it"
    ]
