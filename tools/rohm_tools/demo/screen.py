"""Where a program's prints and the picture go."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.text import Text

from rohm_tools.demo.picture import Picture
from rohm_tools.demo.scene import Scene


class Screen(io.StringIO):
    """A stream for prints. While the picture moves they wait for the next frame, above it."""

    def __init__(self) -> None:
        super().__init__()
        self._stdout = sys.stdout
        self._console = Console(file=sys.stdout, highlight=False)
        self.is_terminal = sys.stdout.isatty() and self._console.is_interactive
        self._live: Live | None = None
        self._drawn: Scene | None = None
        self._waiting = ""

    def write(self, text: str) -> int:
        if self._live:
            self._waiting += text
        else:
            self._stdout.write(text)
        return len(text)

    def print(self, scene: Scene) -> None:
        self._console.print(Picture(scene))
        self._stdout.flush()

    def redraw(self, scene: Scene) -> None:
        if not (live := self._live):
            return
        changed, self._drawn = scene != self._drawn, scene
        lines, newline, self._waiting = self._waiting.rpartition("\n")
        live.update(Picture(scene), refresh=changed)
        if newline:
            self._console.print(Text.from_ansi(lines), soft_wrap=True)

    @contextmanager
    def moving(self) -> Iterator[None]:
        """On a terminal, lets `redraw` draw in place; the picture is wiped at the end."""
        self._start()
        try:
            yield
        finally:
            self._stop()

    def input(self, prompt: object = "") -> str:
        """`input` for a moving picture: it holds still above the question."""
        self._stop()
        if self._drawn:
            self.print(self._drawn)
        self._stdout.write(str(prompt))
        self._stdout.flush()
        try:
            return input()
        finally:
            self._start()

    def _start(self) -> None:
        self._drawn = None
        if self.is_terminal:
            self._live = Live(
                console=self._console, auto_refresh=False, transient=True, redirect_stdout=False
            )
            self._live.start()

    def _stop(self) -> None:
        live, self._live = self._live, None
        if live:
            live.stop()
        if self._waiting:
            self._stdout.write(self._waiting.removesuffix("\n") + "\n")
            self._waiting = ""
