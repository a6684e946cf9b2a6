"""A picture of a fit: the panel, the target and result, and the error."""

import io
from pathlib import Path

from matplotlib.figure import Figure

from rohm_tools.errors import UserError
from rohm_tools.gamma.fit import Fit
from rohm_tools.gamma.lightness import GREYS, to_lightness

_FORMATS = ("png", "svg", "pdf")
_FITTED, _ON_TARGET = "tab:blue", "tab:orange"


def draw(fit: Fit, path: Path) -> bytes:
    """The picture, in the format that the name's ending asks for."""
    kind = path.suffix.lower().removeprefix(".")
    if kind not in _FORMATS:
        raise UserError(f"{path}: end the plot's name in .png, .svg or .pdf")
    problem, panel, taps = fit.problem, fit.problem.panel, fit.problem.ladder.taps
    figure = Figure(figsize=(11, 6.5), layout="constrained")
    axes = figure.subplot_mosaic("PR;PE", width_ratios=(2, 3))

    readings = panel.readings
    axes["P"].plot(
        readings.volts, to_lightness(readings.luminance), ".", c="grey", label="readings"
    )
    axes["P"].plot(panel.volts, panel.lightness, c="black", lw=1, label="smoothed")
    axes["P"].plot(fit.tap_volts, panel.lightness_at(fit.tap_volts), "o", c=_FITTED, label="taps")
    axes["P"].set(title="Panel", xlabel="Volts across the cell", ylabel="Lightness, L*")

    result = problem.target + problem.errors(fit.tap_volts)
    axes["R"].plot(GREYS, problem.target, "--", c="black", lw=1, label="target")
    axes["R"].plot(GREYS, result, "o-", c=_FITTED, markevery=taps, label="fitted")
    axes["R"].set(title="Result", ylabel="Lightness, L*", xticks=taps)

    for name, volts, colour in (
        ("each tap on its target", fit.on_target_volts, _ON_TARGET),
        ("fitted", fit.tap_volts, _FITTED),
    ):
        label = f"{name}: worst {problem.worst_error(volts):.2f}"
        axes["E"].plot(GREYS, problem.errors(volts), "o-", c=colour, markevery=taps, label=label)
    axes["E"].set(title="Error", xlabel="Grey level", ylabel="Result - target, L*", xticks=taps)

    for each in axes.values():
        each.grid(alpha=0.3)
        each.legend()
    picture = io.BytesIO()
    figure.savefig(picture, format=kind)
    return picture.getvalue()
