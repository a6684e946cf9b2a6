"""An integer of any kind means its value: numpy's would wrap round in our arithmetic."""

import numpy
import pytest

from faults.observing import state

pytestmark = pytest.mark.parametrize("runtime", ["blinka"], indirect=True)

PINMAP = {
    "leds": {"sda": 4, "scl": 5},
    "pixels": {"sck": 18, "mosi": 19, "addresses": tuple(range(13))},
}


class Index:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


def smallest(value):
    return numpy.array(value, numpy.min_scalar_type(value))[()]


@pytest.mark.parametrize("kind", [smallest, numpy.int64, Index])
@pytest.mark.parametrize(
    "program",
    [
        "leds[n(3)] = n(255); leds[n(-1)] = n(7); leds[n(4) : n(6)] = n(200), n(201)",
        "leds.fill(n(200)); leds.load([n(level) for level in range(240, 256)])",
        "pixels[n(100)] = n(255), n(128), n(300); pixels[n(-1)] = n(0x090807)",
        "pixels[0] = n(9), 300, -1; pixels[1:2] = [(n(9), 300, -1)]",
        "pixels.fill((n(200), n(201), n(202))); pixels[n(99) : n(100)] = [(n(255), n(1), n(2))]",
        "Channel(leds, n(2)).duty_cycle = Channel(pixels, n(200)).duty_cycle = n(65535)",
        "fader.fade(pixels, n(0xFF00FF), n(200), index=n(100)); time.sleep(0.1); fader.step()",
        "type(leds)(rig.bus('leds'), n(0x50), unused=[n(15)]).fill(n(9))",
        "type(pixels)(rig.bus('pixels'), [n(12)], bus_hz=n(1_000_000)).fill(n(9))",
    ],
)
def test_it_gives_what_plain_integers_give(simulate, program, kind):
    def outcome(n):
        sim = simulate(PINMAP)
        sim.boot()
        sim.run("import time; from rohm.channel import Channel; from rohm.fade import Fader")
        before = repr(state(sim.board))
        sim.namespace["n"] = n
        sim.run("fader = Fader();" + program)
        assert repr(state(sim.board)) != before
        return state(sim.board)

    assert outcome(kind) == outcome(int)


def test_arrays_and_narrow_floats(sim):
    sim.boot()
    sim.namespace["numpy"] = numpy
    sim.run("frame = numpy.arange(200, 224, dtype=numpy.uint8); pixels.load(frame)")
    assert sim.board.pixels[0].levels == list(range(200, 224))
    sim.run("pixels[:] = frame.reshape(8, 3) / 2; pixels.brightness = numpy.uint8(1)")
    assert sim.board.pixels[0].levels[:4] == [100, 100, 101, 101]
    sim.run("pixels.load(frame.reshape(8, 3)); pixels.brightness = numpy.float16(0.5)")
    assert sim.board.pixels[0].levels[:4] == [100, 100, 101, 101]
