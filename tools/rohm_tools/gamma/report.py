"""A fit as a table to read and as JSON to keep."""

from typing import Any

import numpy as np

from rohm_tools.gamma.fit import Fit
from rohm_tools.gamma.lightness import Floats


def as_json(fit: Fit) -> dict[str, Any]:
    supply = fit.pairs.supply
    return {
        **_outcome(fit, fit.tap_volts),
        "volts": [round(supply.volts(code), 4) for code in fit.codes],
        "greys": fit.greys,
        "vrefin": supply.vrefin,
        "vcc": supply.vcc,
        "vcom": fit.pairs.vcom,
        "dc_mv": round(fit.pairs.dc_v * 1000, 2) + 0.0,
        "normally": "black" if fit.problem.panel.normally_black else "white",
        "on_target": _outcome(fit, fit.on_target_volts),
        "warnings": fit.warnings,
    }


def _outcome(fit: Fit, tap_volts: Floats) -> dict[str, Any]:
    errors = np.abs(fit.problem.errors(tap_volts))
    return {
        "codes": fit.pairs.codes(tap_volts),
        "worst_error_lstar": round(float(errors.max()), 3),
        "worst_grey": int(errors.argmax()),
    }


def as_text(fit: Fit) -> str:
    facts = as_json(fit)
    errors = fit.problem.errors(fit.tap_volts)
    outputs_v = [fit.pairs.supply.volts(code) for code in fit.codes]
    rows = [
        f"OUT{output:<3} {grey:4} {code:5} {volts:7.3f} {volts - fit.pairs.vcom:+7.3f} "
        f"{errors[grey]:+9.2f} {on_target:10}"
        for output, (grey, code, volts, on_target) in enumerate(
            zip(fit.greys, fit.codes, outputs_v, facts["on_target"]["codes"], strict=True)
        )
    ]
    return "\n".join(
        [
            f"Normally {facts['normally']}; VCOM {fit.pairs.vcom:g} V, {fit.pairs.supply}",
            "",
            "Output Grey  Code   Volts    Cell  Error L*  On target",
            *rows,
            "",
            _verdict("Worst error, fitted:            ", facts),
            _verdict("With each tap on its target:    ", facts["on_target"]),
            f"DC left on the panel:           {facts['dc_mv']:5.2f} mV",
        ]
    )


def _verdict(label: str, outcome: dict[str, Any]) -> str:
    return f"{label}{outcome['worst_error_lstar']:5.2f} L* at grey {outcome['worst_grey']}"
