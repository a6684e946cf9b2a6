"""Buses other than the firmware's own: multiplexers and bit-banged ones."""

import sys

import pytest

pytestmark = pytest.mark.parametrize("runtime", ["blinka"], indirect=True)

CALLS = [
    ("leds", "writeto", "leds[0] = 1", "BD7844"),
    ("leds", "writeto_then_readfrom", "leds.read(0)", "BD7844"),
    ("gamma", "writeto_then_readfrom", "gamma.read('A')", "BD81849"),
    ("pixels", "write", "pixels[7] = 1", "BD2808"),
    ("pixels", "write_readinto", "pixels.monitor.read_straps()", "BD2808"),
]


@pytest.mark.parametrize(("chip", "method", "call", "name"), CALLS[:3])
def test_an_i2c_transfer_locks_the_bus_once(sim, chip, method, call, name):
    sim.boot()
    bus, locks = sim.eval(f"rig.bus({chip!r})"), []
    take = bus.try_lock
    bus.try_lock = lambda: locks.append(True) or take()
    sim.transfers.clear()
    sim.run(call)
    assert len(locks) == len(sim.transfers) == 1


@pytest.mark.parametrize(("chip", "method", "call", "name"), CALLS)
def test_a_runtime_error_is_a_bus_error(sim, chip, method, call, name):
    def silent(*_, **__):
        raise RuntimeError("nobody there")

    sim.boot()
    setattr(sim.eval(f"rig.bus({chip!r})"), method, silent)
    with pytest.raises(sim.module("rohm.device").BusError, match=f"{name}.*nobody there"):
        sim.run(call)
    assert not sim.locked


@pytest.mark.parametrize(("chip", "method", "call", "name"), CALLS)
def test_a_transfer_goes_through_adafruit_bus_device(sim, chip, method, call, name):
    sim.boot()
    bus, callers = sim.eval(f"rig.bus({chip!r})"), set()
    watched = method if chip != "pixels" else "configure"
    real = getattr(bus, watched)

    def watch(*arguments, **options):
        callers.add(sys._getframe(1).f_globals["__name__"])
        return real(*arguments, **options)

    setattr(bus, watched, watch)
    sim.run(call)
    assert callers == {f"adafruit_bus_device.{'spi' if chip == 'pixels' else 'i2c'}_device"}


@pytest.mark.parametrize("method", ["configure", "unlock"])
def test_ctrl_c_inside_an_spi_device_leaves_the_bus_free(sim, method):
    """It lands while the device holds the lock, or just after it has let go."""
    sim.boot()
    bus = sim.eval("rig.bus('pixels')")
    real = getattr(bus, method)

    def interrupted(*arguments, **options):
        real(*arguments, **options)
        if sys._getframe(1).f_globals["__name__"] == "adafruit_bus_device.spi_device":
            setattr(bus, method, real)
            raise KeyboardInterrupt

    setattr(bus, method, interrupted)
    with pytest.raises(KeyboardInterrupt):
        sim.run("pixels[0] = (0, 0, 9)")
    assert not sim.locked
    sim.run("pixels.show()")
    assert sim.board.pixels[0].levels[:3] == [0, 0, 9]
