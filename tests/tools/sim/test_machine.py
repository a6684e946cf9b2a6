"""Where MicroPython's ports differ, or surprise."""

import pytest


def on(*runtimes):
    return pytest.mark.parametrize("runtime", runtimes, indirect=True)


RP2 = on("rp2", "micropython")
ESP32 = on("esp32")
ALL = on("rp2", "esp32", "micropython")


@pytest.fixture
def sim(simulate):
    sim = simulate()
    sim.run("from machine import I2C, PWM, SPI, Pin, SoftI2C\nimport time")
    return sim


@ALL
def test_busio_is_absent(sim):
    with pytest.raises(ImportError):
        sim.run("import busio")


@ALL
@pytest.mark.parametrize(
    "call",
    [
        "i2c.writeto(0x50, b'a', start=1)",
        "i2c.writeto(0x50, [1])",
        "i2c.writeto(80.0, b'a')",
        "i2c.readfrom_into(0x50, b'a')",
        "Pin(22, Pin.OUT, None, 1)",
        "PWM(Pin(22), freq=1000, duty_u16=0).duty_u16(0.5)",
        "time.sleep_ms(1.5)",
    ],
)
def test_what_the_ports_refuse(sim, call):
    sim.run("i2c = I2C(1, scl=Pin(7), sda=Pin(6))")
    with pytest.raises(TypeError):
        sim.run(call)


@RP2
@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("I2C(1, scl=Pin(5), sda=Pin(4))", "bad SCL pin"),
        ("I2C(0, scl=Pin(5), sda=Pin(1))", "bad SDA pin"),
        ("I2C(2)", r"I2C\(2\) doesn't exist"),
        ("SPI(1, sck=Pin(18), mosi=Pin(19))", "bad SCK pin"),
        ("SPI(0, sck=Pin(18), mosi=Pin(19), miso=Pin(17))", "bad MISO pin"),
        ("Pin(30)", "invalid pin"),
        ("PWM(Pin(22), freq=7)", "freq too small"),
    ],
)
def test_rp2_pin_rules(sim, call, message):
    with pytest.raises(ValueError, match=message):
        sim.run(call)


@ALL
def test_any_runtime_takes_an_esp32_map(simulate):
    sim = simulate({"mcu": "esp32", "leds": {"sda": 32, "scl": 33}})
    assert 0x50 in sim.i2c("leds").scan()


@on("esp32", "micropython")
def test_esp32_has_input_only_pins(simulate):
    with pytest.raises(ValueError, match="can only be input"):
        simulate({"mcu": "esp32"}).run("from machine import Pin\nPin(34, Pin.OUT)")


@ALL
def test_memory_calls(sim):
    i2c = sim.i2c("gamma")
    i2c.writeto_mem(0x50, 0x40, b"ab")
    sim.sleep_ms(10)
    assert i2c.writevto(0x50, [b"\x42", b"cd"]) == 3
    sim.sleep_ms(10)
    assert i2c.readfrom_mem(0x50, 0x40, 3) + i2c.readfrom(0x50, 1) == b"abcd"


@ALL
def test_a_refused_register_skips_the_read_but_on_esp32_hardware(sim):
    def read(i2c):
        into = bytearray(b"?")
        sim.fail("data")
        i2c.readfrom_mem_into(0x50, 0, into)
        return into

    assert read(sim.eval("SoftI2C(Pin(7), Pin(6))")) == b"?"
    if sim.runtime == "esp32":
        with pytest.raises(OSError, match="ENODEV"):
            read(sim.i2c("gamma"))
    else:
        assert read(sim.i2c("gamma")) == b"?"


@ALL
def test_only_esp32_ignores_stop_false(sim):
    sim.i2c("gamma").writeto(0x50, b"\x40a", False)
    sim.sleep_ms(10)
    assert sim.board.eeprom.page_writes == (sim.runtime == "esp32")


@RP2
def test_an_empty_write_has_soft_i2cs_errno(sim):
    with pytest.raises(OSError, match="ENODEV"):
        sim.i2c("gamma").writeto(0x20, b"")


@RP2
def test_objects_of_one_spi_share_their_settings(sim):
    sim.run("first = SPI(1, 1_000_000)\nSPI(1, 2_000_000, phase=1)\nfirst.write(b'a')")
    bus = sim.board.spi_on(10, 11)
    assert (bus.frequency_hz, bus.mode) == (2_000_000, 1)


@ESP32
def test_esp32_spi_ends_with_deinit(sim):
    with pytest.raises(OSError, match="deinitialized"):
        sim.run("spi = SPI(1)\nspi.deinit()\nspi.write(b'a')")


@ALL
def test_a_pin_with_no_mode_stays_as_it_is(sim):
    sim.run("Pin(22, Pin.OUT, value=1)")
    sim.restart()
    assert sim.pin(22).value() == 1


@ALL
def test_pulls_and_open_drain(sim):
    assert sim.eval("Pin(22, Pin.IN, Pin.PULL_UP)(), Pin(8, Pin.IN, Pin.PULL_UP)()") == (1, 0)
    sim.run("Pin(22).init(Pin.OPEN_DRAIN, value=1)")
    assert sim.board.wire(22).level == (sim.runtime == "esp32"), "rp2 drops a pull not restated"


@ALL
def test_only_esp32_starts_a_pwm_unasked(sim):
    sim.run("PWM(Pin(22), freq=1000)")
    assert sim.board.wire(22).mean == (0.5 if sim.runtime == "esp32" else 0)


@ALL
def test_a_duty_is_a_whole_number_of_steps(sim):
    pwm = sim.pwm(22, 25_000)
    for asked, duty in [(100, 3 / 2048 if sim.runtime == "esp32" else 8 / 5000), (65535, 1)]:
        pwm.duty_u16(asked)
        sim.sleep_ms(1)
        assert sim.board.wire(22).mean == duty
    assert (pwm.freq(), pwm.duty_u16(), pwm.duty_ns()) == (25_000, 65535, 40_000)


@ALL
def test_only_rp2_pins_share_a_frequency(sim):
    first = sim.pwm(0, 1000)
    sim.pwm(17, 2000)
    sim.sleep_ms(2)
    expected_hz = 1000 if sim.runtime == "esp32" else 2000
    assert first.freq() == round(sim.board.wire(0).waveform.frequency_hz) == expected_hz


@ALL
def test_only_rp2_deinit_can_leave_a_pin_high(sim):
    sim.run("PWM(Pin(22), freq=1000, duty_u16=30000).deinit()")
    assert sim.board.wire(22).mean == (sim.runtime != "esp32")


@ALL
def test_ticks_wrap(sim):
    sim.set_ticks_ms(2**30 - 2)
    sim.run("start = time.ticks_ms()\ntime.sleep_ms(5)\nend = time.ticks_ms()")
    assert sim.eval("end, time.ticks_diff(end, start), time.ticks_add(start, 3)") == (3, 5, 1)
