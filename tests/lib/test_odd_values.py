"""No attribute, argument or kind of buffer crashes viper, or makes it differ from its twin."""

import shutil
import subprocess
from pathlib import Path

import pytest

from rohm_tools import paths
from rohm_tools.sim import find_micropython

PROGRAM = Path(__file__).with_name("programs") / "odd_values.py"


def outcomes(library, seed=1, rounds=25):
    command = [find_micropython(), PROGRAM, library, str(seed), str(rounds)]
    return subprocess.check_output(command, text=True, timeout=60).splitlines()


@pytest.mark.skipif(find_micropython() is None, reason="needs micropython on PATH")
def test_the_library_does_the_same_without_viper(tmp_path):
    shutil.copytree(paths.LIBRARY, tmp_path / "rohm", ignore=shutil.ignore_patterns("*_viper.py"))
    with_viper = outcomes(paths.LIBRARY.parent)
    assert with_viper == outcomes(tmp_path)
    assert len({line.split()[-1] for line in with_viper}) > 100  # so many calls reached a chip
