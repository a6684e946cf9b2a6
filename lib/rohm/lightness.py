"""CIE 1976 lightness, whose equal steps look equal, in integers small enough to need no heap."""

from micropython import const

_FULL = const(65535)
_KNEE = const(5243)  # L* = 8: the curve is a straight line below it


def to_duty(lightness: int) -> int:
    """Both run from 0 to 65535. Only 0 is dark."""
    if lightness <= _KNEE:
        return lightness * 1000 // 9033 or min(lightness, 1)
    if lightness >= _FULL:
        return _FULL
    root = (lightness * 25 + 4 * _FULL) // 58  # (L* + 16) / 116, with 32767 for 1
    return ((((root * root) >> 15) + 1) * root) >> 14


def from_duty(duty: int) -> int:
    """The least lightness that gives `duty` or more."""
    if duty >= _FULL:
        return _FULL
    low, high = 0, _FULL
    while low < high:
        middle = (low + high) >> 1
        if to_duty(middle) < duty:
            low = middle + 1
        else:
            high = middle
    return low
