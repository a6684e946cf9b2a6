"""pip installs from a wheel and from a git URL, with this environment's dependencies."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from types import SimpleNamespace

import pytest

CHECKOUT = Path(__file__).parent.parent


def run(*command, cwd, stdin=""):
    environment = {
        name: value
        for name, value in os.environ.items()
        if name != "PYTHONPATH" and not name.startswith("GIT_")
    }
    result = subprocess.run(
        command, cwd=cwd, env=environment, input=stdin, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def wheel_url(source):
    run(sys.executable, "-m", "build", "--no-isolation", cwd=source)
    (wheel,) = source.glob("dist/*.whl")
    return wheel.as_uri()


def git_url(source):
    if shutil.which("git") is None:
        pytest.skip("needs git")
    settings = ["-c", "user.name=test", "-c", "user.email=test@invalid", "-c", "commit.gpgsign=no"]
    for step in (["init"], ["add", "."], ["commit", "-m", "Snapshot"]):
        run("git", *settings, *step, cwd=source)
    # Older pips take no git URL without a host.
    return source.as_uri().replace("file://", "git+file://localhost")


@pytest.fixture(scope="module", params=[wheel_url, git_url])
def installed(request, tmp_path_factory):
    home = tmp_path_factory.mktemp("install")
    leftovers = shutil.ignore_patterns(".*", "__pycache__", "venv", "build", "dist", "*.uf2")
    source = shutil.copytree(CHECKOUT, home / "source", ignore=leftovers)

    # Everything installed here but the project itself, so that nothing leads to the checkout.
    dependencies = home / "dependencies"
    dependencies.mkdir()
    for entry in Path(sysconfig.get_path("purelib")).iterdir():
        if "rohm" not in entry.name:
            (dependencies / entry.name).symlink_to(entry)
    venv.create(home / "venv", symlinks=True)
    (site_packages,) = home.glob("venv/lib/*/site-packages")
    (site_packages / "dependencies.pth").write_text(str(dependencies))

    pip = [home / "venv/bin/python", "-m", "pip", "install", "--no-index", "--no-build-isolation"]
    run(*pip, f"rohm-display[tools] @ {request.param(source)}", cwd=home)
    shutil.rmtree(source)
    return SimpleNamespace(rohm=home / "venv/bin/rohm", site_packages=site_packages)


def test_takes_only_two_top_level_names(installed):
    entries = installed.site_packages.iterdir()
    names = {entry.name for entry in entries if entry.suffix not in (".dist-info", ".pth")}
    assert names == {"rohm", "rohm_tools"}


def test_deploys_what_the_checkout_holds(installed, tmp_path):
    drive = tmp_path / "CIRCUITPY"
    drive.mkdir()
    (drive / "boot_out.txt").write_text("Adafruit CircuitPython 10.0.3 on 2025; Pico with rp2040")
    assert "Pin map: pico" in run(installed.rohm, "deploy", "--port", drive, cwd=tmp_path)
    for pattern in ("boot.py", "main.py", "boards/*.py", "lib/rohm/**/*.py"):
        for file in CHECKOUT.glob(pattern):
            if not file.name.endswith("viper.py"):
                assert (drive / file.relative_to(CHECKOUT)).read_bytes() == file.read_bytes()


def test_runs_a_program_in_the_demo(installed, tmp_path):
    (tmp_path / "mine.py").write_text("leds[3] = 200\nprint('level', leds.read(3))\n")
    assert "level 200" in run(installed.rohm, "demo", "mine.py", cwd=tmp_path)


def test_writes_the_bundles(installed, tmp_path):
    run(installed.rohm.with_name("python"), "-m", "rohm_tools.deploy.bundles", "dist", cwd=tmp_path)
    (package,) = tmp_path.glob("dist/*-mip-*/packages/bd2808.json")
    assert "rohm/fade.mpy" in package.read_text()


@pytest.mark.parametrize("installed", [wheel_url], indirect=True)
def test_a_type_checker_finds_a_users_mistakes(installed, tmp_path):
    program = shutil.copy(CHECKOUT / "tests/lib/programs/with_mistakes.py", tmp_path)
    lines = enumerate(Path(program).read_text().splitlines(), 1)
    planted = {number for number, line in lines if line.endswith("# mistake")}
    python = installed.rohm.with_name("python")
    checked = subprocess.run([python, "-m", "mypy", program], cwd=tmp_path, capture_output=True)
    found = set(map(int, re.findall(rb"with_mistakes.py:(\d+): error", checked.stdout)))
    assert found == planted, checked.stdout.decode()
    assert len(planted) > 8
