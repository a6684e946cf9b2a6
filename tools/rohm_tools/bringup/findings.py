"""What a check can find."""

from enum import Enum
from typing import NamedTuple


class Outcome(Enum):
    AGREES = "suits the driver"
    DIFFERS = "DIFFERS"
    UNKNOWN = "cannot tell"
    SKIPPED = "skipped"
    UNWIRED = "not on this board"
    FAILED = "failed"


class Finding(NamedTuple):
    outcome: Outcome
    text: str


class Inconclusive(Exception):
    """Ends a check early."""

    def __init__(self, outcome: Outcome, text: str) -> None:
        super().__init__(text)
        self.finding = Finding(outcome, text)


def agrees(text: str) -> Finding:
    return Finding(Outcome.AGREES, text)


def differs(text: str) -> Finding:
    return Finding(Outcome.DIFFERS, text)


def unknown(text: str) -> Finding:
    return Finding(Outcome.UNKNOWN, text)
