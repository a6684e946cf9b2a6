"""`rohm pico`, run as a user runs it."""

import os
import re
import shlex
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from pico.conftest import require_image
from rohm_tools.pico.serve import _directions

ROHM_PICO = [Path(sys.executable).with_name("rohm"), "pico"]


@contextmanager
def serving(*options):
    """Gives the port, the directions and the rest of the output; then stops it with Ctrl-C."""
    with subprocess.Popen(
        [*ROHM_PICO, *options],
        stdout=subprocess.PIPE,
        text=True,
        # A test run in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            directions = ""
            while "Ctrl-C" not in directions:
                directions += next(process.stdout)
            yield re.search(r"socket://\S+", directions)[0], directions, process.stdout
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 0
        finally:
            process.kill()


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ([], "set MICROPYTHON_UF2"),
        (["--circuitpython"], "set CIRCUITPYTHON_UF2"),
        (["--board", "esp32"], "esp32"),
        (["--board", "no-such-board"], "no-such-board"),
    ],
)
def test_what_cannot_start_is_one_line(tmp_path, options, complaint):
    absent = dict.fromkeys(("MICROPYTHON_UF2", "CIRCUITPYTHON_UF2"), str(tmp_path / "absent.uf2"))
    result = subprocess.run(
        [*ROHM_PICO, "--blank", *options], env=os.environ | absent, capture_output=True, text=True
    )
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert complaint in result.stderr


@pytest.mark.pico
def test_a_violation_is_shown_as_it_happens(command):
    require_image("micropython")
    too_fast = "import machine; machine.I2C(1, sda=6, scl=7, freq=1_000_000).readfrom(0x74, 1)"
    with serving("--blank") as (port, directions, output):
        assert f"rohm deploy --mpy --port {port}\n" in directions
        command("mpremote", "connect", port, "exec", too_fast)
        assert re.match(r"Violation at .* I2C clock: 1000000 Hz", next(output))


@pytest.mark.pico
def test_the_project_and_a_users_map_are_preloaded(command, tmp_path):
    require_image("micropython")
    own_map = tmp_path / "mine.py"
    own_map.write_text('leds = {"sda": 0, "scl": 1}\n')
    with serving("--board", own_map) as (port, directions, _):
        assert f"--board {own_map}" in directions
        printed = command("mpremote", "connect", port, "resume", "eval", "rig.status")
        assert printed.strip() == "{'leds': 'ready: BD7844 at 0x50'}"


def test_the_directions_work_whether_or_not_the_commands_are_on_the_path(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["/my checkout/.venv/bin/rohm"])
    for path, rohm in (("/bin", sys.argv[0]), ("/bin:/my checkout/.venv/bin", "rohm")):
        monkeypatch.setenv("PATH", path)
        lines = _directions("micropython", "PORT", "pico", blank=False)
        assert [rohm, "repl", "--port", "PORT"] in map(shlex.split, lines)


@pytest.mark.parametrize(
    ("folder", "pinmap", "line"),
    [
        ("/on/path", "map.py", "rohm deploy --mpy --port PORT --board map.py"),
        ("/on/path", r"..\lamp\map.py", r"rohm deploy --mpy --port PORT --board ..\lamp\map.py"),
        ("/Scripts", "my map.py", '/Scripts/rohm deploy --mpy --port PORT --board "my map.py"'),
        ("/My Scripts", "pico", 'cmd /c call "/My Scripts/rohm" deploy --mpy --port PORT'),
    ],
)
def test_on_windows_the_directions_suit_cmd_and_powershell(monkeypatch, folder, pinmap, line):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(sys, "argv", [f"{folder}/rohm"])
    monkeypatch.setenv("PATH", "/on/path/")
    lines = list(_directions("micropython", "PORT", pinmap, blank=False))
    assert f"  {line}" in lines
    assert lines[-2].endswith(' connect PORT resume exec "print(1)"')
