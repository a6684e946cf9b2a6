"""Each rule has a misuse that trips it, and nothing else."""

import re

import pytest

from rohm_tools import models
from rohm_tools.models import (
    BD2808Model,
    BD6142Model,
    BD7844Model,
    BD81849Model,
    BU16501Model,
    EEPROMModel,
    I2CBus,
)

MISUSES = []


def trips(model, rule):
    def register(misuse):
        MISUSES.append((model, rule, misuse))

    return register


def i2c_writes(model, address, rule, *transfers, **options):
    @trips(model, rule)
    def _(desk):
        model(desk.bench, desk.i2c, **options)
        desk.write(address, *transfers)


def i2c_read(model, address, rule, pointer, count, **options):
    @trips(model, rule)
    def _(desk):
        model(desk.bench, desk.i2c, **options)
        desk.read(address, pointer, count)


def i2c_basics(model, address, too_fast_hz, too_short_ns, power_on_us=None):
    @trips(model, "I2C clock")
    def _(desk):
        model(desk.bench, desk.i2c)
        desk.i2c.frequency_hz = too_fast_hz
        desk.write(0x20, "")

    @trips(model, "I2C timing")
    def _(desk):
        model(desk.bench, desk.i2c)
        desk.bang(address << 1, low_ns=too_short_ns, hold_ns=100)

    if power_on_us:

        @trips(model, "power-on wait")
        def _(desk):
            model(desk.bench, desk.i2c).power_on()
            desk.wait(us=power_on_us - 1)
            desk.write(address, "")


@trips(I2CBus, "address clash")
def _(desk):
    BD7844Model(desk.bench, desk.i2c, 0x53)
    EEPROMModel(desk.bench, desk.i2c, answers_all=True)
    desk.write(0x53, "03 80")


i2c_basics(BD7844Model, 0x50, 1_000_001, 499, power_on_us=100)
i2c_writes(BD7844Model, 0x5B, "reset key", "A5 5B")
i2c_writes(BD7844Model, 0x5B, "reset key", "A5 5A 00")
i2c_writes(BD7844Model, 0x50, "reset wait", "1A 83", "00 01")
i2c_writes(BD7844Model, 0x50, "increment option", "40 01")
i2c_writes(BD7844Model, 0x50, "undefined register", "10 01")
i2c_writes(BD7844Model, 0x50, "burst overrun", "2F 01 02")
i2c_writes(BD7844Model, 0x50, "MODE1 alone", "3A 03")
i2c_writes(BD7844Model, 0x50, "MODE1 alone", "1A 03 03")
for mode in ("01", "43", "23", "0B", "07"):
    i2c_writes(BD7844Model, 0x50, "MODE1 bits", f"1A {mode}")
i2c_writes(BD7844Model, 0x50, "unused output", "24 01 01", unused=[5])
i2c_read(BD7844Model, 0x58, "all-call read", "03", 1)
i2c_read(BD7844Model, 0x50, "burst read", "20", 2)
i2c_read(BD7844Model, 0x50, "read with I2CSEL low", "03", 1, acknowledge=False)


@trips(BD7844Model, "power-on wait")
def _(desk):
    BD7844Model(desk.bench, desk.i2c).power_on()
    desk.write(0x74, "")


@trips(BD7844Model, "reset pulse")
def _(desk):
    BD7844Model(desk.bench, desk.i2c, reset=(reset := desk.wire(True)))
    desk.pulse(reset, False, us=0.009)


@trips(BD7844Model, "reset in transfer")
def _(desk):
    BD7844Model(desk.bench, desk.i2c, reset=(reset := desk.wire(True)))
    desk.write(0x50, "20 01", stop=False)
    desk.pulse(reset, False, us=1)
    desk.i2c.write(2)


def bd2808(rule, data, frequency_hz=500_000, mode=0, **options):
    @trips(BD2808Model, rule)
    def _(desk):
        BD2808Model(desk.bench, desk.spi, 5, **options)
        desk.spi.frequency_hz, desk.spi.mode = frequency_hz, mode
        desk.send(data)


bd2808("SPI clock", "FF FF", frequency_hz=10_000_001)
bd2808("SPI mode", "FF FF", mode=1)
bd2808("read clock", "FF FF 45 00 FF", frequency_hz=500_001)
bd2808("reset wait", "FF FF 45 02 08 FF FF FF 45 06 01 FF")
bd2808("reset alone", "FF FF 45 02 08 18 FF")
bd2808("undefined register", "FF FF 45 1F 00 FF")
for write in ("02 10", "04 40", "1E 02"):
    bd2808("unassigned bits", f"FF FF 45 {write} FF")
bd2808("increment mode", "FF FF 45 02 03 FF")
bd2808("current limit", "FF FF 45 03 3E FF FF FF 45 1E 01 FF", riset_kohm=50)
bd2808("RISET range", "FF FF 45 1D 01 01 FF", riset_kohm=49)
bd2808("unused output", "FF FF 45 06 01 01 FF", unused=[1])


@trips(BD2808Model, "power-on wait")
def _(desk):
    BD2808Model(desk.bench, desk.spi).power_on()
    desk.wait(us=99)
    desk.send("FF FF 40 06 01 FF")


def bu16501(rule, *transfers, **options):
    i2c_writes(BU16501Model, 0x74, rule, *transfers, **options)


def bu16501_spi(rule, *pairs, frequency_hz=13_000_000, mode=0, gap_us=3):
    @trips(BU16501Model, rule)
    def _(desk):
        BU16501Model(desk.bench, desk.spi, ce=(ce := desk.wire()))
        desk.spi.frequency_hz, desk.spi.mode = frequency_hz, mode
        desk.pairs(ce, *pairs, gap_us=gap_us)


i2c_basics(BU16501Model, 0x74, 400_001, 1299, power_on_us=10_000)
i2c_read(BU16501Model, 0x74, "write-only", "01", 1)
bu16501("unassigned address", "02 00")
bu16501("unassigned address", "7F 01", "00 01")
bu16501("unassigned bits", "20 40")
bu16501("burst overrun", "01 08", "7F 01", "01" + " 00" * 65)
bu16501("no clock", "7F 01", "0A F0")
bu16501("no clock", "31 01")
bu16501("uncleared pattern", "01 08", "11 01", "30 01")
bu16501("oscillator stop", "01 08", "30 01", "01 00")
bu16501("clock change", "01 08", "21 02")
bu16501("clock contention", "21 03")
bu16501("unused line", "12 04", width=10)
bu16501("unused line", "01 08", "7F 01", "29 01", width=10)
bu16501("unused line", "01 08", "7F 01", "04 10", height=7)
bu16501("RISET range", "30 01", riset_kohm=43)
bu16501_spi("SPI clock", "7F 00", frequency_hz=13_200_000)
bu16501_spi("SPI mode", "7F 00", mode=2)
bu16501_spi("CE pulse", "11 FF FF")
bu16501_spi("unassigned address", "81 08")
bu16501_spi("write interval", "01 08", "7F 01", "0A F0", "7F 00", gap_us=2)
bu16501_spi("write interval", "21 C0", "01 08", "7F 01", "0A F0", "7F 00", gap_us=66)


@trips(BU16501Model, "reset pulse")
def _(desk):
    BU16501Model(desk.bench, desk.i2c, reset=(reset := desk.wire(True)))
    desk.pulse(reset, False, us=999)


@trips(BU16501Model, "reset wait")
def _(desk):
    BU16501Model(desk.bench, desk.i2c, reset=(reset := desk.wire(True)))
    desk.pulse(reset, False, us=1000)
    desk.wait(ms=9.9)
    desk.write(0x74, "7F 00")


def bu16501_second_chip(rule, before, after):
    @trips(BU16501Model, rule)
    def _(desk):
        clkio = desk.wire()
        for address in (0x74, 0x75):
            BU16501Model(desk.bench, desk.i2c, address, clkio=clkio)
        desk.write(0x75, before)
        desk.write(0x74, "21 02", "01 08")
        desk.write(0x75, after)


bu16501_second_chip("clock change under CLKIO", "21 00", "21 01")
bu16501_second_chip("clock contention", "21 02", "01 08")


def bd6142(rule, *steps, volts=0.5, **options):
    """Each step is a PWM frequency, a duty and a time in ms."""

    @trips(BD6142Model, rule)
    def _(desk):
        enable, pwm, analog = desk.wire(), desk.wire(), desk.wire()
        analog.pwm(100_000, volts / 3.3)
        BD6142Model(desk.bench, enable, pwm, analog=analog, **options)
        desk.set(enable, True)
        for frequency_hz, duty, ms in steps:
            pwm.pwm(frequency_hz, duty)
            desk.wait(ms=ms)


bd6142("PWM frequency", (99, 0.5, 100))
bd6142("PWM frequency", (26_000, 0.5, 100))
bd6142("high width", (1000, 1, 5), (1000, 0.0049, 100))
bd6142("low width", (1000, 0.9951, 100))
bd6142("soft start pulse", (1000, 0.0149, 100))
bd6142("soft start pulse", (1000, 1, 3.5), (1000, 0.005, 100))
bd6142("restart after dark", (1000, 1, 5.5), (1000, 0, 10), (1000, 0.5, 100))
bd6142("ABC range", volts=0.734)
bd6142("ABC range", volts=0.049)
bd6142("RISET range", riset_kohm=22)
bd6142("RISET range", riset_kohm=75)


@trips(BD6142Model, "PWM frequency")
def _(desk):
    BD6142Model(desk.bench, desk.wire(True), pwm := desk.wire())
    for _ in range(2):
        desk.pulse(pwm, True, us=20)
        desk.wait(us=10)


@trips(BD6142Model, "ENABLE low width")
def _(desk):
    BD6142Model(desk.bench, enable := desk.wire(True), desk.wire())
    desk.pulse(enable, False, us=49)


i2c_basics(BD81849Model, 0x74, 400_001, 1199, power_on_us=100)
i2c_writes(BD81849Model, 0x74, "reserved bits", "22 02 AB")
i2c_writes(BD81849Model, 0x74, "undefined register", "0C 02 AB")
i2c_writes(BD81849Model, 0x74, "burst overrun", "0B 02 AB 02 AB")
i2c_writes(BD81849Model, 0x74, "pointer direction", "92 02")
i2c_writes(BD81849Model, 0x74, "supply range", "12 02 AB", vrefin=4.6)
i2c_read(BD81849Model, 0x74, "pointer direction", "12", 2)


def auto_reader(desk, fill=0x01):
    EEPROMModel(desk.bench, desk.i2c).memory[:48] = bytes([fill] * 48)
    BD81849Model(desk.bench, desk.i2c, auto_read=True, reload=(reload := desk.wire(True)))
    return reload


@trips(BD81849Model, "I2C timing")
def _(desk):
    BD81849Model(desk.bench, desk.i2c)
    desk.bang(0x74 << 1, hold_ns=99)


@trips(BD81849Model, "traffic during auto-read")
def _(desk):
    desk.pulse(auto_reader(desk), False, us=10)
    desk.wait(ms=9.9)
    desk.write(0x20, "")


@trips(BD81849Model, "load during EEPROM write")
def _(desk):
    reload = auto_reader(desk)
    desk.write(0x50, "00 01")
    desk.pulse(reload, False, us=10)


@trips(BD81849Model, "blank load")
def _(desk):
    desk.pulse(auto_reader(desk, fill=0xFF), False, us=10)


@trips(BD81849Model, "EN_AR low width")
def _(desk):
    desk.pulse(auto_reader(desk), False, us=9)


@trips(BD81849Model, "load cut short")
def _(desk):
    desk.pulse(reload := auto_reader(desk), False, us=10)
    desk.wait(ms=3)
    desk.set(reload, False)


i2c_basics(EEPROMModel, 0x50, 400_001, 1299)
i2c_writes(EEPROMModel, 0x50, "page overrun", "07 01 02")
i2c_writes(EEPROMModel, 0x50, "beyond the end", "80 01", kbit=1)


@pytest.mark.parametrize(
    ("model", "rule", "misuse"),
    MISUSES,
    ids=[f"{model.__name__}: {rule}" for model, rule, _ in MISUSES],
)
def test_misuse_trips_its_rule(desk, model, rule, misuse):
    misuse(desk)
    assert all(v.detail.endswith(model.RULES[rule]) for v in desk.bench.violations)
    assert set(desk.broken()) == {rule}


def test_no_rule_lacks_a_misuse():
    exported = [getattr(models, name) for name in models.__all__]
    rules = {(kind, rule) for kind in exported for rule in getattr(kind, "RULES", ())}
    assert rules == {(model, rule) for model, rule, _ in MISUSES}


@pytest.mark.parametrize(("model", "rule"), [*dict.fromkeys(misuse[:2] for misuse in MISUSES)])
def test_every_rule_says_whose_it_is(model, rule):
    assert re.search(r"\. \[(datasheet: .+|our own margin)\]$", model.RULES[rule])


@pytest.mark.parametrize(
    ("model", "rule"),
    [
        (BD7844Model, "reset wait"),
        (BD2808Model, "reset wait"),
        (BU16501Model, "reset wait"),
        (BD2808Model, "read clock"),
        (BD6142Model, "restart after dark"),
    ],
)
def test_a_margin_is_not_passed_off_as_the_datasheets(model, rule):
    assert model.RULES[rule].endswith("[our own margin]")
