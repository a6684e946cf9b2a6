"""On a public object, every name is in the API reference or begins with an underscore.

Any other name is then free for a user's subclass.
"""

from pathlib import Path

from release.reference import read_reference
from release.test_names import EVERYTHING, FIRMWARE_OBJECTS, make_objects

REFERENCE = read_reference(Path(__file__).parents[2] / "docs/api.md")
OBJECTS = FIRMWARE_OBJECTS | {"Tile": "tile"}
# The reference gives these in its sentences, or among the arguments.
IN_PROSE = {
    "Chain": "pwm_hz frequency all_call current_ma latched bpp byteorder",
    "Tile": "matrix x y rotation mirror width height",
    "Rig": "leds pixels matrix backlight gamma status notes pinmap",
}
# An attribute may appear only when it is first needed.
USE = """
for strip in led_chain, pixel_chain, leds, pixels:
    strip.load(memoryview(bytes(len(strip) * getattr(strip, "bpp", 1))))
    fader.fade(strip, 9, 0, index=0)
pixel_chain.max_total_ma = 100
fader.fade(backlight, 0.5, 0)
fader.step(), marquee.step(), mono.show(), rig.poll(), gamma.store()
"""


def undocumented_names(sim, objects):
    undocumented = {}
    for heading, owners in objects.items():
        documented = {*REFERENCE[heading].members, *IN_PROSE.get(heading, "").split()}
        for owner in owners.split():
            names = sim.eval(f"[name for name in dir({owner}) if name[0] != '_']")
            if extra := set(names) - documented:
                undocumented[owner] = sorted(extra)
    return undocumented


def test_every_name_is_documented_or_private(simulate):
    sim = simulate(EVERYTHING)
    make_objects(sim)
    sim.run(USE)
    assert undocumented_names(sim, OBJECTS) == {}
    sim.run("matrix.pattern = 3")
    assert undocumented_names(sim, {"BU16501_I2C": "matrix"}) == {"matrix": ["pattern"]}


def test_so_is_every_name_of_a_one_way_bus(simulate):
    sim = simulate({"leds": {"sda": 4, "scl": 5, "acknowledge": False}})
    sim.boot()
    assert undocumented_names(sim, {"OneWayI2C": "rig.bus('leds')"}) == {}


def test_a_name_of_another_class_is_free_too(simulate):
    bus = {"sda": 4, "scl": 5}
    sim = simulate({"leds": bus, "matrix": bus, "pixels": {"sck": 18, "mosi": 19}})
    sim.boot()
    sim.run("""
from rohm.channel import Channel
for light in leds, pixels, matrix:
    for name in {"strips", "tiles", "frequency", "all_call"} - set(dir(light)):
        setattr(light, name, 7)
""")
    sim.transfers.clear()
    sim.run("leds.broadcast(); matrix.show(); channel = Channel(pixels, 0); channel.frequency = 60")
    assert [transfer.address for transfer in sim.transfers] == [0x58]
    assert sim.eval("channel.frequency, pixels.frequency") == (250, 7)
    sim.run("selftest()")
    assert "fail" not in sim.output
