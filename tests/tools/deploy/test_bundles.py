"""The compiled releases, with the real circup kept offline and in a home of its own."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from importlib.util import find_spec
from pathlib import Path

import pytest

from rohm import __version__
from rohm_tools.deploy.bundles import write_circup_bundles, write_mip_packages
from rohm_tools.errors import UserError
from rohm_tools.sim import find_micropython

REPOSITORY = "made-up/rohm-display"

pytestmark = pytest.mark.usefixtures("firmware")


@pytest.fixture
def circup(tmp_path):
    """Runs circup on a drive, as if it had downloaded these archives from a release."""
    if find_spec("circup") is None:
        pytest.skip("needs circup")
    if sys.platform != "linux":
        pytest.skip("circup's folder is moved by a variable that only Linux heeds")
    data = tmp_path / "data/circup"
    data.mkdir(parents=True)
    (data / "bundle_config.json").write_text(json.dumps({"rohm": REPOSITORY}))
    (data / "circup.json").write_text(json.dumps({REPOSITORY: [__version__]}))
    folders = {"XDG_DATA_HOME": str(data.parent), "XDG_CACHE_HOME": str(tmp_path / "cache")}

    def circup(drive, *arguments):
        for form, platform in ("py", "py"), ("10.x-mpy", "10mpy"):
            with zipfile.ZipFile(f"dist/rohm-display-{form}-{__version__}.zip") as archive:
                archive.extractall(data / f"{REPOSITORY}-{platform}")
        command = [Path(sys.executable).with_name("circup"), "--offline", "--path", drive]
        subprocess.run([*command, *arguments], env=os.environ | folders, check=True)

    return circup


@pytest.mark.parametrize(
    ("arguments", "suffix"),
    [
        (["rohm"], ".mpy"),
        (["--py", "rohm"], ".py"),
        ([f"dist/rohm-display-10.x-mpy-{__version__}/lib/rohm"], ".mpy"),
    ],
)
def test_circup_installs_the_library(circup, circuitpython_compiler, mount, arguments, suffix):
    write_circup_bundles(Path("dist"), [circuitpython_compiler("mpy-cross", "10.0.3")])
    drive = mount()
    circup(drive, "install", *arguments)
    assert sorted(os.listdir(drive / "lib/rohm")) == ["__init__" + suffix, "chip" + suffix]


def test_a_compiled_mip_package_loads(firmware, tmp_path):
    micropython = find_micropython()
    if micropython is None:
        pytest.skip("needs micropython on PATH")
    (firmware / "lib/rohm/bd1.py").write_text("from rohm.fast_viper import twice\n")
    (firmware / "docs/drivers").mkdir(parents=True)
    (firmware / "docs/drivers/bd1.md").write_text("See `rohm.chip.TABLE`.")
    folder = write_mip_packages(tmp_path) / "packages"
    (tmp_path / "rohm").mkdir()
    for target, source in json.loads((folder / "bd1.json").read_text())["urls"]:
        shutil.copy(folder / source, tmp_path / target)
    assert sorted(os.listdir("rohm")) == ["__init__.mpy", "bd1.mpy", "chip.mpy", "fast_viper.py"]
    program = "from rohm.bd1 import twice; print(twice(21))"
    assert subprocess.check_output([micropython, "-c", program]) == b"42\n"


def test_nothing_is_written_over():
    write_circup_bundles(Path("dist"), [])
    with pytest.raises(UserError, match="exists already"):
        write_circup_bundles(Path("dist"), [])
