"""The BD2808 beside MicroPython's `neopixel` and CircuitPython's `adafruit_pixelbuf`."""

import ast
from pathlib import Path

import pytest

from rohm_tools.pico.project import project_files

PINMAP = {"pixels": {"sck": 18, "mosi": 19}}
PROGRAM = Path(__file__).with_name("programs") / "beside_neopixel.py"


@pytest.mark.parametrize(
    ("firmware", "lacking"), [("micropython", ["pin", "timing"]), ("circuitpython", [])]
)
def test_what_they_accept_gives_the_same_colors(start_pico, firmware, lacking):
    files = {path: data for path, data in project_files(firmware).items() if "/" in path}
    files["pinmap.py"] = f"pixels = {PINMAP['pixels']}".encode()
    pico = start_pico(firmware, pinmap=PINMAP, files=files | {"beside.py": PROGRAM.read_bytes()})
    printed = pico.run("import beside; print((beside.compare(200), beside.names_we_lack()))")
    (accepted, differences), names = ast.literal_eval(printed)
    assert (differences, names) == ([], lacking)
    assert accepted > 25
