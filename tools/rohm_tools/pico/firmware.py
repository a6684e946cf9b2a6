"""Finds a firmware image and lays out the flash: the firmware, then its filesystem."""

import os
from collections.abc import Mapping
from http.client import HTTPException
from pathlib import Path

from rp2040py.device.load_flash import UF2_BLOCK_SIZE, decode_block
from rp2040py.memory_map import FLASH_START_ADDRESS
from rp2040py.utils.firmware_retrieve import (
    SPECS,
    _cache_dir,
    _cache_filename,
    flash_layout,
    retrieve,
)

from rohm_tools.errors import UserError
from rohm_tools.pico.filesystems import fat_image, littlefs_image

RELEASES = {"micropython": "1.25.0", "circuitpython": "10.0.3"}
"""What is downloaded when no image is named."""

_FLASH_BYTES = 2 * 1024 * 1024
_RP2040_FAMILY = (0xE48BFF56).to_bytes(4, "little")
_FAMILY_FIELD = slice(28, 32)


def image_variable(firmware: str) -> str:
    return f"{firmware.upper()}_UF2"


def find_image(firmware: str) -> Path:
    """The file that the environment names, else rp2040py's copy of the official release."""
    if firmware not in RELEASES:
        raise UserError(f"no firmware is called {firmware!r}: choose {' or '.join(RELEASES)}")
    variable = image_variable(firmware)
    if named := os.environ.get(variable):
        return Path(named).expanduser()
    image = _download(firmware)
    if image is None:
        raise UserError(
            f"cannot download {firmware} {RELEASES[firmware]}: "
            f"set {variable} to a .uf2 file for the Raspberry Pi Pico"
        )
    return image


def flash_contents(firmware: str, files: Mapping[str, bytes] | None) -> bytes:
    """The whole flash. Without `files` the rest is erased, and the firmware formats it."""
    image = find_image(firmware)
    start = flash_layout(SPECS[firmware], "pico")["fs_start"]
    try:
        program = _read_program(image, start)
        if (b"CircuitPython" in program) != (firmware == "circuitpython"):
            raise ValueError(f"it is not {firmware}")
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise UserError(
            f"cannot boot {image} ({reason}): "
            f"set {image_variable(firmware)} to a .uf2 file for the Raspberry Pi Pico"
        ) from error
    size = _FLASH_BYTES - start
    if files is None:
        return program + b"\xff" * size
    build = fat_image if firmware == "circuitpython" else littlefs_image
    return program + build(files, size)


def _download(firmware: str) -> Path | None:
    spec, release = SPECS[firmware], RELEASES[firmware]
    try:
        return retrieve(spec, release, "pico")
    except (OSError, HTTPException, KeyboardInterrupt) as error:
        # rp2040py would take the part that has arrived for the whole image next time.
        assert spec.boards is not None
        (_cache_dir() / _cache_filename(spec.boards["pico"].fw[release])).unlink(missing_ok=True)
        if isinstance(error, KeyboardInterrupt):
            raise
        return None


def _read_program(image: Path, size: int) -> bytes:
    uf2 = image.read_bytes()
    if not uf2 or len(uf2) % UF2_BLOCK_SIZE:
        raise ValueError("it is not a whole UF2 file")
    program = bytearray(b"\xff" * size)
    for position in range(0, len(uf2), UF2_BLOCK_SIZE):
        encoded = uf2[position : position + UF2_BLOCK_SIZE]
        block = decode_block(encoded)
        if encoded[_FAMILY_FIELD] != _RP2040_FAMILY:
            raise ValueError("it is not for an RP2040")
        start = block.flash_address - FLASH_START_ADDRESS
        if not 0 <= start <= size - len(block.payload):
            raise ValueError("it reaches into a plain Pico's filesystem")
        program[start : start + len(block.payload)] = block.payload
    return bytes(program)
