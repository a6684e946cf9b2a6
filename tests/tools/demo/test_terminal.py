"""`rohm demo` on a pseudo-terminal, typed at as a person would."""

import os
import select
import signal
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

pty = pytest.importorskip("pty")
termios = pytest.importorskip("termios")

UP = "\x1b[A"
CTRL_D = "\x04"


class Terminal:
    def __init__(self, program, stack):
        self._ours, theirs = pty.openpty()
        self.process = subprocess.Popen(
            [sys.executable, "-c", "from rohm_tools.cli import main; main()", "demo", program],
            stdin=theirs,
            stdout=theirs,
            stderr=theirs,
            env={"TERM": "xterm-256color", "COLORTERM": "truecolor", "PYTHONUTF8": "1"},
        )
        os.close(theirs)
        stack.callback(os.close, self._ours)
        stack.callback(self.process.wait)
        stack.callback(self.process.kill)

    def until(self, wanted):
        seen = b""
        while wanted.encode() not in seen:
            assert select.select([self._ours], [], [], 60)[0], f"no {wanted!r} in {seen!r}"
            seen += os.read(self._ours, 65536)
        return seen.decode(errors="replace")

    def exit_status(self):
        # It cannot end while its output waits to be read.
        with suppress(OSError):
            while select.select([self._ours], [], [], 60)[0] and os.read(self._ours, 65536):
                pass
        return self.process.wait(60)

    def echoes(self):
        return termios.tcgetattr(self._ours)[3] & termios.ECHO

    def type(self, keys):
        os.write(self._ours, keys.encode())

    def enter(self, line):
        self.type(line + "\n")
        return self.until("\n>>> ")


@pytest.fixture
def start(tmp_path):
    def start(source):
        (tmp_path / "program.py").write_text(source)
        return Terminal(tmp_path / "program.py", stack)

    with ExitStack() as stack:
        yield start


def test_the_prompt_has_the_names_a_history_and_a_redraw(start):
    terminal = start("from rohm.rig import Rig\nrig = Rig()\nn = 0")
    terminal.until(">>> ")
    assert "\x1b[38;2;0;0;255m█" in terminal.enter("pixels[n] = 0x0000FF; n += 1")
    assert terminal.enter(UP).rpartition("BD2808")[2].count("blue") == 2
    assert "(0, 0, 255)" in terminal.enter("pixels[1]")
    assert "IndexError" in terminal.enter("pixels[8]")
    terminal.type(CTRL_D)
    assert terminal.exit_status() == 0


@pytest.mark.parametrize("wait", ["time.sleep(3600)", "while True: pass", "while True: print(1)"])
def test_the_picture_is_live_and_ctrl_c_drops_to_the_prompt(start, wait):
    terminal = start(f"import time\npixels.fill(0x00FF00)\n{wait}")
    assert ">>> " not in terminal.until("green")
    terminal.process.send_signal(signal.SIGINT)
    assert "Traceback" not in terminal.until(">>> ")
    assert "(0, 255, 0)" in terminal.enter("pixels[0]")


def test_keys_and_the_prompt_work_a_programs_inputs(start):
    terminal = start((Path(__file__).with_name("programs") / "dimmer.py").read_text())
    terminal.until("[+ - > <] GPIO26 0.00 V")
    terminal.type("+++->><")
    terminal.until("GPIO26 0.21 V")
    terminal.type("1")
    terminal.until("pressed at 0.2 V")
    terminal.process.send_signal(signal.SIGINT)
    terminal.until(">>> ")
    terminal.enter("import time; time.sleep(0.2)  # until the key's press is over")
    assert "pressed at 3.0 V" in terminal.enter("set_voltage(26, 3); press(15)")
    assert "ready" in terminal.enter("import machine; machine.reset()")
    assert "NameError" in terminal.enter("knob")
    terminal.type(CTRL_D)
    assert terminal.exit_status() == 0
    assert terminal.echoes()


def test_a_program_can_ask_a_question(start):
    terminal = start("pixels.fill(int(input('Colour? '), 16))")
    terminal.until("Colour? ")
    terminal.type("FF0000\n")
    assert " red " in terminal.until(">>> ")


def test_exit_leaves_the_terminal_as_it_was(start):
    terminal = start("")
    assert "Ctrl-D leaves." in terminal.until(">>> ")
    terminal.type("exit()\n")
    assert terminal.exit_status() == 0
    assert terminal.echoes()


@pytest.mark.parametrize(("line", "answer"), [("usage()", "leds[3] = 200"), ("2 ** 10", "1024")])
def test_a_picture_that_has_not_changed_does_not_push_an_answer_away(start, line, answer):
    terminal = start("")
    terminal.until(">>> ")
    # The picture that moves while a line runs is wiped, after the cursor is shown again.
    moving, _, left = terminal.enter(line).rpartition("\x1b[?25h")
    assert answer in moving + left
    assert "BD7844" not in left
    assert "BD7844" in terminal.enter("leds[0] = 9").rpartition("\x1b[?25h")[2]
