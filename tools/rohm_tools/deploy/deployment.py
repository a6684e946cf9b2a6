"""The steps of `rohm deploy`: find the board, settle its pin map, copy, start."""

import codecs
import errno
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TimeRemainingColumn

from rohm.pinmap import BOARDS, detect_mcu
from rohm_tools import pinmaps
from rohm_tools.connection import connect
from rohm_tools.connection.ports import describe, only_board, usb_ports
from rohm_tools.deploy.drive import Drive, mounted_drives
from rohm_tools.deploy.flash import Flash
from rohm_tools.deploy.sync import Sync
from rohm_tools.deploy.target import Target
from rohm_tools.errors import UserError
from rohm_tools.payload import library_sources, payload, twin
from rohm_tools.rehearsal import rehearsed

_PINMAP = "pinmap.py"
# Each of these is found before the file of ours beside it.
_HIDING = dict.fromkeys(("rohm.py", "rohm/__init__.py", "rohm/__init__.mpy"), "lib/rohm")
_HIDING_ON_CIRCUITPYTHON = dict.fromkeys(("code.txt", "code.py"), "main.py")


def deploy(board: str | None, port: str | None, *, mpy: bool) -> None:
    chosen_map = pinmaps.locate(board) if board else None
    with _open_target(port) as target:
        try:
            _copy(_plan(target, chosen_map, mpy=mpy))
            _warn_of_hidden_files(target)
        except OSError as error:
            raise UserError(_explain(error, target, mpy=mpy)) from None
        print(target.start())


@contextmanager
def _open_target(port: str | None) -> Iterator[Target]:
    place = _locate(port)
    if os.path.isdir(place):
        yield Drive(Path(place))
    else:
        with connect(place) as board:
            yield Flash(board)


def _locate(port: str | None) -> str:
    """A CircuitPython board shows both a port and a drive, and only the drive is writable."""
    if port and (os.path.isdir(port) or "://" in port):
        return port
    drives, ports = mounted_drives(), usb_ports()
    drive_of = {
        usb.device: str(drive.root)
        for usb in ports
        for drive in drives
        if drive.has_serial_number(usb.serial_number)
    }
    if port:
        return drive_of.get(port) or drive_of.get(os.path.realpath(port), port)
    boards = describe([usb for usb in ports if usb.device not in drive_of])
    return only_board(boards | {str(drive.root): str(drive.runtime) for drive in drives})


def _plan(target: Target, chosen_map: Path | None, *, mpy: bool) -> Sync:
    print(f"Found {target.runtime}")
    own_map = _settle_pinmap(target, chosen_map)
    wanted = payload(target.runtime, mpy=mpy)
    unwanted = [twin(path) for path in wanted if path.startswith("lib/")]
    if own_map is not None:
        # Ahead of boot.py and main.py, which must never drive the pins of another map.
        wanted = {_PINMAP: own_map} | wanted
    elif chosen_map:
        unwanted.append(_PINMAP)
    return Sync(
        target,
        wanted,
        unwanted=unwanted,
        spared=[] if chosen_map else [_PINMAP],
        replaceable={path: file.read_bytes() for path, file in library_sources().items()},
    )


def _settle_pinmap(target: Target, chosen_map: Path | None) -> bytes | None:
    """Check the map that the board will use; returns it if it must go there as pinmap.py."""
    mcu = detect_mcu(target.runtime.machine)
    usual_map = pinmaps.locate(BOARDS[mcu]) if mcu in BOARDS else None
    on_board = target.read(_PINMAP) if not chosen_map and target.checksums([_PINMAP]) else None
    if not chosen_map:
        _refuse_forgotten_map(on_board)
    if on_board is not None:
        _check_board_pinmap(on_board, mcu)
        print(f"Pin map: the board's own {_PINMAP}")
        return None
    pinmap = chosen_map or usual_map
    if pinmap is None:
        raise UserError("no shipped pin map is known to fit this board: give one with --board")
    rehearsed(pinmap, mcu)
    source = pinmaps.source(pinmap)
    if usual_map and source == pinmaps.source(usual_map):
        print(f"Pin map: {usual_map.stem}")
        return None
    print(f"Pin map: {pinmap.name}, as {_PINMAP}")
    return source.encode()


def _refuse_forgotten_map(on_board: bytes | None) -> None:
    """Another map would drive pins that its owner has wired to something else."""
    if os.path.isfile(_PINMAP) and pinmaps.source(_PINMAP).encode() != on_board:
        raise UserError(
            f"the {_PINMAP} in this folder is not on the board: send it with --board {_PINMAP} "
            f"(for make, BOARD={_PINMAP}), or name another map"
        )


def _check_board_pinmap(source: bytes, mcu: str | None) -> None:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, _PINMAP)
        copy.write_bytes(source)
        try:
            # The host would read past one, but a board does not.
            if source.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
                raise UserError(f"{_PINMAP} must be UTF-8 without a byte order mark")
            rehearsed(copy, mcu)
        except UserError as error:
            fault = str(error).replace(folder + os.sep, "")
            raise UserError(
                f"on the board, {fault} (mend it, or replace it with --board)"
            ) from None


def _copy(sync: Sync) -> None:
    size_bytes = sum(map(len, sync.to_copy.values()))
    console = Console()
    with Progress(
        BarColumn(),
        DownloadColumn(),
        TimeRemainingColumn(),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    ) as progress:
        task = progress.add_task("copy", total=size_bytes)
        sync.apply(print, lambda step_bytes: progress.advance(task, step_bytes))
    if sync.to_remove:
        print(f"Took away {_list(sync.to_remove)}")
    if sync.to_copy:
        print(f"Copied {_list(list(sync.to_copy))} ({size_bytes:,} bytes)")
    elif not sync.to_remove:
        print("Already up to date")


def _list(paths: list[str]) -> str:
    return ", ".join(paths) if len(paths) <= 3 else f"{len(paths)} files"


def _warn_of_hidden_files(target: Target) -> None:
    hiding = _HIDING | (_HIDING_ON_CIRCUITPYTHON if target.runtime.circuitpython else {})
    for path in target.checksums(hiding):
        print(f"Warning: the board's {path} hides {hiding[path]}; rename or remove it")


def _explain(error: OSError, target: Target, *, mpy: bool) -> str:
    if error.errno == errno.ENOSPC:
        smaller = "" if mpy or target.runtime.circuitpython else " or add --mpy"
        return f"the board's flash is full: remove files from it{smaller}, and deploy again"
    if error.errno == errno.EROFS and isinstance(target, Flash) and target.runtime.circuitpython:
        return "CircuitPython takes files through its drive: mount CIRCUITPY, and give it as --port"
    if error.errno in (errno.EISDIR, errno.ENOTDIR):
        return "a file and a folder clash on the board: lib and boards must be folders, *.py files"
    return f"cannot update the board's files ({error.strerror}): reset it, and deploy again"
