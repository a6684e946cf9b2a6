"""Turns a package that a command lacks into advice on which extra to install.

A command needs no check of its own: it only has to import what it needs before it changes anything.
"""

import builtins
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from traceback import walk_tb

from rohm_tools.paths import FIRMWARE
from rohm_tools.shell import command_line

MODULES = {
    "basic": {
        "eseries",
        "fatfs",
        "littlefs",
        "mpremote",
        "mpy_cross",
        "rich",
        "rp2040py",
        "typer",
        "vcd",
    },
    "tools": {"bincopy", "matplotlib", "numpy", "openpyxl", "PIL", "schemdraw", "scipy"},
}
"""What the commands import, by the smallest extra of pyproject.toml that brings it."""

_PEERS = "adafruit_"  # the drivers that the benchmark measures beside ours


@contextmanager
def naming_the_extra() -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        module = (error.name or "").partition(".")[0]
        extra = _extra_with(module)
        if extra is None or _is_a_programs(error):
            raise
        editable = ["--editable"] if (FIRMWARE / "pyproject.toml").exists() else []
        install = command_line(sys.executable, "-m", "pip", "install", *editable, f".[{extra}]")
        sys.exit(
            f"rohm: this needs {module}, which comes with the extra `{extra}`. In the project's "
            f"folder, run:\n  {install}"
        )


def _extra_with(module: str) -> str | None:
    if module.startswith(_PEERS):
        return "dev"
    return next((extra for extra, modules in MODULES.items() if module in modules), None)


def _is_a_programs(error: BaseException) -> bool:
    """Only a simulated program's modules have builtins of their own."""
    return any(frame.f_builtins is not vars(builtins) for frame, _ in walk_tb(error.__traceback__))
