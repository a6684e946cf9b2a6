"""The thermostat's own tests pass when they are run as its user would run them."""

import subprocess
import sys

import pytest

from rohm_tools.paths import FIRMWARE

THERMOSTAT = FIRMWARE / "examples" / "thermostat"


def test_pytest_in_its_folder():
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "."]
    result = subprocess.run(command, cwd=THERMOSTAT, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize("runtime", ["micropython"], indirect=True)
def test_on_real_micropython(simulate):
    sim = simulate(THERMOSTAT / "pinmap.py")
    sim.set_voltage(26, 0.702)
    sim.run(THERMOSTAT / "app.py", limit_s=1)
    assert not sim.board.wire(16).level
    sim.press(15)
    assert sim.board.wire(16).level
    assert [sum(map(bool, chip.levels)) for chip in sim.board.all_leds] == [16, 4]
