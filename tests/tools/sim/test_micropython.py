from pathlib import Path

import pytest

from rohm_tools.sim import Simulation

pytestmark = pytest.mark.parametrize("runtime", ["micropython"], indirect=True)

FRAMES = Path(__file__).with_name("programs") / "frames.py"


def test_it_is_micropython(sim):
    assert sim.eval("__import__('sys').implementation.name") == "micropython"


def test_hardware_calls_take_nothing_from_the_heap(sim):
    sim.run(FRAMES)
    sim.run("locked(5)")
    assert len(sim.transfers) == 15


def test_the_link_survives_a_fault_in_a_locked_heap(sim):
    sim.run(FRAMES)
    sim.fail("timeout")
    with pytest.raises(OSError, match="ETIMEDOUT"):
        sim.run("locked(1)")
    assert sim.eval("[1] * 3") == [1, 1, 1]


def test_proxies_and_faults_leave_nothing_on_a_small_heap(simulate):
    sim = simulate(heap_bytes=100_000)
    sim.run(FRAMES)

    def used_after(rounds):
        for _ in range(rounds):
            sim.fail("address")
            with pytest.raises(OSError):
                sim.eval("i2c").writeto(0x50, bytes(200))
        return sim.eval("used()")

    settled = used_after(50)
    assert used_after(500) - settled < 500
    with pytest.raises(MemoryError):
        sim.run("bytearray(100_000)")


def test_an_error_shows_micropythons_traceback(sim):
    with pytest.raises(ZeroDivisionError) as caught:
        sim.run("\n\n1 / 0")
    assert "line 3" in str(caught.value.__cause__)


def test_a_host_object_cannot_cross(sim):
    with pytest.raises(NotImplementedError, match="make it there"):
        sim.eval("print")(lambda: None)


def test_a_proxy_ends_with_its_program(sim, runtime):
    pin = sim.pin(22)
    sim.restart()
    with pytest.raises(ReferenceError, match="before a restart"):
        pin.value()
    with Simulation(runtime=runtime) as other:
        pin = other.pin(22)
    with pytest.raises(ReferenceError, match="has ended"):
        pin.value()


def test_the_next_simulation_inherits_nothing(runtime):
    with Simulation(runtime=runtime) as first:
        first.run("import machine, time\nname = time.sleep_ms = machine.Pin.on = None")
    with Simulation({}, runtime=runtime) as second:
        second.run("import machine, pinmap, time\ntime.sleep_ms(1)\nmachine.Pin(1).on()")
        assert second.eval("'name' in globals(), hasattr(pinmap, 'leds')") == (False, False)


def test_a_heap_too_small_to_start_says_so(runtime):
    with pytest.raises(RuntimeError, match="MicroPython stopped"):
        Simulation(runtime=runtime, heap_bytes=4000)
