"""What BD2808 chips report, through `rig.poll()`."""

import pytest

from faults import wirings
from faults.sweeping import at, bus_failures, share, traffic
from faults.wirings import board

XERR_ONLY = {**wirings.PIXELS, "fault": 21}


def lit(simulate, entry, color=0xFFFFFF):
    sim = simulate(board(pixels=entry))
    sim.boot()
    sim.run(f"pixels.fill({color})")
    return sim


def news(sim, polls=8):
    """The polls fall at different points of XERR's pulses."""
    said = []
    for _ in range(polls):
        said += sim.eval("rig.poll()")
        sim.sleep_ms(0.7)
    return said


@pytest.mark.parametrize(
    ("entry", "fault", "value", "said"),
    [
        (wirings.WATCHED_PIXELS, "open_leds", {4}, "open LED"),
        (wirings.WATCHED_PIXELS, "iset_short", True, "ISET short"),
        (wirings.WATCHED_PIXELS, "overheated", True, "XERR low with no flag: overheated"),
        (XERR_ONLY, "open_leds", {4}, "XERR low"),
        (XERR_ONLY, "overheated", True, "XERR low"),
    ],
)
@pytest.mark.parametrize("color", [0xFFFFFF, 0xC0C0C0], ids=["steady", "pulsing"])
def test_a_fault_is_named_once_until_cleared(simulate, entry, fault, value, said, color):
    sim = lit(simulate, entry, color)
    assert news(sim) == []
    setattr(sim.board.pixels[0], fault, value)
    assert news(sim) == ["pixels: " + said]
    assert sim.eval("pixels.monitor.faults") == (said,)
    sim.run("pixels.monitor.clear()")
    assert news(sim) == ["pixels: " + said]


def test_an_open_led_shows_only_once_it_is_lit(simulate):
    sim = lit(simulate, wirings.WATCHED_PIXELS, 0xFF0000)
    sim.board.pixels[0].open_leds = {4}
    assert news(sim) == []
    sim.run("pixels[1] = 0x000100; pixels[1] = 0")
    assert news(sim) == ["pixels: open LED"]


def test_each_chip_is_named_by_its_address(simulate):
    sim = lit(simulate, wirings.THREE_PIXEL_CHIPS)
    sim.board.pixels[0].iset_short = True
    sim.board.pixels[2].open_leds = {0}
    assert news(sim) == ["pixels: ISET short at address 1", "pixels: open LED at address 5"]


def test_no_failed_read_loses_a_fault(simulate):
    sim = lit(simulate, wirings.THREE_PIXEL_CHIPS)
    sim.board.pixels[0].open_leds = {0}
    transfers, _ = traffic(sim, "rig.poll()")
    reads = [cut for cut in bus_failures(transfers) if transfers[cut.transfer].read]
    for cut in share(reads, sim.runtime):
        with at(cut, sim):
            sim.run("pixels.monitor.clear()")
            cut.plan(sim)
            assert news(sim, 3).count("pixels: open LED at address 1") == 1
