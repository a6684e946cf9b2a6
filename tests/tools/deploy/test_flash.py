"""A board's files and its start, as a deploy sees them through the prompt."""

import pytest

from rohm_tools.connection import connect, link
from rohm_tools.connection.ports import Transport
from rohm_tools.deploy.flash import Flash
from rohm_tools.deploy.locate import open_target
from rohm_tools.errors import UserError

# As ours does, it runs the program from a file of its own.
MAIN = "print('Running app.py')\nexec(compile(open('app.py').read(), 'app.py', 'exec'))\n"
SURVIVES = """\
import io, sys
try:
    1 / 0
except Exception as error:
    text = io.StringIO()
    __import__('usys').print_exception(error, text)
    print(text.getvalue())
"""


@pytest.fixture
def start(start_board):
    def start(program, boot=""):
        board = start_board()
        for name, text in {"boot.py": boot, "main.py": MAIN, "app.py": program}.items():
            (board.root / name).write_text(text)
        with open_target(board.port) as flash:
            return flash.start()

    return start


def test_a_program_that_raises_fails_after_its_traceback(start, capsys):
    with pytest.raises(UserError, match=r"the program raised KeyError: 7$"):
        start("for n in range(200): print('>>>', n)\n{}[7]")
    output = capsys.readouterr().out
    assert 'File "app.py", line 2' in output and output.count("\n") < 100


def test_a_boot_py_that_raises_fails(start):
    with pytest.raises(UserError, match=r"boot\.py raised OSError: no Wi-Fi"):
        start("", boot="raise OSError('no Wi-Fi')")


@pytest.mark.parametrize("program", [SURVIVES, "raise KeyboardInterrupt"])
def test_other_tracebacks_are_no_failure(start, program):
    assert "Traceback" in start(program)


def test_a_port_that_closes_under_the_program_is_no_failure(start, monkeypatch):
    read_to = Transport.read_to

    def until_it_sleeps(*arguments, **options):
        if (line := read_to(*arguments, **options)) == b"asleep\r\n":
            raise OSError
        return line

    monkeypatch.setattr(Transport, "read_to", until_it_sleeps)
    assert "good night\nThen its port closed" in start("print('good night'); print('asleep')")


def test_a_boot_py_that_waits_is_named(start, monkeypatch):
    monkeypatch.setattr(link, "_REAL_START_S", 0.2)
    # Only at its second run: this board has no Ctrl-C to get a deploy past the first.
    waits = "import os\nwhile 'ran' in os.listdir(): pass\nopen('ran', 'w').close()"
    assert "your boot.py may be waiting" in start("", boot=waits)


def test_what_boot_py_imported_is_not_built_in(start_board):
    board = start_board()
    (board.root / "wifi.py").touch()
    (board.root / "boot.py").write_text("import wifi")
    with connect(board.port) as connection:
        flash = Flash(connection)
        assert flash.built_in({"wifi", "math"}) == {"math"}
        assert flash.built_in({"wifi", "math"}, or_frozen=True) == {"math"}


@pytest.mark.parametrize("mount", ["/", "/flash"])
def test_files_go_under_the_boards_own_root(start_board, mount):
    with connect(start_board(mount=mount, blocks=32).port) as connection:
        flash = Flash(connection)
        flash.write("part", b"data", lambda _: None)
        flash.rename("part", "lib/deep/module.py")
        assert connection.evaluate(f"os.listdir({mount!r})") == ["lib"]
        assert (flash.names_in(""), flash.read("lib/deep/module.py")) == ({"lib"}, b"data")
        flash.remove("lib/deep/module.py")
        assert connection.evaluate(f"os.listdir({mount!r})") == []


@pytest.mark.parametrize(
    ("version", "source", "calls"),
    [
        ((1, 22, 1), "_thread.start_new_thread(work, ())", "start_new_thread reset "),
        ((1, 24, 1), "#" * 1010 + "\n_thread.start_new_thread", "start_new_thread reset "),
        ((1, 24, 1), "from _thread import get_ident", ""),
        ((1, 25, 0), "_thread.start_new_thread(work, ())", ""),
    ],
    ids=["1.22", "between two blocks", "no thread", "1.25"],
)
def test_an_rp2_whose_flash_would_hang_gets_a_thread_and_a_hard_reset(
    start_board, version, source, calls
):
    board = start_board(version=version, spied=("_thread", "machine"))
    (board.root / "calls").touch()
    (board.root / "lib").mkdir()
    (board.root / "lib/worker.py").write_text(source)
    with open_target(board.port) as flash:
        assert ("hard reset" in flash.start()) == bool(calls)
    assert (board.root / "calls").read_text() == calls


def test_a_main_py_that_raises_before_any_program_is_named(board):
    (board.root / "main.py").write_text("1 / 0")
    with open_target(board.port) as flash, pytest.raises(UserError, match=r"but main\.py raised"):
        flash.start()
