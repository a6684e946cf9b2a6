"""What `rohm pico` shows while it runs: how to connect, the chips, and each broken rule."""

import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from rohm_tools.errors import UserError
from rohm_tools.models import Violation
from rohm_tools.pico.firmware import RELEASES, image_variable
from rohm_tools.pico.project import project_files
from rohm_tools.pico.virtual_pico import VirtualPico
from rohm_tools.picture.scene import observe
from rohm_tools.picture.screen import Screen
from rohm_tools.rehearsal import rehearsed
from rohm_tools.shell import command_line

_FRAME_S = 0.1


def serve(firmware: str, pinmap: str, *, blank: bool) -> None:
    rehearsed(pinmap, "rp2")
    files = None if blank else project_files(firmware, pinmap)
    if files:
        # It would hold up each of CircuitPython's prompts for longer than mpremote waits.
        files.pop("repl.py", None)
    with suppress(KeyboardInterrupt), VirtualPico(firmware, pinmap=pinmap, files=files) as pico:
        print(f"Starting {firmware}; this can take a minute.", flush=True)
        try:
            pico.wait_for_prompt()
        except TimeoutError:
            raise UserError(
                f"the firmware gave no prompt: set {image_variable(firmware)} to another release, "
                f"such as {RELEASES[firmware]}"
            ) from None
        print(*_directions(firmware, pico.port, pinmap, blank=blank), sep="\n", flush=True)
        _watch(pico)


def _directions(firmware: str, port: str, pinmap: str, *, blank: bool) -> Iterator[str]:
    yield f"A virtual Pico runs {firmware} at {port}"
    yield f"Its flash {'is empty' if blank else 'holds the project'}. In another terminal:"
    if firmware == "micropython":
        board = [] if pinmap == "pico" else ["--board", pinmap]
        yield "  " + command_line("rohm", "deploy", "--mpy", "--port", port, *board)
        yield "  " + command_line("rohm", "repl", "--port", port)
    else:
        yield "  " + command_line("pyserial-miniterm", "--raw", "--eol", "CR", port)
    yield "  " + command_line("mpremote", "connect", port, "resume", "exec", "print(1)")
    if firmware == "circuitpython" and not blank:
        yield "There, `from main import *` starts the chips again."
    yield "Ctrl-C here stops it, and forgets its files."


def _watch(pico: VirtualPico) -> None:
    screen = Screen()
    violations = pico.board.bench.violations
    with screen.moving():
        while True:
            with pico.paused():
                scene, news = observe(pico.board), violations.copy()
                violations.clear()
            for line in _summary(news):
                print(line, file=screen)
            screen.redraw(scene)
            sys.stdout.flush()
            time.sleep(_FRAME_S)


def _summary(violations: list[Violation]) -> Iterator[str]:
    """A line for each rule, since one mistake can break it at every byte."""
    counts = Counter((violation.chip, violation.rule) for violation in violations)
    for violation in violations:
        if count := counts.pop((violation.chip, violation.rule), 0):
            yield f"Violation at {violation}" + (f" ({count} times)" if count > 1 else "")
