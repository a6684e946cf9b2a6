"""A board's pin map, with a number for every pin however the map spells it."""

from typing import Any, NamedTuple

from rohm.pinmap.chips import CHIPS, entries
from rohm_tools.sim import Board

Entry = dict[str, Any]


class Pin(NamedTuple):
    chip: str
    key: str
    gpio: int
    name: str
    """What a capture calls it: GPIO4, or the board's label where the number is not known."""


def chips_of(board: Board) -> list[tuple[str, Entry]]:
    """Each entry of the map with its kind of chip, in the order of the board's models."""
    return [
        (
            chip,
            {
                key: board.number(value) if key in CHIPS[chip].pins else value
                for key, value in entry.items()
                if value is not None
            },
        )
        for chip, _, entry in entries(board.pinmap)
    ]


def pins_of(board: Board) -> list[Pin]:
    """A pin that several chips share is listed for each."""
    return [
        Pin(chip, key, entry[key], board.wire(entry[key]).name)
        for chip, entry in chips_of(board)
        for key in CHIPS[chip].pins
        if key in entry
    ]


def buses_of(board: Board, first: str, second: str) -> list[tuple[int, int]]:
    """The pins of each bus that has these two, once."""
    pairs = ((entry[first], entry[second]) for _, entry in chips_of(board) if first in entry)
    return list(dict.fromkeys(pairs))


def miso_of(board: Board, sck: int) -> int | None:
    on_bus = (entry for _, entry in chips_of(board) if entry.get("sck") == sck)
    return next((entry["miso"] for entry in on_bus if "miso" in entry), None)
