"""What every format of capture gives."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Protocol

from rohm_tools.models.bench import SECOND

_RATE = re.compile(r"(\d+(?:\.\d+)?) *([kmg]?)(?:hz)?")
_PREFIXES = {"k": 10**3, "m": 10**6, "g": 10**9}


class Broken(Exception):
    """The file is no whole capture; the text says what is wrong with it."""


class Reader(Protocol):
    names: list[str]
    """Each channel's name."""
    sample_ns: float
    """The time from one sample to the next."""

    @property
    def share_read(self) -> float:
        """How far `changes` has got, 0..1."""

    def changes(self, channels: set[int]) -> Iterator[tuple[int, int]]:
        """Times in ns, each with these channels' levels from then on: channel n is bit n.

        The first is the capture's start, and the last its end.
        """


def sample_period_ns(rate: str) -> Fraction | None:
    """From a sample rate as sigrok writes it, such as "1.5 MHz"."""
    match = _RATE.fullmatch(rate.strip().lower())
    hertz = Fraction(match[1]) * _PREFIXES.get(match[2], 1) if match else 0
    return SECOND / Fraction(hertz) if hertz else None
