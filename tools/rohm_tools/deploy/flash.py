"""A board's file system, reached through its REPL."""

import base64
import errno
import os
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

from rohm_tools.connection.link import SOFT_RESET, BoardError, Connection
from rohm_tools.payload import Runtime

# One flash block, and small enough for a fragmented heap.
_CHUNK_BYTES = 4096
_ZLIB_WINDOW_BITS = 12
# A slow board that read them all in one go would seem to have hung.
_PATHS_AT_ONCE = 16

# No file stays open between commands: one left by a broken link would be flushed whenever
# the board next collects garbage, over the file of a later deploy.
_ON_BOARD = """
import gc
gc.collect()
class _rohm:
 import binascii, errno, io, os, sys
 try:
  import deflate
 except ImportError:
  deflate = None
 def put(path, mode, text):
  data = _rohm.binascii.a2b_base64(text)
  if _rohm.deflate:
   data = _rohm.deflate.DeflateIO(_rohm.io.BytesIO(data)).read()
  with open(path, mode) as file:
   file.write(data)
 def get(path):
  with open(path, 'rb') as file:
   return file.read()
 def crc(path):
  crc = 0
  try:
   with open(path, 'rb') as file:
    while data := file.read(1024):
     crc = _rohm.binascii.crc32(data, crc)
  except OSError as error:
   if error.args[0] == _rohm.errno.ENOENT:
    return None
   raise
  return crc
 def folder(path):
  try:
   _rohm.os.stat(path)
  except OSError:
   _rohm.os.mkdir(path)
"""


class Flash:
    """A `Target` that sends compressed blocks where mpremote's `cp` sends 256 escaped bytes."""

    def __init__(self, board: Connection) -> None:
        self._board = board
        self._folders = {PurePosixPath("/")}
        board.run(_ON_BOARD)
        name, machine, mpy, self._inflates = board.evaluate(
            "[getattr(_rohm.sys.implementation, key, 0) for key in ('name', '_machine', '_mpy')]"
            " + [bool(_rohm.deflate)]"
        )
        self.runtime = Runtime(name == "circuitpython", machine or "", mpy)

    def checksums(self, paths: Iterable[str]) -> dict[str, int]:
        names = list(paths)
        crcs = []
        for start in range(0, len(names), _PATHS_AT_ONCE):
            batch = names[start : start + _PATHS_AT_ONCE]
            with _os_errors():
                crcs += self._board.evaluate(f"[_rohm.crc('/' + path) for path in {batch!r}]")
        return {path: crc for path, crc in zip(names, crcs, strict=True) if crc is not None}

    def read(self, path: str) -> bytes:
        with _os_errors():
            return bytes(self._board.evaluate(f"_rohm.get({'/' + path!r})"))

    def write(self, path: str, data: bytes, advance: Callable[[int], None]) -> None:
        for start in range(0, len(data) or 1, _CHUNK_BYTES):
            chunk = data[start : start + _CHUNK_BYTES]
            text = base64.b64encode(_compress(chunk) if self._inflates else chunk)
            with _os_errors():
                self._board.run(f"_rohm.put({'/' + path!r},{'ab' if start else 'wb'!r},{text!r})")
            advance(len(chunk))
        if self.checksums([path]) != {path: zlib.crc32(data)}:
            raise OSError(errno.EIO, "what was written reads back differently")

    def rename(self, old: str, new: str) -> None:
        with _os_errors():
            for folder in reversed(PurePosixPath("/", new).parents):
                if folder not in self._folders:
                    self._board.run(f"_rohm.folder({str(folder)!r})")
                    self._folders.add(folder)
            self._board.run(f"_rohm.os.rename({'/' + old!r},{'/' + new!r})")

    def remove(self, path: str) -> None:
        with _os_errors():
            self._board.run(f"_rohm.os.remove({'/' + path!r})")

    def start(self) -> str:
        if not self.runtime.circuitpython:
            return self._board.restart()
        # CircuitPython shows no prompt after main.py, so there is nothing to wait for.
        with self._board.watched():
            self._board.transport.exit_raw_repl()
            self._board.transport.serial.write(SOFT_RESET)
        return "CircuitPython runs main.py now, and boot.py at its next reset."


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
