"""Running code on a board, over mpremote's transport."""

import ast
import struct
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from mpremote.transport import TransportError

from rohm_tools.connection.ports import (
    ANSWER_LIMIT_S,
    Transport,
    describe,
    only_board,
    open_port,
    usb_ports,
)
from rohm_tools.errors import UserError

SOFT_RESET = b"\x04"
PROMPT = b">>> "

_INTERRUPT = b"\x03"
_ENTER_RAW_REPL = b"\x01"
_RAW_BANNER = b"raw REPL; CTRL-B to exit\r\n"
# main.py says this before a deployed program, which may never end.
_PROGRAM_STARTS = b"Running "
_WATCH_S = 5
_BOOT_LIMIT_S = 15
_START_LIMIT_S = 180
_ATTEMPTS = 5
_ATTEMPT_S = 2
_LINK_FAILURES = (OSError, TransportError, struct.error)


class BoardError(UserError):
    """An exception that the board raised; `line` is the last line of its traceback."""

    def __init__(self, line: str) -> None:
        super().__init__(f"the board raised {line}")
        self.line = line


class Connection:
    """A link to a board. Code runs among the globals that its last program left."""

    def __init__(self, transport: Transport) -> None:
        self.transport = transport
        self.port: str = transport.device_name

    def run(self, source: str) -> str:
        """Run `source` on the board and return what it printed."""
        with self.watched():
            output, traceback = self.transport.exec_raw(source, timeout=ANSWER_LIMIT_S)
        if traceback:
            raise BoardError(_text(traceback).strip().rpartition("\n")[2])
        return _text(output)

    def evaluate(self, expression: str) -> Any:
        """The value of an expression whose `repr` is a literal."""
        answer = self.run(f"print(repr({expression}))")
        try:
            return ast.literal_eval(answer)
        except (SyntaxError, ValueError):
            raise UserError(
                f"a timer or thread on the board prints over its answers ({answer[:40]!r}): "
                "stop it, as `mpremote soft-reset` does, and try again"
            ) from None

    def stop_everything(self) -> None:
        """End the timers, threads and interrupts that a program left, and forget its names."""
        with self.watched():
            # At the raw prompt, a soft reset runs boot.py but not main.py.
            self.transport.serial.write(SOFT_RESET)
            if not self._raw_prompt_comes(_BOOT_LIMIT_S):
                self.transport.serial.write(_INTERRUPT)  # a user's boot.py may never end
                if not self._raw_prompt_comes(ANSWER_LIMIT_S):
                    raise TimeoutError

    def restart(self) -> None:
        """Leave the raw prompt and have the board run boot.py and main.py."""
        with self.watched():
            self.transport.exit_raw_repl()
            self.transport.serial.write(SOFT_RESET)

    def start_up_output(self) -> tuple[str, bool]:
        """What MicroPython prints after `restart`, and whether it is still running then."""
        with self.watched():
            read_to = self.transport.read_to
            read_to(b"soft reboot\r\n", limit_s=ANSWER_LIMIT_S)
            output = read_to(PROMPT, _PROGRAM_STARTS, limit_s=_START_LIMIT_S)
            if output.endswith(_PROGRAM_STARTS):
                output += read_to(PROMPT, limit_s=_WATCH_S)
        text = _text(output.removesuffix(PROMPT)).partition("\nMicroPython v")[0].strip()
        return text, not output.endswith(PROMPT)

    def _raw_prompt_comes(self, limit_s: float) -> bool:
        return self.transport.read_to(_RAW_BANNER, limit_s=limit_s).endswith(_RAW_BANNER)

    @contextmanager
    def watched(self) -> Iterator[None]:
        """Turn a failure of the link into one line."""
        try:
            yield
        except TransportError:
            raise UserError(
                f"no clear answer from the board on {self.port}: if a timer or thread there "
                "prints, stop it; else check the cable. Then run the command again"
            ) from None
        except _LINK_FAILURES:
            raise UserError(
                f"lost the board on {self.port}: check its cable, and run the command again"
            ) from None


@contextmanager
def connect(port: str | None) -> Iterator[Connection]:
    """Stop the program of the board on `port` (None: the one on USB), without resetting it."""
    with at_prompt(port) as board:
        # Not by `enter_raw_repl`, which waits 10 s: CircuitPython runs repl.py again first.
        with board.watched():
            board.transport.serial.write(_ENTER_RAW_REPL)
            board.transport.in_raw_repl = True
            seen = board.transport.read_to(_RAW_BANNER, limit_s=_START_LIMIT_S)
            if not seen.endswith(_RAW_BANNER):
                raise TimeoutError
        yield board


@contextmanager
def at_prompt(port: str | None) -> Iterator[Connection]:
    """As `connect`, but it stays at the prompt that a person types at."""
    transport = open_port(port or only_board(describe(usb_ports())))
    try:
        if not _reach_prompt(transport):
            raise UserError(
                f"no Python prompt on {transport.device_name}: close any other program that uses "
                "it, reset the board, and check that it runs MicroPython or CircuitPython, "
                "and that its program lets Ctrl-C through"
            )
        yield Connection(transport)
    finally:
        with suppress(OSError):
            if transport.in_raw_repl:
                # The interrupt drops a command that was only half sent.
                transport.serial.write(_INTERRUPT)
                transport.exit_raw_repl()
        try:
            transport.close()
        except OSError:
            transport.serial.close()


def _reach_prompt(transport: Transport) -> bool:
    with suppress(*_LINK_FAILURES):
        # A callback that is running swallows an interrupt, so it may take several.
        for _ in range(_ATTEMPTS):
            transport.serial.write(_INTERRUPT)
            # CircuitPython drops the keys that come with an interrupt, and then waits for one.
            for _ in range(2):
                transport.exit_raw_repl()
                seen = transport.read_to(PROMPT, limit_s=_ATTEMPT_S)
                if b"repl.py output" in seen and not seen.endswith(PROMPT):
                    seen = transport.read_to(PROMPT, limit_s=_START_LIMIT_S)
                if seen.endswith(PROMPT):
                    return True
    return False


def _text(output: bytes) -> str:
    return output.decode(errors="replace").replace("\r\n", "\n")
