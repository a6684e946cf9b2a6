"""The steps of `rohm deploy`: find the board, plan, copy, start."""

import errno
from collections.abc import Iterator
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TimeRemainingColumn

from rohm_tools import pinmaps
from rohm_tools.deploy.by_hand import kept_boot, kept_program, spare_boot
from rohm_tools.deploy.drive import Drive
from rohm_tools.deploy.flash import Flash
from rohm_tools.deploy.locate import open_target
from rohm_tools.deploy.pinmap import PINMAP, settle_pinmap
from rohm_tools.deploy.program import check_program, program_warnings
from rohm_tools.deploy.sync import Sync, changed_on_board, copied_by_hand, read_record
from rohm_tools.deploy.target import Target
from rohm_tools.errors import UserError
from rohm_tools.payload import Program, Runtime, library_sources, payload, twin
from rohm_tools.payload.folder import USERS_BOOT
from rohm_tools.payload.imports import module_name
from rohm_tools.payload.mpy import NoCompilerError
from rohm_tools.payload.program import POINTER, is_reserved

# Each of these is found before the file of ours beside it.
_HIDING = dict.fromkeys(("rohm.py", "rohm/__init__.py", "rohm/__init__.mpy"), "lib/rohm")
_HIDING_ON_CIRCUITPYTHON = dict.fromkeys(("code.txt", "code.py"), "main.py")


def deploy(
    board: str | None,
    port: str | None,
    *,
    mpy: bool | None = None,
    compiler: Path | None = None,
    program: Program | None = None,
    remove_program: bool = False,
) -> None:
    """With `mpy` None, the library is compiled if the board will load it."""
    chosen_map = pinmaps.locate(board) if board else program.folder.pinmap if program else None
    with open_target(port) as target:
        print(f"Found {target.runtime}")
        try:
            firmware = _firmware(target.runtime, mpy, compiler)
            if program:
                check_program(program, target, compiler)
            _copy(_plan(target, firmware, chosen_map, program, remove_program=remove_program))
            for warning in _warnings(target, program):
                print(f"Warning: {warning}")
        except OSError as error:
            raise UserError(_explain(error, target, source=mpy is False)) from None
        print(target.start())


def _firmware(runtime: Runtime, mpy: bool | None, compiler: Path | None) -> dict[str, bytes]:
    try:
        return payload(runtime, mpy=mpy is not False, compiler=compiler)
    except NoCompilerError as reason:
        remedy = f"name the mpy-cross of the board's {runtime.name} release with --mpy-cross"
        if mpy or compiler:
            raise UserError(f"{reason}: leave out --mpy, or {remedy}") from None
        print(f"The library goes as source, which is slower to start; to compile it, {remedy}")
        return payload(runtime, mpy=False)


def _plan(
    target: Target,
    firmware: dict[str, bytes],
    chosen_map: Path | None,
    program: Program | None,
    *,
    remove_program: bool,
) -> Sync:
    wanted: dict[str, bytes] = {}
    unwanted = [twin(path) for path in firmware if path.startswith("lib/")]

    imported = program is not None and any(each.module == "pinmap" for _, each in program.outside)
    if (own_map := settle_pinmap(target, chosen_map, imported=imported)) is not None:
        # First: boot.py and main.py must never drive the pins of another map.
        wanted[PINMAP] = own_map
    elif chosen_map:
        unwanted.append(PINMAP)

    if program:
        wanted |= _program_files(program, target)
        if target.runtime.circuitpython:
            unwanted += _HIDING_ON_CIRCUITPYTHON
    elif remove_program:
        unwanted.append(POINTER)
    else:
        wanted |= kept_program(target, firmware["main.py"])

    boot = kept_boot(target, firmware["boot.py"], wanted.get(USERS_BOOT))
    wanted |= boot
    # What a compiled module imports in turn is not known, so with one that is needed all stay.
    outside = {
        name for _, each in (program.outside if program else ()) for name in each.candidates()
    }
    sent = [
        path for path, _ in read_record(target) if path.endswith(".mpy") and not is_reserved(path)
    ]
    modules = ".py" if outside & set(map(module_name, sent)) else (".py", ".mpy")

    def spared(path: str) -> bool:
        """Whether a file of an earlier deploy stays, although this one does not send it."""
        if is_reserved(path) or remove_program:
            return path == PINMAP
        # A new program brings all its modules, but data need not be named each time.
        return not (program and path.endswith(modules))

    library = {path: file.read_bytes() for path, file in library_sources().items()}
    return Sync(
        target,
        wanted | firmware,
        unwanted=unwanted,
        spared=spared,
        replaceable=library | spare_boot(target, wanted),
        users={*boot, *(copied_by_hand(target, program.modules) if program else ())},
    )


def _program_files(program: Program, target: Target) -> dict[str, bytes]:
    files = program.files()
    # It may be the program's own work, such as a high score.
    for path in changed_on_board(target, program.named):
        print(f"Warning: the board keeps its own {path}; to send yours, add --data {path}")
        del files[path]
    others = sorted(files.keys() - {program.path, POINTER})
    names = ", ".join(f"boot.py as {path}" if path == USERS_BOOT else path for path in others)
    print(f"Program: {program.file.name}" + (f", with {names}" if names else ""))
    return files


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
    if sync.deleted:
        print(f"Took away {_list(sync.deleted)}")
    if sync.to_copy:
        print(f"Copied {_list(list(sync.to_copy))} ({size_bytes:,} bytes)")
    elif not sync.to_remove:
        print("Already up to date")


def _list(paths: list[str]) -> str:
    """The user's files by name, and ours too if they are few."""
    ours = [path for path in paths if path == POINTER or (is_reserved(path) and path != PINMAP)]
    names = [path for path in paths if path not in ours]
    return ", ".join(names + (ours if len(ours) <= 3 else [f"{len(ours)} files of rohm's"]))


def _warnings(target: Target, program: Program | None) -> Iterator[str]:
    hiding = _HIDING | (_HIDING_ON_CIRCUITPYTHON if target.runtime.circuitpython else {})
    for path in target.checksums(hiding):
        yield f"the board's {path} hides {hiding[path]}; rename or remove it"
    if program:
        yield from program_warnings(program, target)


def _explain(error: OSError, target: Target, *, source: bool) -> str:
    if error.errno == errno.ENOSPC:
        smaller = " or leave out --no-mpy" if source else ""
        return f"the board's flash is full: remove files from it{smaller}, and deploy again"
    if error.errno == errno.EROFS and isinstance(target, Flash) and target.runtime.circuitpython:
        return "CircuitPython takes files through its drive: mount CIRCUITPY, and give it as --port"
    if error.errno in (errno.EROFS, errno.EACCES) and isinstance(target, Drive):
        return (
            "the drive is read-only, as after storage.remount() in a boot.py: start the board in "
            "safe mode, which skips boot.py, and deploy again"
        )
    if error.errno in (errno.EISDIR, errno.ENOTDIR):
        return (
            "a file and a folder clash on the board: lib, boards and packages must be folders"
            ", and modules and data must be files"
        )
    return f"cannot update the board's files ({error.strerror}): reset it, and deploy again"
