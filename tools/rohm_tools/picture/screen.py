"""Where a program's prints and the picture go."""

import io
import os
import select
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from rich.console import Console
from rich.live import Live
from rich.text import Text

from rohm_tools.picture.panels import Picture
from rohm_tools.picture.scene import Scene

_MOST_WAITING = 4096


class Screen(io.StringIO):
    """A stream for prints. While the picture moves they wait for the next frame, above it."""

    def __init__(self) -> None:
        super().__init__()
        self._stdout = sys.stdout
        self._console = Console(file=sys.stdout, highlight=False)
        self.is_terminal = sys.stdout.isatty() and self._console.is_interactive
        self._live: Live | None = None
        self._undo = ExitStack()
        self._lock = threading.RLock()  # a stalled program is redrawn from another thread
        self._drawn: Picture | None = None
        self._reading_keys = False
        self._waiting = ""

    def write(self, text: str) -> int:
        with self._lock:
            if not self._live:
                return self._stdout.write(text)
            self._waiting += text
            if len(self._waiting) > _MOST_WAITING:
                self._print_waiting_lines()
        return len(text)

    def print(self, scene: Scene, legend: str = "") -> None:
        self._console.print(Picture(scene, legend))
        self._stdout.flush()

    def redraw(self, scene: Scene, legend: str = "") -> None:
        with self._lock:
            if self._live:
                picture = Picture(scene, legend)
                changed, self._drawn = picture != self._drawn, picture
                self._live.update(picture, refresh=changed)
                self._print_waiting_lines()

    @contextmanager
    def moving(self) -> Iterator[None]:
        """On a terminal, lets `redraw` draw in place; the picture is wiped at the end."""
        self._start()
        try:
            yield
        finally:
            self._stop()

    def typed_keys(self) -> str:
        """What has been typed at the moving picture since the last call."""
        if not (self._live and sys.stdin.isatty()):
            return ""
        if sys.platform == "win32":
            import msvcrt

            return msvcrt.getwch() if msvcrt.kbhit() else ""
        terminal = sys.stdin.fileno()
        if not self._reading_keys:
            self._undo.enter_context(_without("ICANON", terminal))
            self._reading_keys = True
        typed = select.select([terminal], [], [], 0)[0]
        return os.read(terminal, _MOST_WAITING).decode(errors="ignore") if typed else ""

    def input(self, prompt: object = "") -> str:
        """`input` for a moving picture: it holds still above the question."""
        self._stop()
        if self._drawn:
            self.print(self._drawn.scene)
        self._stdout.write(str(prompt))
        self._stdout.flush()
        try:
            return input()
        finally:
            self._start()

    def _print_waiting_lines(self) -> None:
        lines, newline, self._waiting = self._waiting.rpartition("\n")
        if newline:
            self._console.print(Text.from_ansi(lines), soft_wrap=True)

    def _start(self) -> None:
        self._drawn, self._reading_keys = None, False
        if self.is_terminal:
            self._live = Live(
                console=self._console, auto_refresh=False, transient=True, redirect_stdout=False
            )
            # An echoed key, Ctrl-C's "^C" included, would move the cursor from under the picture.
            self._undo.enter_context(_without("ECHO", self._stdout.fileno()))
            self._undo.enter_context(self._live)

    def _stop(self) -> None:
        with self._lock:
            self._live = None
        self._undo.close()
        if self._waiting:
            self._stdout.write(self._waiting.removesuffix("\n") + "\n")
            self._waiting = ""


@contextmanager
def _without(mode: str, terminal: int) -> Iterator[None]:
    """Turns one of a terminal's local modes off."""
    if sys.platform == "win32":
        yield
        return
    import termios

    local_modes = 3
    before = termios.tcgetattr(terminal)
    quiet = [*before]
    quiet[local_modes] &= ~getattr(termios, mode)
    termios.tcsetattr(terminal, termios.TCSANOW, quiet)
    try:
        yield
    finally:
        termios.tcsetattr(terminal, termios.TCSANOW, before)
