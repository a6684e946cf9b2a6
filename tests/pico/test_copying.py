"""A driver that is copied to a board by hand, as the manual says."""

import json
import re

import pytest

from rohm_tools.paths import FIRMWARE
from rohm_tools.payload import library_sources


def one_driver():
    rows = json.loads((FIRMWARE / "packages/bd2808.json").read_text())["urls"]
    return {f"lib/{place}": FIRMWARE / "packages" / source for place, source in rows}


@pytest.mark.parametrize("sources", [one_driver, library_sources])
def test_the_first_example_of_the_chips_page_lights_it(start_pico, sources):
    pico = start_pico(files={path: file.read_bytes() for path, file in sources().items()})
    page = (FIRMWARE / "docs/drivers/bd2808.md").read_text("utf-8")
    pico.run(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1])
    red, green, blue = pico.board.pixels[0].duties[:3]
    assert red > green > blue == 0
