"""Settling which pin map a board will use, and checking it."""

import codecs
import os
import tempfile
from pathlib import Path
from typing import Any

from rohm.pinmap import BOARDS, detect_mcu
from rohm_tools import pinmaps
from rohm_tools.deploy.target import Target
from rohm_tools.errors import UserError
from rohm_tools.rehearsal import rehearsed

PINMAP = "pinmap.py"


def settle_pinmap(target: Target, chosen: Path | None, *, imported: bool) -> bytes | None:
    """Check the map that will be in force; returns it if it must go to the board as pinmap.py.

    Even the usual map for the microcontroller must, if the program has `imported` that name.
    """
    machine = target.runtime.machine
    mcu = detect_mcu(machine)
    usual = pinmaps.locate(BOARDS[mcu]) if mcu in BOARDS else None
    on_board = target.read(PINMAP) if not chosen and target.checksums([PINMAP]) else None
    if not chosen:
        _refuse_forgotten_map(on_board)
    if on_board is not None:
        pinmap = _check_board_pinmap(on_board, mcu)
        print(f"Pin map: the board's own {PINMAP}")
        _warn(pinmap, mcu, None)
        return None
    file = chosen or usual
    if file is None:
        raise UserError("no shipped pin map is known to fit this board: give one with --board")
    pinmap, source = rehearsed(file, mcu), pinmaps.source(file)
    stays = usual and source == pinmaps.source(usual) and not imported
    print(f"Pin map: {usual.stem}" if usual and stays else f"Pin map: {file.name}, as {PINMAP}")
    _warn(pinmap, mcu, machine if file in pinmaps.shipped().values() else None)
    return None if stays else source.encode()


def _warn(pinmap: dict[str, Any], mcu: str | None, shipped_for: str | None) -> None:
    for caution in pinmaps.cautions(pinmap, mcu, shipped_for=shipped_for):
        print(f"Warning: {caution}")


def _refuse_forgotten_map(on_board: bytes | None) -> None:
    """Another map would drive pins that its owner has wired to something else."""
    if os.path.isfile(PINMAP) and pinmaps.source(PINMAP).encode() != on_board:
        raise UserError(
            f"the {PINMAP} in this folder is not on the board: send it with --board {PINMAP} "
            f"(for make, BOARD={PINMAP}), or name another map"
        )


def _check_board_pinmap(source: bytes, mcu: str | None) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, PINMAP)
        copy.write_bytes(source)
        try:
            # The host would read past one, but a board does not.
            if source.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
                raise UserError(f"{PINMAP} must be UTF-8 without a byte order mark")
            return rehearsed(copy, mcu)
        except UserError as error:
            fault = str(error).replace(folder + os.sep, "")
            raise UserError(
                f"on the board, {fault} (mend it, or replace it with --board)"
            ) from None
