"""The .mpy that a driver loads on MicroPython by the time that it has shown a frame."""

import pytest

from rohm_tools.benchmark import files, measure, subjects
from rohm_tools.benchmark.targets import open_host
from rohm_tools.sim import find_micropython

pytestmark = pytest.mark.skipif(find_micropython() is None, reason="no `micropython` executable")

GUARD = 12_000
# Those that are past the guard are held near the size that they have.
BUDGETS = {
    subjects.BD7844: 12_800,
    subjects.BD2808: 19_000,
    subjects.BU16501_I2C: 12_500,
    subjects.BU16501_SPI: 13_600,
    subjects.BD6142: GUARD,
    subjects.BD81849: GUARD,
}


@pytest.fixture(scope="module")
def host():
    with open_host(files.read(files.own_sources())) as host:
        yield host


@pytest.mark.parametrize("subject", BUDGETS, ids=lambda subject: subject.name)
def test_a_driver_loads_no_more_than_its_budget(host, subject):
    modules = measure.figures(host, subject).running.modules
    assert {subject.module, "rohm", "rohm.device"} <= set(modules)
    assert 0 < files.mpy_bytes(modules, files.own_sources()) <= BUDGETS[subject]
