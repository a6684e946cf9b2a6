"""Serves the guest's file system and its imports from the program's folder."""

import sys
from pathlib import Path
from typing import Any

from rohm_tools.errors import UserError
from rohm_tools.payload.source import read_text
from rohm_tools.sim.files import Files
from rohm_tools.sim.importer import find, is_installed, search_path
from rohm_tools.sim.limits import NETWORK, Notes, lacking
from rohm_tools.sim.loops import with_timed_loops

# The unix port has these, and looks for a file of the name first.
_BUILT_IN = ("deflate", "cryptolib", "requests", "socket", "tls", "vfs", "websocket")


class Storage:
    def __init__(self, files: Files, notes: Notes, uname: tuple[str, ...]) -> None:
        self._notes = notes
        self._os: dict[str, Any] = files.os_functions() | {
            "locate": files.locate,
            "uname": lambda: uname,
        }

    def os(self, function: str, *paths: Any) -> Any:
        result = self._os[function](*paths)
        return list(result) if function == "ilistdir" else result

    def source(self, path: str) -> str:
        try:
            return with_timed_loops(read_text(Path(path)))
        except UserError as error:
            raise ValueError(str(error)) from None

    def refusal(self, name: str) -> str | None:
        """The source of a module that stands for a missing one, and says what to do."""
        if name in NETWORK:
            self._notes.on_host_module(name)
        if name in sys.stdlib_module_names or name in _BUILT_IN or not lacking(name):
            return None
        if find(name, [folder for folder in search_path() if not is_installed(folder)]):
            return None
        message = f"no module named {name!r}{lacking(name)}"
        return f"raise ImportError({message!r})"
