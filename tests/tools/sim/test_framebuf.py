"""`import framebuf` on CPython, against MicroPython's own."""

from pathlib import Path

import pytest

from rohm_tools.sim import Simulation

SHAPES = Path(__file__).with_name("programs") / "shapes.py"


@pytest.mark.parametrize("runtime", ["micropython"], indirect=True)
def test_colour_ellipses_and_polygons_are_micropythons_dot_for_dot(sim):
    with Simulation(runtime="rp2") as ours:
        ours.run(SHAPES)
    sim.run(SHAPES)
    assert ours.output.splitlines() == sim.output.splitlines()
    assert len({line.split()[-1] for line in sim.output.splitlines()}) > 100


@pytest.mark.parametrize("runtime", ["rp2", "esp32", "micropython"], indirect=True)
def test_text_keeps_to_its_cells_and_reaches_the_matrix(sim):
    sim.boot()
    sim.run("import framebuf\nf = framebuf.FrameBuffer(bytearray(128), 16, 8, framebuf.GS8)")
    sim.run("f.text(' H', 0, 0, 9)\nmatrix.blit(f, 0, 0)\nmatrix.show()")
    rows = sim.board.matrix.levels
    assert {level for row in rows for level in row[:8]} == {0}
    assert {level for row in rows for level in row[8:]} == {0, 9}


def test_blinka_has_none_so_the_librarys_portable_one_is_used():
    with pytest.raises(ImportError):
        Simulation(runtime="blinka").run("import framebuf")
