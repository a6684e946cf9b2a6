"""Running code on a board, over mpremote's transport."""

import ast
import re
import struct
import time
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
from rohm_tools.connection.start_up import StartUp
from rohm_tools.connection.watchdog import stopping_code
from rohm_tools.errors import UserError

SOFT_RESET = b"\x04"
PROMPT = b">>> "

_INTERRUPT = b"\x03"
_ENTER_RAW_REPL = b"\x01"
_RAW_BANNER = b"raw REPL; CTRL-B to exit\r\n"
# main.py says this before a deployed program, which may never end.
_PROGRAM_STARTS = re.compile(rb"^Running .*\.m?py\r?\n")
# A program may print a prompt's characters too, but not after these lines.
_BANNER_AND_PROMPT = re.compile(rb'MicroPython [^\n]*\n(Type "help[^\n]*\n)?>>> \Z')
_BANNER_BYTES = 400
_WATCH_S = 5
_BOOT_LIMIT_S = 15
_START_LIMIT_S = 180  # for the virtual Pico, which compiles slowly
_REAL_START_S = 30
_ATTEMPTS = 5
_ATTEMPT_S = 2
_LINK_FAILURES = (OSError, TransportError, struct.error)
_SEE_MANUAL = 'See "Getting a board back" in the manual'


class BoardError(UserError):
    """An exception that the board raised; `line` is the last line of its traceback."""

    def __init__(self, line: str) -> None:
        super().__init__(f"the board raised {line}")
        self.line = line


class Connection:
    """A link to a board. Code runs among the globals that its last program left."""

    def __init__(self, transport: Transport, stop_watchdog: str = "") -> None:
        self.transport = transport
        self._stop_watchdog = stop_watchdog
        self.needs_hard_reset = False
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
                "stop it, as `mpremote soft-reset` does unless boot.py starts it, and try again"
            ) from None

    def stop_everything(self) -> None:
        """End the timers, threads and interrupts that a program left, and forget its names."""
        with self.watched():
            # At the raw prompt, a soft reset runs boot.py but not main.py.
            self.transport.serial.write(SOFT_RESET)
            for limit_s in (_BOOT_LIMIT_S, *[_ATTEMPT_S] * _ATTEMPTS):
                if self.transport.read_to(_RAW_BANNER, limit_s=limit_s).endswith(_RAW_BANNER):
                    break
                self.transport.serial.write(_INTERRUPT)  # a user's boot.py may never end
            else:
                raise UserError(
                    f"no prompt on {self.port} after a soft reset: its boot.py may swallow Ctrl-C, "
                    "go into deep sleep, let a watchdog run out or, on an RP2 before 1.25, write "
                    f"to the flash after a thread has run. {_SEE_MANUAL}"
                )
        if self._stop_watchdog:  # boot.py may have started it again
            with suppress(BoardError):
                self.run(self._stop_watchdog)

    def restart(self) -> None:
        """Leave the raw prompt and have the board run boot.py and main.py."""
        with self.watched():
            self.transport.exit_raw_repl()
            if self.needs_hard_reset:
                self.transport.serial.write(b"import machine; machine.reset()\r")
                with suppress(OSError):  # a USB port goes away now
                    self.transport.read_to(b"reset()\r\n", limit_s=_ATTEMPT_S)
            else:
                self.transport.serial.write(SOFT_RESET)

    def watch_start_up(self) -> StartUp:
        """What MicroPython prints after a soft `restart`, up to a few seconds into the program."""
        with self.watched():
            self.transport.read_to(b"soft reboot\r\n", limit_s=ANSWER_LIMIT_S)
        output, started = bytearray(), False
        deadline = time.monotonic() + (_START_LIMIT_S if "://" in self.port else _REAL_START_S)
        while (left_s := deadline - time.monotonic()) > 0:
            try:
                line = self.transport.read_to(b"\n", PROMPT, limit_s=left_s)
            except OSError:
                return StartUp(_text(output).strip(), "port closed")
            output += line
            if banner := _BANNER_AND_PROMPT.search(output, max(0, len(output) - _BANNER_BYTES)):
                return StartUp(_text(output[: banner.start()]).strip(), "at prompt")
            # The user's boot.py, which comes first, may print anything.
            if not started and _PROGRAM_STARTS.search(line):
                started, deadline = True, time.monotonic() + _WATCH_S
        return StartUp(_text(output).strip(), "running" if started else "starting")

    @contextmanager
    def watched(self) -> Iterator[None]:
        """Turn a failure of the link into one line."""
        try:
            yield
        except TransportError:
            raise UserError(
                f"no clear answer from the board on {self.port}: if a timer or thread there "
                "prints, stop it; else reset the board, which may have hung or been restarted "
                "by a watchdog, and check the cable. Then run the command again"
            ) from None
        except _LINK_FAILURES:
            raise UserError(
                f"lost the board on {self.port}: check its cable, and run the command again. "
                f"A watchdog or deep sleep does this too. {_SEE_MANUAL}"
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
        yield _reach_prompt(transport)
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


def _reach_prompt(transport: Transport) -> Connection:
    with suppress(*_LINK_FAILURES):
        # A callback that is running swallows an interrupt, so it may take several.
        for _ in range(_ATTEMPTS):
            if greeting := _interrupt(transport):
                stop_watchdog = stopping_code(greeting)
                if not stop_watchdog or _obeys(transport, stop_watchdog):
                    return Connection(transport, stop_watchdog)
    raise UserError(
        f"no Python prompt on {transport.device_name}: the board's program may swallow Ctrl-C, be "
        "in deep sleep, or be restarted by a watchdog. Else close any other program that uses the "
        f"port, and check that the board runs MicroPython or CircuitPython. {_SEE_MANUAL}"
    )


def _interrupt(transport: Transport) -> str:
    """Press Ctrl-C. Returns what came before the prompt, with the banner; "" if no prompt came."""
    transport.serial.write(_INTERRUPT)
    # CircuitPython drops the keys that come with an interrupt, and then waits for one.
    for _ in range(2):
        transport.exit_raw_repl()
        deadline = time.monotonic() + _ATTEMPT_S
        seen = b""
        # A board that was idle answers each key with a prompt, and only the last with its banner.
        while not (b"Python" in seen and seen.endswith(PROMPT)) and time.monotonic() < deadline:
            seen += transport.read_to(PROMPT, limit_s=deadline - time.monotonic())
        if b"repl.py output" in seen and not seen.endswith(PROMPT):
            seen += transport.read_to(PROMPT, limit_s=_START_LIMIT_S)
        if seen.endswith(PROMPT):
            return _text(seen)
    return ""


def _obeys(transport: Transport, line: str) -> bool:
    """Type a line; false if the board restarted before it had run."""
    transport.serial.write(f"{line};print('do'+'ne')\r".encode())
    # A board that refuses the line may well have no watchdog.
    answers = b"done\r\n", b"Traceback"
    return transport.read_to(*answers, limit_s=2 * _ATTEMPT_S).endswith(answers)


def _text(output: bytes | bytearray) -> str:
    return output.decode(errors="replace").replace("\r\n", "\n")
