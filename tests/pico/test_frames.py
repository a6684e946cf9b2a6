"""The time of whole frames. The emulator counts cycles, so it is the same on every host."""

import pytest

from pico.conftest import require_image
from rohm_tools.benchmark import measure

FIRMWARES = ("micropython", "circuitpython")
# A quarter more than release 0.2.0 took, but for the brightness on MicroPython.
BUDGETS_US = {
    "set_each": (5112, 8355),
    "fill": (1272, 2422),
    "brightness": (1900, 4997),
    "set_slice": (2225, 4767),
    "load": (1212, 2422),
    "fade": (2737, 10_205),
    "load_64_chips": (6967, 15_067),
    "canvas_text": (7737, 13_905),
    "canvas_load": (6071, 9803),
    "canvas_scroll": (5872, 10_127),
    "poll": (17_923, 17_452),
}


@pytest.fixture(scope="module", params=FIRMWARES)
def measured(request):
    require_image(request.param)
    return FIRMWARES.index(request.param), measure.frames_us(request.param)


@pytest.mark.parametrize("workload", BUDGETS_US)
def test_a_frame_keeps_its_budget(measured, workload):
    firmware, times_us = measured
    assert 476 < times_us[workload] <= BUDGETS_US[workload][firmware]
