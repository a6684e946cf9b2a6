"""What a person mistypes gets a clear error, changes nothing, and does so on every runtime."""

import re
from functools import cache

import pytest

from faults import wirings
from faults.wirings import OLD, board
from rohm_tools.sim import Simulation

PINMAP = board(
    leds={**wirings.LEDS, "unused": (15,)},
    pixels=wirings.WATCHED_PIXELS,
    matrix=wirings.I2C_MATRIX,
    backlight=wirings.ANALOG_BACKLIGHT,
    gamma=wirings.GAMMA,
)

PROGRAM = f"""
from rohm.bd2808 import BD2808
from rohm.bd6142 import BD6142
from rohm.bd7844 import BD7844
from rohm.bd81849 import BD81849
from rohm.bitbang import OneWayI2C
from rohm.bu16501 import BU16501_I2C, BU16501_SPI
from rohm.canvas import Canvas, Tile
from rohm.channel import Channel
from rohm.eeprom import EEPROM
from rohm.fade import Fader
from rohm.marquee import Marquee

nan, inf, codes = float("nan"), float("inf"), {OLD}
i2c, spi = rig.bus("leds"), rig.bus("pixels")
leds[:8] = range(1, 9)
pixels.fill(0x010203)
backlight.brightness = 0.5
canvas = Canvas([Tile(matrix)])
canvas.fill(3)
canvas.show()
channel, fader, marquee = Channel(leds, 0), Fader(), Marquee(matrix, "Hi")

def memory():
    return repr([
        rig, leds, leds[:], leds.pwm_hz, leds.all_call,
        pixels, pixels[:], pixels.brightness, pixels.current_ma, pixels.latched,
        matrix, matrix.brightness, [matrix.pixel(n, n) for n in range(8)],
        canvas, canvas.brightness, [canvas.pixel(n, n) for n in range(8)],
        backlight, backlight.brightness, gamma, channel, marquee.text, marquee.dots_per_s,
        fader.step(),
    ])

def attempt(source):
    try:
        exec(source, globals())
    except Exception as error:
        return type(error).__name__, str(error)
    return "no error", ""

def send_what_is_pending():
    for chip in leds, pixels, matrix, canvas:
        if "closed" not in repr(chip):
            chip.show()
"""

NOT_NUMBERS = ["'1'", "None", "[1]", "nan", "inf"]
NOT_INTEGERS = [*NOT_NUMBERS, "1.0", "1.5", "-1", "2**70"]
NOT_FRACTIONS = [*NOT_NUMBERS, "-0.1", "1.01", "50"]
NOT_SWITCHES = ["'no'", "None", "2", "0.5"]
NOT_PARTS = ["5", "'GP5'", "True"]


def each(values, named, *calls, error="ValueError"):
    """`named` is what the error's text must hold."""
    return [(call.replace("?", value), error, named) for call in calls for value in values]


def one(named, *calls, error="ValueError"):
    return each([""], named, *calls, error=error)


def without_none(values):
    return [value for value in values if value != "None"]


MISTAKES = {
    "BD7844": [
        *each(
            [*NOT_INTEGERS, "256"],
            "level must be an integer 0..255",
            "leds[1] = ?",
            "leds.fill(?)",
            "leds[0:3] = (50, ?, 50)",
        ),
        *each(["16", "-17", "1.0", "'1'", "None"], "index", "leds[?] = 1", error="IndexError"),
        *each(["16", "'1'"], "index", "leds[?]", error="IndexError"),
        *each(["(9, 9)", "(9,) * 4", "9", "None", "()"], "values", "leds[0:3] = ?"),
        *one("slice", "leds[0:3:0] = ()", "leds[0.0:2] = (1, 2)", "leds['a':] = ()"),
        *one("unused", "leds[15] = 1", "leds[:] = [7] * 16", "leds.load(bytes([7] * 16))"),
        *each(["bytes(15)", "[-1] + [0] * 15", "16", "None"], "level", "leds.load(?)"),
        *each(NOT_FRACTIONS, "brightness", "leds.brightness = ?", "BD7844(i2c, brightness=?)"),
        *each(NOT_SWITCHES, "enabled", "leds.enabled = ?"),
        *each([*NOT_INTEGERS, "16"], "output", "leds.read(?)"),
        *each(NOT_INTEGERS, "pwm_hz", "leds.pwm_hz = ?", "BD7844(i2c, pwm_hz=?)"),
        *each(NOT_SWITCHES, "all_call", "leds.all_call = ?", "BD7844(i2c, all_call=?)"),
        *each(NOT_SWITCHES, "auto_write", "BD7844(i2c, auto_write=?)"),
        *each(NOT_SWITCHES, "hard", "leds.reset(hard=?)"),
        *each([*NOT_INTEGERS, "0xA0", "80.0"], "7-bit", "BD7844(i2c, ?)"),
        *each(["0x58", "0x5B"], "every BD7844", "BD7844(i2c, ?)"),
        *each(["3", "(16,)", "(1.0,)", "'3'"], "unused", "BD7844(i2c, unused=?)"),
        *each(NOT_PARTS, "reset must be a Pin", "BD7844(i2c, reset=?)"),
        *each([*NOT_PARTS, "None", "spi", "pin"], "i2c must be an I2C", "BD7844(?)"),
        *one("scl must be a Pin", "OneWayI2C(5, 4)"),
    ],
    "BD2808": [
        *each(
            [*NOT_NUMBERS, "'red'", "(1, 2)"]
            + [f"(1, {value}, 3)" for value in ("nan", "'2'", "None")],
            "color",
            "pixels[1] = ?",
            "pixels.fill(?)",
            "pixels[0:3] = (50, ?, 50)",
        ),
        *each(["8", "-9", "1.0", "'1'", "None"], "index", "pixels[?] = 1", error="IndexError"),
        *each(["(9, 9)", "(9,) * 4", "9", "None"], "values", "pixels[0:3] = ?"),
        *each(NOT_NUMBERS[:-1], "brightness must be 0..1", "pixels.brightness = ?"),
        *each(without_none([*NOT_NUMBERS, "-1"]), "max_total_ma", "pixels.max_total_ma = ?"),
        *each(["bytes(23)", "[1] * 23 + [256]", "24", "None"], "level", "pixels.load(?)"),
        *each(
            [*without_none(NOT_NUMBERS), "0", "-5", "51", "(5, 5)", "(5, nan, 5)", "(5, None, 5)"],
            "current_ma",
            "pixels.current_ma = ?",
            "BD2808(spi, current_ma=?)",
        ),
        *each(NOT_SWITCHES, "latched", "pixels.latched = ?"),
        *each(NOT_SWITCHES, "enabled", "pixels.enabled = ?"),
        *each(NOT_SWITCHES, "readable", "BD2808(spi, readable=?)"),
        *each(NOT_SWITCHES, "auto_write", "BD2808(spi, auto_write=?)"),
        *each(NOT_INTEGERS, "chip", "pixels.monitor.read_flags(?)"),
        *each(["3", "0", "()", "'12'", "(64,)", "(1.0,)", "(-1,)"], "address", "BD2808(spi, ?)"),
        *one("all different", "BD2808(spi, (1, 2, 1))"),
        *each([*NOT_NUMBERS, "56000", "49"], "riset_kohm", "BD2808(spi, riset_kohm=?)"),
        *each(["'RGBW'", "'rgb'", "None", "3"], "pixel_order", "BD2808(spi, pixel_order=?)"),
        *each([*NOT_INTEGERS, "0"], "bus_hz", "BD2808(spi, bus_hz=?)"),
        *each(NOT_PARTS, "must be a Pin", "BD2808(spi, enable=?)", "BD2808(spi, fault=?)"),
        *each([*NOT_PARTS, "None", "i2c"], "spi must be an SPI", "BD2808(?)"),
    ],
    "BU16501": [
        *each(
            [*without_none(NOT_INTEGERS), "16", "255"],
            "level must be an integer 0..15",
            "matrix.pixel(0, 0, ?)",
            "matrix.fill(?)",
            "matrix.hline(0, 0, 9, ?)",
            "matrix.vline(0, 0, 9, ?)",
            "matrix.line(0, 0, 7, 7, ?)",
            "matrix.rect(0, 0, 7, 7, ?)",
            "matrix.fill_rect(0, 0, 7, 7, ?)",
            "matrix.text('Hi', 0, 0, ?)",
            "matrix.load([1] * 60 + [?] + [1] * 67)",
        ),
        *each(
            ["1.5", "'1'", "None", "nan"],
            "int",
            "matrix.pixel(?, 0, 9)",
            "matrix.line(0, 0, 7, ?, 9)",
            "matrix.fill_rect(0, 0, ?, 7, 9)",
            "matrix.text('Hi', ?, 0)",
            "matrix.scroll(1, ?)",
            error="TypeError",
        ),
        *each(["42", "None", "b'Hi'"], "text must be a string", "matrix.text(?, 0, 0)"),
        *each(["[1] * 127", "bytes(129)", "1", "None"], "levels", "matrix.load(?)"),
        *one("level must be", "matrix.load(bytes([1] * 127 + [16]))"),
        *each(NOT_FRACTIONS, "brightness must be 0..1", "matrix.brightness = ?"),
        *each(NOT_SWITCHES, "enabled", "matrix.enabled = ?"),
        *each(NOT_SWITCHES, "standby", "matrix.standby = ?"),
        *each(NOT_SWITCHES, "hard", "matrix.reset(hard=?)"),
        *each([*NOT_INTEGERS, "0xE8", "0x50"], "7-bit", "BU16501_I2C(i2c, ?)"),
        *each([*NOT_INTEGERS, "0", "17"], "width", "BU16501_I2C(i2c, width=?)"),
        *each(["9", "0"], "height", "BU16501_I2C(i2c, height=?)"),
        *each(["2", "'4'", "None"], "divider", "BU16501_I2C(i2c, divider=?)"),
        *each(["'external'", "True"], "clock", "BU16501_I2C(i2c, clock=?)"),
        *each(["'on'", "True"], "sync", "BU16501_I2C(i2c, sync=?)"),
        *each(NOT_PARTS, "must be a Pin", "BU16501_I2C(i2c, reset=?)", "BU16501_SPI(spi, ?)"),
        *each(["spi", "None"], "i2c must be an I2C", "BU16501_I2C(?)"),
        *each(["i2c", "None"], "spi must be an SPI", "BU16501_SPI(?, pin)"),
        *each(NOT_INTEGERS, "bus_hz", "BU16501_SPI(spi, pin, bus_hz=?)"),
    ],
    "BD6142": [
        *each(NOT_FRACTIONS, "brightness must be 0..1", "backlight.brightness = ?"),
        *each([*NOT_INTEGERS, "65536"], "0..65535", "backlight.duty_cycle = ?"),
        *each([*NOT_PARTS, "None", "pwm"], "enable must be a Pin", "BD6142(?, pwm)"),
        *each([*NOT_PARTS, "None", "pin"], "pwm must be a PWM", "BD6142(pin, ?)"),
        *each(NOT_PARTS, "fault must be a Pin", "BD6142(pin, pwm, fault=?)"),
        *each([*NOT_PARTS, "pin"], "analog must be a PWM", "BD6142(pin, pwm, analog=?)"),
        *each(["'dc'", "None"], "dimming", "BD6142(pin, pwm, dimming=?)"),
        *each(["'ignore'", "None"], "on_fault", "BD6142(pin, pwm, on_fault=?)"),
        *each(NOT_FRACTIONS, "brightness", "BD6142(pin, pwm, brightness=?)"),
        *each(NOT_SWITCHES, "enabled", "backlight.enabled = ?"),
        *one("needs analog=", "BD6142(pin, pwm, dimming='analog')"),
        *each(
            [*NOT_NUMBERS, "3300"],
            "analog_full_scale_v",
            "BD6142(pin, pwm, analog=pwm, analog_full_scale_v=?)",
        ),
    ],
    "BD81849": [
        *each(
            [*NOT_INTEGERS, "1024"],
            "code must be an integer 0..1023",
            "gamma.write('A', codes[:5] + [?] + codes[6:])",
            "gamma.apply(codes[:11] + [?])",
            "gamma.write('A', ?, output=3)",
        ),
        *each(
            ["codes[:11]", "codes * 2", "512", "None", "[]"],
            "codes",
            "gamma.write('B', ?)",
            "gamma.apply(?)",
        ),
        *each(
            ["'a'", "'C'", "0", "None", "'AB'"],
            "bank",
            "gamma.write(?, codes)",
            "gamma.read(?)",
            "gamma.bank = ?",
        ),
        *each(
            [*without_none(NOT_INTEGERS), "12"],
            "output",
            "gamma.write('A', 5, output=?)",
            "gamma.read('A', output=?)",
            "gamma.write_volts('A', 5.0, output=?)",
        ),
        *each(
            [*NOT_NUMBERS, "-1", "14.5"],
            "volts of OUT5",
            "gamma.write_volts('A', [7] * 5 + [?] + [7] * 6)",
            "gamma.write_volts('A', ?, output=5)",
        ),
        *each(["[7] * 11", "7"], "volts", "gamma.write_volts('A', ?)"),
        *each(NOT_SWITCHES, "enabled", "gamma.enabled = ?"),
        *each(NOT_SWITCHES, "both", "gamma.apply(codes, both=?)"),
        *each([*NOT_INTEGERS, "0xE8"], "7-bit", "BD81849(i2c, ?)"),
        *each([*NOT_NUMBERS, "3500"], "vrefin", "BD81849(i2c, vrefin=?)"),
        *each([*NOT_NUMBERS, "3.3"], "vcc", "BD81849(i2c, vcc=?)"),
        *each(NOT_PARTS, "must be a Pin", "BD81849(i2c, sel=?)", "BD81849(i2c, reload=?)"),
        *each(["0x50", "True", "i2c"], "eeprom", "BD81849(i2c, eeprom=?)"),
        *each(["spi", "None"], "i2c", "BD81849(?)", "EEPROM(?)"),
        *each(["OneWayI2C(pin, pin)"], "one-way", "BD81849(?)", "EEPROM(?).read()"),
        *each(["256", "'2'", "None"], "kbit", "EEPROM(i2c, kbit=?)"),
        *each([*NOT_INTEGERS, "4"], "slot", "EEPROM(i2c, slot=?)"),
        *each(["bytes(47)", "[0] * 48", "'x' * 48", "None"], "48 bytes", "gamma.eeprom.write(?)"),
    ],
    "Channel and Fader": [
        *each([*NOT_INTEGERS, "16"], "output", "Channel(leds, ?)"),
        *each(["matrix", "None", "5"], "strip", "Channel(?, 0)"),
        *each([*NOT_INTEGERS, "65536"], "duty_cycle", "channel.duty_cycle = ?"),
        *each([*NOT_INTEGERS, "65536"], "duty_cycle", "fader.fade(channel, ?, 9)"),
        *one("unused", "Channel(leds, 15).duty_cycle = 9000", "fader.fade(leds, 9, 9, index=15)"),
        *each(NOT_INTEGERS, "duration_ms", "fader.fade(matrix, 1, ?)"),
        *each([*NOT_INTEGERS, "256"], "level", "fader.fade(leds, ?, 9, index=0)"),
        *each([*NOT_NUMBERS, "(1, None, 3)"], "color", "fader.fade(pixels, ?, 9, index=0)"),
        *each(
            NOT_FRACTIONS, "brightness", "fader.fade(backlight, ?, 9)", "fader.fade(pixels, ?, 9)"
        ),
        *each(["16", "1.0", "'0'"], "index", "fader.fade(leds, 9, 9, index=?)"),
        *each(["gamma", "None", "5"], "chip", "fader.fade(?, 1, 9)"),
        *one("chip", "fader.fade(matrix, 1, 9, index=0)"),
    ],
    "Marquee and Canvas": [
        *each(["42", "None", "b'Hi'"], "string", "Marquee(matrix, ?)", "marquee.text = ?"),
        *each(["leds", "None", "'Hi'"], "surface", "Marquee(?, 'Hi')"),
        *each([*NOT_NUMBERS, "1.5", "8"], "y must", "Marquee(matrix, 'Hi', y=?)"),
        *each([*NOT_INTEGERS, "16"], "level", "Marquee(matrix, 'Hi', level=?)", "canvas.fill(?)"),
        *each([*NOT_NUMBERS, "0", "-1"], "dots_per_s", "marquee.dots_per_s = ?"),
        *each(NOT_SWITCHES, "repeat", "Marquee(matrix, 'Hi', repeat=?)"),
        *each(["leds", "None", "0x74"], "matrix", "Tile(?)"),
        *each(NOT_INTEGERS, "x must", "Tile(matrix, ?)"),
        *each(["45", "'90'", "None", "-90"], "rotation", "Tile(matrix, rotation=?)"),
        *each(NOT_SWITCHES, "mirror", "Tile(matrix, mirror=?)"),
        *each(["[]", "None", "[matrix]", "Tile(matrix)"], "tiles", "Canvas(?)"),
        *one("BU16501 at 0x74", "Canvas([Tile(matrix), Tile(matrix, 16)])"),
        *each(NOT_FRACTIONS, "brightness", "canvas.brightness = ?"),
        *each(NOT_SWITCHES, "must be one of", "canvas.enabled = ?", "canvas.standby = ?"),
    ],
    "Rig": [
        *each(["'picco'", "5", "['pico']", "''", "0"], "board must be", "Rig(?)"),
        *each(["'led'", "'backlight'", "None", "0", "['leds']"], "on a bus", "rig.bus(?)"),
        *one("lists no chip", "Rig({})"),
        *one("no key 'led'", "Rig({'led': {'sda': 4, 'scl': 5}})"),
        *each(NOT_INTEGERS, "sda", "Rig({'leds': {'sda': ?, 'scl': 5}})"),
        *one("7-bit", "Rig({'leds': {'sda': 4, 'scl': 5, 'address': 0xA0}})"),
        *one("both at 0x74", "Rig({n: {'sda': 4, 'scl': 5} for n in ('matrix', 'gamma')})"),
    ],
}

AFTER_DEINIT = one(
    "closed by deinit()",
    *("leds[0] = 1", "leds[:2] = (1, 2)", "leds.read(0)", "leds.broadcast()", "leds.reset_all()"),
    *("leds.pwm_hz = 2000", "leds.all_call = False", "leds.reset(hard=True)"),
    *("pixels[0] = 1", "pixels.current_ma = 5", "pixels.latched = False"),
    *("pixels.monitor.read_flags()", "pixels.monitor.read_straps()"),
    *("matrix.pixel(0, 0, 1)", "matrix.text('Hi', 0, 0)", "matrix.load(bytes(128))"),
    *("matrix.reset(hard=True)", "backlight.duty_cycle = 1", "backlight.monitor.clear()"),
    *("gamma.read('A')", "gamma.write('A', codes)", "gamma.apply(codes)", "gamma.bank = 'B'"),
    *("gamma.store()", "gamma.reload()", "gamma.write_volts('A', [7] * 12)"),
    *("channel.duty_cycle = 1", "marquee.step()", "Canvas([Tile(matrix)])"),
    *(
        "fader.fade(backlight, 1, 9)",
        "fader.fade(leds, 1, 9, index=0)",
        "fader.fade(channel, 1, 9)",
    ),
    *("rig.poll()", "rig.bus('leds')", "selftest()"),
) + [
    case
    for chips, calls in [
        ("leds pixels matrix canvas backlight gamma", ("?.refresh()", "?.poll()")),
        ("leds pixels matrix canvas", ("?.show()", "?.fill(1)")),
        ("leds pixels matrix", ("?.reset()",)),
        ("pixels matrix canvas backlight", ("?.brightness = 0.1",)),
        ("pixels matrix canvas gamma", ("?.enabled = True",)),
        ("matrix canvas", ("?.standby = False", "?.clear()")),
    ]
    for case in each(chips.split(), "closed by deinit()", *calls)
]


def errors(sim, cases, first=""):
    """Each case's error, by its source, after checking that the case changed nothing."""
    sim.boot()
    main = sim.module("__main__")
    main.pin, main.pwm = sim.pin(26), sim.pwm(28, 200)
    sim.run(PROGRAM + first)
    sim.sleep_ms(50)  # FAULT moves until the backlight's soft start is over
    sim.transfers.clear()
    pin_changes = []
    for number in range(29):
        sim.board.wire(number).watch(lambda number=number: pin_changes.append(number))
    memory = main.memory()
    found = {}
    for source, _, _ in cases:
        kind, text = main.attempt(source)
        # How a bus or a pin prints itself is the runtime's own affair.
        found[source] = kind, re.sub(r"not (<(?!B|R).*|Pin\(.*)", "not a part", text)
        main.send_what_is_pending()
        sim.sleep_ms(10)
        if sim.transfers or pin_changes or main.memory() != memory:
            found[source] = "changed something", text
            sim.transfers.clear()
            pin_changes.clear()
            memory = main.memory()
    return found


@cache
def errors_on_rp2(cases, first):
    with Simulation(PINMAP, runtime="rp2") as sim:
        return errors(sim, cases, first)


def check(sim, cases, first=""):
    reference = errors_on_rp2(tuple(cases), first)
    found = reference if sim.runtime == "rp2" else errors(sim, cases, first)
    unclear = [
        f"{source}  gave  {found[source]}"
        for source, kind, named in cases
        if found[source][0] != kind or named not in found[source][1]
    ]
    assert not unclear, "\n".join(unclear)
    assert found == reference


@pytest.mark.parametrize("cases", MISTAKES.values(), ids=MISTAKES)
def test_a_wrong_argument(simulate, cases):
    check(simulate(PINMAP), cases)


def test_use_after_deinit(simulate):
    check(simulate(PINMAP), AFTER_DEINIT, "canvas.deinit(); rig.deinit(); rig.deinit()")
