import json
import re
import runpy
import shutil
import subprocess
from pathlib import Path

import pytest

from rohm_tools import paths
from rohm_tools.deploy.packages import needed_by, packages, pages
from rohm_tools.sim import find_micropython

CHIPS = ["bd7844", "bd2808", "bu16501", "bd6142", "bd81849"]
ALSO_NEEDED = {
    "bd7844": {"bitbang", "fade", "channel", "slices", "lenient"},
    "bd2808": {"bd2808_curve", "fade", "channel", "slices", "lenient", "limit"},
    "bu16501": {"marquee", "canvas", "fade", "font", "foreign"},
    "bd6142": {"fade"},
    "bd81849": {"eeprom"},
}


def test_the_package_files_are_current():
    files = [paths.FIRMWARE / "package.json", *paths.FIRMWARE.glob("packages/*")]
    found = {file.relative_to(paths.FIRMWARE).as_posix(): file.read_text() for file in files}
    assert found == packages(), "run: python -m rohm_tools.deploy.packages"


def test_follows_every_import_that_can_run(firmware):
    modules = {
        "top": "import time, rohm.plain\n"
        "from rohm import named\n"
        "from .relative import thing\n"
        "if TYPE_CHECKING:\n from rohm.types import Type\n"
        "def later():\n try:\n  from rohm.lazy import thing\n except ImportError:\n  pass\n",
        "lazy": "from . import deep, top",
        "deep": 'def rarely():\n _on_first_use("rohm.late", "thing")()',
    } | dict.fromkeys(["plain", "named", "relative", "types", "late"], "")
    for name, source in modules.items():
        (firmware / f"lib/rohm/{name}.py").write_text(source)
    names = [Path(path).stem for path in needed_by("rohm.top")]
    assert names == ["__init__", "deep", "late", "lazy", "named", "plain", "relative", "top"]


@pytest.mark.parametrize("chip", CHIPS)
def test_a_chips_package_has_what_its_pages_import_and_no_other_chip(chip, tmp_path):
    micropython = find_micropython()
    if micropython is None:
        pytest.skip("needs micropython on PATH")
    folder = paths.FIRMWARE / "packages"
    urls = json.loads((folder / f"{chip}.json").read_text())["urls"]
    for target, source in urls:
        (tmp_path / target).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / source, tmp_path / target)
    names = {".".join(Path(target).with_suffix("").parts[1:]) for target, _ in urls} - {"__init__"}
    names = {name.removesuffix(".__init__") for name in names}
    assert names & set(CHIPS) == {chip}
    assert names >= ALSO_NEEDED[chip]

    text = "".join(
        (paths.FIRMWARE / "docs/drivers" / page).read_text("utf-8") for page in pages(chip)
    )
    shown = re.findall(r"^ *(from rohm\.(\w+)\S* import [\w, ]+|import rohm\.(\w+))", text, re.M)
    of_others = {"rig", "selftest", *CHIPS} - {chip}
    lines = [line for line, *modules in shown if of_others.isdisjoint(modules)]
    assert lines
    lines += [f"import rohm.{name}" for name in names - {"hal.locking"}]  # that is for busio
    program = "\n".join(lines)
    subprocess.run([micropython, "-c", program], cwd=tmp_path, check=True)


def test_the_manual_reads_a_chips_list_rightly_for_copying_by_hand():
    page = (paths.FIRMWARE / "docs/start/installing.md").read_text("utf-8")
    section = page.partition("## By copying files")[2].partition("\n## ")[0]
    listed = paths.FIRMWARE / re.search(r"`(packages/\w+\.json)`", section)[1]
    row = json.loads(re.search(r"^(\[.*\]),$", section, re.M)[1])
    assert row in json.loads(listed.read_text())["urls"]
    assert f"goes to `lib/{row[0]}`" in section


def test_the_manifest_freezes_what_mip_installs():
    frozen = []

    def package(name, base_path="."):
        base = paths.FIRMWARE / base_path
        frozen.extend(file.relative_to(base).as_posix() for file in (base / name).rglob("*.py"))

    functions = {"package": package, "metadata": lambda **_: None}
    runpy.run_path(str(paths.FIRMWARE / "manifest.py"), functions)
    installed = json.loads(packages()["package.json"])["urls"]
    assert sorted(frozen) == sorted(target for target, _ in installed)
