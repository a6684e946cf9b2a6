"""Talks to the firmware's friendly and raw prompts, running the emulator while it waits."""

import time
from collections.abc import Callable

from rohm_tools.pico.console import Console

_RAW, _FRIENDLY, _INTERRUPT, _END = "\x01", "\x02", "\x03", "\x04"


class ReplError(Exception):
    """Code failed on the board. The text is what it printed, then the board's traceback."""


class Repl:
    def __init__(self, console: Console, step: Callable[[], None]) -> None:
        self._console = console
        self._step = step

    def wait_for_prompt(self, timeout_s: float) -> str:
        console = self._console
        deadline = time.monotonic() + timeout_s
        while not console.prompt:
            if console.disturbed and console.quiet:
                # Waits its turn behind a running program, then brings a prompt from any state.
                console.send(f"\r{_FRIENDLY}".encode())
                console.disturbed = False
            if time.monotonic() > deadline:
                raise TimeoutError(
                    f"no prompt within {timeout_s:g} s, after {console.take_text()[-500:]!r}"
                )
            self._step()
        console.disturbed = False
        return console.take_text()

    def run(self, source: str, timeout_s: float) -> str:
        self._switch("raw", _RAW, timeout_s)
        # The newline keeps an empty source from being a soft reset.
        reply = self._ask(f"{source}\n{_END}", timeout_s).removeprefix("OK")
        printed, _, rest = reply.partition(_END)
        if traceback := rest.partition(_END)[0]:
            raise ReplError(printed + traceback.rstrip())
        return printed

    def type(self, line: str, timeout_s: float) -> str:
        self._switch("friendly", _FRIENDLY, timeout_s)
        _echo, _, reply = self._ask(line.replace("\n", "\r") + "\r", timeout_s).partition("\n")
        return reply.removesuffix(">>> ")

    def interrupt(self, timeout_s: float) -> str:
        self._console.send(_INTERRUPT.encode())
        self._console.disturbed = True
        return self.wait_for_prompt(timeout_s)

    def _switch(self, prompt: str, key: str, timeout_s: float) -> None:
        self.wait_for_prompt(timeout_s)
        if self._console.prompt != prompt:
            self._ask(key, timeout_s)

    def _ask(self, keys: str, timeout_s: float) -> str:
        self._console.send(keys.encode())
        return self.wait_for_prompt(timeout_s)
