"""A Python prompt on the simulated board, with the picture redrawn whenever a line changes it."""

import code
import time
from contextlib import suppress
from types import CodeType

from rohm_tools.demo.session import Session, tell_error
from rohm_tools.picture.scene import observe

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
            self.interact(banner="".join(tips[:1]) + "Ctrl-D leaves.", exitmsg="")

    def raw_input(self, prompt: str = "") -> str:
        asked_s = time.monotonic()
        line = input(prompt)
        # A board's clock runs on while its user thinks.
        self._session.sim.sleep_ms((time.monotonic() - asked_s) * 1000)
        return line

    def runcode(self, code: CodeType) -> None:
        session = self._session
        before = observe(session.sim.board)
        error = session.watch(lambda: exec(code, session.sim.namespace)).error
        if isinstance(error, SystemExit):
            raise error
        # The picture nearly fills a terminal, so it would push an answer such as usage()'s away.
        if (after := observe(session.sim.board)) != before:
            session.screen.print(after)
        if error:
            tell_error(error)
        session.tell_violations()
