"""The files that `rohm deploy` would put on a Pico, to preload in no time instead."""

from collections.abc import Iterable
from pathlib import Path

from rohm_tools import pinmaps
from rohm_tools.payload import Program, Runtime, payload
from rohm_tools.payload.runtime import ANY_MICROPYTHON


def project_files(
    firmware: str,
    pinmap: str | None = None,
    *,
    program: Path | None = None,
    data: Iterable[Path] = (),
) -> dict[str, bytes]:
    """The files that a deploy would put on a Pico, by path, to give to a `VirtualPico`.

    `firmware` is "micropython" or "circuitpython". The library comes compiled for MicroPython,
    since compiling is the emulator's slowest work.

    A `program` comes with what it needs of its folder, and with `data`, and starts at
    power-on. Without `pinmap`, the map is the pinmap.py beside the program, or else the Pico's.
    """
    circuitpython = firmware == "circuitpython"
    runtime = Runtime(circuitpython, "") if circuitpython else ANY_MICROPYTHON
    files = payload(runtime, mpy=not circuitpython)
    own = Program(program, data) if program else None
    source = pinmaps.source(pinmap or (own and own.folder.pinmap) or "pico")
    if source != pinmaps.source("pico"):
        files["pinmap.py"] = source.encode()
    return files | (own.files() if own else {})
