"""No heap and the fewest bytes, on MicroPython's unix port against the chip models."""

import pytest

from heap_budgets import CHANGES, FRAMES, POLLS, Meter
from rohm_tools.bench.files import PROGRAMS
from rohm_tools.bench.programs.wired import PINMAP
from rohm_tools.sim import Simulation, find_micropython

pytestmark = pytest.mark.skipif(find_micropython() is None, reason="no `micropython` executable")


@pytest.fixture(scope="module")
def meter():
    with Simulation(PINMAP, runtime="micropython", record=False) as sim:
        sim.run(f"import sys; sys.path.append({str(PROGRAMS.parent)!r})")
        yield Meter(sim)


@pytest.mark.parametrize(("subject", "count", "budget"), FRAMES)
def test_a_frame_takes_no_heap_and_its_bytes(meter, subject, count, budget):
    meter.check_frame(subject, count, budget)


@pytest.mark.parametrize("call", CHANGES + POLLS)
def test_a_call_takes_no_heap(meter, call):
    meter.check_call(call)


def test_a_step_that_allocates_is_caught(meter):
    with pytest.raises(MemoryError):
        meter.watch("lambda frame: parts.rig.leds.fill([frame][0])")
