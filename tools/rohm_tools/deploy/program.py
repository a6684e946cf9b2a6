"""What a deploy checks of the user's program, and what it warns of."""

from collections.abc import Iterator
from pathlib import Path

from rohm_tools.deploy.drive import Drive
from rohm_tools.deploy.target import Target
from rohm_tools.errors import UserError
from rohm_tools.payload import Program, library_sources
from rohm_tools.payload.folder import USERS_BOOT
from rohm_tools.payload.imports import module_name
from rohm_tools.payload.mpy import CompileError, architecture_of, cross_compile, find_compiler


def check_program(program: Program, target: Target, compiler: Path | None) -> None:
    """Refuse a program that cannot work on this board."""
    if isinstance(target, Drive) and program.file.resolve().is_relative_to(target.root.resolve()):
        # A later deploy would take its only copy for one that it had sent, and remove it.
        raise UserError(f"{program.file} is on the board itself: copy it to this computer first")
    # The board's Python lacks some of this computer's syntax, and so does mpy-cross.
    compiler = compiler and find_compiler(target.runtime, compiler)
    sources = {path: text for path, text in program.modules.items() if path.endswith(".py")}
    for path, source in sources.items():
        name = str(program.origin(path))
        try:
            cross_compile(name, source, architecture_of(target.runtime), compiler)
        except CompileError as error:
            raise UserError(f"{error}; {target.runtime.name} lacks this Python syntax") from None
    if clashes := target.built_in(_own_modules(program, "")):
        raise UserError(
            f"your module {min(clashes)} has the name of one that is built into "
            f"{target.runtime.name}, so one would hide the other: rename it"
        )


def program_warnings(program: Program, target: Target) -> Iterator[str]:
    """The imports that will fail or find another module, now that the files are on the board."""
    yield from _hidden(program, target)
    mark = b"C" if target.runtime.circuitpython else b"M"  # a .mpy file's first byte
    for path, contents in program.modules.items():
        if path.endswith(".mpy") and not contents.startswith(mark + b"\6"):
            yield f"{path} was not compiled for this {target.runtime.name}, which will refuse it"
    yield from _missing(program, target)
    for path in program.unsendable:
        yield f"{path} is not sent, since the board cannot take that name: rename it"


def _hidden(program: Program, target: Target) -> Iterator[str]:
    """A board looks in its root, then among its frozen modules, and then in lib."""
    in_root, in_lib = _own_modules(program, ""), _own_modules(program, "lib/")
    if "/" not in program.path:
        in_root.add(program.file.stem)
    firmware = target.runtime.name
    for module in sorted(target.built_in(in_root, or_frozen=True) - target.built_in(in_root)):
        yield f"your {module} hides the module of that name in {firmware}; rename it, unless meant"
    for module in sorted(target.built_in(in_lib, or_frozen=True)):
        yield f"{firmware} has its own {module}, so one of it and your lib/{module} hides the other"

    on_board = target.names_in("") | {f"lib/{name}" for name in target.names_in("lib")}
    for path in program.modules:
        stem = path.rpartition(".")[0]
        name = stem.removeprefix("lib/")
        in_order = [start + end for start in (name, f"lib/{name}") for end in ("", ".py", ".mpy")]
        first = next((each for each in in_order if each in on_board), path)
        if first != path and path != program.path and "/" not in name:
            kind = "" if "." in first else "folder "
            yield f"the board's {kind}{first} hides {path}; rename one of them"


def _missing(program: Program, target: Target) -> Iterator[str]:
    needed = [(path, each) for path, each in program.outside if not each.optional]
    # Of these packages every module is known; of others, only whether they are there.
    known = {module_name(path) for path in library_sources()}
    closed = {"rohm"} | _own_modules(program, "")
    files = set(map(module_name, target.names_in("") | target.names_in("lib")))
    tops = {each.module.partition(".")[0] for _, each in needed} - closed
    there = (tops & files) | target.built_in(tops - files, or_frozen=True)
    for path, each in needed:
        if each.module not in known and each.module.partition(".")[0] not in there:
            known.add(each.module)  # one warning is enough
            installer = "circup install" if target.runtime.circuitpython else "mpremote mip install"
            yield (
                f"{path}, line {each.line}, imports {each.module}, which the board lacks; "
                f"put it beside the program, or add it with `{installer}`"
            )


def _own_modules(program: Program, folder: str) -> set[str]:
    """The top-level names that the program's helpers take in the board's root, "", or in "lib/"."""
    helpers = [path for path in program.modules if path not in (program.path, USERS_BOOT)]
    there = [path for path in helpers if path.startswith("lib/") == bool(folder)]
    return {module_name(path).partition(".")[0] for path in there}
