import pytest

from rohm_tools.models import BU16501Model

LIGHT = ("7F 00", "01 08", "31 01", "11 FF", "12 FF", "30 01")
DOT = ("7F 01", "0A F0", "7F 00")


@pytest.fixture
def matrix(desk):
    return BU16501Model(desk.bench, desk.i2c)


def lit(matrix):
    return {(x, y): v for y, row in enumerate(matrix.levels) for x, v in enumerate(row) if v}


def test_one_dot_over_i2c(desk, matrix):
    desk.write(0x74, *LIGHT, *DOT)
    assert lit(matrix) == {(2, 3): 15}
    assert not matrix.in_pattern_map


@pytest.mark.parametrize(
    ("clock", "hz", "gap_us"), [("00", 1_200_000, 2.1), ("40", 300_000, 9), ("C0", 37_500, 70)]
)
def test_one_dot_over_spi(desk, clock, hz, gap_us):
    matrix = BU16501Model(desk.bench, desk.spi, ce=(ce := desk.wire()))
    desk.pairs(ce, f"21 {clock}", *LIGHT, "30", *DOT, gap_us=gap_us)
    desk.send("30 00")
    assert (lit(matrix), matrix.clock_hz) == ({(2, 3): 15}, hz)


def test_a_burst_covers_the_panel(desk, matrix):
    desk.write(0x74, *LIGHT, "7F 01", "01 21" + " 00" * 62 + " 43", "7F 00")
    assert lit(matrix) == {(0, 0): 1, (0, 1): 2, (15, 6): 3, (15, 7): 4}


def test_the_worked_current_needs_pwmen(desk, matrix):
    desk.write(0x74, *LIGHT, "7F 01", "01 0C", "7F 00", "20 20")
    assert matrix.average_ma[0][0] == pytest.approx(2)
    desk.write(0x74, "2D 04")
    assert matrix.duty == 32 / 63
    assert matrix.average_ma[0][0] == pytest.approx(1.016, abs=0.0005)


@pytest.mark.parametrize("darken", [["30 00"], ["11 FB"], ["2D 04"], ["30 00", "01 00"]])
def test_a_dark_panel_keeps_its_pattern(desk, matrix, darken):
    desk.write(0x74, *LIGHT, *DOT, *darken)
    assert (lit(matrix), matrix.pattern[3][2]) == ({}, 15)


def test_the_pattern_map_takes_a_control_write_as_dots(desk, matrix):
    desk.write(0x74, *LIGHT, "7F 01", "30 01")
    assert lit(matrix) == {(11, 6): 1}


@pytest.mark.parametrize(("clock", "lit_when"), [("04", False), ("0C", True)])
def test_sync_polarity(desk, clock, lit_when):
    matrix = BU16501Model(desk.bench, desk.i2c, sync=(sync := desk.wire(lit_when)))
    desk.write(0x74, *LIGHT, *DOT, f"21 {clock}")
    assert lit(matrix) == {(2, 3): 15}
    desk.set(sync, not lit_when)
    assert lit(matrix) == {}


def test_a_follower_runs_on_the_leaders_clock(desk):
    clkio = desk.wire()
    leader, follower = (BU16501Model(desk.bench, desk.i2c, a, clkio=clkio) for a in (0x74, 0x75))
    desk.write(0x75, "21 01")
    desk.write(0x74, "21 02", "01 08", "21 42")
    desk.write(0x75, "21 01", *LIGHT[2:], *DOT)
    assert (follower.oscillating, follower.clock_hz) == (False, 300_000)
    assert lit(follower) == {(2, 3): 15}
    leader.power_off()
    assert (follower.clock_hz, lit(follower)) == (0, {})


def test_both_resets(desk):
    matrix = BU16501Model(desk.bench, desk.i2c, reset=(reset := desk.wire(True)))
    desk.write(0x74, *LIGHT, *DOT, "00 01")
    assert (lit(matrix), matrix.oscillating) == ({}, False)
    desk.write(0x74, *LIGHT, *DOT)
    desk.set(reset, False)
    assert (lit(matrix), desk.write(0x74, "7F 00")) == ({}, False)
    desk.pulse(reset, False, us=1000)
    desk.wait(ms=10)
    assert desk.write(0x74, "7F 00")


def test_a_program_is_excused_what_a_brown_out_took_until_it_sets_up_again(desk, matrix):
    desk.write(0x74, *LIGHT, "7F 01")
    matrix.brown_out()
    desk.write(0x74, "0A F0", "7F 00", *DOT)
    assert (lit(matrix), desk.broken()) == ({}, [])
    desk.write(0x74, "01 08", "01 00", *DOT)
    assert desk.broken() == ["no clock"]


def test_random_states_cover_both_maps_and_spare_unused_lines(desk):
    matrix = BU16501Model(desk.bench, desk.i2c, width=10, height=7)
    maps, dots = set(), set()
    for seed in range(60):
        matrix.randomize(seed)
        maps.add(matrix.in_pattern_map)
        dots.update(lit(matrix))
        desk.write(0x74, "7F 00", "30 00", "01 00", "21 00")
    assert maps == {False, True}
    assert (max(x for x, _ in dots), max(y for _, y in dots)) == (9, 6)


def test_a_chip_held_in_reset_has_no_random_state(desk):
    matrix = BU16501Model(desk.bench, desk.i2c, reset=desk.wire(False))
    matrix.randomize(1)
    assert matrix.pattern == [[8] * 16] * 8


def test_spi_needs_ce(desk):
    with pytest.raises(ValueError, match="ce"):
        BU16501Model(desk.bench, desk.spi)


@pytest.mark.parametrize(("level", "rules"), [(8, ["uncleared pattern"]), (0, [])])
def test_both_readings_of_the_level_after_reset(desk, level, rules):
    matrix = BU16501Model(desk.bench, desk.i2c)
    matrix.reset_level = level
    desk.write(0x74, "00 01", "01 08", "11 01", "30 01")
    assert (matrix.levels[0][0], desk.broken()) == (level, rules)


@pytest.mark.parametrize(("deaf_ms", "heard"), [(10, True), (11, False)])
def test_a_chip_may_stay_deaf_after_a_reset(desk, deaf_ms, heard):
    matrix = BU16501Model(desk.bench, desk.i2c, reset=(reset := desk.wire(True)))
    matrix.deaf_after_reset_ms = deaf_ms
    desk.pulse(reset, False, us=1000)
    desk.wait(ms=10)
    desk.write(0x74, "01 08")
    assert matrix.oscillating is heard


@pytest.mark.parametrize(("pauses", "levels"), [(False, [1, 1, 1, 1]), (True, [1, 0, 0, 1])])
def test_both_readings_of_the_pause_on_i2c(desk, pauses, levels):
    matrix = BU16501Model(desk.bench, desk.i2c)
    matrix.pauses_on_i2c = pauses
    desk.write(0x74, "21 C0", "01 08", "31 01", "7F 01")
    desk.write(0x74, "01", stop=False)
    for _ in levels:
        desk.i2c.write(1)
        desk.wait(us=22.5)
    assert [row[0] for row in matrix.pattern[::2]] == levels


@pytest.mark.parametrize(("needs", "hz"), [(False, 1000), (True, 0)])
def test_both_readings_of_a_followers_oscillator(desk, needs, hz):
    matrix = BU16501Model(desk.bench, desk.i2c, clkio=(clkio := desk.wire()))
    matrix.follower_needs_oscillator = needs
    desk.write(0x74, "21 01")
    clkio.pwm(1000, 0.5)
    assert matrix.clock_hz == hz
    desk.write(0x74, "01 08")
    assert matrix.clock_hz == 1000


@pytest.mark.parametrize(("tears", "half_way"), [(True, {(2, 3): 15}), (False, {})])
def test_both_readings_of_tearing(desk, matrix, tears, half_way):
    matrix.tears = tears
    desk.write(0x74, *LIGHT, *DOT[:2])
    assert lit(matrix) == half_way
    desk.write(0x74, DOT[2])
    assert lit(matrix) == {(2, 3): 15}
