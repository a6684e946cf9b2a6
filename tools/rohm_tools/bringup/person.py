"""Asking whoever sits at the board."""

import math
from collections.abc import Callable
from contextlib import suppress

from rohm_tools.bringup.findings import Inconclusive, Outcome

_WAYS_OUT = "? if you cannot tell, Enter to skip"


class Person:
    """`read` shows a prompt and returns the reply, as `input` does. With None, nobody is there.

    A question that gets no answer raises Inconclusive.
    """

    def __init__(self, read: Callable[[str], str] | None) -> None:
        self._read = read

    @property
    def present(self) -> bool:
        return self._read is not None

    def require(self) -> None:
        if not self.present:
            raise Inconclusive(Outcome.SKIPPED, "It needs a person at a terminal.")

    def agrees(self, question: str) -> bool:
        """Only a clear yes is consent."""
        return self._reply(f"{question} [y/N] ") in ("y", "yes")

    def choose(self, question: str, *options: str) -> str:
        while True:
            reply = self._answer(f"{question}\n  [{' / '.join(options)}; {_WAYS_OUT}] ")
            matches = [option for option in options if option.startswith(reply)]
            if len(matches) == 1:
                return matches[0]
            print("Type one of those answers.")

    def measure(self, question: str) -> float:
        while True:
            reply = self._answer(f"{question}\n  [a number; {_WAYS_OUT}] ")
            with suppress(ValueError):
                if 0 < float(reply) < math.inf:
                    return float(reply)
            print("Type a number above 0, such as 12.5, with no unit and no comma.")

    def _answer(self, prompt: str) -> str:
        reply = self._reply(prompt)
        self.require()
        if reply in ("?", "cannot tell"):
            raise Inconclusive(Outcome.UNKNOWN, "The person at the board could not tell.")
        if reply in ("", "skip"):
            raise Inconclusive(Outcome.SKIPPED, "The person at the board skipped it.")
        return reply

    def _reply(self, prompt: str) -> str:
        try:
            return self._read(prompt).strip().lower() if self._read else ""
        except EOFError:
            print()
            self._read = None
            return ""
