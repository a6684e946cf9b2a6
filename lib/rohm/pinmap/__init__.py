"""Choosing the pin map: the user's own, one by name, or that of the board we are on."""

import sys

from micropython import const

from rohm.checks import refuse
from rohm.pinmap.chips import CHIPS as CHIPS
from rohm.pinmap.chips import entries as entries
from rohm.pinmap.mcus import detect_mcu as detect_mcu
from rohm.pinmap.mcus import shipped_map_notes

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from types import ModuleType
    from typing import Any

    from rohm.pinmap.chips import PinMap

# The shipped map of each microcontroller that has one.
BOARDS = {
    "rp2": "pico",
    "rp2350b": "pico",
    "esp32": "esp32",
    "esp32s2": "esp32s2",
    "esp32s3": "esp32s3",
    "esp32c3": "esp32c3",
    "raspberry_pi": "raspberry_pi",
}


def load(board: "str | PinMap | None" = None) -> "dict[str, Any]":
    """Return the checked map, with the `mcu` that it will run on and its pins' names looked up.

    `board` is a shipped map's name or a map. None is `pinmap.py`, or else this board's shipped
    map. Raises a ValueError that says what to change.
    """
    from rohm.pinmap.rules import checked

    mcu, usual = _detect()
    if not isinstance(board, dict):
        module = _own_map() or _shipped_map(usual) if board is None else _shipped_map(board)
        board = contents(module.__dict__)
    return checked(board, mcu, ask_board=True)


def check(pinmap: "PinMap", mcu: "str | None") -> None:
    """Raise a ValueError that says what to change. `mcu` is the board's, if that is known."""
    from rohm.pinmap.rules import checked

    checked(pinmap, mcu)


def notes(board: "str | PinMap | None") -> "tuple[str, ...]":
    """What to tell the user if `load(board)` takes a shipped map that is for another board."""
    if isinstance(board, dict) or (board is None and _own_map()):
        return ()
    return shipped_map_notes(_shipped_map(board or _detect()[1]).mcu, _machine())


def contents(namespace: "dict[str, Any]") -> "dict[str, Any]":
    """Names in capitals, or that start with an underscore, are the map's own constants."""
    return {
        name: value
        for name, value in namespace.items()
        if not (name.startswith("_") or name.isupper())
    }


def _own_map() -> "ModuleType | None":
    try:
        return __import__("pinmap")
    except ImportError as error:
        if "'pinmap'" not in str(error):
            raise ValueError("pinmap.py must be plain data: %s" % error)
    except Exception as error:
        raise ValueError("pinmap.py cannot be read: %r" % error)
    return None


def _shipped_map(name: object) -> "ModuleType":
    if name is None:
        raise ValueError("there is no pin map for this board: write a pinmap.py")
    names = sorted(set(BOARDS.values())) + ["simulated"]
    if name not in names:
        raise refuse("board", "one of " + ", ".join(names), name)
    try:
        __import__("boards.%s" % name)
    except ImportError:
        raise ValueError("boards/%s.py is not installed: copy it here, as pinmap.py" % name)
    return sys.modules["boards.%s" % name]


def _machine() -> str:
    return getattr(sys.implementation, "_machine", "")


def _detect() -> "tuple[str | None, str | None]":
    """The microcontroller, and the name of its map."""
    if sys.implementation.name == "cpython" and not _machine():
        try:
            from board import board_id
        except (ImportError, NotImplementedError):  # Blinka does not know this host
            return None, None
        if board_id == "OS_AGNOSTIC_BOARD":
            return None, "simulated"
        mcu = "raspberry_pi" if str(board_id).startswith("RASPBERRY_PI") else None
    else:
        mcu = detect_mcu(_machine())
    return mcu, BOARDS.get(mcu or "")
