"""The board's file system, whose root is the program's folder."""

import ast
import errno
import io
import os
import posixpath
import re
import shutil
import stat
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

from rohm_tools.payload.folder import STAND_INS, Folder
from rohm_tools.payload.source import read_text
from rohm_tools.sim.limits import Notes

# By these, boot.py and main.py start what a deploy left. Here the simulation starts it.
_DEPLOYED = ("/my-boot.py", "/.rohm-program")
# All of TOML that CircuitPython reads: a string or an integer for a bare key.
_SETTING = re.compile(r"""^[ \t]*([\w-]+)[ \t]*=[ \t]*(["\d+-].*)$""", re.MULTILINE)


class Files:
    """Until there is a program, the root is the host's current folder."""

    def __init__(self, notes: Notes) -> None:
        self.folder: Folder | None = None
        self.cwd = "/"
        self._notes = notes
        self._written: set[str] = set()
        self._listed: set[str] = set()

    def locate(self, path: Any, reading: bool = False) -> Any:
        """Where a path is on the host. One that makes sense only there is the host's own."""
        if not isinstance(path, str | os.PathLike) or os.path.splitdrive(path)[0]:
            return path
        found = self._find(os.fspath(path), reading)
        if not reading:
            self._written.add(found)
        return found

    def open(self, file: Any, mode: str = "r", *args: Any, **options: Any) -> Any:
        is_boards_call = not (args or options)
        if "b" not in mode and len(args) < 2:  # the second is the encoding
            options = {"encoding": "utf-8", "newline": "\n"} | options
        opened = open(self.locate(file, "r" in mode), mode, *args, **options)  # noqa: SIM115
        return _Writable(opened) if is_boards_call and opened.writable() else opened

    def getcwd(self) -> str:
        return self.cwd

    def chdir(self, path: str) -> None:
        os.listdir(found := self.locate(path, True))  # raises unless it is a folder
        whole = self._whole(path)
        self.cwd = whole if Path(found) == self._root().host_path(whole) else found

    def listdir(self, path: str = "") -> list[str]:
        self._listed.add(folder := self.locate(path, True))
        names = set(os.listdir(folder)) - {"__pycache__"}
        if self._whole(path) == "/":  # a program that wipes its flash must not reach .git
            names -= {STAND_INS, *(name for name in names if _is_hidden_folder(Path(folder, name)))}
        return sorted(names)

    def ilistdir(self, path: str = "") -> list[tuple[str, int, int, int]]:
        folder = self.locate(path, True)
        found = {name: os.stat(os.path.join(folder, name)) for name in self.listdir(path)}
        return [(name, stat.S_IFMT(it.st_mode), 0, it.st_size) for name, it in found.items()]

    def rename(self, old: str, new: str) -> None:
        os.replace(self._to_remove(old), self.locate(new))

    def statvfs(self, path: str) -> Any:
        self._notes.say("os.statvfs() tells of this computer's disk, and not of a board's flash")
        if hasattr(os, "statvfs"):
            return os.statvfs(self.locate(path, True))
        total, _, free = (size // 4096 for size in shutil.disk_usage(self.locate(path, True)))
        return 4096, 4096, total, free, free, 0, 0, 0, 0, 255  # Windows has no such call

    def setting(self, key: str, default: object = None) -> object:
        """CircuitPython's `os.getenv`, which reads settings.toml, and then the host's."""
        file = self.folder and self.folder.file("settings.toml")
        settings = dict(_SETTING.findall(read_text(file))) if file else {}
        return ast.literal_eval(settings[key]) if key in settings else os.getenv(key, default)

    def os_functions(self) -> dict[str, Any]:
        """A board's, and those that a program for the host would use beside them."""
        reading = {name: self.taking_path(getattr(os, name), True) for name in ("stat", "scandir")}
        names: tuple[str, ...] = ("mkdir", "makedirs", "utime")
        writing = {name: self.taking_path(getattr(os, name), False) for name in names}
        writing |= dict.fromkeys(
            ("remove", "unlink"), lambda path: os.remove(self._to_remove(path))
        )
        writing["rmdir"] = lambda path: os.rmdir(self._to_remove(path))
        names = ("getcwd", "chdir", "listdir", "rename", "statvfs")
        own = {name: getattr(self, name) for name in names}
        ilistdir = {"ilistdir": lambda path="": iter(self.ilistdir(path))}
        return reading | writing | own | ilistdir | {"replace": self.rename, "sync": lambda: None}

    def taking_path(self, function: Callable[..., Any], reading: bool) -> Callable[..., Any]:
        def call(path: Any = ".", *args: Any, **options: Any) -> Any:
            return function(self.locate(path, reading), *args, **options)

        return call

    def _find(self, path: str, reading: bool) -> str:
        whole, folder = self._whole(path), self._root()
        if whole in _DEPLOYED:
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), path)
        if self.cwd != "/":
            path = whole
        inside, top = folder.host_path(whole), whole.split("/")[1]
        absolute, parent = path.startswith("/"), os.path.dirname(path)
        hosts_parent = os.path.isdir(parent) or (
            absolute and os.path.isdir("/" + top) and not (folder.root / top).exists()
        )
        hosts = (reading and os.path.exists(path)) or (hosts_parent and not inside.parent.exists())
        boards = inside.exists() or (absolute and top == "lib")
        if path.startswith(".."):  # nothing is above a board's root
            hosts, boards = os.path.exists(path if reading else parent), False
        if boards or not hosts:
            return str(inside)
        if self.folder and not absolute:
            self._notes.say(f"{path} is not in the program's folder, so a board would not find it")
        return os.path.abspath(path)

    def _to_remove(self, path: str) -> str:
        """A program that clears its `logs` or its `/tmp` must not clear the host's."""
        found = path if os.path.splitdrive(path)[0] else self._find(os.fspath(path), False)
        own = found in self._written or Path(found).is_relative_to(self._root().root)
        if not own and (not os.path.isabs(path) or os.path.dirname(found) in self._listed):
            self._notes.say(f"{found} is outside the program's folder, so it is left alone")
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
        return found

    def _root(self) -> Folder:
        return self.folder or Folder(Path.cwd())

    def _whole(self, path: str) -> str:
        return posixpath.normpath("/" + posixpath.join(self.cwd, path).lstrip("/"))


class _Writable:
    """As on a board, it takes text and bytes alike, in whichever mode it was opened."""

    def __init__(self, file: IO[Any]) -> None:
        self._file = file

    def __getattr__(self, name: str) -> Any:
        return getattr(self._file, name)

    def __enter__(self) -> "_Writable":
        return self

    def __exit__(self, *details: object) -> None:
        self._file.close()

    def __iter__(self) -> Iterator[Any]:
        return self._file

    def __next__(self) -> Any:
        return next(self._file)

    def write(self, data: Any) -> Any:
        if not isinstance(self._file, io.TextIOWrapper):
            return self._file.write(data.encode() if isinstance(data, str) else data)
        if isinstance(data, str):
            return self._file.write(data)
        self._file.flush()
        return self._file.buffer.write(data)


def _is_hidden_folder(entry: Path) -> bool:
    return entry.name.startswith(".") and entry.is_dir()
