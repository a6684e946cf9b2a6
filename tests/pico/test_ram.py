"""The RAM that the library leaves to its user. The emulator gives the same count on every host."""

import pytest

from pico.chip_checks import CHIPS, ready_chips
from rohm_tools.pico.project import project_files

FREE = "import gc; gc.collect(); gc.mem_free()"
LONE_STRIP = """
import gc, machine
spi = machine.SPI(0, baudrate=4_000_000, sck=machine.Pin(18), mosi=machine.Pin(19))
gc.collect()
before = gc.mem_alloc()
from rohm.bd2808 import BD2808
pixels = BD2808(spi)
pixels[0] = (1, 2, 3)
gc.collect()
print(gc.mem_alloc() - before)
"""


@pytest.mark.parametrize(
    ("own_map", "chips", "least"),
    [({}, CHIPS, 160_000), ({"pinmap.py": b'leds = {"sda": 4, "scl": 5}'}, CHIPS[:1], 210_000)],
    ids=["five chips", "one BD7844"],
)
def test_main_leaves_ram_for_a_program(start_pico, own_map, chips, least):
    pico = start_pico(files=project_files("micropython") | own_map)
    assert ready_chips(pico.wait_for_prompt()) == chips
    assert int(pico.type(FREE)) >= least


def test_a_lone_strip_takes_little(start_pico):
    files = project_files("micropython")
    pico = start_pico(files={path: files[path] for path in files if path.startswith("lib/")})
    assert int(pico.run(LONE_STRIP)) <= 27_000


def test_main_leaves_ram_on_circuitpython(start_pico):
    pico = start_pico("circuitpython", files=project_files("circuitpython"))
    assert ready_chips(pico.wait_for_prompt()) == CHIPS * 2  # by main.py, and then by repl.py
    assert int(pico.type(FREE)) >= 78_000
