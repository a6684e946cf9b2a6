"""The commands with only one extra's packages, which are picked out of this environment."""

import os
import re
import shlex
import subprocess
import sys
from importlib.metadata import distribution, packages_distributions

import pytest
import typer
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from rohm_tools.cli import app
from rohm_tools.extras import MODULES, naming_the_extra
from rohm_tools.paths import FIRMWARE
from rohm_tools.sim import Simulation

MAIN = "from rohm_tools.cli import main; main()"
EXAMPLES = FIRMWARE / "examples"


def brought_by(extra):
    """The distributions that pip would install, by pyproject.toml as it is now."""
    tomllib = pytest.importorskip("tomllib")
    project = tomllib.loads((FIRMWARE / "pyproject.toml").read_text("utf-8"))["project"]
    own = project["optional-dependencies"]
    waiting, names = [*project["dependencies"], *own.get(extra, ())], set()
    while waiting:
        wanted = Requirement(waiting.pop())
        name = canonicalize_name(wanted.name)
        if name == project["name"]:
            waiting += [line for each in wanted.extras for line in own[each]]
        elif name not in names and (not wanted.marker or wanted.marker.evaluate({"extra": ""})):
            names.add(name)
            waiting += distribution(name).requires or ()
    return names


def python_with(extra, packages):
    for installed in map(distribution, brought_by(extra)):
        for top in {file.parts[0] for file in installed.files} - {"..", "__pycache__"}:
            if not (packages / top).exists():
                (packages / top).symlink_to(installed.locate_file(top))
    path = os.pathsep.join(map(str, (packages, FIRMWARE / "lib", FIRMWARE / "tools")))

    def python(*arguments):
        command = [sys.executable, "-S", *arguments]
        environment = os.environ | {"PYTHONPATH": path}
        return subprocess.run(command, env=environment, input="", capture_output=True, text=True)

    return python


@pytest.fixture(scope="module")
def basic(tmp_path_factory):
    return python_with("basic", tmp_path_factory.mktemp("basic"))


@pytest.fixture(autouse=True)
def lamp(tmp_path, monkeypatch):
    """The tutorial's folder, with a drive to deploy to."""
    tutorial = (FIRMWARE / "docs/start/tutorial.md").read_text("utf-8")
    sources = re.findall(r"^```py\n(.*?)^```", tutorial, re.MULTILINE | re.DOTALL)
    for name, source in zip(("pinmap.py", "app.py", "test_app.py"), sources, strict=True):
        (tmp_path / name).write_text(source)
    (tmp_path / "drive").mkdir()
    (tmp_path / "drive/boot_out.txt").write_text("CircuitPython 10.0.3 on 2025; Pico with rp2040")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MICROPYTHON_UF2", "absent.uf2")
    return tmp_path


def command_paths(command, *path):
    yield path
    for name, subcommand in getattr(command, "commands", {}).items():
        yield from command_paths(subcommand, *path, name)


def test_every_help_works_with_basic(basic):
    paths = list(command_paths(typer.main.get_command(app)))
    each = f"for path in {paths}: app([*path, '--help'], standalone_mode=False)"
    result = basic("-c", f"from rohm_tools.cli import app\n{each}")
    assert result.stdout.count("Usage:") == len(paths) > 15, result.stderr


@pytest.mark.parametrize(
    ("command", "status", "said"),
    [
        ("demo app.py --seconds 1 --capture wires.vcd", 0, "BD2808"),
        ("wiring", 0, "OUTR0"),
        ("wiring --board pico", 0, "BD81849"),
        ("design pixels --current 5 --vf 2,3,3 --vled 5", 0, "RISET"),
        ("deploy app.py --port drive", 0, "app.py"),
        ("repl", 1, "needs a terminal"),
        ("bringup --port drive", 1, "not a serial port"),
        ("pico --board pinmap.py", 1, "cannot boot absent.uf2"),
    ],
)
def test_basic_has_all_that_these_import(basic, command, status, said):
    result = basic("-c", MAIN, *command.split())
    assert result.returncode == status, result.stderr
    assert said in result.stdout + result.stderr


def test_basic_runs_the_tutorials_test(basic):
    assert "1 passed" in basic("-m", "pytest").stdout


@pytest.mark.parametrize(
    ("arguments", "extra"),
    [
        (["demo", "app.py", "--record", "film.gif", "--capture", "wires.vcd"], "tools"),
        (["wiring", "-o", "wiring.svg"], "tools"),
        (["replay", "app.py", "--board", "pinmap.py"], "tools"),
        (["gamma", "fit", EXAMPLES / "panel.csv", "--vcom", "7", "-o", "table.json"], "tools"),
        (["gamma", "check", EXAMPLES / "ramp.csv"], "tools"),
        (["gamma", "export", "table.json", "-o", "image.bin"], "tools"),
        (["gamma", "show", "table.json"], "tools"),
        (["gamma", "send", "table.json", "--port", "drive"], "tools"),
        (["bench"], "dev"),
    ],
)
def test_the_rest_name_their_extra_and_do_nothing(basic, lamp, arguments, extra):
    before = set(lamp.rglob("*"))
    result = basic("-c", MAIN, *arguments)
    assert (result.returncode, result.stdout, set(lamp.rglob("*"))) == (1, "", before)
    complaint, advice = result.stderr.splitlines()
    assert f"the extra `{extra}`" in complaint
    # After `pip install --user` no pip is beside `rohm`, and the PATH's may be another Python's.
    assert shlex.split(advice) == [sys.executable, *f"-m pip install --editable .[{extra}]".split()]


def test_with_no_extra_the_command_asks_for_basic(tmp_path_factory):
    result = python_with(None, tmp_path_factory.mktemp("bare"))("-c", MAIN, "--help")
    assert result.returncode == 1
    assert result.stderr.startswith("rohm: this needs typer, which comes with the extra `basic`.")


def test_the_demo_shows_a_programs_missing_import_as_the_programs(basic, lamp):
    (lamp / "app.py").write_text("import numpy\n")
    complaint = basic("-c", MAIN, "demo", "app.py").stderr
    assert "No module named 'numpy'" in complaint
    assert "extra" not in complaint


def test_no_extra_is_blamed_for_a_programs_import_or_an_unknown_module():
    with pytest.raises(ModuleNotFoundError), naming_the_extra(), Simulation() as sim:
        sim.run("import adafruit_absent")
    with pytest.raises(ModuleNotFoundError), naming_the_extra():
        __import__("absent")


def test_each_module_is_listed_under_the_smallest_extra_that_brings_it():
    providers, smaller = packages_distributions(), brought_by(None)
    for extra, modules in MODULES.items():
        brought = brought_by(extra)
        assert {canonicalize_name(providers[name][0]) for name in modules} <= brought - smaller
        smaller = brought


def test_basic_stays_light():
    """Of the 120 MB that it may take, a new venv has 27, and the disk's blocks waste some."""
    files = [file.locate() for name in brought_by("basic") for file in distribution(name).files]
    assert sum(file.stat().st_size for file in files if file.exists()) < 80e6
