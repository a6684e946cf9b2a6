"""What chips share, a pin, a clock or a supply, costs none of them its picture or its settings."""

import pytest

from faults.observing import film, light

BUS = {"sda": 4, "scl": 5, "reset": 2}
SPI = {"sck": 18, "mosi": 19}
FOLLOWER = {**BUS, "address": 0x75, "x": 16, "clock": "in"}
CLOCKED = {"mcu": "rp2", "matrix": [{**BUS, "clock": "out"}, FOLLOWER]}


@pytest.mark.parametrize("asking", [0, 1])
def test_a_reset_pin_blanks_only_the_matrix_that_asked(simulate, asking):
    sim = simulate(CLOCKED)
    sim.boot()
    sim.run("matrix.brightness = 0.5; matrix.fill(9); matrix.show()")
    before = [chip.average_ma for chip in sim.board.matrices]
    sim.run(f"matrix.tiles[{asking}].matrix.reset(hard=True)")
    assert not any(map(any, sim.board.matrices[asking].average_ma))
    assert sim.board.matrices[1 - asking].average_ma == before[1 - asking]


def test_a_closed_clock_leader_goes_on_giving_its_clock(simulate):
    sim = simulate(CLOCKED)
    sim.boot()
    sim.run("matrix.fill(9); matrix.show(); matrix.tiles[0].matrix.deinit()")
    sim.run("matrix.fill(3); matrix.show()")
    leader, follower = sim.board.matrices
    assert not any(map(any, leader.average_ma))
    assert follower.levels[0][0] == 3 and follower.average_ma[0][0] > 0


def test_a_reset_pin_costs_no_bd7844_its_settings(simulate):
    other = {**BUS, "address": 0x51, "pwm_hz": 2000, "all_call": False}
    sim = simulate({"mcu": "rp2", "leds": [BUS, other]})
    sim.boot()
    sim.run("leds.fill(9); leds.strips[0].reset(hard=True)")
    first, second = sim.board.all_leds
    assert (first.levels[0], second.levels[0]) == (0, 9)
    assert (second.pwm_hz, second.all_call) == (2000, False)


def test_a_frame_that_was_cut_is_not_latched_half_written_by_another_strip(simulate):
    strips = [{**SPI, "addresses": (0,), "max_total_ma": 250}, {**SPI, "addresses": (1, 2)}]
    sim = simulate({"mcu": "rp2", "pixels": strips})
    sim.boot()
    sim.run("first, second = pixels.strips; first[:] = [0] * 4 + [0xFFFFFF] * 4")
    before = sum(light(sim.board))
    frames = film(sim.board, lambda board: sum(light(board)[:24]))
    sim.fail("timeout", transfer=1, byte=16)
    with pytest.raises(OSError):
        sim.run("first[:] = [0xFFFFFF] * 4 + [0] * 4")
    sim.run("second[0] = 1")
    assert 200 < before == pytest.approx(max(frames))


@pytest.mark.parametrize("runtime", ["esp32"], indirect=True)
def test_no_pull_up_is_asked_of_a_pin_that_has_none(simulate):
    sim = simulate("esp32")
    pin, asked = sim.module("machine").Pin, []
    pull = pin._pull
    pin._pull = lambda self, how: (asked.append((self._gpio.number, how)), pull(self, how))
    sim.boot()
    assert all(status.startswith("ready") for status in sim.eval("rig.status").values())
    pulled = {number for number, how in asked if how == pin.PULL_UP}
    assert pulled == {21, 22, 25, 26}
    sim.board.pixels[0].overheated = True
    assert "overheated" in sim.eval("rig.poll()")[0]


@pytest.mark.parametrize("pixels", [SPI, [{**SPI, "addresses": (n,)} for n in (0, 1)]])
def test_a_new_limit_acts_at_once_after_a_show_that_failed(simulate, pixels):
    sim = simulate({"mcu": "rp2", "pixels": pixels})
    sim.boot()
    sim.run("pixels.fill(0xFFFFFF); pixels.auto_write = False; pixels.fill(0)")
    sim.fail("timeout")
    with pytest.raises(OSError):
        sim.run("pixels.show()")
    sim.run("pixels.max_total_ma = 100")
    assert sum(light(sim.board)) <= 100


def test_a_chain_writes_through_the_methods_of_a_subclass(simulate):
    sim = simulate({"mcu": "rp2", "leds": BUS})
    sim.boot()
    sim.run("""
from rohm.bd7844 import BD7844
from rohm.chain import Chain
class Halved(BD7844):
    def __setitem__(self, index, level):
        super().__setitem__(index, level // 2)
    def fill(self, level):
        super().fill(level // 2)
    def load(self, frame):
        super().load([level // 2 for level in frame])
chain = Chain([Halved(rig.bus("leds"))])
""")
    for call, level in ("[0] = 8", 4), (".fill(6)", 3), (".load([4] * 16)", 2):
        sim.run("chain" + call)
        assert sim.board.leds.levels[0] == level


def test_a_gamma_chip_that_lost_its_table_unseen_gets_it_before_it_is_enabled(simulate):
    sim = simulate({"gamma": {"sda": 6, "scl": 7, "sel": 8, "enable": 9}})
    table = list(range(950, 0, -80))
    sim.boot()
    sim.run(f"gamma.enabled = False; gamma.apply({table})")
    sim.board.gamma.brown_out()
    sim.run("gamma.enabled = True")
    assert sim.board.gamma.codes == table


def test_a_members_new_limit_acts_within_that_of_its_chain(simulate):
    sim = simulate({"mcu": "rp2", "pixels": [{**SPI, "addresses": (n,)} for n in (0, 1)]})
    sim.boot()
    sim.run("pixels.max_total_ma = 600; pixels.fill(0xFFFFFF); pixels.strips[0].max_total_ma = 150")
    assert 140 < sum(light(sim.board)[:24]) <= 150
    assert 580 < sum(light(sim.board)) <= 600
