"""The host's end of the code in `on_board`."""

import ast
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rohm_tools.connection import BoardError, Connection
from rohm_tools.errors import UserError

_FILES = Path(__file__).with_name("on_board")


class Board:
    """A first Ctrl-C waits for the board's step to end, so that the board can still be tidied."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._sent: set[str] = set()

    def run(self, source: str) -> str:
        with _whole():
            return self._connection.run(source)

    def evaluate(self, expression: str) -> Any:
        with _whole():
            return self._connection.evaluate(expression)

    def send(self, name: str) -> None:
        """Run a file of `on_board`, once, and without its comments."""
        if name not in self._sent:
            self.run(ast.unparse(ast.parse((_FILES / f"{name}.py").read_text(encoding="utf-8"))))
            self._sent.add(name)

    def take_over(self, *, circuitpython: bool) -> dict[str, Any]:
        """Put the lights out, end what the program has left running, and return its pin map."""
        try:
            self.send("bench")
        except BoardError as error:
            raise UserError(f"{error}: put this version on it, with `rohm deploy`") from None
        pinmap: dict[str, Any] = self.evaluate("map_in_use()")
        self.run("close_rig()")  # first, since a soft reset can leave a Pico's PWM high
        if not circuitpython:  # which has no timers, and has just started afresh
            with _whole():
                self._connection.stop_everything()
            self._sent.clear()
            self.send("bench")
        self.run(f"bench = Bench({pinmap!r})")
        return pinmap


@contextmanager
def _whole() -> Iterator[None]:
    presses = []

    def note(*_: object) -> None:
        presses.append(True)
        if len(presses) > 1:
            raise UserError("stopped in the middle of a step: reset the board to put it dark")

    usual = signal.signal(signal.SIGINT, note)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
        if len(presses) == 1:
            raise KeyboardInterrupt
