"""The manual's code runs, and its links lead somewhere."""

import re
import subprocess
import sys

import pytest

from release.test_names import FIRMWARE_NAMES, HOST_NAMES, SIGNATURES, SIMULATION_NAMES
from rohm_tools import reference
from rohm_tools.paths import FIRMWARE
from rohm_tools.sim import Simulation

PAGES = [FIRMWARE / "README.md", *sorted((FIRMWARE / "docs").rglob("*.md"))]


def text(page):
    return page.read_text(encoding="utf-8")


def programs(page, language="python"):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", list(filter(programs, PAGES)), ids=lambda page: page.name)
def test_the_code_of_a_page_runs_after_main(page):
    with Simulation(with_machine=True) as sim:
        sim.boot()
        for program in programs(page):
            sim.run(program)
        assert sim.board.bench.violations == []


def test_the_tutorials_files_pass_their_own_test(tmp_path):
    sources = programs(FIRMWARE / "docs/start/tutorial.md", "py")
    for name, source in zip(("pinmap.py", "app.py", "test_app.py"), sources, strict=True):
        (tmp_path / name).write_text(source)
    subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=tmp_path, check=True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_lists_every_page():
    paths = [page.relative_to(FIRMWARE).as_posix() for page in PAGES[1:]]
    assert [path for path in paths if f"({path})" not in text(PAGES[0])] == []


def test_the_api_reference_is_up_to_date():
    """Making it also fails if a public name has no docstring."""
    assert text(reference.PAGE) == reference.page(), "run: python -m rohm_tools.reference"


def test_the_api_reference_has_all_that_was_released():
    words = set(re.findall(r"\w+", text(reference.PAGE)))
    names = [*FIRMWARE_NAMES.values(), *SIMULATION_NAMES.values(), *HOST_NAMES.values()]
    promised = set(re.findall(r"\b[A-Za-z]\w*", " ".join([*names, *SIGNATURES])))
    assert promised - words <= {"sim", "panel", "fader"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_table_has_a_blank_heading(page):
    headings = re.findall(r"^(\|.*)\n\|[-:| ]+$", text(page), re.MULTILINE)
    assert [row for row in headings if re.search(r"\|\s*\|", row)] == []
