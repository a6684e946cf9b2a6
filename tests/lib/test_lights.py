"""The four lights agree on `brightness`."""

import pytest

from faults.observing import light
from faults.wirings import BACKLIGHT, I2C_MATRIX, LEDS, PIXELS, WATCHED_PIXELS

LIGHTS = {
    "leds": ({"leds": LEDS}, "leds.fill(200)"),
    "pixels": ({"pixels": PIXELS}, "pixels.fill(0x646464)"),
    "pixels with OE": ({"pixels": WATCHED_PIXELS}, "pixels.fill(0x646464)"),
    "matrix": ({"matrix": I2C_MATRIX}, "matrix.fill(9)"),
    "backlight": ({"backlight": BACKLIGHT}, "pass"),
}


def start(simulate, pinmap, **options):
    [(name, entry)] = pinmap.items()
    sim = simulate({name: entry | options})
    sim.boot()
    sim.run(f"chip = {name}")
    return sim


def total(sim):
    sim.sleep_ms(200)
    return sum(light(sim.board))


@pytest.mark.parametrize(("pinmap", "draw"), LIGHTS.values(), ids=LIGHTS)
def test_brightness_is_a_keyword_and_a_property_and_fades(simulate, pinmap, draw):
    sim = start(simulate, pinmap, brightness=0.5)
    sim.run(f"{draw}; chip.refresh()")
    half = total(sim)
    assert sim.eval("chip.brightness") == 0.5
    sim.run("chip.brightness = 1")
    assert 0 < half <= 0.51 * total(sim)
    sim.run("from rohm.fade import Fader; fader = Fader(); fader.fade(chip, 0.5, 50)")
    while sim.eval("fader.step()"):
        sim.sleep_ms(10)
    assert total(sim) == half
