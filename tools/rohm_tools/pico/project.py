"""The files that `rohm deploy` would put on a Pico, to preload in no time instead."""

from rohm_tools import pinmaps
from rohm_tools.payload import Runtime, payload

# With no architecture beside it, so that the files load on any release since 1.19.
_MPY_VERSION = 6


def project_files(firmware: str, pinmap: str = "pico") -> dict[str, bytes]:
    """The library is compiled for MicroPython: compiling is the emulator's slowest work."""
    circuitpython = firmware == "circuitpython"
    files = payload(Runtime(circuitpython, "RP2040", _MPY_VERSION), mpy=not circuitpython)
    if (source := pinmaps.source(pinmap)) != pinmaps.source("pico"):
        files["pinmap.py"] = source.encode()
    return files
