"""What goes on a board, whether a deploy sends it or the virtual Pico starts with it."""

from rohm_tools.payload.files import board_sources, library_sources, payload, twin
from rohm_tools.payload.mpy import cross_compile
from rohm_tools.payload.runtime import Runtime

__all__ = ["Runtime", "board_sources", "cross_compile", "library_sources", "payload", "twin"]
