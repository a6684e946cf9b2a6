"""Where the files that go to a board are, in a checkout and in an installed wheel alike."""

from pathlib import Path

import rohm

_PACKAGE = Path(__file__).parent
_BUNDLED = _PACKAGE / "firmware"

LIBRARY = Path(rohm.__file__).parent
"""The `rohm` package."""

FIRMWARE = _BUNDLED if _BUNDLED.is_dir() else _PACKAGE.parent.parent
"""The folder that holds `boot.py`, `main.py` and `boards/`."""
