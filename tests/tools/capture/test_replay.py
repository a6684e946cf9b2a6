"""Made-up captures of firmware and chips, right and wrong."""

import re

import pytest

LEDS = 'leds = {"sda": 4, "scl": 5}'
MATRIX = 'matrix = {"sda": 4, "scl": 5}'
GAMMA = 'gamma = {"sda": 4, "scl": 5, "reload": 6, "eeprom_kbit": 2}'
PIXELS = 'pixels = {"sck": 18, "mosi": 19, "miso": 16, "fault": 21, "addresses": (5,)}'
SPI_MATRIX = 'matrix = {"sck": 18, "mosi": 19, "ce": 20}'
BACKLIGHT = 'backlight = {"enable": 10, "pwm": 12, "fault": 11, "analog": 14}'


def problems(result):
    """The name of each broken rule, and the text of each difference."""
    found = re.findall(r"rule broken at .*? ms: .*?: (.*?):|differs at .*? ms: (.*)", result.stderr)
    assert result.exit_code == bool(found)
    return [rule or difference for rule, difference in found]


def test_traffic_is_named_by_register_and_drawn(analyser, replay):
    analyser.i2c("A0 22 80 FF")
    result = replay(analyser.vcd(), LEDS)
    assert problems(result) == []
    assert re.search(r"ms  BD7844 0x50: PWM2 = 80\n.*PWM3 = FF\n", result.stdout)
    assert re.search(r"BD7844 % +0 +0 +50 +100 +0", result.stdout)
    assert "neither sets nor reads 15 of BD7844 0x50's registers" in result.stdout
    assert "PWM2" not in replay(analyser.vcd(), LEDS, "--quiet").stdout


def test_a_broken_rule_is_named_once_with_its_source(analyser, replay):
    analyser.i2c("A0 10 01", "A0 10 01")
    result = replay(analyser.vcd(), LEDS)
    assert problems(result) == ["undefined register"]
    assert result.stderr.endswith("[datasheet: Table 2] (2 times)\n")


@pytest.mark.parametrize(
    ("pinmap", "read", "other", "difference"),
    [
        (LEDS, "A0 03/A1 07-", "A0 03/A1 06-", "BD7844 0x50: byte 1 of a read was 06"),
        (GAMMA, "E8 92/E9 FE AB-", "E8 92/E9 02 AC-", "BD81849 0x74: byte 2 of a read was AC"),
        (GAMMA, "A0 09/A1 01 02-", "A0 0A/A1 03-", "EEPROM 0x50: byte 1 of a read was 03"),
    ],
)
def test_a_first_answer_is_learnt_and_then_held_to(
    analyser, replay, pinmap, read, other, difference
):
    analyser.i2c(read, read)
    assert problems(replay(analyser.vcd(), pinmap)) == []
    analyser.i2c(other)
    [found] = problems(replay(analyser.vcd(), pinmap))
    assert found.startswith(difference)


def test_a_written_register_or_a_default_is_not_learnt(analyser, replay):
    analyser.i2c("A0 03 05", "A0 03/A1 07-", "A0 04/A1 07-")
    assert len(problems(replay(analyser.vcd(), LEDS))) == 1
    assert len(problems(replay(analyser.vcd(), LEDS, "--from-power-on"))) == 2


def test_a_silent_chip_differs_and_a_stranger_is_only_noted(analyser, replay):
    analyser.i2c("78 00 AF", "7A-", *["A0-"] * 12)
    result = replay(analyser.vcd(), LEDS)
    assert (
        problems(result)
        == ["BD7844 0x50: it did not acknowledge its address, and the model did"] * 10
    )
    assert "and 2 more from BD7844 0x50" in result.stderr
    assert re.findall("no model answers at (.*).", result.stdout) == ["0x3c"]


@pytest.mark.parametrize(("busy_ms", "count"), [(1, 0), (9, 0), (11, 1)])
def test_an_eeprom_may_take_up_to_10_ms_to_write(analyser, replay, busy_ms, count):
    analyser.i2c("A0 00 07")
    analyser.wait(busy_ms)
    analyser.i2c("A0-", "A0 00/A1 07-")
    assert len(problems(replay(analyser.vcd(), GAMMA))) == count


def test_the_size_of_a_page_can_be_given(analyser, replay):
    analyser.i2c("A0 07 01 02")
    assert problems(replay(analyser.vcd(), GAMMA)) == []
    assert problems(replay(analyser.vcd(), GAMMA, "--eeprom-page", 8)) == ["page overrun"]


@pytest.mark.parametrize(("code", "rules"), [("02 00", []), ("FF FF", ["blank load"])])
def test_the_gamma_chips_own_load_is_not_the_firmwares_traffic(analyser, replay, code, rules):
    analyser.set(1000, SDA=1, SCL=1, reload=0)
    analyser.set(1000, reload=1)
    analyser.i2c("A0 00/A1" + f" {code}" * 24 + "-")
    analyser.wait(10)
    analyser.i2c(f"E8 80/E9 {code}-")
    result = replay(analyser.vcd(), GAMMA)
    assert problems(result) == rules
    assert result.stdout.count(" 7.0") == (0 if rules else 12)


def test_a_capture_may_begin_anywhere_in_a_transfer(analyser, replay):
    analyser.i2c("E8 7F 01", "E8 21 F3 0F", "E8 7F 00", "E8 20 3F")
    first_ns = analyser.now_ns
    analyser.i2c("E8 7F 01", "E8 01 0F", "E8 7F 00")
    for ns in range(0, first_ns, 12_300):
        analyser.cut(ns)
        result = replay(analyser.vcd(), MATRIX, "--quiet")
        assert problems(result) == []
        assert "\n│ ██· · " in result.stdout


def test_a_matrix_is_held_to_its_defaults_only_from_power_on(analyser, replay):
    analyser.i2c("E8 7F 01", "E8 01 0F")
    assert problems(replay(analyser.vcd(), MATRIX)) == []
    assert problems(replay(analyser.vcd(), MATRIX, "--from-power-on")) == ["no clock"]


@pytest.mark.parametrize("sample_ns", [1, 1000 / 24, 250, 500, 1000])
def test_a_coarse_capture_does_not_blame_a_bus_at_its_limits(analyser, replay, sample_ns):
    analyser.i2c("E8 02 01 55 02 AA", "E8 82/E9 01 55-", low_ns=1300, high_ns=1200)
    assert problems(replay(analyser.vcd(sample_ns), GAMMA)) == []


@pytest.mark.parametrize(
    ("sample_ns", "rules"), [(1000 / 24, {"I2C clock", "I2C timing"}), (500, set())]
)
def test_a_fast_bus_is_blamed_where_the_samples_prove_it(analyser, replay, sample_ns, rules):
    analyser.i2c("E8 7F 00", low_ns=1190, high_ns=1110)
    assert set(problems(replay(analyser.vcd(sample_ns), MATRIX))) == rules


def test_too_few_samples_are_pointed_out(analyser, replay):
    analyser.spi("FF FF 45 06 55 FF", half_ns=125)
    assert "bits may have been missed" in replay(analyser.vcd(125), PIXELS).stdout
    assert "bits may have been missed" not in replay(analyser.vcd(50), PIXELS).stdout


@pytest.mark.parametrize(
    ("answer", "found"),
    [
        ("05 00 00 00 00 00 00 00", []),
        ("00 00 00 00 00 FF 00 FE", []),
        ("0A 00 00 00 00 00 00 00", ["BD2808 5: ADDRESS read 0A, and the model's 05"]),
    ],
)
def test_a_bd2808_may_answer_in_either_timing(analyser, replay, answer, found):
    analyser.spi("FF FF 45 00" + " 00" * 8, answer)
    result = replay(analyser.vcd(), PIXELS)
    assert problems(result) == found
    assert ("for 8 clocks" in result.stdout) == answer.endswith("FE")


@pytest.mark.parametrize(
    ("options", "rules"),
    [({"half_ns": 50}, set()), ({"half_ns": 37}, {"SPI clock"}), ({"mode": 1}, {"SPI mode"})],
)
def test_the_spi_clock_is_measured(analyser, replay, options, rules):
    analyser.set(1000, SCK=0, MOSI=0)
    analyser.spi("FF FF 45 1D FE 01 FF", **options)
    result = replay(analyser.vcd(), PIXELS, "--sample-rate", "100MHz")
    assert set(problems(result)) == rules
    assert "blue" in result.stdout


def test_xerr_low_is_a_fault_that_the_model_lacks(analyser, replay):
    analyser.set(1000, SCK=0, MOSI=0, fault=1)
    analyser.set(1000, fault=0)
    assert problems(replay(analyser.vcd(), PIXELS)) == [
        "BD2808: XERR is low: the chip reports a fault"
    ]


@pytest.mark.parametrize(("gap_ns", "rules"), [(2100, []), (1500, ["write interval"])])
def test_a_matrix_on_spi_follows_ce(analyser, replay, gap_ns, rules):
    analyser.set(1000, SCK=0, MOSI=0, CE=0)
    for pair in ("7F 01", "01 0F", "7F 00"):
        analyser.set(CE=1)
        analyser.spi(pair, half_ns=150)
        analyser.set(gap_ns, CE=0)
    result = replay(analyser.vcd(), SPI_MATRIX)
    assert problems(result) == rules
    assert "\n│ ██· · " in result.stdout


@pytest.mark.parametrize(("running", "rules"), [(1, []), (0, ["soft start pulse"])])
def test_a_backlight_that_is_found_enabled_may_have_started(analyser, replay, running, rules):
    analyser.set(10, enable=running, pwm=0)
    analyser.set(1010, enable=1)
    analyser.pwm("pwm", 100_000, 10_000, 20)
    result = replay(analyser.vcd(), BACKLIGHT)
    assert problems(result) == rules
    assert re.search(r" 2\.?0* mA", result.stdout)


@pytest.mark.parametrize(("high_ns", "rules"), [(11_100, []), (20_000, ["ABC range"])])
def test_abc_is_the_mean_of_its_pulses(analyser, replay, high_ns, rules):
    analyser.set(1000, pwm=1, analog=0)
    analyser.pwm("analog", 50_000, high_ns, 20)
    assert problems(replay(analyser.vcd(500), BACKLIGHT)) == rules


@pytest.mark.parametrize(("low_ms", "count"), [(6, 0), (20, 1)])
@pytest.mark.parametrize("under_way", [False, True])
def test_fault_means_nothing_during_soft_start(analyser, replay, low_ms, count, under_way):
    analyser.set(1000, enable=under_way, pwm=1, fault=not under_way)
    analyser.set(enable=1, fault=0)
    analyser.wait(low_ms)
    analyser.set(1000, fault=1)
    assert len(problems(replay(analyser.vcd(), BACKLIGHT))) == count


def test_chips_and_pins_that_were_not_captured_are_named(analyser, rohm):
    analyser.i2c("A0 00 FF")
    mapped = "--channel", "SDA=4", "--channel", "scl=leds.scl"
    result = rohm("replay", analyser.vcd(), "--board", "pico", *mapped)
    assert problems(result) == []
    assert "lacks their wires: pixels, backlight, gamma." in result.stdout
    assert "tied off: leds.reset, matrix.reset." in result.stdout
    assert "nothing in the capture is for BU16501 0x74" in result.stdout


def test_listed_chips_are_told_apart(analyser, replay):
    analyser.i2c("A0 00 FF", "A2 01 80")
    pinmap = 'leds = [{"sda": 4, "scl": 5}, {"sda": 4, "scl": 5, "address": 0x51}]'
    result = replay(analyser.vcd(), pinmap)
    assert problems(result) == []
    assert re.findall(r"BD7844 (0x5.: PWM. = ..)", result.stdout) == [
        "0x50: PWM0 = FF",
        "0x51: PWM1 = 80",
    ]


@pytest.mark.parametrize(
    ("transfer", "difference"),
    [
        ("A0 03/A1 11", "byte 1 of a read was 11"),
        ("A0 03/A1 11-/A0 04 00", "byte 1 of a read was 11"),
        ("A0 03 11-/A0 04 00", "did not acknowledge byte 2"),
        ("A0-/A0 04 00", "did not acknowledge its address"),
    ],
)
def test_an_answer_counts_if_its_ninth_clock_holds_a_stop_or_a_start(
    analyser, replay, transfer, difference
):
    analyser.i2c("A0 03 C8")
    analyser.i2c(transfer, hasty=True)
    result = replay(analyser.vcd(), LEDS)
    [found] = problems(result)
    assert difference in found
    assert "skipped" not in result.stdout


def test_a_write_counts_if_its_ninth_clock_holds_the_stop(analyser, replay):
    analyser.i2c("A0 00 07", hasty=True)
    result = replay(analyser.vcd(), GAMMA)
    assert problems(result) == []
    assert "word 000 = 07" in result.stdout


@pytest.mark.parametrize("clocks", range(1, 10))
def test_a_capture_may_end_in_any_clock_of_a_byte(analyser, replay, clocks):
    analyser.i2c("A0 03")
    analyser.edges.pop()  # the STOP, whose clock is now the first bit
    analyser.bits("11001100"[: clocks - 1])
    result = replay(analyser.vcd(), LEDS)
    assert "ends in the middle of an I2C transfer" in result.stdout
    assert ("PWM3 = 66" in result.stdout) == (clocks == 9)
    assert (f"cut short: {'01100110'[:clocks]}\n" in result.stdout) == (clocks < 9)


@pytest.mark.parametrize("bits", ["10", "11", "10101010", "10101011"])
def test_a_byte_that_a_stop_or_a_start_cuts_short_is_noted(analyser, replay, bits):
    for _ in range(2):
        analyser.set(3000, SDA=1, SCL=1)
        analyser.set(1000, SDA=0)
        analyser.bits(bits)
        analyser.set(3000, SDA=bits.endswith("0"))
    analyser.i2c("A0 03 80")
    result = replay(analyser.vcd(), LEDS, "--quiet")
    assert problems(result) == []
    assert re.search(r"skipped at 0\.0\d\d ms: an I2C byte that was cut short \(2", result.stdout)


@pytest.mark.parametrize(
    ("transfer", "cut_ns", "note"),
    [
        ("A0 03 80", 20_000, "I2C clocks that follow no START."),
        ("7A- 03- 80-", 0, "an I2C byte after a missing acknowledge (2 times)."),
        ("A0 03/A1 07- FF-", 0, "an I2C byte after a missing acknowledge."),
        ("A1 07-", 0, "a read from an unknown place in BD7844 0x50."),
    ],
)
def test_bytes_that_reach_no_model_are_noted(analyser, replay, transfer, cut_ns, note):
    analyser.i2c(transfer)
    analyser.cut(cut_ns)
    assert f" ms: {note}" in replay(analyser.vcd(), LEDS, "--quiet").stdout


def test_a_chip_that_never_acknowledges_still_listens(analyser, replay):
    analyser.i2c("A0- 03- 80-", "B0- 04- 40-")
    result = replay(analyser.vcd(), 'leds = {"sda": 4, "scl": 5, "acknowledge": False}')
    assert problems(result) == []
    assert re.findall("PWM. = ..", result.stdout) == ["PWM3 = 80", "PWM4 = 40"]


def test_spi_traffic_that_is_cut_short_is_noted(analyser, replay):
    analyser.set(1000, SCK=0, MOSI=0, CE=0)
    analyser.set(1000, CE=1)
    analyser.spi("7F")
    analyser.set(1000, CE=0)
    assert "an SPI word that CE cut short: 8 clocks" in replay(analyser.vcd(), SPI_MATRIX).stdout
    analyser.spi("FF FF 45 00")
    analyser.pwm("SCK", 2000, 1000, 3)
    output = replay(analyser.vcd(), PIXELS).stdout
    assert "an answer of BD2808 5's that was cut short: 000" in output
    assert "an SPI byte is cut short" in output
