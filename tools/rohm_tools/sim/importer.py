"""An import system of a simulated program's own, so that the host's `sys.modules` is untouched."""

import __future__

import builtins
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from importlib.util import resolve_name
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, cast

from rohm_tools import paths
from rohm_tools.errors import UserError
from rohm_tools.payload import Folder, cross_compile
from rohm_tools.payload.source import read_text
from rohm_tools.sim.limits import board_modules, lacking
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

    A stand-in comes first. Then `provided` makes modules by name, or hides the host's with None.
    What is neither provided nor the user's comes from the host.
    """

    def __init__(self, provided: Factories) -> None:
        self.path = search_path()
        self.modules: dict[str, ModuleType] = {}
        self.builtins: dict[str, Any] = {**vars(builtins), "__import__": self._import}
        self.builtins[TURN] = lambda: True
        self.locate: Callable[[str], str] = str
        """Where a folder that a program put in `sys.path` is on the host."""
        self.for_program: Callable[[str, ModuleType], ModuleType] = lambda name, module: module
        """What a user's code gets for a module, which need not be what a library gets."""
        self._provided = provided
        self._made: dict[str, ModuleType] = {}
        self._from_host: set[str] = set()
        self._users_folders: list[str] = []
        self._stand_ins: list[str] = []

    def search_first(self, folders: list[str], stand_ins: list[str]) -> None:
        self.path[:] = folders + [folder for folder in self.path if folder not in folders]
        self._users_folders += folders
        self._stand_ins = stand_ins
        self._from_host.clear()
        for name in stand_ins:
            self.modules.pop(name, None)

    def simulated(self, name: str) -> ModuleType:
        """A provided module, even if it has a stand-in."""
        if name not in self._made:
            make = self._provided.get(name)
            self._made[name] = make() if make else self.load(name)
        return self._made[name]

    def load(self, name: str) -> ModuleType:
        if name in self.modules:
            return self.modules[name]
        top = name.partition(".")[0]
        parent, _, child = name.rpartition(".")
        if name in self._provided and top not in self._stand_ins:
            if self._provided[name]:
                return self.modules.setdefault(name, self.simulated(name))
            if not self._in_users_folder(top):
                raise self._missing(name, ())
        elif self._is_hosts(top):
            return self._hosts(name)
        if parent:
            folders = getattr(self.load(parent), "__path__", ())
        else:
            # A copy of the library in the program's lib/ is not the one that a deploy sends.
            folders = search_path() if name == "rohm" else self._folders()
        if name not in self.modules:
            module = self.execute(name, folders)
            if parent:
                setattr(self.modules[parent], child, module)
        return self.modules[name]

    def execute(self, name: str, folders: Sequence[str]) -> ModuleType:
        """Run the module `name` from the first of `folders` that has it."""
        child = name.rpartition(".")[2]
        found = find(child, folders)
        if found is None:
            raise self._missing(name, folders)
        source, folder = found
        module = self.modules[name] = self.new_module(name)
        if folder:
            module.__package__, module.__path__ = name, [folder]
            if folder.startswith(tuple(self._users_folders)) and any(Path(folder).rglob("*.mpy")):
                # Its compiled parts may be installed as source.
                module.__path__ += [os.path.join(other, child) for other in folders]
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

    def _folders(self) -> list[str]:
        hosts = {*search_path(), *self._users_folders}
        return [folder if folder in hosts else self.locate(folder) for folder in self.path]

    def _in_users_folder(self, top: str) -> bool:
        found = (Folder(Path(folder)).module(top) for folder in self._users_folders)
        return any(entry and entry.suffix != ".mpy" for entry in found)

    def _is_hosts(self, top: str) -> bool:
        if top in self._from_host or top == "rohm_tools":
            return True
        if top in self._stand_ins or top in _FIRMWARE:
            return False
        if top in sys.stdlib_module_names:
            # A user's secrets.py hides the host's, but no file hides what a board has built in.
            hosts = top in board_modules() or not self._in_users_folder(top)
        elif top in self.modules or top in self._provided or top.startswith("adafruit_"):
            return False
        elif found := find(top, self._folders()):
            hosts = is_installed(found[0] or found[1])
        else:
            return True
        if hosts:
            self._from_host.add(top)
        return hosts

    def _hosts(self, name: str) -> ModuleType:
        try:
            __import__(name)
        except ModuleNotFoundError as error:
            if error.name != name.partition(".")[0]:
                raise
            raise self._missing(error.name, self._folders()) from None
        return sys.modules[name]

    def _missing(self, name: str, folders: Sequence[str]) -> ImportError:
        stems = [os.path.join(folder, name.rpartition(".")[2]) for folder in folders]
        files = [stem + end for stem in stems for end in (".mpy", os.sep + "__init__.mpy")]
        if compiled := next(filter(os.path.isfile, files), None):
            return ImportError(
                f"{compiled} is compiled, and this computer's Python cannot load it: put its "
                "source beside it, install its package with pip, or run it with `rohm pico`",
                name=name,
            )
        return ModuleNotFoundError(f"No module named {name!r}{lacking(name)}", name=name)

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
            name = name.partition(".")[0]
            module = self.load(name)
        caller = (globals or {}).get("__name__", "")
        if not caller.startswith(("rohm.", "adafruit_")) and caller != "rohm":
            module = self.for_program(name, module)
        if not fromlist:
            return module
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
    return compile_source(read_text(Path(path)), path, timed_loops=timed_loops)


def compile_source(source: str, path: str, *, timed_loops: bool) -> CodeType:
    # A board never evaluates an annotation. A dataclass, which is the host's, needs them evaluated.
    unevaluated = timed_loops and "dataclass" not in source
    flags = __future__.annotations.compiler_flag if unevaluated else 0
    try:
        timed = with_timed_loops(source) if timed_loops else source
        return cast(CodeType, compile(timed, path, "exec", flags, dont_inherit=True))
    except SyntaxError as error:
        if _is_micropython(source):
            error.msg += (
                ". MicroPython accepts this, but this computer's Python does not: "
                'run it with `rohm pico`, or test it with runtime="micropython"'
            )
        raise


def _is_micropython(source: str) -> bool:
    try:
        cross_compile("program.py", source.encode(), "armv6m")
    except UserError:
        return False
    return True


def find(name: str, folders: Sequence[str]) -> tuple[str, str] | None:
    """A module's source file and its package folder; either may be empty."""
    stems = [os.path.join(folder, name) for folder in folders]
    for stem in stems:
        if os.path.isfile(source := os.path.join(stem, "__init__.py")):
            return source, stem
        if os.path.isfile(source := stem + ".py"):
            return source, ""
    bare = (stem for stem in stems if not os.path.isfile(os.path.join(stem, "__init__.mpy")))
    return next((("", stem) for stem in bare if os.path.isdir(stem)), None)


def module_of(name: str, fallback: ModuleType | None = None, /, **members: Any) -> ModuleType:
    """A module of these members, and of `fallback`'s for any other name."""
    module = ModuleType(name)
    vars(module).update(members)
    if fallback:
        vars(module)["__getattr__"] = lambda member: getattr(fallback, member)
    return module
