"""CIE lightness, and figures that follow from it."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]

_KNEE = (6 / 29) ** 3
_SLOPE = (29 / 3) ** 3
_NO_LIGHT = 1e-7


def to_lightness(luminance: Floats) -> Floats:
    """L* of a luminance relative to white."""
    return np.where(luminance > _KNEE, 116 * np.cbrt(luminance) - 16, _SLOPE * luminance)


def to_luminance(lightness: Floats) -> Floats:
    return np.where(lightness > _SLOPE * _KNEE, ((lightness + 16) / 116) ** 3, lightness / _SLOPE)


def contrast(black_lstar: float, white_lstar: float) -> float | None:
    """White's luminance over black's; None if black reads as no light at all."""
    black, white = to_luminance(np.array([black_lstar, white_lstar]))
    return round(float(white / black), 1) if black > _NO_LIGHT else None


def contrast_text(ratio: float | None) -> str:
    return f"{ratio:.0f}:1" if ratio else "unmeasurable"


def noise_lstar(lightness: Floats) -> float:
    """The standard deviation of the noise on a series of readings."""
    # Third differences drop the curve's own shape; their median is three standard deviations.
    return float(np.median(np.abs(np.diff(lightness, 3))) / 3) if len(lightness) > 3 else 0
