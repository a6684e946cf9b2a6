"""Failures and Ctrl-C inside the calls that span all chips: Rig(), poll(), deinit(), selftest()."""

import pytest

from faults.observing import film, light, state
from faults.sweeping import (
    Cut,
    CutWait,
    assert_bus_is_free,
    at,
    share,
    spread,
    traffic,
)

BANK_BYTES = 24
PAINT = """
rig.leds[0] = 9
rig.pixels[0] = 0x090909
rig.matrix.pixel(0, 0, 9)
rig.matrix.show()
rig.backlight.brightness = 0.3
"""


@pytest.fixture
def sim(simulate):
    sim = simulate()
    sim.boot()
    paint(sim)
    return sim


def paint(sim):
    sim.run(PAINT)
    sim.sleep_ms(10)


def each_transfer(sim, source, kind):
    """Half way through each; the drivers' own sweeps take the other bytes."""
    transfers, waits = traffic(sim, source)
    places = [Cut(kind, n, len(transfer.data) // 2) for n, transfer in enumerate(transfers)]
    return places + [CutWait(n) for n in range(len(waits)) if kind == "interrupt"]


def test_a_failure_at_the_start_costs_one_chip_and_says_which(sim):
    right = state(sim.board)
    sim.run("rig.deinit()")
    cuts = each_transfer(sim, "rig = Rig()", "timeout")
    del cuts[4:6]  # the EEPROM's two are tried again
    for cut in share(cuts, sim.runtime):
        with at(cut, sim):
            sim.run("rig.deinit()")
            cut.plan(sim)
            sim.run("rig = Rig()")
            (status,) = [s for s in sim.eval("rig.status").values() if not s.startswith("ready")]
            assert status.startswith(("missing: BD", "missing: BU"))
            assert_bus_is_free(sim)
            sim.run("rig = Rig()")
            paint(sim)
            assert state(sim.board) == right


def test_ctrl_c_while_one_rig_replaces_another(sim):
    right = state(sim.board)
    for cut in share(each_transfer(sim, "rig = Rig()", "interrupt"), sim.runtime):
        with at(cut, sim):
            paint(sim)
            cut.plan(sim)
            with pytest.raises(KeyboardInterrupt):
                sim.run("rig = Rig()")
            assert_bus_is_free(sim)
            sim.run("rig = Rig()")
            paint(sim)
            assert state(sim.board) == right


def test_a_failure_in_poll_is_reported_and_never_seen(sim):
    frames = film(sim.board)
    places = each_transfer(sim, "rig.poll()", "timeout")
    # The gamma chip may be loading its EEPROM, so it is asked again without a word.
    places = [cut for cut in places if len(sim.transfers[cut.transfer].read) != BANK_BYTES]
    for cut in share(places, sim.runtime):
        with at(cut, sim):
            cut.plan(sim)
            (failure,), (recovery,), after = sim.eval("rig.poll(), rig.poll(), rig.poll()")
            assert recovery == failure.split(":")[0] + ": answers again"
            assert after == ()
            assert frames == []


def test_deinit_leaves_all_dark_despite_a_failure(sim):
    volts = sim.board.gamma.volts
    for cut in share(each_transfer(sim, "rig.deinit()", "timeout"), sim.runtime):
        with at(cut, sim):
            sim.run("rig = Rig()")
            paint(sim)
            cut.plan(sim)
            sim.run("rig.deinit()")
            assert not any(light(sim.board))
            assert sim.board.gamma.volts == volts


def test_deinit_names_an_unplugged_chip_once_the_others_are_dark(sim):
    sim.board.leds.power_off()
    with pytest.raises(OSError, match="BD7844 at 0x50"):
        sim.run("rig.deinit()")
    assert not any(light(sim.board))


@pytest.mark.parametrize("runtime", ["rp2", "blinka"], indirect=True)
@pytest.mark.parametrize("kind", ["timeout", "interrupt"])
def test_a_cut_selftest_gives_the_picture_back(sim, kind):
    right, volts = state(sim.board), sim.board.gamma.volts
    panel = []
    sim.board.gamma.listen(lambda: panel.append(sim.board.gamma.volts))
    places = each_transfer(sim, "selftest()", kind)
    # The EEPROM comes last, and is asked again without a word.
    last = [n for n, transfer in enumerate(sim.transfers) if transfer.address == 0x74][-1]
    on_gamma = places[last - 5 : last + 1]
    del places[last + 1 : len(sim.transfers)]
    for cut in spread(places, 6) + on_gamma * (sim.runtime == "rp2"):
        with at(cut, sim):
            sim.sleep_ms(10)
            printed = len(sim.output)
            cut.plan(sim)
            try:
                sim.run("selftest()")
            except KeyboardInterrupt:
                assert kind == "interrupt"
            else:
                assert kind == "timeout"
                assert " fail " in sim.output[printed:]
            assert_bus_is_free(sim)
            sim.run("rig.poll()")
            sim.sleep_ms(10)
            assert state(sim.board) == right
            assert all(frame == volts for frame in panel)
