"""The budgets on real firmware, whose integers have 31 bits and whose buses are its own."""

import os

import pytest

from heap_budgets import CHANGES, FRAMES, POLLS, Meter
from rohm_tools.bench import files, measure, subjects, targets
from rohm_tools.bench.programs.wired import PINMAP
from rohm_tools.pico import ReplError, VirtualPico
from rohm_tools.pico.firmware import image_variable


@pytest.fixture(scope="module", params=["micropython", "circuitpython"])
def meter(request):
    firmware, sources = request.param, files.own_sources()
    if not os.environ.get(image_variable(firmware)):
        pytest.skip(f"no {firmware} image: set {image_variable(firmware)} to a .uf2 file")
    if firmware == "micropython":
        contents = files.compiled(sources)
    else:
        contents = {path: file.read_bytes() for path, file in sources.items()}
    with VirtualPico(firmware, pinmap=PINMAP, files=contents) as pico, pico.paused():
        yield Meter(pico)


@pytest.mark.parametrize(("subject", "count", "budget"), FRAMES)
def test_a_frame_takes_no_heap_and_its_bytes(meter, subject, count, budget):
    meter.check_frame(subject, count, budget)


@pytest.mark.parametrize("call", CHANGES + POLLS)
def test_a_call_takes_no_heap(meter, call):
    meter.check_call(call)


def test_an_integer_past_30_bits_is_caught(meter):
    with pytest.raises(ReplError, match="MemoryError"):
        meter.watch("lambda frame: parts.rig.leds.fill(frame << 30 >> 30)")


@pytest.fixture
def target(start_pico):
    return targets.Pico(start_pico(pinmap=PINMAP, files=files.compiled(files.own_sources())))


def test_the_bus_limits_a_matrix_and_python_does_not(target):
    """The emulator counts cycles, so this time is the same on every run and every host."""
    assert 0 < measure.matrix_show_us(target) <= 0.75 * 1620


def test_the_largest_rigs_fit_in_ram_together(target):
    rigs = ", ".join(rig.build(rig.stand_ins()) for rig in subjects.RIGS)
    assert target.evaluate("import gc", f"rigs = {rigs}", "gc.collect() or gc.mem_free()") > 50_000
