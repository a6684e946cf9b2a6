"""CIE lightness, and the curves that a panel is asked to follow."""

import math

import numpy as np
from numpy.typing import NDArray

from rohm_tools.errors import UserError

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]

GREYS = np.arange(256)

_KNEE = (6 / 29) ** 3
_SLOPE = (29 / 3) ** 3


def to_lightness(luminance: Floats) -> Floats:
    """L* of a luminance relative to white."""
    return np.where(luminance > _KNEE, 116 * np.cbrt(luminance) - 16, _SLOPE * luminance)


def to_luminance(lightness: Floats) -> Floats:
    return np.where(lightness > _SLOPE * _KNEE, ((lightness + 16) / 116) ** 3, lightness / _SLOPE)


def response(gamma: str) -> Floats:
    """Each grey's share of the way from black to white, for an exponent or "srgb"."""
    signal: Floats = GREYS / 255
    if gamma.strip().lower() == "srgb":
        return np.where(signal <= 0.04045, signal / 12.92, ((signal + 0.055) / 1.055) ** 2.4)
    try:
        exponent = float(gamma)
    except ValueError:
        exponent = math.nan
    if not 0.5 <= exponent <= 5:
        raise UserError(
            f"--gamma is an exponent from 0.5 to 5, such as 2.2, or srgb: not {gamma!r}"
        )
    return signal**exponent
