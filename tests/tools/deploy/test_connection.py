import os
import socket
import sys
from types import SimpleNamespace

import pytest
import serial

from rohm_tools.connection import connect, link
from rohm_tools.connection.ports import Transport
from rohm_tools.connection.watchdog import stopping_code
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
    monkeypatch.setattr(link, "_ATTEMPT_S", 0.001)
    message = refusal(start_board().port)
    assert message.startswith("no Python prompt")
    assert all(cause in message for cause in ("Ctrl-C", "deep sleep", "watchdog"))


@pytest.mark.parametrize(
    ("chip", "timers"),
    [
        ("ESP32", 0x3FF5F000),
        ("ESP32-PICO-D4", 0x3FF5F000),
        ("ESP32-S2", 0x3F41F000),
        ("ESP32S3", 0x6001F000),
        ("ESP32C6", 0x60008000),
    ],
)
def test_an_esp32s_watchdog_is_unlocked_stopped_and_locked(chip, timers, monkeypatch):
    writes = []

    class Memory:
        def __getitem__(self, address):
            return -1  # every bit set

        def __setitem__(self, address, value):
            writes.append((address - timers, value))

    monkeypatch.setitem(sys.modules, "machine", SimpleNamespace(mem32=Memory()))
    exec(stopping_code(f"MicroPython v1.27.0 on 2025-12-09; Module with SPIRAM with {chip}\n"), {})
    assert writes == [(0x64, 0x50D83AA1), (0x48, 0x7FFFFFFF), (0x64, 0)]


@pytest.mark.parametrize(
    "banner",
    [
        "MicroPython v1.27.0 on 2025-12-09; Generic ESP32P4 module with ESP32P4",
        "MicroPython v1.27.0 on 2025-12-09; PYBv1.1 with STM32F405RG",
        "Adafruit CircuitPython 10.0.3 on 2025-10-17; Feather with ESP32S3",
    ],
)
def test_no_register_is_written_on_another_chip(banner):
    assert stopping_code(banner) == ""


def test_board_unplugged(start_board):
    plugged = start_board()
    with pytest.raises(UserError, match="lost the board"), connect(plugged.port) as board:
        plugged.process.kill()
        plugged.process.wait()
        board.run("1")
