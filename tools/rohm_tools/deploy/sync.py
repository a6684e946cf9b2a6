"""Bringing a board's files up to date, such that stopping at any point loses nothing.

A record on the board holds the checksum of each file that a deploy put there. A file that is
not in it is the user's, and is renamed instead of being replaced or removed. Each line of the
record is a CRC-32 in hexadecimal, a space and a path.
"""

import itertools
import re
import zlib
from collections.abc import Callable, Container, Iterable
from contextlib import suppress

from rohm_tools.deploy.target import Target
from rohm_tools.payload.program import is_portable

_RECORD = ".rohm-deploy"
_TEMPORARY = ".rohm-deploy.part"
_RECORD_LINE = re.compile(r"^([0-9a-f]{8}) ([^\r\n]+)\r?$", re.MULTILINE)


class Sync:
    """The difference between a board and `wanted`; making one changes nothing.

    `unwanted` files are to go, whoever wrote them, as are those of an earlier deploy that are
    no longer wanted, except for those that are `spared`. `replaceable` contents need no copy.
    The `users` paths are written but not recorded, so later deploys take them for the user's.
    """

    def __init__(
        self,
        target: Target,
        wanted: dict[str, bytes],
        *,
        unwanted: Iterable[str],
        spared: Callable[[str], bool],
        replaceable: dict[str, bytes],
        users: Container[str] = (),
    ) -> None:
        self._target = target
        self._users = users
        self._recorded = read_record(target)
        going = {*unwanted}
        recorded_paths = {path for path, _ in self._recorded}
        self._present = target.checksums(sorted({*wanted, *going, *recorded_paths, _TEMPORARY}))
        self._wanted = _checksums(wanted)
        known = self._recorded | self._wanted | _checksums(replaceable)
        self._ours = {path: crc for path, crc in self._present.items() if (path, crc) in known}
        leaving = (going | self._ours.keys()) & self._present.keys() - wanted.keys()
        self.to_remove = sorted(path for path in leaving if path in going or not spared(path))
        self.deleted = [path for path in self.to_remove if path in self._ours]
        """The rest of `to_remove` are renamed."""
        # On a FAT drive, removing Helper.py removes what answered to helper.py too.
        removed = {(path.casefold(), self._present[path]) for path in self.to_remove}
        for path in wanted:
            if (path.casefold(), self._present.get(path)) in removed:
                del self._present[path]
        self.to_copy = {
            path: data
            for path, data in wanted.items()
            if self._present.get(path) != zlib.crc32(data)
        }

    def apply(self, say: Callable[[str], None], advance: Callable[[int], None]) -> None:
        try:
            # Removing comes first, so that a change to .mpy frees room on a full flash.
            if _TEMPORARY in self._present:
                self._target.remove(_TEMPORARY)
            for path in self.to_remove:
                if path in self._ours:
                    self._target.remove(path)
                else:
                    self._keep(path, say)
            self._write_record()
            for path, data in self.to_copy.items():
                self._target.write(_TEMPORARY, data, advance)
                if path in self._present and path not in self._ours:
                    self._keep(path, say)
                self._target.rename(_TEMPORARY, path)
        except OSError:
            with suppress(OSError):
                self._target.remove(_TEMPORARY)
            raise

    def _write_record(self) -> None:
        # Both the old and the new, since this deploy may stop with either on the board.
        staying = {(path, crc) for path, crc in self._ours.items() if path not in self.to_remove}
        # By its line, the next deploy finds what the user added to a file that is yet to be kept.
        edited = self.to_copy.keys() & self._present.keys() - self._ours.keys()
        staying |= {entry for entry in self._recorded if entry[0] in edited}
        entries = {entry for entry in staying | self._wanted if entry[0] not in self._users}
        if self.to_remove or not entries <= self._recorded:
            text = "".join(f"{crc:08x} {path}\n" for path, crc in sorted(entries))
            self._target.write(_TEMPORARY, text.encode(), lambda _: None)
            self._target.rename(_TEMPORARY, _RECORD)

    def _keep(self, path: str, say: Callable[[str], None]) -> None:
        names = (f"{path}.{number}.bak" for number in itertools.count(1))
        copy = next(name for name in names if not self._target.checksums([name]))
        # Said first: a link that breaks now may still have carried the command.
        say(f"Keeping your {path} as {copy}")
        self._target.rename(path, copy)


def _checksums(files: dict[str, bytes]) -> set[tuple[str, int]]:
    return {(path, zlib.crc32(data)) for path, data in files.items()}


def changed_on_board(target: Target, files: dict[str, bytes]) -> list[str]:
    """Those paths at which the board has neither these contents nor any that a deploy sent."""
    known = read_record(target) | _checksums(files)
    return [path for path, crc in target.checksums(files).items() if (path, crc) not in known]


def copied_by_hand(target: Target, files: dict[str, bytes]) -> list[str]:
    """Those paths at which the board has these very contents, though no deploy sent them."""
    same = _checksums(files) & set(target.checksums(files).items())
    return [path for path, _ in same - read_record(target)]


def read_record(target: Target) -> set[tuple[str, int]]:
    """The path and the checksum of each file that deploys have put on the board."""
    if not target.checksums([_RECORD]):
        return set()
    text = target.read(_RECORD).decode(errors="replace")
    lines = _RECORD_LINE.findall(text)
    return {(path, int(crc, 16)) for crc, path in lines if is_portable(path)}
