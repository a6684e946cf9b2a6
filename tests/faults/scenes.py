"""Each driver, wired in each way that matters, with every operation that reaches its chip."""

from typing import NamedTuple

from faults import wirings
from faults.wirings import NEW, OLD, SPARE, board, image


class Operation(NamedTuple):
    call: str
    then: str = "chip.show()"
    """What the user does after it failed."""
    first: str = ""
    detour: str = ""
    """What the driver may also do to its chips, on the way back from a failure."""
    may_cancel: bool = False
    """Whether a failure may leave things as they were, instead of pending."""
    unseen: bool = False
    """Whether nothing but the old picture and the new may ever show."""
    passing_values: bool = False
    """Whether what it writes on the way depends on the time."""


class Scene(NamedTuple):
    pinmap: dict
    parts: dict
    """Names for the program: a pin's number, or a function that makes the part."""
    program: str
    """Defines `build()`, which gives the driver, and `paint()`, which sets all its state."""
    error: str
    operations: dict


_COMMON = """
from rohm.channel import Channel
from rohm.hal.clock import sleep_us
from rohm.fade import Fader

def settle(**settings):
    for name in sorted(settings):
        if getattr(chip, name) != settings[name]:
            setattr(chip, name, settings[name])

def fade(to, index=None):
    global fader
    fader = Fader()
    fader.fade(chip, to, 25, index=index)
    finish_fade()

def finish_fade():
    while fader.step():
        sleep_us(10_000)

def prepare():
    global chip
    if "closed" in repr(chip):
        chip = build()
    paint()

chip = build()
"""


def stage(sim, scene):
    main = sim.module("__main__")
    for name, part in scene.parts.items():
        setattr(main, name, part(sim) if callable(part) else sim.pin(part))
    sim.run(scene.program + _COMMON)


def _fade(arguments):
    return Operation(f"fade({arguments})", "finish_fade()", passing_values=True)


def _life_cycle():
    return {
        "construction": Operation("chip = build()", "chip = build()"),
        "deinit": Operation("chip.deinit()", "chip.deinit()"),
        "refresh": Operation("chip.refresh()", unseen=True),
        "poll": Operation("chip.poll()", unseen=True),
    }


_LEDS = Scene(
    board(leds=wirings.LEDS),
    {"i2c": lambda sim: sim.i2c("leds"), "reset": 2},
    """
from rohm.bd7844 import BD7844

def build():
    return BD7844(i2c, reset=reset)

def paint():
    settle(auto_write=True, pwm_hz=2000, all_call=True)
    chip[:] = range(1, 17)
""",
    "BD7844 at 0x5[08b]",
    {
        **_life_cycle(),
        "one level": Operation("chip[3] = 200"),
        "fill": Operation("chip.fill(99)"),
        "two runs": Operation("chip[::15] = (70, 80)"),
        "channel": Operation("Channel(chip, 4).duty_cycle = 30000"),
        "pwm_hz": Operation("chip.pwm_hz = 60000"),
        "all_call": Operation("chip.all_call = False"),
        "read": Operation("assert chip.read(6) == 7", unseen=True),
        "broadcast": Operation("chip.broadcast()", first="chip.auto_write = False; chip.fill(77)"),
        "reset": Operation("chip.reset()", may_cancel=True),
        "hard reset": Operation("chip.reset(hard=True)", may_cancel=True),
        "reset_all": Operation("chip.reset_all()", may_cancel=True),
        "fade": _fade("250, 2"),
    },
)

_PIXEL_PROGRAM = """
from rohm.bd2808 import BD2808

def build():
    return BD2808(spi, %s)

def paint():
    settle(brightness=1, current_ma=10, latched=True)
    chip[:] = [(n + 1, n + 101, 255) for n in range(len(chip))]
"""
_PIXEL_OPERATIONS = {
    **_life_cycle(),
    "one pixel": Operation("chip[1] = 0x405060", unseen=True),
    "fill": Operation("chip.fill((200, 0, 127))", unseen=True),
    "unlatched": Operation("chip[::7] = [0x7F3F1F] * len(chip[::7])", first="chip.latched = False"),
    "brightness": Operation("chip.brightness = 0.5", unseen=True),
    "current_ma": Operation("chip.current_ma = (5, 15, 25)", unseen=True),
    "latched": Operation("chip.latched = False", unseen=True),
    "reset": Operation("chip.reset()", may_cancel=True),
    "fade": _fade("(9, 9, 9), 0"),
}
_PIXELS = Scene(
    board(pixels=wirings.WATCHED_PIXELS),
    {"spi": lambda sim: sim.spi("pixels"), "enable": 20, "fault": 21},
    _PIXEL_PROGRAM % "enable=enable, fault=fault, readable=True",
    "BD2808 at any address",
    _PIXEL_OPERATIONS,
)
_PIXEL_CHAIN = Scene(
    board(pixels=wirings.THREE_PIXEL_CHIPS),
    {"spi": lambda sim: sim.spi("pixels")},
    _PIXEL_PROGRAM % "(1, 2, 5), readable=True",
    r"BD2808 at \(1, 2, 5\)",
    # The chips of a chain latch one after another within the same byte.
    {
        name: op._replace(unseen=name in ("refresh", "poll"))
        for name, op in _PIXEL_OPERATIONS.items()
    },
)

# Every pair of dots differs from every value that a control register is given.
_MATRIX_PROGRAM = """
from rohm.bu16501 import BU16501_I2C, BU16501_SPI

PICTURE = bytes([9 + (n * 5 + n // 16) %% 6 for n in range(128)])

def build():
    return %s

def paint():
    settle(brightness=0.5, enabled=True, standby=False)
    chip.load(PICTURE)
    chip.show()
"""
_MATRIX_OPERATIONS = {
    **_life_cycle(),
    "two dots": Operation("chip.pixel(0, 0, 15); chip.pixel(8, 1, 5); chip.show()"),
    "whole picture": Operation("chip.fill(7); chip.show()"),
    "brightness": Operation("chip.brightness = 0.25", unseen=True),
    "enabled": Operation("chip.enabled = False", unseen=True),
    "standby": Operation("chip.standby = True", unseen=True),
    "waking": Operation("chip.standby = False", first="chip.standby = True", unseen=True),
    "clear": Operation("chip.clear()"),
    "reset": Operation("chip.reset()"),
    "hard reset": Operation("chip.reset(hard=True)"),
    "fade": _fade("1"),
}
_I2C_MATRIX = Scene(
    board(matrix=wirings.I2C_MATRIX),
    {"i2c": lambda sim: sim.i2c("matrix"), "reset": 3},
    _MATRIX_PROGRAM % "BU16501_I2C(i2c, reset=reset)",
    "BU16501 at 0x74",
    _MATRIX_OPERATIONS,
)
_CANVAS = Scene(
    board(matrix=wirings.CLOCKED_TILES),
    {"i2c": lambda sim: sim.i2c("matrix")},
    """
from rohm.bu16501 import BU16501_I2C
from rohm.canvas import Canvas, Tile

def build():
    follower = BU16501_I2C(i2c, 0x75, clock="in")
    return Canvas([Tile(BU16501_I2C(i2c, clock="out")), Tile(follower, 16)])

def paint():
    settle(brightness=0.5, enabled=True, standby=False)
    chip.fill(9)
    chip.show()
""",
    "BU16501 at 0x7[45]",
    {
        "two tiles": Operation("chip.hline(15, 2, 2, 15); chip.show()"),
        "deinit": _MATRIX_OPERATIONS["deinit"],
        **{
            name: _MATRIX_OPERATIONS[name]._replace(unseen=False, detour="chip.standby = True")
            for name in ("brightness", "enabled", "standby", "clear")
        },
    },
)
# Lit pixels listen in on the matrix's bus, and must take none of it.
_SPI_MATRIX = Scene(
    board(matrix=wirings.SPI_MATRIX, pixels=wirings.PIXELS),
    {"spi": lambda sim: sim.spi("matrix"), "ce": wirings.CE, "reset": 3},
    "from rohm.bd2808 import BD2808\nBD2808(spi).fill(0x102030)\n"
    + _MATRIX_PROGRAM % "BU16501_SPI(spi, ce, reset=reset)",
    "BU16501 on SPI with CE",
    _MATRIX_OPERATIONS,
)
# Here the pixels' frame is cut, and the matrix's traffic comes before the next one.
_PIXELS_BESIDE_MATRIX = Scene(
    board(matrix=wirings.SPI_MATRIX, pixels={**wirings.PIXELS, "miso": 16}),
    {"spi": lambda sim: sim.spi("pixels"), "ce": wirings.CE},
    """
from rohm.bu16501 import BU16501_SPI

matrix = BU16501_SPI(spi, ce)

def blink():
    matrix.brightness = 0.1
    matrix.brightness = 1
"""
    + _PIXEL_PROGRAM % "readable=True",
    "BD2808 at any address",
    {
        name: op._replace(then="blink(); " + op.then)
        for name, op in _PIXEL_OPERATIONS.items()
        if name in ("construction", "fill", "unlatched", "poll", "reset")
    },
)

_BACKLIGHT_PROGRAM = """
from rohm.bd6142 import BD6142

def build():
    return BD6142(enable, pwm, fault=fault, analog=analog)

def paint():
    chip.brightness = 0.5
"""
_BACKLIGHT_OPERATIONS = {
    "start": Operation("chip.brightness = 0.02", "chip.poll()", first="chip.brightness = 0"),
    "refresh": Operation("chip.refresh()", "chip.refresh()"),
    "clear": Operation("chip.monitor.clear()", "chip.poll()"),
    "fade": _fade("0.3")._replace(first="chip.brightness = 0"),
}
_BACKLIGHT_PARTS = {"enable": 10, "fault": 11, "pwm": lambda sim: sim.pwm(12, 200)}
_BACKLIGHT = Scene(
    board(backlight=wirings.BACKLIGHT),
    {**_BACKLIGHT_PARTS, "analog": lambda sim: None},
    _BACKLIGHT_PROGRAM,
    "BD6142",
    _BACKLIGHT_OPERATIONS,
)
_ANALOG_BACKLIGHT = _BACKLIGHT._replace(
    pinmap=board(backlight=wirings.ANALOG_BACKLIGHT),
    parts={**_BACKLIGHT_PARTS, "analog": lambda sim: sim.pwm(14, 20_000)},
)

_GAMMA_PROGRAM = f"""
from rohm.bd81849 import BD81849
from rohm.eeprom import EEPROM

def build():
    return BD81849(i2c, %s)

def paint():
    chip.write("A", {OLD})
    chip.write("B", {SPARE})
"""
_APPLY = Operation(f"chip.apply({NEW})", "pass", may_cancel=True)
_BARE_GAMMA = Scene(
    board(gamma=wirings.BARE_GAMMA),
    {"i2c": lambda sim: sim.i2c("gamma")},
    _GAMMA_PROGRAM % "",
    "BD81849 at 0x74",
    {
        "construction": Operation("chip = build()", "chip = build()", unseen=True),
        "refresh": Operation("chip.refresh()", "pass", unseen=True),
        "poll": Operation("assert chip.poll() == ()", "assert chip.poll() == ()", unseen=True),
        "read": Operation(f"assert chip.read('B') == {SPARE}", "pass", unseen=True),
        "read one": Operation(f"assert chip.read('B', output=2) == {SPARE[2]}", "pass"),
        "write": Operation(f"chip.write('A', {NEW})", "chip.refresh()"),
        "write one": Operation("chip.write('A', 0x155, output=11)", "chip.poll()"),
        "write_volts": Operation("chip.write_volts('A', [7.0] * 12)", "chip.poll()"),
        "apply": _APPLY,
    },
)
_GAMMA = Scene(
    board(gamma=wirings.GAMMA),
    {"i2c": lambda sim: sim.i2c("gamma"), "sel": wirings.SEL, "en_ar": wirings.EN_AR},
    _GAMMA_PROGRAM % "sel=sel, reload=en_ar, eeprom=EEPROM(i2c)" + "    chip.bank = 'A'\n",
    "BD81849 at 0x74|EEPROM at 0x50",
    {
        "apply": _APPLY._replace(unseen=True),
        "apply from B": _APPLY._replace(first="chip.bank = 'B'", unseen=True),
        "store": Operation(
            "chip.store()", "chip.store()", f"chip.eeprom.write({image(NEW, NEW)})", unseen=True
        ),
        "reload": Operation(
            "chip.reload()",
            "chip.poll()",
            f"chip.eeprom.write({image(NEW, OLD)})",
            may_cancel=True,
            unseen=True,
        ),
    },
)

SCENES = {
    "BD7844": _LEDS,
    "BD2808": _PIXELS,
    "three BD2808": _PIXEL_CHAIN,
    "BD2808 beside BU16501": _PIXELS_BESIDE_MATRIX,
    "BU16501 I2C": _I2C_MATRIX,
    "BU16501 SPI": _SPI_MATRIX,
    "Canvas": _CANVAS,
    "BD6142": _BACKLIGHT,
    "BD6142 with ABC": _ANALOG_BACKLIGHT,
    "BD81849 bare": _BARE_GAMMA,
    "BD81849": _GAMMA,
}
