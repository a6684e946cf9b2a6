"""Each name and argument that a release documents can still be used as it says. More may be added.

Those of 0.1.0 are spread over its manual, and listed here. Those of 0.2.0 are read from its API
reference. Both are looked for on objects, so it does not matter which class supplies them.
"""

import inspect
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest

from release.reference import read_reference
from rohm_tools.sim import RUNTIMES, Simulation

OBJECTS = Path(__file__).with_name("objects.py")
EVERYTHING = Path(__file__).parent / "0.2.0/pinmaps/lists.py"

# An expression in the namespace of objects.py, and the attributes that its value must have.
DRIVER = "refresh poll deinit __enter__ __exit__"
STRIP = f"{DRIVER} n fill auto_write show reset"
SURFACE = (
    f"{DRIVER} width height pixel fill hline vline line rect fill_rect scroll blit text load"
    " clear show brightness enabled standby"
)
FIRMWARE_NAMES = {
    "leds": f"{STRIP} pwm_hz all_call read broadcast reset_all",
    "pixels": f"{STRIP} brightness current_ma latched enabled",
    "pixels.monitor": "read_straps read_flags faults clear",
    "matrix": f"{SURFACE} reset",
    "canvas": f"{SURFACE} tiles",
    "backlight": f"{DRIVER} brightness duty_cycle",
    "backlight.monitor": "read_flags faults clear",
    "gamma": f"{DRIVER} write read write_volts read_volts bank apply enabled store reload",
    "eeprom": "read write",
    "rig": "leds pixels matrix backlight gamma status poll bus deinit",
    "channel": "duty_cycle deinit",
    "fader": "fade step run",
    "marquee": "step text dots_per_s",
    "font": "width HEIGHT",
    "framebuf": "FrameBuffer MONO_VLSB MONO_HLSB MONO_HMSB GS2_HMSB GS4_HMSB GS8",
}
MODEL = "brown_out power_off power_on"
SIMULATION_NAMES = {
    "sim": "output transfers waits locked namespace",
    "sim.transfers[0]": "bus address data read",
    "sim.board": "matrices models pinmap bench.check",
    "sim.board.leds": f"{MODEL} levels",
    "sim.board.pixels[0]": f"{MODEL} open_leds iset_short overheated",
    "sim.board.matrix": MODEL,
    "sim.board.backlight": f"{MODEL} mend",
    "sim.board.gamma": MODEL,
    "sim.board.eeprom": f"{MODEL} write_protected write_time_ms",
}
HOST_NAMES = {
    "rohm_tools.sim": "Board Restart Transfer find_micropython",
    "rohm_tools.pico": "ReplError VirtualPico.port VirtualPico.bus_time VirtualPico.paused",
}

# What is called, and its arguments as the manual gives them.
SIGNATURES = {
    "BD7844": "i2c, address=0x50, *, auto_write=True, pwm_hz=60000, all_call=True, unused=(),"
    " reset=None",
    "leds.fill": "level",
    "leds.read": "output",
    "leds.reset": "*, hard=False",
    "OneWayI2C": "scl, sda",
    "BD2808": "spi, addresses=None, *, riset_kohm=56, current_ma=None, auto_write=True,"
    " pixel_order='RGB', enable=None, fault=None, readable=False, bus_hz=4000000",
    "pixels.fill": "color",
    "pixels.monitor.read_straps": "chip=0",
    "pixels.monitor.read_flags": "chip=0",
    "duty_512ths": "level",
    "BU16501_I2C": "i2c, address=0x74, *, width=16, height=8, reset=None, divider=1,"
    " clock='internal', sync=None",
    "BU16501_SPI": "spi, ce, *, bus_hz=4000000, width=16, height=8, reset=None, divider=1,"
    " clock='internal', sync=None",
    "matrix.reset": "*, hard=False",
    "matrix.text": "string, x, y, level=15",
    "BD6142": "enable, pwm, *, fault=None, analog=None, analog_full_scale_v=3.3, dimming='pwm'",
    "BD81849": "i2c, address=0x74, *, sel=None, enable=None, reload=None, eeprom=None,"
    " vrefin=3.5, vcc=15.0",
    "gamma.write": "bank, codes, *, output=None",
    "gamma.read": "bank, *, output=None",
    "gamma.write_volts": "bank, volts, *, output=None",
    "gamma.read_volts": "bank, *, output=None",
    "gamma.apply": "codes",
    "EEPROM": "i2c, *, kbit=2, slot=0",
    "eeprom.write": "image",
    "Canvas": "tiles",
    "Tile": "matrix, x=0, y=0, rotation=0, mirror=False",
    "Marquee": "surface, text, *, y=0, level=15, dots_per_s=20, repeat=True",
    "Channel": "strip, output",
    "fader.fade": "chip, to, duration_ms, *, index=None",
    "fader.run": "*, interval_ms=20",
    "Rig": "board=None",
    "rig.bus": "name",
    "Simulation": "pinmap='simulated', *, runtime='blinka', seed=None, with_machine=False,"
    " heap_bytes=None, stdout=None, on_time=None, record=True",
    "Transfer": "bus, address, data, read",
    "sim.module": "name",
    "sim.pwm": "n, /, frequency_hz",
    "sim.fail": "kind, *, transfer=0, byte=0",
    "sim.restart": "hard=False",
    "sim.board.i2c_on": "sda, scl",
    "sim.board.spi_on": "sck, mosi",
    "sim.board.i2c_on(4, 5).hold_sda": "clocks",
    "sim.board.backlight.fail": "kind, /",
    "sim.board.eeprom.lose_power_after": "pages",
    **dict.fromkeys(
        (
            *("sim.run", "sim.eval", "sim.i2c", "sim.spi", "sim.pin", "sim.board.wire"),
            *("sim.sleep_ms", "sim.set_ticks_ms", "sim.interrupt_wait"),
        ),
        "value, /",
    ),
    "picture": "board",
    "project_files": "firmware",
    "VirtualPico": "firmware, *, pinmap='pico', files=None",
    "VirtualPico.run": "self, /, source, *, timeout_s=300",
    "VirtualPico.type": "self, /, line, *, timeout_s=300",
    "VirtualPico.wait_for_prompt": "self, /, *, timeout_s=300",
    "VirtualPico.interrupt": "self, /",
    "VirtualPico.reset": "self, /",
    "VirtualPico.sleep_ms": "self, n, /",
}


REFERENCE = read_reference(Path(__file__).parent / "0.2.0/api.md")
# A section of the reference, and the objects that must have its members.
FIRMWARE_OBJECTS = {
    "BD7844": "leds",
    "BD2808": "pixels",
    "BD2808 monitor": "pixels.monitor",
    "BU16501_I2C": "matrix",
    "BU16501_SPI": "spi_matrix",
    "BD6142": "backlight",
    "BD6142 monitor": "backlight.monitor",
    "BD81849": "gamma",
    "EEPROM": "eeprom",
    "Chain": "led_chain pixel_chain",
    "Channel": "channel leds.channels[0] led_chain.channels[0]",
    "Fader": "fader",
    "Canvas": "canvas",
    "Marquee": "marquee",
    "Mono": "mono",
    "Rig": "rig",
}
HOST_OBJECTS = {
    "Simulation": "sim",
    "Board": "sim.board",
    "VirtualPico": "pico",
    "BD7844Model": "sim.board.leds",
    "BD2808Model": "sim.board.pixels[0]",
    "BU16501Model": "sim.board.matrix",
    "BD6142Model": "sim.board.backlight",
    "BD81849Model": "sim.board.gamma",
    "EEPROMModel": "sim.board.eeprom",
    "Bench": "sim.board.bench",
    "I2CBus": "sim.board.i2c_on(4,5)",
    "Wire": "sim.board.wire(4)",
}
# What the reference says only in its sentences.
FIRMWARE_PROSE = {
    "led_chain": "pwm_hz frequency all_call __len__ __getitem__ __setitem__",
    "pixel_chain": "current_ma latched __len__ __getitem__ __setitem__",
    "tile": "width height",
    "rig": "notes pinmap __enter__ __exit__",
}
# The reference has one section for both kinds of chain, and these belong to the other kind.
OTHER_KIND = {"pixel_chain": {"read", "channels"}}
MICROPYTHON_ONLY = {"ellipse", "poly"}


def members(objects):
    """Each member that the reference gives these objects: its owner, name and arguments."""
    for heading, owners in objects.items():
        for owner in owners.split():
            for name, arguments in REFERENCE[heading].members.items():
                if name not in OTHER_KIND.get(owner, ()):
                    yield owner, name, arguments


IMPORTS = [section.imported_by for section in REFERENCE.values() if section.imported_by]
CALLS = [
    *SIGNATURES.items(),
    *((name, each.arguments) for name, each in REFERENCE.items() if each.arguments is not None),
    *(
        (f"{owner}.{name}", arguments)
        for owner, name, arguments in members(FIRMWARE_OBJECTS | HOST_OBJECTS)
        if arguments is not None and name not in MICROPYTHON_ONLY
    ),
    ("led_chain.reset", "*, hard=False"),
]


def make_objects(sim):
    sim.boot()
    sim.run("\n".join(line for line in IMPORTS if "rohm_tools" not in line))
    sim.run(OBJECTS)


@pytest.fixture(scope="module")
def namespace():
    host = {}
    exec("\n".join(line for line in IMPORTS if "rohm_tools" in line), host)
    with Simulation(EVERYTHING) as sim:
        make_objects(sim)
        pico = object.__new__(host["VirtualPico"])  # a real one needs firmware
        yield {**sim.namespace, **host, "sim": sim, "pico": pico}


def test_the_firmware_has_its_names_on_every_runtime(simulate, runtime):
    sim = simulate(EVERYTHING)
    make_objects(sim)
    listed = [*FIRMWARE_NAMES.items(), *FIRMWARE_PROSE.items()]
    promised = [(owner, name) for owner, names in listed for name in names.split()]
    promised += [
        (owner, name)
        for owner, name, _ in members(FIRMWARE_OBJECTS)
        if runtime == "micropython" or name not in MICROPYTHON_ONLY
    ]
    assert [each for each in promised if not sim.eval("hasattr({}, {!r})".format(*each))] == []
    assert sim.eval("issubclass(BusError, OSError) and callable(selftest) and callable(usage)")
    assert sim.eval("font.HEIGHT") == 7


def test_no_section_of_the_reference_is_passed_over():
    bases = "Device Driver Dimmable Picture Strip RGBStrip Surface BU16501 Model"
    with_members = {heading for heading, section in REFERENCE.items() if section.members}
    assert with_members == {*FIRMWARE_OBJECTS, *HOST_OBJECTS, *bases.split()}


def test_the_tools_have_their_names(namespace):
    assert {"blinka", "rp2", "esp32", "micropython"} <= set(RUNTIMES)
    for owner, names in [*SIMULATION_NAMES.items(), ("sim.board", "all_leds bench")]:
        attrgetter(*names.split())(eval(owner, namespace))
    for module, names in HOST_NAMES.items():
        attrgetter(*names.split())(import_module(module))
    for owner, name, _ in members(HOST_OBJECTS):
        # A Pico's `board` is left to the manual's own test, which has firmware.
        assert name in dir(eval(owner, namespace)) or (owner, name) == ("pico", "board")


@pytest.mark.parametrize(("callee", "arguments"), CALLS, ids=[callee for callee, _ in CALLS])
def test_a_documented_call_is_taken(namespace, callee, arguments):
    promised = inspect.signature(eval(f"lambda {arguments}: None")).parameters.values()
    promised = [each for each in promised if each.kind != each.VAR_KEYWORD]
    actual = inspect.signature(eval(callee, namespace))
    positional = [each for each in promised if each.kind != each.KEYWORD_ONLY]
    unnamed = [each.name for each in promised if each.kind == each.POSITIONAL_ONLY]
    named = [each for each in promised if each.kind != each.POSITIONAL_ONLY]

    # Each argument's value is its own name, which shows where it lands.
    actual.bind(*(each.name for each in promised if each.default is each.empty))
    actual.bind(*unnamed, **{each.name: each.name for each in named})
    landed = actual.bind(*(each.name for each in positional)).arguments
    for each in named:
        if each in positional and each.name in actual.parameters:
            assert landed[each.name] == each.name
        if each.default is not each.empty and each.name in actual.parameters:
            assert actual.parameters[each.name].default == each.default, each.name


@pytest.mark.parametrize("surface", ["matrix", "canvas"])
def test_drawing_takes_its_arguments_in_order(sim, surface):
    sim.boot()
    sim.run("from rohm import framebuf; from rohm.canvas import Canvas, Tile")
    sim.run("canvas = Canvas([Tile(matrix)])")
    for call in (
        "load(bytes(128))",
        "pixel(0, 1, 1)",
        "hline(1, 0, 2, 2)",
        "vline(3, 0, 3, 3)",
        "line(4, 0, 6, 2, 4)",
        "rect(7, 0, 3, 3, 5)",
        "rect(10, 0, 3, 3, 6, True)",
        "fill_rect(13, 1, 2, 1, 7)",
        "blit(framebuf.FrameBuffer(bytearray((8,)), 1, 1, framebuf.GS8), 14, 2)",
        "scroll(1, 0)",
        "show()",
    ):
        sim.run(f"{surface}.{call}")
    assert ["".join(map(str, row)) for row in sim.board.matrix.levels[:3]] == [
        "0022340055566600",
        "1100304050566677",
        "0000300455566608",
    ]
    assert sim.eval(f"{surface}.pixel(15, 2), {surface}.pixel(16, 2)") == (8, None)
