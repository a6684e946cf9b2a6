"""Simulated boards for every test: each runs on all four runtimes, and fails on a violation."""

from contextlib import ExitStack

import pytest

from rohm_tools.sim import RUNTIMES, Simulation, find_micropython


@pytest.fixture(params=RUNTIMES)
def runtime(request):
    """Narrow it with `@pytest.mark.parametrize("runtime", [...], indirect=True)`."""
    if request.param == "micropython" and find_micropython() is None:
        pytest.skip("no `micropython` executable beside this Python or on PATH")
    return request.param


@pytest.fixture
def simulate(runtime):
    """Makes simulations that last until the test ends; takes `Simulation`'s arguments."""
    with ExitStack() as stack:

        def make(pinmap="simulated", **options):
            return stack.enter_context(Simulation(pinmap, runtime=runtime, **options))

        yield make


@pytest.fixture
def sim(simulate):
    return simulate()
