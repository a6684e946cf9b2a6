"""A user's program, with the modules and the data that go to a board beside it."""

import ast
import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath

from rohm_tools import paths
from rohm_tools.errors import UserError
from rohm_tools.payload.folder import STAND_INS, USERS_BOOT, Folder
from rohm_tools.payload.imports import (
    Import,
    added_to_path,
    compiled_names,
    compiled_strings,
    imports,
    outline,
    parse,
    strings,
)
from rohm_tools.payload.mpy import CompileError, cross_compile
from rohm_tools.payload.source import read_bytes, read_text

POINTER = ".rohm-program"
"""The file from which main.py learns the program's path."""

ASIDE = "my-program"
"""The folder for a program whose own name is taken. No import can mean this name."""

# What the firmware runs by its name, and what a deploy sends of its own.
_STARTED = {"boot", "code", "main", "repl", "safemode"}
_FIRMWARE = {"boards", "pinmap", "rohm"}
# A program that imports one of these gets the board's, as it does in the demo.
_PROVIDED = {"boot", "main", "pinmap", "rohm"}
# A file in the board's root would take the place of such a module, for the library too.
_REPLACEABLE = {*sys.stdlib_module_names, "machine"}


def is_reserved(path: str) -> bool:
    """Whether a path on the board is the firmware's, and so cannot be a program's file."""
    path = path.casefold()  # as a FAT drive does
    top = path.removeprefix("lib/").partition("/")[0]
    stem, _, suffix = top.partition(".")
    if top == "boards" and PurePosixPath(path).suffix not in ("", ".py", ".mpy"):
        return False  # data can lie beside the pin maps
    if stem in _FIRMWARE and suffix in ("", "py", "mpy"):
        return True
    return "/" not in path and stem in _STARTED and suffix in ("py", "mpy", "txt")


class Program:
    """The program in `file`, all that it needs of its folder, and the `data` files and folders.

    Making one reads them all.
    """

    def __init__(self, file: Path, data: Iterable[Path] = ()) -> None:
        self.file = file = file.expanduser()
        if file.name == "pinmap.py":
            raise UserError(f"{file} is a pin map, not a program: give it with --board")
        if file.suffix.lower() != ".py":
            raise UserError(f"{file} is no program, which ends in .py; a pin map goes with --board")
        taken = is_reserved(file.name) or file.stem in _REPLACEABLE
        self.path = f"{ASIDE}/{file.name}" if taken else file.name
        """Where the program itself goes on the board."""
        self.folder = Folder(file.parent)
        self.modules: dict[str, bytes] = {}
        """The program, its boot.py and their modules, by their paths on the board."""
        self.outside: list[tuple[str, Import]] = []
        """The imports that the board must satisfy, each after the path that has it."""
        self._strings: set[str] = set()
        boot = self.folder.boot if file.name != "boot.py" else None
        self._added_to_path = added_to_path(read_text(boot)) if boot else []
        self._add_source(file, self.path, package=())
        if boot:
            self._add_source(boot, USERS_BOOT, package=())
        if any(b"getenv" in module for module in self.modules.values()):
            self._strings.add("settings.toml")
        self.data = {path: read_bytes(each) for given in data for path, each in self._data(given)}
        named = dict(self._named_files())
        self.named = {path: read_bytes(named[path]) for path in filter(_may_be_data, named)}
        """The other files beside it whose names stand in its code."""
        self.unsendable = [
            path for path in named if path not in self.named and not path.endswith(".py")
        ]
        """Those, such as code.txt, whose names the board keeps for itself or cannot spell."""

    def files(self) -> dict[str, bytes]:
        """In the order to send them: the program starts only once all that it needs is there."""
        modules = dict(reversed(self.modules.items()))
        return self.named | self.data | modules | {POINTER: self.path.encode()}

    def origin(self, path: str) -> Path:
        """The file on this computer of one of its `modules`."""
        renamed = {USERS_BOOT: self.folder.boot, self.path: self.file}
        return renamed.get(path) or self.folder.root / path

    def _add_source(self, file: Path, path: str, package: tuple[str, ...]) -> None:
        text = read_text(file)
        self.modules[path], tree = text.encode(), _tree(file, text)
        self._strings.update(strings(tree))
        self._added_to_path += added_to_path(text)
        if package and "__import__" in text:  # it loads its parts by name, as asyncio does
            for name in filter(str.isidentifier, strings(tree)):
                self._follow(".".join((*package, name)))
        for imported in imports(tree, package):
            if not imported.module and not imported.optional:
                raise UserError(
                    f"{file}, line {imported.line}: a relative import works only within a "
                    "package; import the module by its name"
                )
            if imported.module not in set(filter(self._follow, imported.candidates())):
                self.outside.append((path, imported))

    def _add_compiled(self, file: Path, path: str, package: tuple[str, ...]) -> None:
        """Within a package any of its names may be a module, since some load their parts lazily."""
        self.modules[path] = read_bytes(file)
        self._strings |= compiled_strings(self.modules[path])
        names = compiled_names(self.modules[path])
        prefixes = ["".join(f"{part}." for part in package[:n]) for n in range(len(package) + 1)]
        for prefix in prefixes:  # which grows as packages are found
            for name in names if prefix else filter(names.get, names):
                for module in Import(prefix + name, (), 0, True).candidates():
                    is_new = f"{module}." not in prefixes and not is_reserved(f"{module}.py")
                    if is_new and self._follow(module):
                        prefixes.append(f"{module}.")

    def _follow(self, module: str) -> bool:
        """Take in a module, and say whether it is one of the user's."""
        parts = tuple(module.split("."))
        may_be_own = module and parts[0] not in _PROVIDED
        file = self.folder.module(module, self._added_to_path) if may_be_own else None
        if file is None or (file == self.file and self.path != file.name):
            return False
        path = self.folder.board_path(file)
        is_shipped_map = file.resolve().parent == paths.FIRMWARE / "boards"
        if not (path in self.modules or file.is_dir() or is_shipped_map):
            if is_reserved(path):
                raise UserError(f"{file} has a name that the board keeps for itself: rename it")
            add = self._add_compiled if file.suffix == ".mpy" else self._add_source
            add(file, path, parts if file.stem == "__init__" else parts[:-1])
        return True

    def _data(self, given: Path) -> Iterator[tuple[str, Path]]:
        """Each file with its path on the board, where the root stands for the program's folder."""
        given, folder = given.expanduser(), Path(os.path.abspath(self.folder.root))
        if not given.exists() and (folder / given).exists():
            given = folder / given
        whole = Path(os.path.abspath(given))
        base = folder if whole.is_relative_to(folder) else whole.parent
        if whole.is_relative_to(folder / STAND_INS):
            raise UserError(f"{given} is for the simulator, and never goes to a board")
        for file in _files_in(whole) if whole.is_dir() else [whole]:
            path = file.relative_to(base).as_posix()
            if path in self.modules or (base == folder and self._is_no_data(path)):
                continue
            if not _may_be_data(path):
                raise UserError(f"{file} has a name that the board cannot take: rename it")
            yield path, file

    def _named_files(self) -> Iterator[tuple[str, Path]]:
        # On some ports the board's root is /flash.
        names = self._strings | {name.removeprefix("/flash/") for name in self._strings}
        for file in filter(None, map(self.folder.file, sorted(names))):
            path = self.folder.board_path(file)
            is_sent = path in self.modules or path in self.data
            if not (is_sent or self._is_no_data(path)):
                yield path, file

    def _is_no_data(self, path: str) -> bool:
        """These go to the board in another way, or never."""
        return path in (self.file.name, "pinmap.py", "boot.py") or path.startswith(f"{STAND_INS}/")


def _tree(file: Path, text: str) -> ast.Module:
    try:
        return parse(text)
    except SyntaxError as error:
        try:
            cross_compile(file.name, text.encode(), "armv6m")
        except CompileError:
            raise UserError(f"{file}, line {error.lineno}: {error.msg}") from None
        return outline(text)


def _may_be_data(path: str) -> bool:
    return is_portable(path) and not (is_reserved(path) or path.startswith((".rohm-", USERS_BOOT)))


def is_portable(path: str) -> bool:
    """Whether a path stays under the board's root, and every board's file system can spell it."""
    pure = PurePosixPath(path)
    inside = not pure.is_absolute() and ".." not in pure.parts
    return inside and path.isprintable() and not set(path) & set('\\:*?"<>|')


def _files_in(folder: Path) -> Iterator[Path]:
    for entry in sorted(folder.iterdir()):
        if not entry.name.startswith(".") and entry.name != "__pycache__":
            yield from _files_in(entry) if entry.is_dir() else [entry]
