"""The curves that a panel is asked to follow, from its own black to its own white."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval

from rohm_tools.errors import UserError
from rohm_tools.gamma.lightness import Floats, to_lightness

_NAMES = {"srgb": "sRGB", "bt1886": "BT.1886", "gsdf": "DICOM GSDF", "dicom": "DICOM GSDF"}
_BT1886_EXPONENT = 2.4
# DICOM PS3.14, section 7.1: log10 of the luminance is a ratio of polynomials in ln(JND index).
_GSDF_ABOVE = (-1.3011877, 8.0242636e-2, 1.3646699e-1, -2.5468404e-2, 1.3635334e-3)
_GSDF_BELOW = (1, -2.5840191e-2, -1.0320229e-1, 2.8745620e-2, -3.1978977e-3, 1.2992634e-4)
_GSDF_INDICES = np.linspace(1, 1023, 8192)
_GSDF_WHITE_NITS = (1, 4000)


@dataclass(frozen=True)
class Target:
    """`gamma` is an exponent or a curve's name. Only the GSDF needs the luminances in cd/m²."""

    gamma: str
    white_nits: float | None = None
    ambient_nits: float = 0.0

    def __str__(self) -> str:
        if self._name != "DICOM GSDF":
            return self._name or f"gamma {self._exponent:g}"
        ambient = f" and {self.ambient_nits:g} of ambient light" if self.ambient_nits else ""
        return f"{self._name} for a white of {self.white_nits:.4g} cd/m2{ambient}"

    def lightness(self, signal: Floats, black: float) -> Floats:
        """The L* wanted for signals from 0 to 1. `black` is a share of white."""
        return to_lightness(black + (1 - black) * self._response(signal, max(black, 0)))

    @property
    def _name(self) -> str | None:
        return _NAMES.get("".join(filter(str.isalnum, self.gamma.lower())))

    @property
    def _exponent(self) -> float:
        try:
            exponent = float(self.gamma)
        except ValueError:
            exponent = math.nan
        if not 0.5 <= exponent <= 5:
            raise UserError(
                "--gamma is an exponent from 0.5 to 5, such as 2.2, or srgb, bt1886 or gsdf: "
                f"not {self.gamma!r}"
            )
        return exponent

    def _response(self, signal: Floats, black: float) -> Floats:
        """Each signal's share of the way from black to white."""
        if self._name == "sRGB":
            return np.where(signal <= 0.04045, signal / 12.92, ((signal + 0.055) / 1.055) ** 2.4)
        if self._name == "BT.1886":
            lift = black ** (1 / _BT1886_EXPONENT)
            return np.asarray(
                ((lift + (1 - lift) * signal) ** _BT1886_EXPONENT - black) / (1 - black)
            )
        if self._name == "DICOM GSDF":
            return self._gsdf_response(signal, black)
        return signal**self._exponent

    def _gsdf_response(self, signal: Floats, black: float) -> Floats:
        low, high = _GSDF_WHITE_NITS
        if self.white_nits is None or not low < self.white_nits <= high:
            raise UserError(
                f"the GSDF needs the luminance of white in cd/m2, from {low} to {high}: "
                "give it with --white-nits"
            )
        ends_nits = self.white_nits * np.array([black, 1]) + self.ambient_nits
        first, last = ends = np.interp(ends_nits, _gsdf_nits(_GSDF_INDICES), _GSDF_INDICES)
        darkest, brightest = _gsdf_nits(ends)
        nits = _gsdf_nits(first + (last - first) * signal)
        return np.asarray((nits - darkest) / (brightest - darkest))


def _gsdf_nits(index: Floats) -> Floats:
    logarithm = np.log(index)
    return np.asarray(10 ** (polyval(logarithm, _GSDF_ABOVE) / polyval(logarithm, _GSDF_BELOW)))
