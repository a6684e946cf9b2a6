"""The commands, flags, JSON keys and ways to install of each release are still there."""

import json
import os
import shlex
import shutil
import subprocess
from importlib.metadata import metadata
from pathlib import Path

import pytest

from release.stored import RELEASES, stored
from rohm import __version__

CHECKOUT = Path(__file__).parents[2]
# Each command, and what it printed with --json.
DESIGNS = [
    pytest.param(command, printed, id=f"{release}-{command}")
    for release in RELEASES
    for command, printed in json.loads(stored(release, "designs.json").read_text()).items()
]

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
TOLERANCES = "--tolerance-percent= --supply-tolerance-percent="
ADDED_IN_0_2_0 = {
    "demo": "--capture= --press= --voltage=",
    "replay": "--board= --channel= --from-power-on --eeprom-page= --sample-rate= --quiet",
    "wiring": "--board= --output= -o=",
    "deploy": "--data= --remove-program --no-mpy --mpy-cross=",
    "bringup": "--port= --output= -o=",
    "gamma fit": "--measured-with= --normally= --bank= --slot= --port= --volts-are= --white-nits="
    " --hold-ends --free-ends --bits= --outputs= --centres= --grey-column=",
    "gamma check": "--gamma= --white-nits= --tolerance= --grey-column= --luminance-column= --json"
    " --plot=",
    "design backlight": f"--vin-max= --logic-v= {TOLERANCES}",
    "design leds": f"--vf-min= --vf-max= {TOLERANCES}",
    "design pixels": f"--vf-min= --vf-max= {TOLERANCES}",
    "design matrix": TOLERANCES,
    "design gamma": TOLERANCES,
}


def keys(value, prefix=""):
    """Every key of a JSON object, with the nested ones as `outer.inner`."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield prefix + key
            yield from keys(inner, f"{prefix}{key}.")


@pytest.mark.parametrize("command", FLAGS | ADDED_IN_0_2_0)
def test_a_command_takes_its_flags(rohm, command):
    # The whole line is parsed before --help acts, so nothing runs and a wrong flag still exits 2.
    flags = f"{FLAGS.get(command, '')} {ADDED_IN_0_2_0.get(command, '')}".replace("=", "=1").split()
    assert command in rohm(*command.split(), "--help", *flags)


def test_the_version_is_told(rohm):
    assert rohm("--version").split() == ["rohm-display", __version__]


@pytest.mark.parametrize(("command", "printed"), DESIGNS)
def test_a_design_keeps_its_json_keys(rohm, command, printed):
    # The figures may be corrected, and with them the verdict.
    design = json.loads(rohm(*command.split(), "--json", exits=(0, 1)))
    assert set(keys(printed)) - set(keys(design)) == set()


@pytest.mark.parametrize(
    ("name", "readings", "options"),
    [
        ("day", "panel", ["--vcom", 7]),
        ("night", "panel", ["--vcom", 7, "--gamma", "srgb"]),
        (
            "five_taps",
            "panel",
            ["--vcom", 7, "--taps", "0,16,32,48,63", "--outputs", "0,1,2,3,4,5,6,7,8,9"],
        ),
        ("second", "ramp", ["--measured-with", stored("0.2.0", "gamma/day.json")]),
    ],
)
def test_a_fit_keeps_its_json_keys_and_its_codes(rohm, name, readings, options):
    readings = stored("0.2.0", f"examples/{readings}.csv")
    new = json.loads(rohm("gamma", "fit", readings, *options, "--json"))
    for release in RELEASES if name in ("day", "night") else ["0.2.0"]:
        old = json.loads(stored(release, f"gamma/{name}.json").read_text())
        assert set(keys(old)) - set(keys(new)) == set()
        assert new["codes"] == old["codes"]
        assert new["on_target"]["codes"] == old["on_target"]["codes"]


def test_a_check_keeps_its_json_keys_and_its_verdict(rohm):
    old = json.loads(stored("0.2.0", "gamma/check.json").read_text())
    new = json.loads(
        rohm("gamma", "check", stored("0.2.0", "examples/ramp.csv"), "--json", exits=(1,))
    )
    assert set(keys(old)) - set(keys(new)) == set()
    assert (new["passed"], new["worst_grey"]) == (old["passed"], old["worst_grey"])


@pytest.mark.skipif(shutil.which("make") is None, reason="needs make")
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("help", "Makefile"),
        ("demo PROGRAM=sign.py BOARD=map.py", "demo sign.py --board map.py"),
        ("deploy BOARD=map.py PORT=COM3 MPY=1", "deploy --board map.py --port COM3 --mpy"),
        ("deploy PROGRAM=app.py DATA=fonts MPY=0", "deploy app.py --data fonts --no-mpy"),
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
