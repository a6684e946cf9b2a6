"""A device that a restart left in mid-byte holds SDA low."""

import pytest

from faults import wirings
from faults.observing import film
from faults.sweeping import first_page_write
from faults.wirings import board
from rohm_tools.sim import Restart

PINMAP = board(leds=wirings.LEDS, gamma=wirings.GAMMA)


@pytest.mark.parametrize("clocks", range(1, 10))
def test_the_rig_clocks_it_free(simulate, clocks):
    sim = simulate(PINMAP)
    for pins in (4, 5), (6, 7):
        sim.board.i2c_on(*pins).hold_sda(clocks)
    frames = film(sim.board)
    sim.boot()
    assert frames == []
    sim.run("leds[0] = 7")
    assert sim.board.leds.levels[0] == 7
    assert sim.eval("gamma.read('A')") == sim.board.gamma.codes


def test_a_line_that_stays_low_is_named_and_the_other_bus_works(simulate):
    sim = simulate(PINMAP)
    sim.board.i2c_on(4, 5).hold_sda(1000)
    sim.boot()
    assert "SDA (pin 4) is held low" in sim.output
    assert sim.eval("leds is None and rig.status['gamma'].startswith('ready')")


def test_a_bus_that_sticks_later_gives_errors_until_a_new_rig(simulate):
    sim = simulate(PINMAP)
    sim.boot()
    sim.board.i2c_on(4, 5).hold_sda(3)
    with pytest.raises(OSError, match="BD7844 at 0x50"):
        sim.run("leds[0] = 7")
    assert not sim.locked
    sim.run("rig = Rig(); rig.leds[0] = 8")
    assert sim.board.leds.levels[0] == 8


def test_freeing_it_does_not_store_half_a_page(simulate):
    sim = simulate(PINMAP)
    sim.boot()
    held = bytes(sim.board.eeprom.memory)
    write = "gamma.eeprom.write(bytes(48))"
    sim.fail("restart", transfer=first_page_write(sim, write), byte=4)
    with pytest.raises(Restart):
        sim.run(write)
    assert sim.transfers[-1].data == bytes(4)
    sim.board.i2c_on(6, 7).hold_sda(1)
    sim.restart()
    sim.boot()
    assert sim.board.eeprom.memory == held
