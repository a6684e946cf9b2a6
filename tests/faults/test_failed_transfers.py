"""One transfer fails, at any byte of any operation."""

import pytest

from faults.sweeping import Trial, bus_failures, operations
from faults.wirings import BARE_GAMMA, NEW, OLD, board


@pytest.mark.parametrize(("scene", "operation"), operations(on_a_bus=True))
def test_the_error_names_the_chip_and_the_next_call_mends_it(simulate, scene, operation):
    trial = Trial(simulate(scene.pinmap), scene, operation)
    trial.sweep(bus_failures(trial.transfers))


def test_poll_undoes_an_apply_that_could_not_undo_itself(simulate):
    sim = simulate(board(gamma=BARE_GAMMA))
    sim.boot()
    sim.run(f"gamma.apply({OLD})")
    sim.fail("timeout", transfer=2, byte=9)  # after it has read both banks
    sim.fail("address", transfer=3)
    with pytest.raises(OSError, match="BD81849 at 0x74"):
        sim.run(f"gamma.apply({NEW})")
    assert sim.board.gamma.codes == NEW[:4] + OLD[4:]
    sim.run("rig.poll()")
    assert sim.board.gamma.codes == OLD
