"""Filesystem images: littlefs for MicroPython, FAT for CircuitPython."""

from collections.abc import Mapping
from pathlib import PurePosixPath

import fatfs
import littlefs

from rohm_tools.errors import UserError

_SECTOR_BYTES = 4096
_PAGE_BYTES = 256
# Older MicroPython hangs on the newer format.
_LITTLEFS_2_0 = 0x0002_0000


def littlefs_image(files: Mapping[str, bytes], size: int) -> bytes:
    context = littlefs.UserContext(buffsize=size)
    volume = littlefs.LittleFS(
        context=context,
        block_size=_SECTOR_BYTES,
        block_count=size // _SECTOR_BYTES,
        prog_size=_PAGE_BYTES,
        disk_version=_LITTLEFS_2_0,
    )
    for name, contents in files.items():
        path = PurePosixPath("/", name)
        try:
            volume.makedirs(str(path.parent), exist_ok=True)
            with volume.open(str(path), "wb") as file:
                file.write(contents)
        except littlefs.LittleFSError as error:
            if error.code == littlefs.LittleFSError.Error.LFS_ERR_NOSPC:
                raise _full(name, size) from error
            raise
    volume.unmount()
    return bytes(context.buffer)


def fat_image(files: Mapping[str, bytes], size: int) -> bytes:
    storage = bytearray(size)
    volume = fatfs.create_extended_partition(fatfs.RamDisk(storage))
    volume.mkfs()
    volume.mount()
    try:
        for name, contents in files.items():
            path = PurePosixPath("/", name)
            volume.makedirs(str(path.parent), exist_ok=True)
            volume.write_file(str(path), contents)
            # FatFs cuts a file short without an error.
            if volume.stat(str(path))["size"] != len(contents):
                raise _full(name, size)
    finally:
        volume.unmount()
    return bytes(storage)


def _full(name: str, size: int) -> UserError:
    return UserError(f"{name} does not fit: the virtual Pico holds {size // 1024} KiB of files")
