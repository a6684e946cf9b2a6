"""No update costs more than a whole frame, whichever elements it changes."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heap_budgets import BYTES
from rohm_tools.benchmark import subjects
from rohm_tools.benchmark.programs.wired import PINMAP
from rohm_tools.sim import Simulation

FLIPS = {
    subjects.BD7844: "leds[n] ^= 1",
    subjects.BD2808: "pixels[n] = [level ^ (c == n % 3) for c, level in enumerate(pixels[n])]",
    subjects.BU16501_I2C: "i2c.pixel(n % 16, n // 16, i2c.pixel(n % 16, n // 16) ^ 1)",
    subjects.BU16501_SPI: "spi.pixel(n % 16, n // 16, spi.pixel(n % 16, n // 16) ^ 1)",
}


@pytest.fixture(scope="module")
def chips():
    with Simulation(PINMAP, runtime="rp2") as sim:
        sim.run(
            "from rohm.bu16501 import BU16501_I2C, BU16501_SPI\n"
            "from rohm.rig import Rig\n"
            "from machine import Pin\n"
            f"rig = Rig({PINMAP!r})\n"
            "leds, pixels = rig.leds, rig.pixels\n"
            "leds.auto_write = pixels.auto_write = False\n"
            "i2c = BU16501_I2C(rig.bus('leds'))\n"
            f"spi = BU16501_SPI(rig.bus('pixels'), Pin({PINMAP['matrix'][1]['ce']}))\n"
        )
        yield sim


def _cost(sim, subject, elements):
    sim.transfers.clear()
    sim.run(f"for n in {list(elements)}: {FLIPS[subject]}")
    sim.run("for chip in leds, pixels, i2c, spi: chip.show()")
    return sum(len(transfer.data) for transfer in sim.transfers)


@pytest.mark.parametrize("subject", FLIPS, ids=lambda subject: subject.name)
@settings(max_examples=40, deadline=None)
@given(data=st.data())
def test_no_update_costs_more_than_a_whole_frame(chips, subject, data):
    elements = data.draw(st.sets(st.integers(0, subject.elements - 1), min_size=1))
    assert 0 < _cost(chips, subject, elements) <= BYTES[subject][0]


@pytest.mark.parametrize("subject", FLIPS, ids=lambda subject: subject.name)
def test_one_element_is_as_cheap_wherever_it_is(chips, subject):
    costs = [_cost(chips, subject, [element]) for element in range(subject.elements)]
    assert 0 < min(costs) <= max(costs) <= BYTES[subject][1]


def test_a_frame_for_several_pixel_chips_has_one_latch_and_no_more(chips):
    chips.run("from rohm.bd2808 import BD2808; two = BD2808(rig.bus('pixels'), (0, 1))")
    chips.transfers.clear()
    chips.run("two.fill(0x010203)")
    assert sum(len(transfer.data) for transfer in chips.transfers) == 2 * 29 + 6
