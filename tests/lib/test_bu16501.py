import random

import pytest

from traffic import sent, watch

RESETB, CE = 3, 17
WIRING = {"i2c": {"sda": 4, "scl": 5}, "spi": {"sck": 18, "mosi": 19, "ce": CE}}
DARK = [[0] * 16] * 8


@pytest.fixture(params=WIRING)
def bus(request):
    return request.param


@pytest.fixture
def panel(simulate):
    """Makes a simulation with one matrix, and its driver."""

    def make(bus="i2c", seed=None, **options):
        sim = simulate({"matrix": WIRING[bus] | options}, seed=seed)
        if "reset" in options:
            options["reset"] = sim.pin(options["reset"])
        drivers = sim.module("rohm.bu16501")
        if bus == "i2c":
            matrix = drivers.BU16501_I2C(sim.i2c("matrix"), **options)
        else:
            matrix = drivers.BU16501_SPI(sim.spi("matrix"), sim.pin(CE), **options)
        sent(sim)
        return sim, matrix

    return make


def rows(picture):
    return [list(row) for row in picture]


@pytest.mark.parametrize("seed", [None, 0, 1, 2, 3])
def test_starts_dark_from_any_state(panel, bus, seed):
    sim, matrix = panel(bus, seed)
    chip = sim.board.matrix
    assert (rows(chip.pattern), chip.in_pattern_map, chip.duty) == (DARK, False, 1)
    matrix.show()
    assert sent(sim) == []


def test_it_waits_for_a_chip_that_has_just_got_power(sim):
    driver, i2c = sim.module("rohm.bu16501").BU16501_I2C, sim.i2c("matrix")
    sim.board.matrix.power_on()
    driver(i2c)
    assert sim.board.bench.violations == []


def test_it_first_ends_a_ce_pulse_that_was_left_half_done(simulate):
    sim = simulate({"matrix": WIRING["spi"]})
    spi, ce = sim.spi("matrix"), sim.pin(CE)
    sim.module("rohm.hal.pin").Pin("ce", ce).write(1)
    transfers_at_each_edge = []
    sim.board.wire(CE).listen(lambda high: transfers_at_each_edge.append((high, sent(sim))))
    sim.module("rohm.bu16501").BU16501_SPI(spi, ce)
    assert transfers_at_each_edge[:3] == [(False, []), (True, []), (False, ["7F 00"])]


@pytest.mark.parametrize(("options", "rest_us"), [({}, 3), ({"divider": 4}, 70)])
def test_spi_rests_between_writes_no_longer_than_its_clock_needs(panel, options, rest_us):
    sim, matrix = panel("spi", **options)
    sim.waits.clear()
    matrix.brightness = 0.5
    assert sim.waits == [rest_us]


def test_one_dot(panel, bus):
    sim, matrix = panel(bus)
    matrix.pixel(2, 3, 15)
    assert sent(sim) == []
    matrix.show()
    assert sent(sim) == ["7F 01", "0A F0", "7F 00"]
    assert sim.board.matrix.levels[3][2] == matrix.pixel(2, 3) == 15


def test_a_full_frame_is_one_burst_on_i2c(panel):
    sim, matrix = panel()
    matrix.fill(1)
    matrix.show()
    assert sent(sim) == ["7F 01", "01" + " 11" * 64, "7F 00"]


def test_distant_changes_go_apart_and_near_ones_together(panel):
    sim, matrix = panel()
    for x in 0, 1, 15:
        matrix.pixel(x, 0, 1)
    matrix.show()
    assert sent(sim) == ["7F 01", "01 01 00 00 00 01", "3D 01", "7F 00"]


def test_random_frames_reach_the_right_dots(panel, bus):
    sim, matrix = panel(bus)
    rng = random.Random(5)
    levels = [0] * 128
    for changes in 128, 1, 2, 5, 20, 60:
        for dot in rng.sample(range(128), changes):
            levels[dot] = rng.randrange(16)
        matrix.load(levels)
        matrix.show()
        assert rows(sim.board.matrix.levels) == [levels[y : y + 16] for y in range(0, 128, 16)]
        assert sum(len(text.split()) for text in sent(sim)) <= (69 if bus == "i2c" else 132)


def test_the_datasheets_worked_current(panel):
    sim, matrix = panel()
    matrix.pixel(0, 0, 12)
    matrix.show()
    sent(sim)
    matrix.brightness = 0.5
    assert (sent(sim), matrix.brightness) == (["20 20"], 0.5)
    assert sim.board.matrix.average_ma[0][0] == pytest.approx(1.016, abs=1e-3)


def test_only_brightness_zero_is_dark(panel):
    sim, matrix = panel()
    matrix.brightness = 0.001
    matrix.brightness = 0
    assert sent(sim) == ["20 01", "20 00"]


def test_off_keeps_the_picture(panel, bus):
    sim, matrix = panel(bus)
    matrix.enabled = False
    matrix.fill(3)
    matrix.show()
    assert rows(sim.board.matrix.levels) == DARK
    matrix.enabled = True
    assert rows(sim.board.matrix.levels) == [[3] * 16] * 8


def test_standby_stops_the_oscillator_and_waking_shows_what_was_drawn(panel, bus):
    sim, matrix = panel(bus)
    matrix.standby = True
    assert sent(sim)[-2:] == ["30 00", "01 00"]
    matrix.enabled = True
    matrix.brightness = 0.5
    matrix.clear()
    matrix.fill(3)
    matrix.show()
    matrix.refresh()
    assert (sim.board.matrix.oscillating, rows(sim.board.matrix.levels)) == (False, DARK)
    matrix.standby = False
    assert (rows(sim.board.matrix.levels), sim.board.matrix.duty) == ([[3] * 16] * 8, 32 / 63)


def test_clear_is_one_write(panel, bus):
    sim, matrix = panel(bus)
    matrix.fill(5)
    matrix.show()
    sent(sim)
    matrix.clear()
    matrix.show()
    assert sent(sim) == ["31 01"]
    assert (rows(sim.board.matrix.levels), matrix.pixel(0, 0)) == (DARK, 0)
    matrix.fill(5)
    matrix.show()
    assert sim.board.matrix.levels[7][15] == 5


def test_the_same_picture_can_be_shown_again_straight_after_clear(panel):
    sim, matrix = panel()
    for _ in range(2):
        matrix.clear()
        matrix.fill(5)
        matrix.show()
        assert rows(sim.board.matrix.levels) == [[5] * 16] * 8


@pytest.mark.parametrize("hard", [False, True])
def test_reset_ends_dark_with_the_settings(panel, bus, hard):
    sim, matrix = panel(bus, reset=RESETB, divider=4)
    matrix.brightness = 0.5
    matrix.fill(5)
    matrix.show()
    sent(sim)
    edges = []
    sim.board.wire(RESETB).listen(edges.append)
    seen = watch(sim.board.matrix, lambda chip: rows(chip.levels))
    matrix.reset(hard=hard)
    assert (edges, sent(sim)[:2] == ["7F 00", "00 01"]) == ([False, True] * hard, not hard)
    assert all(picture == DARK for picture in seen)
    assert (sim.board.matrix.duty, sim.board.matrix.clock_hz) == (32 / 63, 300_000)


@pytest.mark.parametrize(("divider", "hz"), [(1, 1.2e6), (4, 3e5), (8, 1.5e5), (32, 37500)])
def test_clock_divider(panel, bus, divider, hz):
    sim, matrix = panel(bus, divider=divider)
    matrix.fill(2)
    matrix.show()
    assert (sim.board.matrix.clock_hz, sim.board.matrix.levels[7][15]) == (hz, 2)


@pytest.mark.parametrize(("sync", "value"), [(None, "00"), ("low", "04"), ("high", "0C")])
def test_sync_polarity(panel, sync, value):
    sim, matrix = panel(sync=sync)
    matrix.refresh()
    assert f"21 {value}" in sent(sim)


def test_two_chips_in_step_start_and_restart(simulate):
    tiles = [WIRING["i2c"] | {"address": 0x75, "clock": "in"}, WIRING["i2c"] | {"clock": "out"}]
    sim = simulate({"matrix": tiles})
    for level in 1, 2:
        driver = sim.module("rohm.bu16501").BU16501_I2C
        follower = driver(sim.i2c("matrix"), 0x75, clock="in")
        leader = driver(sim.i2c("matrix"), 0x74, clock="out")
        for matrix in follower, leader:
            matrix.fill(level)
            matrix.show()
        assert [chip.levels[0][0] for chip in sim.board.matrices] == [level, level]
        sim.restart()


@pytest.mark.parametrize(("width", "height"), [(5, 7), (9, 1), (16, 3)])
def test_a_small_panel_never_lights_unused_lines(panel, bus, width, height):
    sim, matrix = panel(bus, seed=2, width=width, height=height)
    matrix.fill_rect(-5, -5, 50, 50, 15)
    matrix.show()
    lit = [[15 * (x < width and y < height) for x in range(16)] for y in range(8)]
    assert (rows(sim.board.matrix.levels), matrix.width, matrix.height) == (lit, width, height)


def test_a_level_out_of_range_is_refused_not_wrapped(panel):
    _, matrix = panel()
    for draw in lambda: matrix.pixel(0, 0, 16), lambda: matrix.load(bytes([1] * 127 + [16])):
        with pytest.raises(ValueError, match=r"0\.\.15"):
            draw()
    assert matrix.pixel(0, 0) == 0


def test_a_dot_reads_as_the_chip_shows_it_after_a_blit_of_wide_values(panel):
    sim, matrix = panel()
    matrix.blit((bytearray([0xA7]), 1, 1, sim.module("rohm.framebuf").GS8), 0, 0)
    matrix.show()
    assert matrix.pixel(0, 0) == sim.board.matrix.levels[0][0] == 7


def test_with_leaves_it_in_standby(panel, bus):
    sim, matrix = panel(bus)
    with matrix:
        matrix.fill(9)
        matrix.show()
        assert repr(matrix).endswith(", 16x8, on>")
    assert (rows(sim.board.matrix.levels), sim.board.matrix.oscillating) == (DARK, False)


def test_it_starts_at_the_brightness_that_it_is_given(sim):
    matrix = sim.module("rohm.bu16501").BU16501_I2C(sim.i2c("matrix"), brightness=0.5)
    assert [write for write in sent(sim) if write.startswith("20")] == ["20 20"]
    assert (matrix.brightness, matrix.auto_write) == (0.5, False)


@pytest.mark.parametrize("runtime", ["rp2"], indirect=True)
@pytest.mark.parametrize("shared", [True, False])
def test_on_a_shared_bus_it_sets_its_own_mode_and_speed(simulate, shared):
    sim = simulate({"matrix": WIRING["spi"]})
    spi = sim.spi("matrix")
    matrix = sim.module("rohm.bu16501").BU16501_SPI(spi, sim.pin(CE), shared=shared)
    spi.init(baudrate=30_000_000, polarity=1, phase=0)  # another driver's
    matrix.pixel(0, 0, 9)
    matrix.show()
    assert bool(sim.board.bench.violations) != shared
    sim.board.bench.violations.clear()


@pytest.mark.parametrize("address", [0x73, 0x76])
def test_an_address_that_no_strap_gives_is_refused(sim, address):
    with pytest.raises(ValueError, match=r"7-bit, 0x74\.\.0x75"):
        sim.module("rohm.bu16501").BU16501_I2C(sim.i2c("matrix"), address)


def test_the_spi_clock_may_be_13_mhz_and_no_more(simulate):
    sim = simulate({"matrix": {"sck": 18, "mosi": 19, "ce": 17}})
    driver, spi, ce = sim.module("rohm.bu16501").BU16501_SPI, sim.spi("matrix"), sim.pin(17)
    with pytest.raises(ValueError, match=r"bus_hz must be an integer 1\.\.13000000"):
        driver(spi, ce, bus_hz=13_000_001)
