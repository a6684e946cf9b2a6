"""A user's program, with the modules and the data that go to a board beside it."""

import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath

from rohm_tools import paths
from rohm_tools.errors import UserError
from rohm_tools.payload.imports import Import, imports
from rohm_tools.payload.source import read_bytes, read_source

POINTER = ".rohm-program"
"""The file from which main.py learns the program's path."""

ASIDE = "my-program"
"""The folder for a program whose own name is taken. No import can mean this name."""

# What the firmware runs by its name, and what a deploy sends of its own.
_STARTED = {"boot", "code", "main", "repl", "safemode"}
_FIRMWARE = {"boards", "pinmap", "rohm"}
# A program that imports one of these gets the board's, as it does in the demo.
_PROVIDED = {"main", "pinmap", "rohm"}
# A file in the board's root would take the place of such a module, for the library too.
_REPLACEABLE = {*sys.stdlib_module_names, "machine"}


def is_reserved(path: str) -> bool:
    """Whether a path on the board is the firmware's, and so cannot be a program's file."""
    path = path.casefold()  # as a FAT drive does
    top = path.removeprefix("lib/").partition("/")[0]
    stem, _, suffix = top.partition(".")
    if stem in _FIRMWARE and suffix in ("", "py", "mpy"):
        return True
    return "/" not in path and stem in _STARTED and suffix in ("py", "mpy", "txt")


class Program:
    """The program in `file`, and the `data` files and folders. Making one reads them all."""

    def __init__(self, file: Path, data: Iterable[Path] = ()) -> None:
        self.file = file = file.expanduser()
        if file.name == "pinmap.py":
            raise UserError(f"{file} is a pin map, not a program: give it with --board")
        if file.suffix.lower() != ".py":
            raise UserError(f"{file} is no program, which ends in .py; a pin map goes with --board")
        taken = is_reserved(file.name) or file.stem in _REPLACEABLE
        self.path = f"{ASIDE}/{file.name}" if taken else file.name
        """Where the program itself goes on the board."""
        self.sources: dict[str, bytes] = {}
        """The program and its modules, by their paths on the board."""
        self.outside: list[tuple[str, Import]] = []
        """The imports that the board must satisfy, each after the path that has it."""
        self._add_module(file, self.path, package=())
        self.data = {path: read_bytes(each) for given in data for path, each in self._data(given)}

    @property
    def pinmap(self) -> Path | None:
        """The pinmap.py beside the program."""
        beside = self.file.with_name("pinmap.py")
        return beside if beside.is_file() else None

    def files(self) -> dict[str, bytes]:
        """In the order to send them: the program starts only once all that it needs is there."""
        modules = dict(reversed(self.sources.items()))
        return self.data | modules | {POINTER: self.path.encode()}

    def _add_module(self, file: Path, path: str, package: tuple[str, ...]) -> None:
        self.sources[path], tree = read_source(file)
        for imported in imports(tree, package):
            if not imported.module and not imported.optional:
                raise UserError(
                    f"{file}, line {imported.line}: a relative import works only within a "
                    "package; import the module by its name"
                )
            found = {name for name in imported.candidates() if self._follow(name)}
            if imported.module not in found:
                self.outside.append((path, imported))

    def _follow(self, module: str) -> bool:
        """Take in a module, and say whether it is one of the user's."""
        parts = module.split(".")
        if not module or parts[0] in _PROVIDED:
            return False
        folder = self.file.parent
        # A board looks in its root and then in lib.
        stems = [root.joinpath(*parts) for root in (folder, folder / "lib")]
        for stem in stems:
            for file in (stem / "__init__.py", stem.with_suffix(".py")):
                if file == self.file and self.path != file.name:
                    return False
                if _exists_as_spelt(file, folder):
                    self._add_helper(file, module)
                    return True
        # A folder of modules is a package even without an __init__.py.
        return any(stem.is_dir() and any(stem.rglob("*.py")) for stem in stems)

    def _add_helper(self, file: Path, module: str) -> None:
        path = file.relative_to(self.file.parent).as_posix()
        if path in self.sources or file.resolve().parent == paths.FIRMWARE / "boards":
            return
        if is_reserved(path):
            raise UserError(f"{file} has a name that the board keeps for itself: rename it")
        parts = tuple(module.split("."))
        self._add_module(file, path, package=parts if file.stem == "__init__" else parts[:-1])

    def _data(self, given: Path) -> Iterator[tuple[str, Path]]:
        """Each file with its path on the board, where the root stands for the program's folder."""
        given, folder = given.expanduser(), Path(os.path.abspath(self.file.parent))
        if not given.exists() and (folder / given).exists():
            given = folder / given
        whole = Path(os.path.abspath(given))
        base = folder if whole.is_relative_to(folder) else whole.parent
        for file in _files_in(whole) if whole.is_dir() else [whole]:
            path = file.relative_to(base).as_posix()
            if path in self.sources or file in (folder / self.file.name, folder / "pinmap.py"):
                continue
            if is_reserved(path) or path.startswith(".rohm-") or not is_portable(path):
                raise UserError(f"{file} has a name that the board cannot take: rename it")
            yield path, file


def is_portable(path: str) -> bool:
    """Whether a path stays under the board's root, and every board's file system can spell it."""
    pure = PurePosixPath(path)
    inside = not pure.is_absolute() and ".." not in pure.parts
    return inside and path.isprintable() and not set(path) & set('\\:*?"<>|')


def _exists_as_spelt(file: Path, folder: Path) -> bool:
    """Windows and macOS would find Time.py for `import time`, which no Python does."""
    return file.is_file() and all(
        part.name in os.listdir(part.parent)
        for part in (file, *file.parents)[: len(file.relative_to(folder).parts)]
    )


def _files_in(folder: Path) -> Iterator[Path]:
    for entry in sorted(folder.iterdir()):
        if not entry.name.startswith(".") and entry.name != "__pycache__":
            yield from _files_in(entry) if entry.is_dir() else [entry]
