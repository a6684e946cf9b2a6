"""Taking the noise out of a measured curve, with no setting to choose.

A penalised spline that never falls is fitted to the readings. Its stiffness, and how the noise
divides into a fixed part and a part proportional to the reading, are those that make the readings
most likely (restricted maximum likelihood). Clean readings are thus followed, noisy ones averaged.
"""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline
from scipy.linalg import eigh
from scipy.optimize import nnls

from rohm_tools.gamma.lightness import Floats

_INTERVALS = 60
_DEGREE = 3
_PENALTY_ORDER = 3
_ROUNDS = 6
_STIFFNESSES = np.logspace(-9, 7, 49)
# Luminances at which the fixed and the proportional noise might be equal.
_NOISE_CORNERS = (0.001, 0.01, 0.1, 10)
_TINY = 1e-16


class _Setting(NamedTuple):
    deviance: float
    stiffness: float
    weights: Floats


def rising_curve(places: Floats, luminance: Floats) -> BSpline:
    """The curve behind readings at distinct places from 0 to 1. White is about 1."""
    knots = np.arange(-_DEGREE, _INTERVALS + _DEGREE + 1) / _INTERVALS
    basis = BSpline.design_matrix(places, knots, _DEGREE).toarray()
    differences = np.diff(np.eye(basis.shape[1]), _PENALTY_ORDER, axis=0)
    bending, fitted = differences, luminance
    for _ in range(_ROUNDS):
        settings = (
            _likeliest(basis, luminance, 1 / (corner**2 + fitted**2), bending)
            for corner in _NOISE_CORNERS
        )
        best = min(settings, key=lambda setting: setting.deviance)
        coefficients = _rising_fit(basis, luminance, best, bending)
        fitted = basis @ coefficients
        bending = _rigidity(differences @ coefficients)[:, None] * differences
    return BSpline(knots, coefficients, _DEGREE)


def _rigidity(bends: Floats) -> Floats:
    """Less where the curve bends sharply, as at the cell's threshold, and more on its plateaus."""
    nearby = np.convolve(bends**2, (0.5, 1, 0.5), "same")
    squared = 1 / (nearby + 1e-4 * nearby.mean() + _TINY)
    return np.asarray(np.sqrt(squared / squared.mean()))


def _likeliest(basis: Floats, luminance: Floats, weights: Floats, bending: Floats) -> _Setting:
    weights = weights / weights.mean()
    gram = basis.T @ (weights[:, None] * basis)
    # In these modes the misfit and the penalty are both diagonal, whatever the stiffness.
    shares, modes = eigh(gram, gram + bending.T @ bending)
    shares = np.clip(shares, 0, 1)
    scales = shares + _STIFFNESSES[:, None] * (1 - shares)
    amplitudes = modes.T @ (basis.T @ (weights * luminance)) / scales
    misfit = (luminance - amplitudes @ modes.T @ basis.T) ** 2 @ weights
    roughness = _STIFFNESSES * (amplitudes**2 @ (1 - shares))
    deviances = (
        (len(luminance) - _PENALTY_ORDER) * np.log(misfit + roughness + _TINY)
        + np.log(scales).sum(axis=1)
        - 2 * np.linalg.slogdet(modes)[1]
        - len(bending) * np.log(_STIFFNESSES)
        - np.log(weights).sum()
    )
    return _Setting(deviances.min(), _STIFFNESSES[deviances.argmin()], weights)


def _rising_fit(basis: Floats, luminance: Floats, setting: _Setting, bending: Floats) -> Floats:
    """The spline's coefficients, as a running sum of steps of which none is negative."""
    running_sum = np.tri(basis.shape[1])
    scale = np.sqrt(setting.weights)
    system = np.vstack([scale[:, None] * basis, np.sqrt(setting.stiffness) * bending])
    wanted = np.concatenate([scale * luminance, np.zeros(len(bending))])
    steps, _ = nnls(system @ running_sum, wanted, maxiter=100 * len(running_sum))
    return np.asarray(running_sum @ steps)
