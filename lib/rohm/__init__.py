"""Drivers for five ROHM display chips. Import the module of the chip that you use."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__version__ = "0.3.0"
"""The release, as `rohm --version` gives it."""


def _on_first_use(module: str, name: str) -> "Any":
    """Import a module if need be, and return the function `name`, which needs nothing later in it.

    Unlike an import statement, this takes no heap after the first time. To a callback that lands
    in the import, the module is only half there, so it starts afresh. Under a locked heap the copy
    of the names raises MemoryError, before an import can break off.
    """
    if not hasattr(sys.modules.get(module), name):
        for loaded in list(sys.modules):
            if loaded.startswith(module) or loaded.startswith("rohm.loops.glyph"):
                sys.modules.pop(loaded, None)
        __import__(module)
    return getattr(sys.modules[module], name)
