"""Standard resistor values: E24, or E96 where E24 is too coarse."""

from math import inf

import eseries

from rohm_tools.design.results import exceeds

# As good as exact: no more than the tolerance of the part itself.
_CLOSE_ENOUGH = 0.01


def common(low: float, high: float) -> list[float]:
    return list(eseries.erange(eseries.E24, low, high))


def standard(low: float, high: float) -> list[float]:
    return sorted({*common(low, high), *eseries.erange(eseries.E96, low, high)})


def within(value: float, low: float, high: float) -> bool:
    return not exceeds(low, value) and not exceeds(value, high)


def nearest(ideal: float, low: float = 0, high: float = inf) -> float:
    """The value to buy. Rounding neither breaks a limit nor hides that the ideal one does."""

    def best(values: list[float]) -> float:
        alike = [v for v in values if within(v, low, high) == within(ideal, low, high)]
        return min(alike, key=lambda value: abs(value - ideal), default=inf)

    coarse = best(common(ideal / 2, ideal * 2))
    if abs(coarse / ideal - 1) <= _CLOSE_ENOUGH:
        return coarse
    return best(standard(ideal / 2, ideal * 2))


def closest(value: float, low: float, high: float) -> float:
    """Unlike `nearest`, it keeps a value that can be bought, though an E24 one lies close by."""
    return min(standard(low, high), key=lambda candidate: abs(candidate - value))


def at_most(limit: float) -> float:
    return nearest(limit, high=limit)
