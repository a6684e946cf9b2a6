"""What MicroPython printed as it ran boot.py and main.py."""

import re
from dataclasses import dataclass
from typing import Literal

# A traceback starts at the frame that caught it, so one that a program printed starts in its file.
_UNCAUGHT = re.compile(
    r'Traceback \(most recent call last\):\n  File "(boot|main)\.py".*\n(?:  .*\n)*(.+)'
)
_NO_FAULTS = ("KeyboardInterrupt", "SystemExit")


@dataclass(frozen=True)
class StartUp:
    output: str
    state: Literal["starting", "running", "at prompt", "port closed"]

    @property
    def failure(self) -> str | None:
        """Which file raised what, if one did."""
        for script, exception in _UNCAUGHT.findall(self.output):
            if not exception.startswith(_NO_FAULTS):
                started = script == "main" and re.search(r"^Running ", self.output, re.MULTILINE)
                return f"{'the program' if started else script + '.py'} raised {exception}"
        # With the heap full, there may be no room for a traceback.
        *earlier, last = self.output.split("\n")
        traced = bool(earlier) and earlier[-1].startswith("  File ")
        if self.state == "at prompt" and last.startswith("MemoryError:") and not traced:
            return f"the program raised {last}"
        return None
