"""An import system of a simulated program's own, so that the host's `sys.modules` is untouched."""

import builtins
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from importlib.util import decode_source, resolve_name
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from rohm_tools import paths
from rohm_tools.sim.loops import TURN, with_timed_loops

Factories = Mapping[str, Callable[[], ModuleType] | None]

_FIRMWARE = ("rohm", "boards", "boot", "main")


def is_installed(path: str) -> bool:
    """Whether a path is in Python's own folders or a package folder, not among a user's files."""
    return "-packages" in path or path.startswith(os.path.dirname(os.__file__))


@lru_cache
def is_users(path: str) -> bool:
    """Whether code is a user's own, and not the library's, the simulator's or a package's."""
    ours = paths.LIBRARY, Path(__file__).parent
    return not (is_installed(path) or any(map(Path(path).is_relative_to, ours)))


def search_path() -> list[str]:
    return [str(paths.LIBRARY.parent), str(paths.FIRMWARE), *sys.path]


class Importer:
    """Loads afresh what would be on a board: firmware, Adafruit's libraries and a user's files.

    `provided` makes modules by name, or hides them with None. The rest comes from the host.
    """

    def __init__(self, provided: Factories) -> None:
        self.path = search_path()
        self.modules: dict[str, ModuleType] = {}
        self.builtins: dict[str, Any] = {**vars(builtins), "__import__": self._import}
        self.builtins[TURN] = lambda: True
        self._provided = provided
        self._from_host: set[str] = set()

    def load(self, name: str) -> ModuleType:
        if name in self.modules:
            return self.modules[name]
        if name in self._provided:
            make = self._provided[name]
            if make is None:
                raise _missing(name)
            self.modules[name] = make()
            return self.modules[name]
        parent, _, child = name.rpartition(".")
        if self._is_hosts(name.partition(".")[0]):
            __import__(name)
            return sys.modules[name]
        folders = getattr(self.load(parent), "__path__", ()) if parent else self.path
        if name not in self.modules:
            module = self.execute(name, folders)
            if parent:
                setattr(self.modules[parent], child, module)
        return self.modules[name]

    def execute(self, name: str, folders: Sequence[str]) -> ModuleType:
        """Run the module `name` from the first of `folders` that has it."""
        found = _find(name.rpartition(".")[2], folders)
        if found is None:
            raise _missing(name)
        source, folder = found
        module = self.modules[name] = self.new_module(name)
        if folder:
            module.__package__, module.__path__ = name, [folder]
        if source:
            module.__file__ = source
            try:
                exec(compile_file(source, timed_loops=is_users(source)), vars(module))
            except BaseException:
                self.modules.pop(name, None)
                raise
        return module

    def new_module(self, name: str) -> ModuleType:
        module = ModuleType(name)
        vars(module).update(__builtins__=self.builtins, __package__=name.rpartition(".")[0])
        return module

    def _is_hosts(self, top: str) -> bool:
        if top in self._from_host or top in sys.stdlib_module_names or top == "rohm_tools":
            return True
        if top in self.modules or top in self._provided:
            return False
        if top in _FIRMWARE or top.startswith("adafruit_"):
            return False
        found = _find(top, self.path)
        if found and is_installed(found[0] or found[1]):
            self._from_host.add(top)
        return found is None or top in self._from_host

    def _import(
        self,
        name: str,
        globals: Mapping[str, Any] | None = None,
        locals: object = None,
        fromlist: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        if level:
            # MicroPython looks at the caller's, so its packages pass none.
            globals = globals or sys._getframe(1).f_globals
            name = resolve_name("." * level + name, globals.get("__package__"))
        module = self.load(name)
        if not fromlist:
            return self.load(name.partition(".")[0])
        if hasattr(module, "__path__"):
            for item in fromlist:
                if item != "*" and not hasattr(module, item):
                    self._load_child(module, f"{name}.{item}")
        return module

    def _load_child(self, package: ModuleType, name: str) -> None:
        try:
            # Set here too: in a circular import the child is still running, and not yet bound.
            setattr(package, name.rpartition(".")[2], self.load(name))
        except ModuleNotFoundError as error:
            if error.name != name:
                raise


def compile_file(path: str, *, timed_loops: bool) -> CodeType:
    status = os.stat(path)
    return _compile(path, timed_loops, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=512)
def _compile(path: str, timed_loops: bool, *version: int) -> CodeType:
    data = Path(path).read_bytes()
    source: str | bytes = data
    if timed_loops:
        with suppress(UnicodeError):  # compile() says where
            source = with_timed_loops(decode_source(data))
    return compile(source, path, "exec", dont_inherit=True)


def _find(name: str, folders: Sequence[str]) -> tuple[str, str] | None:
    """A module's source file and its package folder; either may be empty."""
    stems = [os.path.join(folder, name) for folder in folders]
    for stem in stems:
        if os.path.isfile(source := os.path.join(stem, "__init__.py")):
            return source, stem
        if os.path.isfile(source := stem + ".py"):
            return source, ""
    return next((("", stem) for stem in stems if os.path.isdir(stem)), None)


def _missing(name: str) -> ModuleNotFoundError:
    return ModuleNotFoundError(f"No module named {name!r}", name=name)


def module_of(name: str, fallback: ModuleType | None = None, /, **members: Any) -> ModuleType:
    """A module of these members, and of `fallback`'s for any other name."""
    module = ModuleType(name)
    vars(module).update(members)
    if fallback:
        vars(module)["__getattr__"] = lambda member: getattr(fallback, member)
    return module
