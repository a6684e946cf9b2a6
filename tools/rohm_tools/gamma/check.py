"""Judging a measured ramp against its target."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from rohm_tools.gamma import steps
from rohm_tools.gamma.lightness import Floats, contrast, contrast_text, to_lightness
from rohm_tools.gamma.ramp import Ramp
from rohm_tools.gamma.targets import Target

_MAX_ROWS_SHOWN = 65
_FINEST_LSTAR = 0.1


@dataclass(frozen=True)
class Check:
    """The readings are judged as they are, without smoothing."""

    ramp: Ramp
    target: Target
    tolerance_lstar: float

    @property
    def lightness(self) -> Floats:
        return to_lightness(self.ramp.luminance)

    @property
    def wanted(self) -> Floats:
        return self.target.lightness(self.ramp.signal, self.ramp.luminance[0])

    @property
    def errors(self) -> Floats:
        return self.lightness - self.wanted

    @property
    def passed(self) -> bool:
        return bool(np.abs(self.errors).max() <= self.tolerance_lstar)

    @property
    def steps(self) -> steps.Steps:
        return steps.judge(self.ramp.greys, self.lightness, self.wanted, _FINEST_LSTAR)

    def local_gamma(self, luminance: Floats) -> Floats:
        """The exponent that passes through each grey, with black subtracted; NaN if none does."""
        with np.errstate(all="ignore"):
            response = (luminance - luminance[0]) / (1 - luminance[0])
            exponents = np.log(response) / np.log(self.ramp.signal)
        return np.where(np.isfinite(exponents), exponents, np.nan)

    def as_json(self) -> dict[str, Any]:
        greys = [int(grey) if grey.is_integer() else grey for grey in self.ramp.greys.tolist()]
        errors, judged = self.errors, self.steps
        return {
            "target": str(self.target),
            "passed": self.passed,
            "tolerance_lstar": self.tolerance_lstar,
            "worst_error_lstar": round(float(np.abs(errors).max()), 3),
            "worst_grey": greys[np.abs(errors).argmax()],
            "contrast": contrast(self.lightness[0], self.lightness[-1]),
            "crushed_greys": [greys[index] for index in np.flatnonzero(judged.crushed)],
            "reversed_greys": [greys[index] for index in np.flatnonzero(judged.reversed)],
            "greys": greys,
            "errors_lstar": (errors.round(3) + 0.0).tolist(),
            "local_gamma": [
                None if math.isnan(exponent) else round(exponent, 3)
                for exponent in self.local_gamma(self.ramp.luminance).tolist()
            ],
        }

    def as_text(self) -> str:
        facts, judged = self.as_json(), self.steps
        columns = (facts["greys"], self.lightness, facts["errors_lstar"], facts["local_gamma"])
        rows = [
            f"{grey:8g} {lightness:7.2f} {error:+9.2f}" + (f"{gamma:13.2f}" if gamma else "")
            for grey, lightness, error, gamma in zip(*columns, strict=True)
        ]
        shown = np.linspace(0, len(rows) - 1, min(len(rows), _MAX_ROWS_SHOWN)).round().astype(int)
        verdict = "within" if self.passed else "PAST"
        return "\n".join(
            [
                f"{len(rows)} greys, against {self.target}",
                "",
                "    Grey      L*  Error L*  Local gamma",
                *(rows[index] for index in shown),
                "",
                f"Contrast:        {contrast_text(facts['contrast'])}",
                f"Crushed greys:   {judged.runs(judged.crushed) or 'none'}",
                f"Reversed greys:  {judged.runs(judged.reversed) or 'none'}",
                f"Worst error:     {facts['worst_error_lstar']:.2f} L* at grey "
                f"{facts['worst_grey']:g}, {verdict} the tolerance of {self.tolerance_lstar:g} L*",
            ]
        )
