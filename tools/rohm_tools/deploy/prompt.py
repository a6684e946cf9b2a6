"""mpremote's terminal, on a board whose main.py has run."""

import sys
from argparse import Namespace

from mpremote.main import State
from mpremote.repl import do_repl

from rohm_tools.deploy.connection import SOFT_RESET, connect
from rohm_tools.errors import UserError

_PLAIN_TERMINAL = Namespace(
    escape_non_printable=False, capture=None, inject_code=None, inject_file=None
)


def open_prompt(port: str | None) -> None:
    if not sys.stdin.isatty():
        raise UserError("the prompt needs a terminal; to run a script, use `mpremote run FILE`")
    with connect(port) as board:
        # A session in progress is worth keeping; any other mpremote command leaves none.
        chips_ready = board.evaluate("'rig' in globals()")
        state = State()
        state.transport = board.transport
        serial = board.transport.serial
        if board.port.startswith("socket://"):
            # mpremote's terminal waits on this attribute, which pySerial's sockets lack.
            serial.fd = serial.fileno()
        with board.watched():
            board.transport.exit_raw_repl()
            if not chips_ready:
                board.transport.read_until(1, b">>> ")
                serial.write(SOFT_RESET)
            if do_repl(state, _PLAIN_TERMINAL):
                raise ConnectionError
        print()
