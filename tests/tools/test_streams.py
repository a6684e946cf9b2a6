"""Piped output under code pages that Windows uses."""

import os
import subprocess
import sys

import pytest

ROHM = [sys.executable, "-c", "from rohm_tools.cli import main; main()"]


def piped(encoding, *arguments):
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    result = subprocess.run([*ROHM, *arguments], env=environment, capture_output=True)
    return result.stdout + result.stderr


@pytest.mark.parametrize("code_page", ["cp1252", "cp932"])
@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("demo", ". . . . ##############. . . . ."),
        ("wiring --board pico", "4.7 kohm"),
        ("design backlight --series 10 --strings 6 --current 20 --vf 3.3 --vin 12", "10 uH"),
        ("design pixels --current 20 --vf 2,3,3 --vled 5 --riset-kohm 10", "rohm: RISET"),
        ("design backlight --help", "Mohm"),
    ],
)
def test_our_own_signs_and_pictures_become_ascii(code_page, command, shown):
    output = piped(code_page, *command.split()).decode("ascii")
    assert shown in output
    assert not {"?", "\\"} & set(output)


def test_a_canvas_in_braille_becomes_ascii(tmp_path):
    (tmp_path / "app.py").write_text("print('\u2800\u2801\u28ff')", "utf-8")
    assert b"\n .#\n" in piped("cp1252", "demo", tmp_path / "app.py")


@pytest.mark.parametrize(
    ("encoding", "shown"),
    [("utf-8", "é 光 5 µA"), ("cp1252", "é \\u5149 5 uA"), ("cp932", "\\xe9 光 5 uA")],
)
def test_a_programs_letters_are_kept_or_escaped(tmp_path, encoding, shown):
    (tmp_path / "app.py").write_text("print('é 光 5 µA')", "utf-8")
    assert shown in piped(encoding, "demo", tmp_path / "app.py").decode(encoding)
