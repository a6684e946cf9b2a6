"""A CircuitPython board's file system, reached as the CIRCUITPY drive."""

import glob
import os
import re
import string
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path

from rohm_tools.errors import UserError
from rohm_tools.payload import Runtime

_LABEL = "CIRCUITPY"
_BOOT_LOG = "boot_out.txt"
_BUILT_IN = Path(__file__).with_name("circuitpython_modules.txt")
_MOUNT_PATTERNS = (
    [f"{letter}:/" for letter in string.ascii_uppercase[3:]]
    if os.name == "nt"
    else [
        f"{folder}/{_LABEL}*"
        for folder in ("/Volumes", "/media", "/media/*", "/run/media/*", "/mnt")
    ]
)


class Drive:
    """A `Target` that is a folder of this computer."""

    def __init__(self, root: Path) -> None:
        self.root = root
        log = _boot_log(root)
        if "CircuitPython" not in log and not root.resolve().name.startswith(_LABEL):
            raise UserError(f"{root} is not a {_LABEL} drive: it lacks CircuitPython's {_BOOT_LOG}")
        machine = re.search(r"CircuitPython .*?; (.*)", log)
        version = re.search(r"CircuitPython (\d+)\.(\d+)\.(\d+)", log)
        self.runtime = Runtime(
            circuitpython=True,
            machine=machine[1].strip() if machine else "",
            version=tuple(map(int, version.groups())) if version else (),
        )
        uid = re.search(r"^UID:(\w+)", log, re.MULTILINE)
        self._uid = uid[1].upper() if uid else None

    def has_serial_number(self, serial_number: str | None) -> bool:
        """Whether a USB serial port with this number is on the same board as the drive."""
        return self._uid == (serial_number or "").upper()

    def checksums(self, paths: Iterable[str]) -> dict[str, int]:
        return {path: zlib.crc32(self.read(path)) for path in paths if (self.root / path).exists()}

    def names_in(self, folder: str) -> set[str]:
        return {entry.name for entry in (self.root / folder).glob("*")}

    def built_in(self, modules: set[str], *, or_frozen: bool = False) -> set[str]:
        """A drive cannot tell, so these are the modules that CircuitPython has on some board."""
        return modules & set(_BUILT_IN.read_text().split())

    def read(self, path: str) -> bytes:
        return (self.root / path).read_bytes()

    def write(self, path: str, data: bytes, advance: Callable[[int], None]) -> None:
        with (self.root / path).open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        advance(len(data))

    def rename(self, old: str, new: str) -> None:
        (self.root / new).parent.mkdir(parents=True, exist_ok=True)
        (self.root / old).replace(self.root / new)
        _flush_folder((self.root / new).parent)
        _flush_folder((self.root / old).parent)

    def remove(self, path: str) -> None:
        (self.root / path).unlink()
        folder = (self.root / path).parent
        while folder != self.root and not any(folder.iterdir()):
            folder.rmdir()
            folder = folder.parent
        _flush_folder(folder)

    def start(self) -> str:
        return "CircuitPython runs main.py when a file changes, and boot.py at its next reset."


def mounted_drives() -> list[Drive]:
    roots = {Path(path).resolve() for pattern in _MOUNT_PATTERNS for path in glob.glob(pattern)}
    return [Drive(root) for root in sorted(roots) if "CircuitPython" in _boot_log(root)]


def _boot_log(root: Path) -> str:
    try:
        return (root / _BOOT_LOG).read_text(errors="replace")
    except OSError:
        return ""


def _flush_folder(folder: Path) -> None:
    # A board is unplugged sooner than it is ejected. Windows cannot open a folder.
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
