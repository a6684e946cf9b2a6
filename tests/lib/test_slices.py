"""A strip is indexed as a list is, but for keeping its length."""

import pytest

from traffic import sent

SLICES = [
    slice(None),
    slice(2, 5),
    slice(5, 2),
    slice(3, 3),
    slice(-3, None),
    slice(None, -100),
    slice(-100, 100),
    slice(None, None, 2),
    slice(1, None, 3),
    slice(None, None, -1),
    slice(6, 1, -2),
    slice(100, None, -3),
    slice(1, 6, -1),
]


@pytest.fixture
def pixels(sim):
    sim.board.wire(20).pull = True
    return sim.module("rohm.bd2808").BD2808(sim.spi("pixels"))


@pytest.mark.parametrize("part", SLICES, ids=str)
def test_a_slice_reads_and_writes_as_a_list_does(sim, pixels, part):
    colors = [(n, 0, 0) for n in range(8)]
    pixels[:] = colors
    assert pixels[part] == colors[part]
    new = [(0, 1, n) for n in range(len(colors[part]))]
    pixels[part] = [0x000100 + n if n % 2 else color for n, color in enumerate(new)]
    colors[part] = new
    assert list(pixels) == colors
    assert sim.board.pixels[0].levels == [level for color in colors for level in color]


@pytest.mark.parametrize("values", [[1, 2], [1, 2, 3, 4], [1, None, 3], 5, None])
def test_a_bad_slice_changes_nothing(sim, pixels, values):
    sent(sim)
    with pytest.raises(ValueError, match="must be"):
        pixels[0:3] = values
    pixels.show()
    assert (list(pixels), sent(sim)) == ([(0, 0, 0)] * 8, [])


@pytest.mark.parametrize("index", [8, -9, 1.0, "1", None])
def test_a_bad_index_names_the_range(pixels, index):
    with pytest.raises(IndexError, match=r"-8\.\.7"):
        pixels[index] = 1
    with pytest.raises(IndexError, match=r"-8\.\.7"):
        pixels[index]


def test_a_view_of_wider_items_is_loaded_by_its_values(sim):
    sim.boot()
    sim.run("from array import array; leds.load(memoryview(array('H', range(16))))")
    assert sim.board.leds.levels == list(range(16))
    with pytest.raises(ValueError, match="level must be"):
        sim.run("leds.load(memoryview(array('H', [256] * 16)))")
