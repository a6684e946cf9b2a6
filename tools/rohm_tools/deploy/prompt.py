"""mpremote's terminal, on a board whose main.py has run."""

import sys
from argparse import Namespace

from mpremote.main import State
from mpremote.repl import do_repl

from rohm_tools.connection.link import PROMPT, SOFT_RESET, Connection, at_prompt
from rohm_tools.errors import UserError

_PLAIN_TERMINAL = Namespace(
    escape_non_printable=False, capture=None, inject_code=None, inject_file=None
)


def open_prompt(port: str | None) -> None:
    if not sys.stdin.isatty():
        raise UserError("the prompt needs a terminal; to run a script, use `mpremote run FILE`")
    with at_prompt(port) as board, board.watched():
        serial = board.transport.serial
        # A session in progress is worth keeping; after most mpremote commands there is none.
        serial.write(b"\r" if _chips_ready(board) else SOFT_RESET)
        if board.port.startswith("socket://"):
            # mpremote's terminal waits on this attribute, which pySerial's sockets lack.
            serial.fd = serial.fileno()
        state = State()
        state.transport = board.transport
        disconnected = do_repl(state, _PLAIN_TERMINAL)
        print()
        if disconnected:
            raise ConnectionError


def _chips_ready(board: Connection) -> bool:
    """Asks at the ordinary prompt: CircuitPython starts afresh on entering the raw one."""
    board.transport.serial.write(b"print('rig' in globals(), 'ready')\r")
    answer: bytes = board.transport.read_until(1, b" ready\r\n")
    board.transport.read_until(1, PROMPT)
    return answer.endswith(b"True ready\r\n")
