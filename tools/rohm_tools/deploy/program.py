"""What a deploy does about the user's program: send it, keep it or remove it."""

import zlib
from collections.abc import Iterator
from pathlib import Path

from rohm_tools.deploy.drive import Drive
from rohm_tools.deploy.sync import read_record
from rohm_tools.deploy.target import Target
from rohm_tools.errors import UserError
from rohm_tools.payload import Program, library_sources
from rohm_tools.payload.imports import module_name
from rohm_tools.payload.mpy import CompileError, architecture_of, cross_compile, find_compiler
from rohm_tools.payload.program import ASIDE, POINTER

_MAIN = "main.py"
# An edited main.py of ours cannot be a program: it may use what the library no longer has.
_OUR_OPENING = b'"""Build the chips that the pin map lists'


def check_program(program: Program, target: Target, compiler: Path | None) -> None:
    """Refuse a program that cannot work on this board."""
    if isinstance(target, Drive) and program.file.resolve().is_relative_to(target.root.resolve()):
        # A later deploy would take its only copy for one that it had sent, and remove it.
        raise UserError(f"{program.file} is on the board itself: copy it to this computer first")
    # The board's Python lacks some of this computer's syntax, and so does mpy-cross.
    compiler = compiler and find_compiler(target.runtime, compiler)
    for path, source in program.sources.items():
        name = str(program.file if path == program.path else program.file.parent / path)
        try:
            cross_compile(name, source, architecture_of(target.runtime), compiler)
        except CompileError as error:
            raise UserError(f"{error}; {target.runtime.name} lacks this Python syntax") from None
    if clashes := target.built_in(_own_modules(program)):
        raise UserError(
            f"your module {min(clashes)} has the name of one that is built into "
            f"{target.runtime.name}, so one would hide the other: rename it"
        )


def program_warnings(program: Program, target: Target) -> Iterator[str]:
    """The imports that will fail, now that the files are on the board."""
    in_root = target.names_in("")
    for module in sorted(_own_modules(program) & in_root):
        if f"{module}.py" in program.sources:
            yield f"the board's folder {module} hides {module}.py; rename one of them"

    needed = [(path, each) for path, each in program.outside if not each.optional]
    # Of these packages every module is known; of others, only whether they are there.
    known = {module_name(path) for path in library_sources()}
    closed = {"rohm"} | _own_modules(program)
    files = {
        name.removesuffix(".py").removesuffix(".mpy") for name in in_root | target.names_in("lib")
    }
    tops = {each.module.partition(".")[0] for _, each in needed} - closed
    there = (tops & files) | target.built_in(tops - files, or_frozen=True)
    for path, each in needed:
        if each.module not in known and each.module.partition(".")[0] not in there:
            installer = "circup install" if target.runtime.circuitpython else "mpremote mip install"
            yield (
                f"{path}, line {each.line}, imports {each.module}, which the board lacks; "
                f"put it beside the program, or add it with `{installer}`"
            )


def kept_program(target: Target, our_main: bytes) -> dict[str, bytes]:
    """Say which program stays. Returns the files that make one of a main.py copied by hand."""
    present = target.checksums([_MAIN, POINTER])
    ours = {zlib.crc32(our_main)} | {crc for path, crc in read_record(target) if path == _MAIN}
    by_hand = _MAIN in present and present[_MAIN] not in ours
    source = _users_part(target.read(_MAIN), ours) if by_hand else b""
    if _OUR_OPENING in source:
        print(
            f"Warning: your changes to {_MAIN} will no longer run; "
            "move them to a program of their own, and deploy that"
        )
    elif source.strip():
        path = f"{ASIDE}/{_MAIN}"
        print(f"Program: your code in {_MAIN} goes on running, as {path}, until --remove-program")
        return {path: source, POINTER: path.encode()}
    if POINTER in present:
        print(f"Program: the board keeps {target.read(POINTER).decode(errors='replace').strip()}")
    return {}


def _users_part(main: bytes, ours: set[int]) -> bytes:
    """What follows a main.py with one of `ours` as its checksum, or else the whole file."""
    lines = main.replace(b"\r\n", b"\n").splitlines(keepends=True)
    crc = 0
    for count, line in enumerate(lines, 1):
        crc = zlib.crc32(line, crc)
        if crc in ours:
            return b"".join(lines[count:])
    return main


def _own_modules(program: Program) -> set[str]:
    """The top-level names that the program's helpers take in the board's root."""
    helpers = (path for path in program.sources if path != program.path)
    return {path.partition("/")[0].removesuffix(".py") for path in helpers} - {"lib"}
