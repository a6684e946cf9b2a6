"""Command-line options that refuse nonsense before any arithmetic sees it."""

from typing import Any

import typer

from rohm_tools.errors import UserError

# Wide enough for any real circuit, and narrow enough that no formula overflows.
_SMALLEST, _LARGEST = 0.001, 1_000_000


def _check(name: str, value: float, low: float, high: float) -> None:
    if not low <= value <= high:
        raise UserError(f"{name} must be a number from {low} to {high}, not {value}")


def number(description: str, low: float = _SMALLEST, high: float = _LARGEST) -> Any:
    def check(parameter: typer.CallbackParam, value: float | None) -> float | None:
        if value is not None:
            _check(parameter.opts[0], value, low, high)
        return value

    return typer.Option(help=description, callback=check)


def count(description: str) -> Any:
    return number(description, low=1)


def per_colour(name: str, text: str) -> list[float]:
    """Red, green and blue, from one number or three."""
    try:
        values = [float(part) for part in text.split(",")]
    except ValueError:
        values = []
    if len(values) not in (1, 3):
        raise UserError(f"{name} takes one number, or three as red,green,blue, not {text!r}")
    for value in values:
        _check(name, value, _SMALLEST, _LARGEST)
    return values * (3 // len(values))
