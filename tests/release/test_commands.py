"""The commands, flags, JSON keys and ways to install of 0.1.0 are still there."""

import json
import os
import shlex
import shutil
import subprocess
from importlib.metadata import metadata
from pathlib import Path

import pytest

RELEASE = Path(__file__).parent / "0.1.0"
CHECKOUT = Path(__file__).parents[2]
# Each command, and what it printed with --json.
DESIGNS = json.loads((RELEASE / "designs.json").read_text())

HEAT = "--ambient-c= --json"
FLAGS = {
    "demo": "--board= --seconds= --trace --record=",
    "deploy": "--board= --port= --mpy",
    "repl": "--port=",
    "pico": "--circuitpython --board= --blank",
    "bench": "--markdown",
    "gamma fit": "--vcom= --vrefin= --vcc= --gamma= --taps= --ladder= --volts-column="
    " --luminance-column= --clip --json --output= -o= --plot=",
    "gamma export": "--output= -o= --slot=",
    "gamma show": "--vrefin= --vcc= --slot= --json",
    "gamma send": "--port= --eeprom --backup= --slot= --force",
    "design backlight": "--series= --strings= --current= --vf= --vin= --vf-min= --inductor-uh="
    " --capacitor-uf= --capacitor-left-percent= --switching-mhz= --efficiency-percent="
    f" --ovp-bottom-kohm= --tolerance-percent= --pwm-hz= --start-pulse-us= --layers= {HEAT}",
    "design leds": f"--current= --vf= --vled= --series= --channels= --layers= {HEAT}",
    "design pixels": f"--current= --vf= --vled= --series= --riset-kohm= --pixels= --layers= {HEAT}",
    "design matrix": "--current= --vf= --vf-min= --vinsw= --vbat= --columns= --level= --pwm="
    f" {HEAT}",
    "design gamma": "--vrefin= --vcc= --json",
}


def keys(value, prefix=""):
    """Every key of a JSON object, with the nested ones as `outer.inner`."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield prefix + key
            yield from keys(inner, f"{prefix}{key}.")


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_takes_its_flags(rohm, command):
    # The whole line is parsed before --help acts, so nothing runs and a wrong flag still exits 2.
    flags = FLAGS[command].replace("=", "=1").split()
    assert command in rohm(*command.split(), "--help", *flags)


@pytest.mark.parametrize("command", DESIGNS)
def test_a_design_keeps_its_json_keys(rohm, command):
    # The figures may be corrected, and with them the verdict.
    design = json.loads(rohm(*command.split(), "--json", exits=(0, 1)))
    assert set(keys(DESIGNS[command])) - set(keys(design)) == set()


def test_a_fit_keeps_its_json_keys_and_its_codes(rohm):
    for name, curve in ("day", 2.2), ("night", "srgb"):
        old = json.loads((RELEASE / f"gamma/{name}.json").read_text())
        arguments = (RELEASE / "examples/panel.csv", "--vcom", 7, "--gamma", curve, "--json")
        new = json.loads(rohm("gamma", "fit", *arguments))
        assert set(keys(old)) - set(keys(new)) == set()
        assert new["codes"] == old["codes"]
        assert new["on_target"]["codes"] == old["on_target"]["codes"]


@pytest.mark.skipif(shutil.which("make") is None, reason="needs make")
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("help", "Makefile"),
        ("demo PROGRAM=sign.py BOARD=map.py", "demo sign.py --board map.py"),
        ("deploy BOARD=map.py PORT=COM3 MPY=1", "deploy --board map.py --port COM3 --mpy"),
        ("repl PORT=COM3", "repl --port COM3"),
        ("pico BOARD=map.py", "pico --board map.py"),
        ("bench PYTHON=python3.99", "bench python3.99"),
        ("test", ".venv/bin/pytest"),
        ("test-pico", ".venv/bin/pytest pico"),
        ("lint", ".venv/bin/ruff"),
    ],
)
def test_make_has_its_targets_and_variables(arguments, words):
    command = ["make", "--dry-run", "--always-make", *arguments.split()]
    environment = {"PATH": os.environ["PATH"]}
    recipe = subprocess.check_output(command, cwd=CHECKOUT, env=environment, text=True)
    assert set(words.split()) <= set(shlex.split(recipe))


def test_the_ways_to_install_are_there():
    chips = ("bd7844", "bd2808", "bu16501", "bd6142", "bd81849")
    files = ["manifest.py", "package.json", *(f"packages/{chip}.json" for chip in chips)]
    assert [file for file in files if not (CHECKOUT / file).is_file()] == []
    assert {"tools", "pi"} <= set(metadata("rohm-display").get_all("Provides-Extra"))
