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


@pytest.mark.parametrize("lent", [False, True])
def test_a_poll_frees_a_bus_that_sticks_later_and_the_drivers_go_on(simulate, lent):
    sim = simulate(PINMAP)
    sim.boot()
    if lent:
        sim.run("from rohm.bd7844 import BD7844; leds = BD7844(rig.bus('leds'), 0x50)")
    sim.board.i2c_on(4, 5).hold_sda(14)  # more clocks than one poll gives
    with pytest.raises(OSError, match="BD7844 at 0x50"):
        sim.run("leds[0] = 7")
    assert not sim.locked
    assert "no answer" in sim.eval("rig.poll()")[0]
    with pytest.raises(OSError, match="BD7844 at 0x58"):
        sim.run("leds.broadcast()")
    assert sim.eval("rig.poll(), rig.poll()") == ((), ("leds: answers again",))
    sim.run("leds.show()")
    assert sim.board.leds.levels[0] == 7


def test_a_rig_closes_while_its_bus_is_stuck(simulate):
    sim = simulate(PINMAP)
    sim.boot()
    sim.board.i2c_on(4, 5).hold_sda(14)
    sim.run("rig.poll(); rig = Rig(); rig.leds[0] = 8")
    assert sim.board.leds.levels[0] == 8


def test_a_silent_chip_does_not_cost_another_device_its_bus(simulate):
    sim = simulate(PINMAP)
    sim.boot()
    sim.run("bus = rig.bus('leds')")
    sim.board.leds.power_off()
    assert "no answer" in sim.eval("rig.poll()")[0]
    assert sim.eval("bus is rig.bus('leds')")


def test_freeing_it_does_not_store_half_a_page(simulate):
    sim = simulate(PINMAP)
    sim.boot()
    held = bytes(sim.board.eeprom.memory)
    write = "gamma.eeprom.write(bytes(48))"
    sim.fail("restart", transfer=first_page_write(sim, write), byte=4)
    with pytest.raises(Restart):
        sim.run(write)
    assert sim.transfers[-1].data == b"\0\x80\0\0"  # marked as unfinished
    sim.board.i2c_on(6, 7).hold_sda(1)
    sim.restart()
    sim.boot()
    assert sim.board.eeprom.memory == held
