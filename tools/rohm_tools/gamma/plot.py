"""Pictures of a fit and of a check, in the format that a name's ending asks for."""

import io
from pathlib import Path

from matplotlib.figure import Figure

from rohm_tools.errors import UserError
from rohm_tools.gamma.check import Check
from rohm_tools.gamma.fit import Fit
from rohm_tools.gamma.lightness import to_lightness, to_luminance

_FORMATS = ("png", "svg", "pdf")
_RESULT, _OTHER, _FAULT = "tab:blue", "tab:orange", "tab:red"


def draw_fit(fit: Fit, path: Path) -> bytes:
    problem, panel = fit.problem, fit.problem.panel
    greys, taps = problem.ladder.greys, problem.ladder.taps
    figure = Figure(figsize=(11, 6.5), layout="constrained")
    axes = figure.subplot_mosaic("PR;PE", width_ratios=(2, 3))

    readings = panel.readings
    axes["P"].plot(
        readings.volts, to_lightness(readings.luminance), ".", c="grey", label="readings"
    )
    axes["P"].plot(panel.volts, panel.lightness, c="black", lw=1, label="smoothed")
    axes["P"].plot(fit.tap_volts, panel.lightness_at(fit.tap_volts), "o", c=_RESULT, label="taps")
    axes["P"].set(title="Panel", xlabel="Volts across the cell", ylabel="Lightness, L*")

    result = problem.target + problem.errors(fit.tap_volts)
    axes["R"].plot(greys, problem.target, "--", c="black", lw=1, label="target")
    axes["R"].plot(greys, result, "o-", c=_RESULT, markevery=taps, label="fitted")
    axes["R"].set(title="Result", ylabel="Lightness, L*", xticks=taps)

    other = (
        ("as loaded", fit.loaded.tap_volts)
        if fit.loaded
        else ("each tap on its target", fit.on_target_volts)
    )
    for name, volts, colour in ((*other, _OTHER), ("fitted", fit.tap_volts, _RESULT)):
        label = f"{name}: worst {problem.worst_error(volts):.2f}"
        axes["E"].plot(greys, problem.errors(volts), "o-", c=colour, markevery=taps, label=label)
    axes["E"].set(title="Error", xlabel="Grey level", ylabel="Result - target, L*", xticks=taps)
    return _encode(figure, path)


def draw_check(check: Check, path: Path) -> bytes:
    greys, lightness, steps = check.ramp.greys, check.lightness, check.steps
    figure = Figure(figsize=(11, 6.5), layout="constrained")
    axes = figure.subplot_mosaic("RE;RG")

    axes["R"].plot(greys, check.wanted, "--", c="black", lw=1, label=str(check.target))
    axes["R"].plot(greys, lightness, ".-", c=_RESULT, label="measured")
    for name, marked, style in (("crushed", steps.crushed, "s"), ("reversed", steps.reversed, "x")):
        if marked.any():
            axes["R"].plot(
                greys[marked], lightness[marked], style, c=_FAULT, mfc="none", label=name
            )
    axes["R"].set(title="Ramp", xlabel="Grey level", ylabel="Lightness, L*")

    tolerance = check.tolerance_lstar
    axes["E"].axhspan(-tolerance, tolerance, color="grey", alpha=0.15, label="tolerance")
    axes["E"].plot(greys, check.errors, ".-", c=_RESULT, label="measured")
    axes["E"].set(title="Error", ylabel="Measured - target, L*")

    wanted = check.local_gamma(to_luminance(check.wanted))
    axes["G"].plot(greys[1:-1], wanted[1:-1], "--", c="black", lw=1, label="target")
    axes["G"].plot(
        greys, check.local_gamma(check.ramp.luminance), ".-", c=_RESULT, label="measured"
    )
    axes["G"].set(title="Local gamma", xlabel="Grey level", ylabel="Exponent")
    axes["G"].sharex(axes["E"])
    return _encode(figure, path)


def _encode(figure: Figure, path: Path) -> bytes:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in _FORMATS:
        raise UserError(f"{path}: end the plot's name in .png, .svg or .pdf")
    for each in figure.axes:
        each.grid(alpha=0.3)
        each.legend()
    picture = io.BytesIO()
    figure.savefig(picture, format=kind)
    return picture.getvalue()
