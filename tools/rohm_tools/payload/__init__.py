"""What goes on a board, whether a deploy sends it or the virtual Pico starts with it."""

from rohm_tools.payload.files import board_sources, is_native, library_sources, payload, twin
from rohm_tools.payload.folder import Folder
from rohm_tools.payload.mpy import cross_compile
from rohm_tools.payload.program import Program
from rohm_tools.payload.runtime import Runtime

__all__ = [
    "Folder",
    "Program",
    "Runtime",
    "board_sources",
    "cross_compile",
    "is_native",
    "library_sources",
    "payload",
    "twin",
]
