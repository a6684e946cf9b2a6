"""The root file system, whose paths are the host's to resolve. Runs on MicroPython."""

import io
import sys

import vfs
from link import STORAGE, call

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# An import looks here, after the program's folder, for word of a module that we lack.
LACKING = "/.lacking"

_ENOENT = 2
_A_FILE = (0x8000,) + (0,) * 9

_host = vfs.VfsPosix()


def _forwarded(function: str) -> "Any":
    return lambda self, *paths: call(STORAGE, "os", function, *paths)


class _Root:
    """Imports from the user's folders have "/./" in their paths, and get source as a board does."""

    chdir, getcwd = _forwarded("chdir"), _forwarded("getcwd")
    mkdir, rmdir = _forwarded("mkdir"), _forwarded("rmdir")
    remove, rename = _forwarded("remove"), _forwarded("rename")
    statvfs = _forwarded("statvfs")

    def __init__(self) -> None:
        self.hosts_folders: list[str] = []

    def mount(self, readonly: bool, mkfs: bool) -> None:
        pass

    def ilistdir(self, path: str) -> "Any":
        return iter(call(STORAGE, "os", "ilistdir", path))

    def stat(self, path: str) -> "Any":
        if path.startswith(LACKING):
            if path.endswith(".py") and self._refusal(path):
                return _A_FILE
            raise OSError(_ENOENT)
        if path.endswith("/./rohm"):  # a user's copy is not the library that a deploy sends
            raise OSError(_ENOENT)
        return _host.stat(self._locate(path, True))

    def open(self, path: "Any", mode: str) -> "Any":
        if isinstance(path, int):
            return _host.open(path, mode)
        if path.startswith(LACKING):
            return io.BytesIO(self._refusal(path))
        if "/./" in path and path.endswith(".py") and mode == "rb":
            return io.BytesIO(call(STORAGE, "source", path))
        return _host.open(self._locate(path, "r" in mode), mode)

    def _refusal(self, path: str) -> "Any":
        return call(STORAGE, "refusal", path[len(LACKING) + 1 : -3])

    def _locate(self, path: str, reading: bool) -> "Any":
        for folder in self.hosts_folders:  # asking would slow every import
            if path.startswith(folder):
                return path
        return call(STORAGE, "os", "locate", path, reading)


root = _Root()


def mount() -> None:
    vfs.umount("/")
    vfs.mount(root, "/")


def search_first(folders: "list[str]", stand_ins: "list[str]") -> None:
    folders = [folder + "/." for folder in folders]
    sys.path[:] = folders + [folder for folder in sys.path if folder not in folders]
    root.hosts_folders += folders
    for name in stand_ins:
        if name != "usocket":  # the built-in one would come before the file
            sys.modules.pop(name, None)
