"""A program's folder, which is the board's root: in the demo, in a test and for a deploy."""

import os
import posixpath
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from rohm_tools.payload.source import read_bytes

STAND_INS = "stand_ins"
"""The folder of modules that serve the simulator, and never go to a board."""

USERS_BOOT = "my-boot.py"
"""Where a board has the user's boot.py, which ours runs."""

OUR_BOOT_OPENING = b'"""Hold the LEDs and the backlight dark'


@dataclass(frozen=True)
class Folder:
    root: Path

    @property
    def pinmap(self) -> Path | None:
        return self.file("pinmap.py")

    @property
    def boot(self) -> Path | None:
        """The user's boot.py. In a checkout or a copy of a board, the one of that name is ours."""
        boot = self.file("boot.py")
        return self.file(USERS_BOOT) if boot and OUR_BOOT_OPENING in read_bytes(boot) else boot

    @property
    def search_path(self) -> tuple[Path, Path]:
        """Where a board looks for a module, in order."""
        return self.root, self.root / "lib"

    def module(self, name: str, added: Iterable[str] = ()) -> Path | None:
        """What a board would import: a .py or .mpy file, or a folder that has no `__init__`.

        `added` is what the program has put in `sys.path`.
        """
        folders = [*self.search_path, *map(self.host_path, added)]
        top, *rest = name.split(".")
        found = [self._entry(folder / top) for folder in folders]
        entry = next((each for each in found if each and not self._is_stand_in(each)), None)
        for part in rest:
            package = entry and (entry.parent if entry.stem == "__init__" else entry)
            entry = self._entry(package / part) if package and package.is_dir() else None
        return entry

    def file(self, path: str) -> Path | None:
        """The file that `open(path)` finds on the board, by a relative or an absolute path."""
        file = self.host_path(path)
        is_there = file.is_relative_to(self.root) and os.path.isfile(file)  # C:/ leads out of it
        return file if is_there and self._is_spelt_so(file) else None

    def host_path(self, path: str) -> Path:
        """Where a path of the board is on this computer, whether or not it exists."""
        return self.root / posixpath.normpath("/" + path.lstrip("/")).lstrip("/")

    def board_path(self, file: Path) -> str:
        return file.relative_to(self.root).as_posix()

    def _is_stand_in(self, file: Path) -> bool:
        return file.is_relative_to(self.root / STAND_INS)

    def _entry(self, stem: Path) -> Path | None:
        for start in (stem / "__init__", stem):
            for file in (start.with_name(start.name + suffix) for suffix in (".py", ".mpy")):
                if os.path.isfile(file) and self._is_spelt_so(file):
                    return file
        is_package = os.path.isdir(stem) and (any(stem.rglob("*.py")) or any(stem.rglob("*.mpy")))
        return stem if is_package and self._is_spelt_so(stem) else None

    def _is_spelt_so(self, file: Path) -> bool:
        """Windows and macOS would find Time.py for `import time`, which no Python does."""
        depth = len(file.relative_to(self.root).parts)
        return all(part.name in os.listdir(part.parent) for part in (file, *file.parents)[:depth])
