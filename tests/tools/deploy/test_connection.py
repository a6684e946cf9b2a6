import os
import socket

import pytest
import serial

from rohm_tools.connection import connect, link
from rohm_tools.connection.ports import Transport
from rohm_tools.errors import UserError


def refusal(port):
    with pytest.raises(UserError) as caught, connect(port):
        pass
    assert "\n" not in str(caught.value)
    return str(caught.value)


def test_finds_the_one_board_on_usb(start_board, plug_in, tmp_path):
    plug_in(tmp_path / "built-in-uart", vid=None)
    plug_in(start_board().port)
    with connect(None) as board:
        assert board.run("print(6 * 7)\nprint('µ')") == "42\nµ\n"


def test_does_not_reset_the_board(start_board):
    port = start_board().port
    with connect(port) as board:
        board.run("kept = [1, 2]")
    with connect(port) as board:
        assert board.evaluate("kept") == [1, 2]


def test_an_exception_on_the_board_is_one_line_and_the_link_survives(start_board):
    with connect(start_board().port) as board:
        with pytest.raises(UserError, match=r"^the board raised ValueError: too high$"):
            board.run("raise ValueError('too high')")
        assert board.evaluate("1 + 1") == 2


def test_stray_output_is_not_taken_for_an_answer(start_board):
    with connect(start_board().port) as board, pytest.raises(UserError, match="timer or thread"):
        board.evaluate("print('tick tock')")


def test_a_command_that_prints_for_ever_is_given_up(start_board, monkeypatch):
    with connect(start_board().port) as board:
        monkeypatch.setattr(link, "ANSWER_LIMIT_S", 0.2)
        with pytest.raises(UserError, match="no clear answer"):
            board.run("while True: print('tick')")


def test_no_board():
    assert refusal(None).startswith("no board found")


def test_two_boards_are_both_named(plug_in, tmp_path):
    plug_in(tmp_path / "first")
    plug_in(tmp_path / "second")
    message = refusal(None)
    assert message.startswith("2 boards found: choose with --port")
    assert "first" in message and "second" in message


def test_busy_port(start_board):
    port = start_board().port
    with serial.Serial(port, exclusive=True):
        assert f"{port} is busy" in refusal(port)


def test_port_without_permission(start_board, monkeypatch):
    port = start_board().port
    monkeypatch.setattr(os, "access", lambda *_: False)
    with serial.Serial(port, exclusive=True):
        assert "no permission" in refusal(port)


def test_things_that_are_no_port(tmp_path):
    (tmp_path / "file").touch()
    assert "there is no port" in refusal(str(tmp_path / "missing"))
    assert "not a serial port" in refusal(str(tmp_path / "file"))
    assert "not a serial port" in refusal(str(tmp_path))
    assert "neither a serial port" in refusal("nonsense://board")


def test_socket_that_nothing_listens_on():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        assert "nothing answers" in refusal(f"socket://127.0.0.1:{reserved.getsockname()[1]}")


def test_device_that_is_not_python(start_board, monkeypatch):
    monkeypatch.setattr(Transport, "read_to", lambda *_, **__: b"$GPGGA")
    assert "no Python prompt" in refusal(start_board().port)


def test_board_unplugged(start_board):
    plugged = start_board()
    with pytest.raises(UserError, match="lost the board"), connect(plugged.port) as board:
        plugged.process.kill()
        plugged.process.wait()
        board.run("1")
