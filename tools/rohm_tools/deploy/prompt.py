"""mpremote's terminal, with the chips ready if the board's main.py is ours."""

import sys
from argparse import Namespace

from mpremote.main import State
from mpremote.repl import do_repl

from rohm_tools.connection.link import PROMPT, Connection, at_prompt
from rohm_tools.errors import UserError
from rohm_tools.payload.files import OUR_MAIN_OPENING

_ANSWER_S = 20
_PLAIN_TERMINAL = Namespace(
    escape_non_printable=False, capture=None, inject_code=None, inject_file=None
)


def open_prompt(port: str | None) -> None:
    if not sys.stdin.isatty():
        raise UserError("the prompt needs a terminal; to run a script, use `mpremote run FILE`")
    with at_prompt(port) as board, board.watched():
        serial = board.transport.serial
        # A session in progress is worth keeping; after most mpremote commands there is none.
        # A restart would also start the deployed program, which may never give a prompt.
        serial.write(b"from main import *\r" if _chips_to_start(board) else b"\r")
        if board.port.startswith("socket://"):
            # mpremote's terminal waits on this attribute, which pySerial's sockets lack.
            serial.fd = serial.fileno()
        print("Ctrl-D restarts the board and its program, and Ctrl-C stops that.")
        state = State()
        state.transport = board.transport
        disconnected = do_repl(state, _PLAIN_TERMINAL)
        print()
        if disconnected:
            raise ConnectionError


def _chips_to_start(board: Connection) -> bool:
    """Asks at the ordinary prompt: CircuitPython starts afresh on entering the raw one."""
    is_ours = f"open('main.py', 'rb').read({len(OUR_MAIN_OPENING)}) == {OUR_MAIN_OPENING!r}"
    board.transport.serial.write(f"print('rig' not in globals() and {is_ours}, 'start')\r".encode())
    answer = board.transport.read_to(b" start\r\n", b"OSError", limit_s=_ANSWER_S)
    board.transport.read_to(PROMPT, limit_s=_ANSWER_S)
    return answer.endswith(b"True start\r\n")
