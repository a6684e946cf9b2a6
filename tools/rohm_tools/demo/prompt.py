"""A Python prompt on the simulated board, with the picture redrawn whenever a line changes it."""

import code
import sys
import time
from contextlib import suppress
from types import CodeType

from rohm_tools.demo.session import Session
from rohm_tools.sim import Restart
from rohm_tools.sim.loops import with_timed_loops
from rohm_tools.sim.tracebacks import board_traceback

# The most time that callbacks are made to catch up on after a pause at the prompt.
_MOST_CATCH_UP_S = 10
_EXAMPLES = {
    "pixels": "pixels.fill((255, 0, 80))",
    "leds": "leds.fill(255)",
    "matrix": "matrix.fill(5); matrix.show()",
    "backlight": "backlight.brightness = 0.3",
    "gamma": "gamma.read('A')",
}


class Prompt(code.InteractiveConsole):
    def __init__(self, session: Session) -> None:
        super().__init__(session.sim.namespace, "<stdin>")
        self._session = session
        self._seen = session.look()

    def open(self) -> None:
        names = self._session.sim.namespace
        with suppress(ImportError):  # Windows has no readline, and keeps a history itself.
            import readline
            import rlcompleter

            readline.set_completer(rlcompleter.Completer(names).complete)
            libedit = "libedit" in (readline.__doc__ or "")
            readline.parse_and_bind("bind ^I rl_complete" if libedit else "tab: complete")
        tips = [f"Try {line}  " for name, line in _EXAMPLES.items() if names.get(name) is not None]
        with suppress(SystemExit):
            self.interact(banner="".join(tips[:1]) + _how_to_leave(), exitmsg="")

    def raw_input(self, prompt: str = "") -> str:
        asked_s = time.monotonic()
        line = input(prompt)
        # A board's clock runs on while its user thinks.
        waited_s = time.monotonic() - asked_s
        if self._session.sim.clock.scheduler.live:
            waited_s = min(waited_s, _MOST_CATCH_UP_S)
        self._session.pass_time(waited_s * 1000)
        return line

    def runsource(self, source: str, filename: str = "<input>", symbol: str = "single") -> bool:
        return super().runsource(with_timed_loops(source), filename, symbol)

    def runcode(self, code: CodeType) -> None:
        session = self._session
        names = session.sim.namespace
        names["__builtins__"].update(press=session.sim.press, set_voltage=session.sim.set_voltage)
        error = session.watch(lambda: exec(code, names)).error
        if isinstance(error, SystemExit):
            raise error
        if isinstance(error, Restart):
            error = session.watch(session.reboot).error
        # The picture nearly fills a terminal, so it would push an answer such as usage()'s away.
        if (seen := session.look()) != self._seen:
            self._seen = seen
            session.show()
        if error:
            sys.stderr.write(board_traceback(error))
        session.tell_violations()


def _how_to_leave() -> str:
    if sys.platform == "win32":
        return "exit() leaves, as does Ctrl-Z and then Enter."
    return "Ctrl-D leaves."
