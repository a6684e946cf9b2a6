"""A board's file system, reached through its REPL."""

import ast
import base64
import errno
import os
import posixpath
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from rohm_tools.connection import BoardError, Connection
from rohm_tools.errors import UserError
from rohm_tools.payload import Runtime

# One flash block, and small enough for a fragmented heap.
_CHUNK_BYTES = 4096
_ZLIB_WINDOW_BITS = 12
# A slow board that read them all in one go would seem to have hung.
_PATHS_AT_ONCE = 16
_SHOWN_LINES = 40
_LAST_LINES = {
    "starting": "It has not finished starting: your boot.py may be waiting for something.",
    "running": "It keeps running; `rohm repl` stops it and opens the prompt.",
    "port closed": "Then its port closed, as it does at a reset or in deep sleep.",
}
_HELPER = Path(__file__).with_name("on_board.py")
_THREAD_HELPER = _HELPER.with_name("on_board_threads.py")


class Flash:
    """A `Target` that sends compressed blocks where mpremote's `cp` sends 256 escaped bytes."""

    def __init__(self, board: Connection) -> None:
        self._board = board
        self._folders: set[PurePosixPath] = set()
        board.stop_everything()
        name, machine, mpy, version = board.evaluate(
            "[getattr(__import__('sys').implementation, key, 0)"
            " for key in ('name', '_machine', '_mpy', 'version')]"
        )
        self.runtime = Runtime(name == "circuitpython", machine or "", mpy, version[:3])
        self.runtime.refuse_if_too_old()
        board.run(_compact(_HELPER.read_text()))
        self._inflates, self._root = board.evaluate("(bool(deflate), root())")
        if " with RP2" in self.runtime.machine and (1, 22) <= version[:2] < (1, 25):
            self._avoid_hang_after_thread()

    def _avoid_hang_after_thread(self) -> None:
        # Only if need be: after the cure, a soft reset would make the new program's writes hang.
        with suppress(BoardError):  # a build without threads
            self._board.run(_compact(_THREAD_HELPER.read_text()))
            if self._board.evaluate(f"starts_threads({self._root!r})"):
                self._board.needs_hard_reset = True
                self._board.run("wake_second_core()")

    def checksums(self, paths: Iterable[str]) -> dict[str, int]:
        names = list(paths)
        if len(names) > _PATHS_AT_ONCE:
            names = self._listed(names)
        crcs = []
        for start in range(0, len(names), _PATHS_AT_ONCE):
            batch = names[start : start + _PATHS_AT_ONCE]
            with _os_errors():
                crcs += self._board.evaluate(f"[crc({self._root!r} + path) for path in {batch!r}]")
        return {path: crc for path, crc in zip(names, crcs, strict=True) if crc is not None}

    def names_in(self, folder: str) -> set[str]:
        with _os_errors():
            return set(self._board.evaluate(f"names({posixpath.normpath(self._root + folder)!r})"))

    def _listed(self, paths: list[str]) -> list[str]:
        """Those that may exist. A board lists a folder sooner than it fails to open its files."""
        there = {
            posixpath.join(folder, name).casefold()  # FAT ignores case
            for folder in set(map(posixpath.dirname, paths))
            for name in self.names_in(folder)
        }
        return [path for path in paths if path.casefold() in there]

    def built_in(self, modules: set[str], *, or_frozen: bool = False) -> set[str]:
        search = [".frozen"] if or_frozen else []
        return {name for name in modules if self._board.evaluate(f"has({name!r},{search})")}

    def read(self, path: str) -> bytes:
        with _os_errors():
            return bytes(self._board.evaluate(f"get({self._root + path!r})"))

    def write(self, path: str, data: bytes, advance: Callable[[int], None]) -> None:
        for start in range(0, len(data) or 1, _CHUNK_BYTES):
            chunk = data[start : start + _CHUNK_BYTES]
            text = base64.b64encode(_compress(chunk) if self._inflates else chunk)
            with _os_errors():
                self._board.run(f"put({self._root + path!r},{'ab' if start else 'wb'!r},{text!r})")
            advance(len(chunk))
        if self.checksums([path]) != {path: zlib.crc32(data)}:
            raise OSError(errno.EIO, "what was written reads back differently")

    def rename(self, old: str, new: str) -> None:
        with _os_errors():
            for folder in reversed(PurePosixPath(new).parents[:-1]):
                if folder not in self._folders:
                    self._board.run(f"folder({self._root + str(folder)!r})")
                    self._folders.add(folder)
            self._board.run(f"os.rename({self._root + old!r},{self._root + new!r})")

    def remove(self, path: str) -> None:
        with _os_errors():
            self._board.run(f"remove({self._root!r},{path!r})")
        self._folders.clear()

    def start(self) -> str:
        self._board.restart()
        if self.runtime.circuitpython:
            # It shows no prompt after main.py, so there is nothing to wait for.
            return "CircuitPython runs main.py now, and boot.py at its next reset."
        if self._board.needs_hard_reset:
            return (
                "The board restarts unwatched, by a hard reset: before MicroPython 1.25, "
                "a soft one makes its flash hang once a thread has run."
            )
        seen = self._board.watch_start_up()
        lines = seen.output.splitlines()
        if seen.failure:
            if len(lines) > 2 * _SHOWN_LINES:
                lines[_SHOWN_LINES:-_SHOWN_LINES] = ["..."]
            print("\n".join(lines))
            raise UserError(f"the files are on the board, but {seen.failure}")
        if seen.state == "at prompt":
            return seen.output
        return "\n".join([*lines[:_SHOWN_LINES], _LAST_LINES[seen.state]])


def _compact(source: str) -> str:
    """Without comments and wide indents, since every byte sent takes time."""
    return ast.unparse(ast.parse(source)).replace("    ", " ")


def _compress(data: bytes) -> bytes:
    compressor = zlib.compressobj(zlib.Z_BEST_COMPRESSION, wbits=_ZLIB_WINDOW_BITS)
    return compressor.compress(data) + compressor.flush()


@contextmanager
def _os_errors() -> Iterator[None]:
    try:
        yield
    except BoardError as error:
        # A port spells out only the error numbers that its own table has.
        if match := re.match(r"OSError: (?:\[Errno )?(\d+)", error.line):
            raise OSError(int(match[1]), os.strerror(int(match[1]))) from None
        raise
