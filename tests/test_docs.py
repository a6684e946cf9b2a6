"""The manual's code runs, and its links lead somewhere."""

import re

import pytest

from rohm_tools.paths import FIRMWARE
from rohm_tools.sim import Simulation

PAGES = [FIRMWARE / "README.md", *sorted((FIRMWARE / "docs").glob("*.md"))]


def text(page):
    return page.read_text(encoding="utf-8")


def programs(page):
    return re.findall(r"^```python\n(.*?)^```", text(page), re.MULTILINE | re.DOTALL)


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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text(PAGES[0])] == []
