"""Command lines for a user to copy: for sh, or on Windows for cmd and PowerShell alike."""

import os
import re
import shlex
import sys
from pathlib import Path

_PLAIN_ON_WINDOWS = re.compile(r"[\w:/\\.~-]+")


def command_line(program: str, *arguments: str) -> str:
    """`program` is a full path, or is installed beside `rohm`, which need not be on the PATH."""
    folder = Path(os.path.abspath(sys.argv[0])).parent
    if folder not in map(Path, os.get_exec_path()):
        program = str(folder / program)
    return (_join_for_windows if sys.platform == "win32" else shlex.join)([program, *arguments])


def _join_for_windows(words: list[str]) -> str:
    line = " ".join(word if _PLAIN_ON_WINDOWS.fullmatch(word) else f'"{word}"' for word in words)
    # PowerShell takes a line that opens with a quote for a string, and cmd refuses the & that
    # would make it a command. Both can hand it to cmd, where `call` keeps its quotes whole.
    return f"cmd /c call {line}" if line.startswith('"') else line
