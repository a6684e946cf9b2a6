import os
import select
import subprocess
import sys

import pytest

from rohm_tools import paths
from rohm_tools.connection import connect
from rohm_tools.deploy.prompt import open_prompt
from rohm_tools.errors import UserError

ROHM = [sys.executable, "-c", "from rohm_tools.cli import main; main()"]
FIRST_LINE = (paths.FIRMWARE / "main.py").read_text().partition("\n")[0]


@pytest.fixture
def board(start_board):
    board = start_board()
    (board.root / "main.py").write_text(f"{FIRST_LINE}\nrig = 'new'\nprint('chips ready')")
    return board


def session(port, until, end):
    """Runs `rohm repl` on a terminal until that text shows, then calls `end(keyboard)`."""
    keyboard, terminal = os.openpty()
    command = [*ROHM, "repl", "--port", port]
    process = subprocess.Popen(command, stdin=terminal, stdout=terminal, stderr=subprocess.PIPE)
    try:
        screen = b""
        while until not in screen:
            assert select.select([keyboard], [], [], 60)[0], screen
            screen += os.read(keyboard, 1024)
        end(keyboard)
        complaint = process.communicate(timeout=60)[1].decode()
        return process.returncode, complaint
    finally:
        process.kill()
        os.close(keyboard)
        os.close(terminal)


def leave(keyboard):
    os.write(keyboard, b"\x1d")


def test_runs_main_when_the_chips_are_not_ready(board):
    assert session(board.port, b"chips ready", leave) == (0, "")


def test_keeps_a_session_in_progress(board):
    with connect(board.port) as link:
        link.run("rig = 'in use'")
    assert session(board.port, b">>> ", leave) == (0, "")
    with connect(board.port) as link:
        assert link.evaluate("rig") == "in use"


@pytest.mark.parametrize("main", ["open('motor', 'w').close()", None])
def test_only_gives_a_prompt_where_main_py_is_not_ours(board, main):
    (board.root / "main.py").unlink()
    if main:
        (board.root / "main.py").write_text(main)
    assert session(board.port, b">>> ", leave) == (0, "")
    assert not (board.root / "motor").exists()


def test_unplugging_ends_in_one_line(board):
    status, complaint = session(board.port, b">>> ", lambda _: board.process.kill())
    assert status == 1
    assert complaint.startswith("rohm: lost the board") and complaint.count("\n") == 1


def test_needs_a_terminal():
    with pytest.raises(UserError, match="needs a terminal"):
        open_prompt(None)
