"""Reading and sending the tables of a board that runs this project's main.py."""

import math
import os
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from rohm_tools.connection import BoardError, Connection
from rohm_tools.errors import UserError
from rohm_tools.gamma import files, tables
from rohm_tools.gamma.supply import Supply
from rohm_tools.gamma.tables import BANKS, Table

# Importing main.py again would rebuild the rig, and darken the backlight.
_FIND_CHIP = 'if "gamma" not in globals():\n    from main import gamma'
# One table fills both banks: a restart releases SEL, and CircuitPython restarts on hanging up.
# The driver of release 0.1.0 has no `both`.
_APPLY = """\
try:
    gamma.apply({codes}, both=True)
except TypeError:
    gamma.apply({codes})
    gamma.write("A", {codes})
    gamma.write("B", {codes})
"""
# The board may keep VREFIN in single precision.
_SAME_VREFIN_V = 0.001


def backup_path(chosen: Path | None, *, eeprom: bool) -> Path:
    """A name that no file has: one backup must never replace another."""
    if chosen is None:
        names = (Path(f"gamma-{'eeprom' if eeprom else 'live'}-{n}.bin") for n in count(1))
        return next(name for name in names if not os.path.lexists(name))
    if chosen.suffix.lower() != ".bin":
        raise UserError(f"{chosen}: the backup is an image, so end its name in .bin")
    if os.path.lexists(chosen):
        raise UserError(f"{chosen} exists, and a backup overwrites nothing: choose another name")
    return chosen


def read_bank(board: Connection, bank: str | None) -> Table:
    """The table in a bank; by default, the one on the outputs."""
    supply = _find_chip(board)
    bank = bank or board.evaluate("gamma.bank")
    return Table(f"the board, bank {bank}", board.evaluate(f"gamma.read({bank!r})"), supply)


def send(
    board: Connection, banks: Sequence[Table], backup: Path, *, eeprom: bool, force: bool
) -> None:
    supply = _find_chip(board)
    if eeprom and board.evaluate("gamma.eeprom is None"):
        raise UserError("the board's pin map lists no EEPROM: add eeprom_kbit to its gamma entry")
    if not force:
        for table in banks:
            _check(table, supply)

    old = board.evaluate("gamma.eeprom.read()") if eeprom else tables.image(_read_banks(board))
    files.write_new(backup, old)
    print(f"Saved the old contents of the {'EEPROM' if eeprom else 'chip'} to {backup}", flush=True)

    codes = [table.codes for table in banks]
    try:
        print(_write_eeprom(board, codes) if eeprom else _write_live(board, codes))
    except UserError as error:
        raise UserError(f"{error}. The old contents are in {backup}") from None


def _find_chip(board: Connection) -> Supply:
    try:
        board.run(_FIND_CHIP)
    except BoardError as error:
        raise UserError(f"{error}: is the firmware on it? `rohm deploy` puts it there") from None
    if not board.evaluate("hasattr(gamma, 'read_volts')"):
        raise UserError(
            "the board has no BD81849 as `gamma`: check its wiring and the pin map, and reset it"
        )
    vrefin, vcc = board.evaluate("(gamma._vrefin, gamma._vcc)")
    return Supply(round(vrefin, 5), round(vcc, 5))


def _check(table: Table, supply: Supply) -> None:
    faults = table.faults(supply)
    if table.supply and not math.isclose(
        table.supply.vrefin, supply.vrefin, abs_tol=_SAME_VREFIN_V
    ):
        faults = [f"it was fitted for VREFIN {table.supply.vrefin:g} V"]
    if faults:
        raise UserError(
            f"{table.source} does not suit this board ({supply} by its pin map): "
            f"{'; '.join(faults)}. --force sends it as it is"
        )


def _read_banks(board: Connection) -> list[list[int]]:
    return [board.evaluate(f"gamma.read({bank!r})") for bank in BANKS]


def _write_eeprom(board: Connection, codes: list[list[int]]) -> str:
    board.run(f"gamma.eeprom.write({tables.image(codes)!r})")
    return "Wrote and verified the EEPROM. The chip loads it at power-up, or on gamma.reload()"


def _write_live(board: Connection, codes: list[list[int]]) -> str:
    if len(codes) == 1:
        board.run(_APPLY.format(codes=codes[0]))
    else:
        for bank, table in zip(BANKS, codes, strict=True):
            board.run(f"gamma.write({bank!r}, {table})")
    if _read_banks(board) != [codes[0], codes[-1]]:
        raise UserError("the chip reads back other codes than were sent: check its wiring")
    return "Wrote and verified both banks of the chip. They last until it loses power"
