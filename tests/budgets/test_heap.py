"""No heap and the fewest bytes, on MicroPython's unix port against the chip models."""

import pytest

from heap_budgets import Budgets, Meter
from rohm_tools.benchmark.files import PROGRAMS
from rohm_tools.benchmark.programs.wired import PINMAP
from rohm_tools.sim import Simulation, find_micropython

pytestmark = pytest.mark.skipif(find_micropython() is None, reason="no `micropython` executable")


@pytest.fixture(scope="module")
def meter():
    with Simulation(PINMAP, runtime="micropython", record=False) as sim:
        sim.run(f"import sys; sys.path.insert(0, {str(PROGRAMS.parent)!r})")
        yield Meter(sim)


class TestUnixPort(Budgets):
    def test_a_step_that_allocates_is_caught(self, meter):
        with pytest.raises(MemoryError):
            meter.watch("lambda frame: parts.rig.leds.fill([frame][0])")
