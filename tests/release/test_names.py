"""Each name and argument in the manual of 0.1.0 can still be used as it says. More may be added."""

import inspect
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest

from rohm_tools.sim import RUNTIMES, Simulation

OBJECTS = Path(__file__).with_name("objects.py")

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


@pytest.fixture(scope="module")
def namespace():
    from rohm_tools.demo.picture import picture
    from rohm_tools.pico import VirtualPico
    from rohm_tools.pico.project import project_files
    from rohm_tools.sim import Transfer

    with Simulation() as sim:
        sim.boot()
        sim.run(OBJECTS)
        host = (Simulation, Transfer, VirtualPico, picture, project_files)
        yield {**sim.namespace, "sim": sim} | {each.__name__: each for each in host}


def test_the_firmware_has_its_names_on_every_runtime(sim):
    sim.boot()
    sim.run(OBJECTS)
    missing = [
        f"{owner}.{name}"
        for owner, names in FIRMWARE_NAMES.items()
        for name in names.split()
        if not sim.eval(f"hasattr({owner}, {name!r})")
    ]
    assert missing == []
    assert sim.eval("issubclass(BusError, OSError) and callable(selftest) and callable(usage)")
    assert sim.eval("font.HEIGHT") == 7


def test_the_tools_have_their_names(namespace):
    assert {"blinka", "rp2", "esp32", "micropython"} <= set(RUNTIMES)
    for owner, names in SIMULATION_NAMES.items():
        attrgetter(*names.split())(eval(owner, namespace))
    for module, names in HOST_NAMES.items():
        attrgetter(*names.split())(import_module(module))


@pytest.mark.parametrize("callee", SIGNATURES)
def test_a_call_that_the_manual_allows_is_taken(namespace, callee):
    promised = inspect.signature(eval(f"lambda {SIGNATURES[callee]}: None")).parameters.values()
    actual = inspect.signature(eval(callee, namespace))
    positional = [each for each in promised if each.kind != each.KEYWORD_ONLY]
    unnamed = [each.name for each in promised if each.kind == each.POSITIONAL_ONLY]
    named = [each for each in promised if each.kind != each.POSITIONAL_ONLY]

    # Each argument's value is its own name, which shows where it lands.
    actual.bind(*(each.name for each in promised if each.default is each.empty))
    actual.bind(*unnamed, **{each.name: each.name for each in named})
    landed = actual.bind(*(each.name for each in positional)).arguments
    for each in named:
        if each in positional:
            assert landed[each.name] == each.name
        if each.default is not each.empty and each.name in actual.parameters:
            assert actual.parameters[each.name].default == each.default, each.name


@pytest.mark.parametrize("surface", ["matrix", "canvas"])
def test_drawing_takes_its_arguments_in_order(sim, surface):
    sim.boot()
    sim.run(OBJECTS)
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
