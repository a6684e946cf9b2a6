"""The budgets on real firmware, whose integers have 31 bits and whose buses are its own."""

import pytest

from heap_budgets import Budgets, Meter
from pico.conftest import virtual_pico
from rohm_tools.benchmark import files, measure, subjects, targets
from rohm_tools.benchmark.programs.wired import PINMAP
from rohm_tools.pico import ReplError


@pytest.fixture(scope="module", params=["micropython", "circuitpython"])
def meter(request):
    firmware, sources = request.param, files.own_sources()
    contents = files.compiled(sources) if firmware == "micropython" else files.read(sources)
    with virtual_pico(firmware, pinmap=PINMAP, files=contents) as pico, pico.paused():
        if firmware == "circuitpython":
            # As source, every driver and every option do not fit beside the measuring programs.
            pico.run("from programs import wired; del wired.PINMAP['gamma']")
        yield Meter(pico)


class TestFirmware(Budgets):
    @pytest.fixture(autouse=True)
    def gamma_apart(self, request):
        if request.node.callspec.id == "circuitpython-poll(parts, 'gamma')":
            pytest.skip("it has a Pico to itself, below")

    def test_an_integer_past_30_bits_is_caught(self, meter):
        with pytest.raises(ReplError, match="MemoryError"):
            meter.watch("lambda frame: parts.rig.leds.fill(frame << 30 >> 30)")


def test_the_gamma_chips_poll_takes_no_heap_on_circuitpython(start_pico):
    pinmap = {"mcu": "rp2", "gamma": PINMAP["gamma"]}
    pico = start_pico("circuitpython", pinmap=pinmap, files=files.read(files.own_sources()))
    pico.run(f"from programs import meter; from rohm.rig import Rig; rig = Rig({pinmap})")
    pico.run("step = meter.warmed(lambda frame: rig.gamma.poll())")
    assert pico.run("print(meter.allocated_bytes(step))") == "0\n"


@pytest.fixture
def target(start_pico):
    return targets.Pico(start_pico(pinmap=PINMAP, files=files.compiled(files.own_sources())))


def test_the_bus_limits_a_matrix_and_python_does_not(target):
    """The emulator counts cycles, so this time is the same on every run and every host."""
    assert 0 < measure.matrix_show_us(target) <= 0.75 * 1620


def test_the_largest_rigs_fit_in_ram_together(target):
    one_of_each = {chip: rig for rig, chip in subjects.RIGS.items()}.values()
    rigs = ", ".join(rig.build(rig.stand_ins()) for rig in one_of_each)
    assert target.evaluate("import gc", f"rigs = {rigs}", "gc.collect() or gc.mem_free()") > 50_000
