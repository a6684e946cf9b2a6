"""`rohm bringup` over mpremote and real firmware, against models set to each reading."""

from copy import deepcopy

import pytest

from rohm_tools.connection import connect
from rohm_tools.pico.project import project_files
from tools.bringup.scripted import (
    ON_PURPOSE,
    PINMAP,
    READINGS,
    Watcher,
    assert_found,
    is_dark,
    run,
    set_reading,
)


@pytest.fixture
def start_board(start_pico, tmp_path):
    def start(firmware, pinmap):
        path = tmp_path / "pinmap.py"
        path.write_text("".join(f"{name} = {value!r}\n" for name, value in pinmap.items()))
        files = project_files(firmware, str(path))
        for slow in "main.py", "repl.py":  # the command needs neither
            files.pop(slow, None)
        # CircuitPython spins through the self-test's waits, for minutes of the host's time.
        if firmware == "circuitpython":
            files["lib/rohm/selftest/__init__.py"] = b""
        pico = start_pico(firmware, pinmap=str(path), files=files)
        pico.wait_for_prompt()
        return pico

    return start


@pytest.mark.parametrize(("firmware", "which"), [("circuitpython", 0), ("micropython", 1)])
def test_every_reading(start_board, tmp_path, monkeypatch, firmware, which):
    monkeypatch.setattr("rohm_tools.connection.link.ANSWER_LIMIT_S", 900)  # for a busy host
    pico = start_board(firmware, PINMAP)
    board = pico.board
    banks = deepcopy(board.gamma.banks)

    def change_panel():
        """One panel cannot answer both questions about FAULT, so it has 8 strings only once."""
        watcher.replies["strings"] = "fewer"
        set_reading(board, "fault_polarity", 0)
        set_reading(board, "unused_strings", which)
        return "8"

    with pico.paused():
        for check in READINGS.keys() - {"unused_strings"}:
            set_reading(board, check, which)
    watcher = Watcher(pico, strings=change_panel)
    with connect(pico.port) as connection:
        report = run(connection, watcher, tmp_path / "report.md")

    with pico.paused():
        for check in READINGS:
            assert_found(report, check, which)
        assert report.facts["Firmware"].startswith(firmware)
        assert is_dark(board)
        assert (board.gamma.banks, board.eeprom.page_writes) == (banks, 0)
        # The driver's pulses are too short for a slower soft start. A slower load makes the chip
        # refuse a read, whose end a Pico bit-bangs with too short a hold.
        expected = ON_PURPOSE | ({"soft start pulse", "I2C timing"} if which else set())
        violations = board.bench.violations
        violations[:] = [each for each in violations if each.rule not in expected]


def test_the_command_without_a_terminal(start_board, command, tmp_path):
    pico = start_board("micropython", {"leds": PINMAP["leds"]})
    output = command("rohm", "bringup", "--port", pico.port, "-o", tmp_path / "report.md")
    assert "no terminal" in output
    assert "It answers after a repeated START" in (tmp_path / "report.md").read_text()
