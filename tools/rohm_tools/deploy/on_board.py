# Runs on the board, at its raw prompt, for flash.py. The restart after a deploy clears its names.
#
# No file stays open between commands: one left by a broken link would be flushed whenever
# the board next collects garbage, over the file of a later deploy.

import binascii
import errno
import io
import os
import sys

try:
    import deflate
except ImportError:
    deflate = None


def root() -> str:
    # Some ports mount nothing on /, and start in /flash or /sd. boot.py may have moved on since.
    if os.statvfs("/")[0]:
        return "/"
    return "/%s/" % (os.getcwd().split("/")[1] or "flash")


def put(path: str, mode: str, text: bytes) -> None:
    data = binascii.a2b_base64(text)
    if deflate:
        data = deflate.DeflateIO(io.BytesIO(data)).read()
    with open(path, mode) as file:
        file.write(data)


def get(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.read()


def crc(path: str) -> "int | None":
    checksum = 0
    try:
        with open(path, "rb") as file:
            while data := file.read(1024):
                checksum = binascii.crc32(data, checksum)
    except OSError as error:
        if error.args[0] == errno.ENOENT:
            return None
        raise
    return checksum


def folder(path: str) -> None:
    try:
        os.stat(path)
    except OSError:
        os.mkdir(path)


def names(path: str) -> "list[str]":
    try:
        return os.listdir(path)
    except OSError as error:
        if error.args[0] == errno.ENOENT:
            return []
        raise


def remove(top: str, path: str) -> None:
    os.remove(top + path)
    while "/" in path and not os.listdir(top + (path := path.rsplit("/", 1)[0])):
        os.rmdir(top + path)


def has(module: str, search: "list[str]") -> bool:
    usual = sys.path[:]
    sys.path[:] = search
    loaded = sys.modules.pop(module, None)  # boot.py may have imported a file of this name
    try:
        __import__(module)
        return True
    except Exception as error:
        return not isinstance(error, ImportError)
    finally:
        sys.path[:] = usual
        sys.modules.pop(module, None)
        if loaded:
            sys.modules[module] = loaded
