"""The four lights agree on `brightness`, `enabled` and `auto_write`."""

import pytest

from faults.observing import light
from faults.wirings import BACKLIGHT, I2C_MATRIX, LEDS, PIXELS, WATCHED_PIXELS

PICTURES = {
    "leds": ({"leds": LEDS}, "leds.fill(200)"),
    "pixels": ({"pixels": PIXELS}, "pixels.fill(0x646464)"),
    "pixels with OE": ({"pixels": WATCHED_PIXELS}, "pixels.fill(0x646464)"),
    "matrix": ({"matrix": I2C_MATRIX}, "matrix.fill(9)"),
}
LIGHTS = PICTURES | {"backlight": ({"backlight": BACKLIGHT}, "pass")}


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


@pytest.mark.parametrize(("pinmap", "draw"), LIGHTS.values(), ids=LIGHTS)
def test_enabled_puts_it_out_and_keeps_what_is_set(simulate, pinmap, draw):
    sim = start(simulate, pinmap, brightness=1)
    sim.run(f"{draw}; chip.refresh()")
    full = total(sim)
    sim.run("chip.enabled = False")
    assert (total(sim), sim.eval("chip.enabled")) == (0, False)
    sim.run("chip.brightness = 0.5; chip.refresh(); chip.brightness = 1")
    assert (sim.eval("chip.poll()"), total(sim)) == ((), 0)
    sim.run("chip.enabled = True")
    assert total(sim) == full > 0


@pytest.mark.parametrize(("pinmap", "draw"), PICTURES.values(), ids=PICTURES)
def test_auto_write(simulate, pinmap, draw):
    sim = start(simulate, pinmap)
    assert sim.eval("chip.auto_write") == ("matrix" not in pinmap)
    sim.run(f"chip.auto_write = False; {draw}; chip.enabled = False; chip.enabled = True")
    assert total(sim) == 0
    sim.run(f"chip.auto_write = True; {draw}")
    assert total(sim) > 0
