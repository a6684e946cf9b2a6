"""A subclass that ran on a release still runs, passes its own checks and shows the same things."""

import re
from pathlib import Path

import pytest

from release.looks import TABLE, assert_shows
from release.stored import RELEASES, stored

BUSES = Path(__file__).with_name("buses.py")
BACKLIGHT = {"backlight": {"enable": 10, "pwm": 12, "fault": 11}}
# The others run on the simulated board.
PINMAPS = {
    "badge": {"matrix": {"sck": 18, "mosi": 19, "ce": 17}},
    "night light": BACKLIGHT,
    "a backlight with step()": BACKLIGHT,
}

LAMP = {"leds": [1]}
PIXEL = {"pixels": [0, 0, 0, 10, 20, 30]}
BAR = {"dots": ["444", *[""] * 7]}
QUARTER = {"backlight": 0.25}
SHOWN = {
    # 0.1.0
    "dashboard": {"leds": [0, 100, 7]},
    "logged": {"leds": []},
    "ring": PIXEL,
    "named colours": {"pixels": [10, 20, 30] * 8},
    "faded": {"leds": [255, 0, 40]},
    "mirrored": {"dots": ["0009", "33", *[""] * 6]},
    "badge": BAR,
    "framed": {"dots": ["222", "09", *[""] * 6]},
    "ticker": {"dots": [*[""] * 7, "1111"]},
    "night light": QUARTER,
    "profiles": {"gamma": TABLE},
    "an EEPROM whose write() lifts the protection": {"gamma": TABLE},
    "cluster": LAMP,
    "a method update()": BAR,
    "a method step()": LAMP,
    "a counter called step": LAMP,
    "presets called levels": LAMP,
    "a choice called pattern": BAR,
    "a method name()": LAMP,
    "a door that is closed": LAMP,
    "a canvas with update() and dots": BAR,
    "pixels with wipe(), order and update()": PIXEL,
    "a backlight with step()": QUARTER,
    "a gamma chip with tables": {"gamma": TABLE},
    # 0.2.0
    "bar graph": {"leds": [100] * 3},
    "garland": PIXEL,
    "one class for either kind of chain": LAMP | PIXEL,
    "a subclass in a chain": {"leds": []},
    "show() under auto_write": LAMP | PIXEL,
    "neopixel": PIXEL,
    "scoreboard": BAR,
    "plot": BAR | {"matrix_duty": 32},
    "room lamps": {"leds": [255, 0, 40]},
    "rig from a map": LAMP,
}


def subclasses():
    for release in RELEASES:
        text = stored(release, "subclasses.py").read_text()
        _, *parts = re.split(r"^# %% (.*)\n", text, flags=re.MULTILINE)
        for title, program in zip(parts[::2], parts[1::2], strict=True):
            yield pytest.param(title, program, id=f"{release}-{title}")


# MicroPython has rules of its own for super(), properties and special methods.
@pytest.mark.parametrize("runtime", ["rp2", "micropython"], indirect=True)
@pytest.mark.parametrize(("title", "program"), list(subclasses()))
def test_a_subclass(simulate, title, program):
    sim = simulate(PINMAPS.get(title, "simulated"))
    sim.run(BUSES)
    sim.run(program)
    assert_shows(sim, SHOWN[title])
