"""A fit as a table to read and as JSON to keep."""

from typing import Any

import numpy as np

from rohm_tools.gamma.fit import Fit
from rohm_tools.gamma.lightness import Floats, contrast, contrast_text, to_luminance


def as_json(fit: Fit) -> dict[str, Any]:
    supply, dc_v, target = fit.pairs.supply, fit.pairs.dc_v, fit.problem.target
    facts = {
        **_outcome(fit, fit.tap_volts),
        "volts": [round(supply.volts(code), 4) for code in fit.codes(fit.tap_volts)],
        "greys": fit.greys,
        "vrefin": supply.vrefin,
        "vcc": supply.vcc,
        "vcom": fit.pairs.vcom,
        "centres": [round(pair.centre_v, 4) for pair in fit.pairs.each],
        "dc_mv": None if dc_v is None else round(dc_v * 1000, 2) + 0.0,
        "normally": fit.problem.panel.normally,
        "target": str(fit.target),
        "measured_contrast": contrast(target[0], target[-1]),
        "on_target": _outcome(fit, fit.on_target_volts),
        "warnings": fit.warnings,
    }
    if fit.loaded:
        facts["loaded"] = _outcome(fit, fit.loaded.tap_volts) | {"codes": fit.loaded.table.codes}
        facts["normally_guessed"] = fit.loaded.normally_guessed
    return facts


def _outcome(fit: Fit, tap_volts: Floats) -> dict[str, Any]:
    errors = np.abs(fit.problem.errors(tap_volts))
    ends = fit.problem.panel.lightness_at(tap_volts[[0, -1]])
    return {
        "codes": fit.codes(tap_volts),
        "worst_error_lstar": round(float(errors.max()), 3),
        "worst_grey": int(errors.argmax()),
        "contrast": contrast(*ends),
        "white_lost_percent": round(100 * float(1 - to_luminance(ends)[1]), 2) + 0.0,
    }


def as_text(fit: Fit) -> str:
    facts = as_json(fit)
    vcom = "" if fit.pairs.vcom is None else f"VCOM {fit.pairs.vcom:g} V, "
    lines = [
        f"Normally {facts['normally']}; {vcom}{fit.pairs.supply}; {fit.target}",
        "",
        "Output Grey  Code   Volts    Cell  Error L*  On target"
        + ("  Loaded" if fit.loaded else ""),
        *_rows(fit, facts),
        "",
        _verdict("Worst error, fitted:            ", facts),
        _verdict("With each tap on its target:    ", facts["on_target"]),
    ]
    if fit.loaded:
        lines.append(_verdict("As loaded:                      ", facts["loaded"]))
    dc = "as loaded" if facts["dc_mv"] is None else f"{facts['dc_mv']:.2f} mV"
    return "\n".join(
        [
            *lines,
            f"Contrast:                        {contrast_text(facts['contrast'])}, "
            f"of {contrast_text(facts['measured_contrast'])} measured",
            f"White given up:                 {facts['white_lost_percent']:5.2f} %",
            f"DC left on the panel:            {dc}, apart from kickback, which is not known",
        ]
    )


def _rows(fit: Fit, facts: dict[str, Any]) -> list[str]:
    errors = fit.problem.errors(fit.tap_volts)
    centres = {
        output: pair.centre_v for pair in fit.pairs.each for output in (pair.upper, pair.lower)
    }
    rows = []
    for output, (grey, code) in enumerate(zip(fit.greys, facts["codes"], strict=True)):
        volts = fit.pairs.supply.volts(code)
        row = f"OUT{output:<3} {'-' if grey is None else grey:>4} {code:5} {volts:7.3f}"
        if grey is not None:
            cell_v = volts - (fit.pairs.vcom or centres[output])
            row += f" {cell_v:+7.3f} {errors[grey]:+9.2f} {facts['on_target']['codes'][output]:10}"
            row += f"{fit.loaded.table.codes[output]:8}" if fit.loaded else ""
        rows.append(row)
    return rows


def _verdict(label: str, outcome: dict[str, Any]) -> str:
    return f"{label}{outcome['worst_error_lstar']:5.2f} L* at grey {outcome['worst_grey']}"
