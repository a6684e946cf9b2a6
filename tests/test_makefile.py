"""The Makefile, with stand-ins for Python, pip and `rohm`."""

import os
import shutil
import subprocess
import sys

import pytest

from rohm_tools.paths import FIRMWARE

pytestmark = pytest.mark.skipif(shutil.which("make") is None, reason="needs make")


def script(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def make(folder, *arguments):
    command, environment = ["make", *arguments], {"PATH": os.environ["PATH"]}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "my checkout"
    script(folder / ".venv/bin/pip", "")
    script(folder / ".venv/bin/python", "echo Python 3.11.0")
    script(folder / ".venv/bin/rohm", r"printf '%s\n' " + '"$@"')
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(FIRMWARE / name, folder)
    return folder


@pytest.mark.parametrize(
    ("arguments", "passed_on"),
    [
        (["demo"], []),
        (["demo", "PROGRAM=my sign.py", "BOARD=my map.py"], ["my sign.py", "--board", "my map.py"]),
        (["pico", "BOARD=map.py"], ["--board", "map.py"]),
        (["deploy", "PORT=my drive", "MPY=1"], ["--port", "my drive", "--mpy"]),
        (["deploy", "MPY=0"], ["--no-mpy"]),
        (["deploy"], []),
        (["deploy", "PROGRAM=my app.py", "DATA=my fonts"], ["my app.py", "--data", "my fonts"]),
    ],
)
def test_variables_reach_the_command(checkout, arguments, passed_on):
    assert make(checkout, *arguments).stdout.splitlines() == [arguments[0], *passed_on]


def test_packages_are_installed_once(checkout):
    assert "Installing" in make(checkout, "demo").stderr
    assert make(checkout, "demo").stderr == ""


@pytest.mark.parametrize("target", ["demo", "deploy", "repl", "pico"])
def test_the_first_steps_install_the_smallest_extra(checkout, target):
    script(checkout / ".venv/bin/pip", 'echo "$@"')
    assert "--editable .[basic]\n" in make(checkout, target).stdout


def test_a_program_in_the_demo_keeps_pillow_and_numpy(checkout):
    script(checkout / ".venv/bin/pip", 'echo "$@"')
    assert "--editable .[tools]\n" in make(checkout, "demo", "PROGRAM=app.py").stdout


def test_a_moved_or_copied_checkout_is_told_to_start_again(checkout):
    make(checkout, "demo")
    result = make(shutil.copytree(checkout, checkout.with_name("copy")), "demo")
    assert (result.returncode, result.stdout) == (2, "")
    assert "another folder: rm -r .venv" in result.stderr


def test_another_python_is_not_ignored(checkout, tmp_path):
    same = script(tmp_path / "same", "echo Python 3.11.0")
    other = script(tmp_path / "other", "echo Python 3.13.0")
    assert make(checkout, "demo", f"PYTHON={same}").stdout == "demo\n"
    result = make(checkout, "demo", f"PYTHON={other}")
    assert (result.returncode, result.stdout) == (2, "")
    assert "has Python 3.11.0: rm -r .venv" in result.stderr


def test_an_old_python_leaves_no_venv(checkout, tmp_path):
    shutil.rmtree(checkout / ".venv")
    pretend = "import sys; sys.version_info = (3, 9, 6); exec(sys.argv[2])"
    old = script(tmp_path / "old", f"exec '{sys.executable}' -c '{pretend}' \"$@\"")
    assert "3.10 or later is needed, not 3.9" in make(checkout, "demo", f"PYTHON={old}").stderr
    assert not (checkout / ".venv").exists()
