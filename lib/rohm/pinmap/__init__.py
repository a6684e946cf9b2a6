"""Choosing the pin map: the user's own, one by name, or that of the board we are on."""

import sys

from micropython import const

from rohm.device import refuse
from rohm.pinmap.rules import check as check

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

BOARDS = {"rp2": "pico", "esp32": "esp32", "esp32s3": "esp32s3", "raspberry_pi": "raspberry_pi"}
_NAMES = sorted(BOARDS.values()) + ["simulated"]


def detect_mcu(machine_text: str) -> "str | None":
    """By the chip in `sys.implementation._machine`, since board names change between releases."""
    chip = machine_text.split(" with ")[-1].upper().replace("-", "")
    if chip[:6] in ("RP2040", "RP2350"):
        return "rp2"
    if chip.startswith("ESP32S3"):
        return "esp32s3"
    # The S2, C3 and their like have other pins.
    if chip.startswith("ESP32") and not (chip[5:6] in "SCHP" and chip[6:7].isdigit()):
        return "esp32"
    return None


def load(board: "str | dict[str, Any] | None" = None) -> "dict[str, Any]":
    """Return the checked map, with the `mcu` that it will run on."""
    mcu, detected = _detect()
    if isinstance(board, dict):
        pinmap = dict(board)
    elif board is None:
        pinmap = contents((_own_map() or _shipped_map(detected)).__dict__)
    else:
        pinmap = contents(_shipped_map(board).__dict__)
    check(pinmap, mcu)
    pinmap["mcu"] = mcu or pinmap.get("mcu")
    return pinmap


def contents(namespace: "dict[str, Any]") -> "dict[str, Any]":
    """Names in capitals, or that start with an underscore, are the map's own constants."""
    return {
        name: value
        for name, value in namespace.items()
        if not (name.startswith("_") or name.isupper())
    }


def _own_map() -> "Any":
    try:
        return __import__("pinmap")
    except ImportError as error:
        if "'pinmap'" not in str(error):
            raise ValueError("pinmap.py must be plain data: %s" % error)
    except Exception as error:
        raise ValueError("pinmap.py cannot be read: %r" % error)
    return None


def _shipped_map(name: "Any") -> "Any":
    if name is None:
        raise ValueError("there is no pin map for this board: write a pinmap.py")
    if name not in _NAMES:
        raise refuse("board", "one of " + ", ".join(_NAMES), name)
    try:
        return getattr(__import__("boards." + name), name)
    except ImportError:
        raise ValueError("boards/%s.py is not installed: copy it here, as pinmap.py" % name)


def _detect() -> "tuple[str | None, str | None]":
    """The microcontroller, and the name of its map."""
    if sys.implementation.name == "cpython" and not hasattr(sys.implementation, "_machine"):
        try:
            from board import board_id
        except (ImportError, NotImplementedError):  # Blinka does not know this host
            return None, None
        if board_id == "OS_AGNOSTIC_BOARD":
            return None, "simulated"
        mcu = "raspberry_pi" if str(board_id).startswith("RASPBERRY_PI") else None
    else:
        mcu = detect_mcu(getattr(sys.implementation, "_machine", ""))
    return mcu, BOARDS.get(mcu or "")
