import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rohm_tools.models import BD2808Model, Bench, SPIBus

LATCH = "FF FF 45 1E 01 FF"


@pytest.fixture
def pixels(desk):
    return BD2808Model(desk.bench, desk.spi, 5)


def test_levels_and_currents_wait_for_the_latch(desk, pixels):
    desk.send("FF FF 45 03 18 00 3F 01 02 03 FF")
    assert pixels.levels == [0] * 24
    assert pixels.currents_ma == pytest.approx([0.714] * 3, abs=0.001)
    desk.send(LATCH)
    assert pixels.levels == [1, 2, 3] + [0] * 21
    assert pixels.currents_ma == pytest.approx([17.9, 0.7, 45.7], abs=0.05)


def test_the_level_curve(desk, pixels):
    desk.send("FF FF 45 06 00 01 7E 7F 80 BD BE BF FD FE FF" + LATCH)
    assert [d * 512 for d in pixels.duties[:10]] == [0, 1, 126, 128, 130, 252, 256, 260, 508, 512]


def test_one_latch_reaches_every_chip(desk, pixels):
    other = BD2808Model(desk.bench, desk.spi, 63)
    desk.send("FF FF 45 06 11 FF FF FF 7F 06 22 FF FF FF 00 1E 01 FF")
    assert (pixels.levels[0], other.levels[0]) == (0x11, 0x22)


@pytest.mark.parametrize(
    ("addressing", "heard"), [("table", [1, 1, 1, 1, 0]), ("prose", [1, 1, 0, 0, 0])]
)
def test_both_readings_of_the_address_byte(desk, addressing, heard):
    pixels = BD2808Model(desk.bench, desk.spi, 5, addressing=addressing)
    for channel, address in enumerate((0x00, 0x05, 0x06, 0x45, 0x46)):
        desk.send(f"FF FF {address:02X} {6 + channel:02X} 01 FF")
    desk.send("FF FF 00 1E 01 FF")
    assert pixels.levels[:5] == heard


def test_ff_ends_the_frame(desk, pixels):
    desk.send("FF FF 45 06 01 FF 03 04 FF" + LATCH)
    assert pixels.levels[:4] == [1, 0, 0, 0]


def test_a_frame_may_start_at_any_bit(desk, pixels):
    for bit in "010" + "1" * 17 + f"{0x451D0701:032b}":
        desk.spi.clock_bit(int(bit))
    assert pixels.levels[23] == 7


def test_fifteen_ones_are_no_preamble(desk, pixels):
    desk.send("7F FF 45 1D 07 01 FF")
    assert pixels.levels[23] == 0


@pytest.mark.parametrize(("mode", "code", "level"), [("04", 0, 0), ("05", 9, 0), ("06", 0, 9)])
def test_increment_modes_in_immediate_mode(desk, pixels, mode, code, level):
    desk.send(f"FF FF 45 02 {mode} FF FF FF 45 1D 07 00 09 FF")
    assert pixels.immediate
    assert (pixels.levels[23], pixels.levels[0]) == (7, level)
    assert pixels.currents_ma[0] == pytest.approx(2560 / 56 * (code + 1) / 64)


def test_soft_reset(desk, pixels):
    desk.send("FF FF 45 02 04 18 18 18 01 FF FF FF 45 02 08 FF")
    desk.wait(ms=5)
    desk.send(LATCH)
    assert (pixels.levels, pixels.immediate) == ([0] * 24, False)


def test_a_code_over_the_limit_counts_only_once_latched(desk):
    pixels = BD2808Model(desk.bench, desk.spi, 5, riset_kohm=50)
    desk.send("FF FF 45 03 3F FF FF FF 45 03 3D FF" + LATCH)
    assert pixels.currents_ma[0] == pytest.approx(49.6)


def test_straps_come_back_during_the_last_ff(desk, pixels):
    BD2808Model(desk.bench, desk.spi, 8)
    BD2808Model(desk.bench, desk.spi, 16, sdo=False)
    assert desk.send("FF FF 45 00 FF FF") == "00 00 00 00 05 00"
    assert desk.send("FF FF 00 00 FF") == "00 00 00 00 0D"


@pytest.mark.parametrize(
    ("clocks", "answer"), [(1, "05 00 00 00 00 00 00 00 00"), (8, "00 00 00 00 00 FF 00 FE 00")]
)
def test_both_readings_of_the_read_timing(desk, pixels, clocks, answer):
    pixels.sdo_clocks_per_bit = clocks
    desk.send("FF FF 45 00")
    assert desk.send("00" * 9) == answer


def test_a_preamble_cuts_a_slow_answer_short(desk, pixels):
    pixels.sdo_clocks_per_bit = 8
    desk.send("FF FF 45 00")
    assert desk.send("FF" * 8) == "00 00 00 00 00 00 00 00"


def flags(desk):
    return desk.send("FF FF 45 01 FF")[-2:]


def test_an_open_led_is_seen_only_while_lit_and_pulses_xerr(desk):
    pixels = BD2808Model(desk.bench, desk.spi, 5, fault=(xerr := desk.wire(pull=True)))
    pixels.open_leds.add(23)
    assert (flags(desk), xerr.mean) == ("00", 1)
    desk.send("FF FF 45 1D BE 01 FF")
    samples = []
    for _ in range(4):
        samples.append(xerr.level)
        desk.wait(ms=1)
    assert samples == [True, True, False, False]
    assert (pixels.duties[23], pixels.open_leds - {0}) == (0, {23})
    pixels.open_leds.discard(23)
    assert [flags(desk), flags(desk)] == ["01", "00"]


@pytest.mark.parametrize(("fault", "flag"), [("iset_short", "04"), ("overheated", "00")])
def test_faults_that_turn_everything_off(desk, fault, flag):
    pixels = BD2808Model(desk.bench, desk.spi, 5, fault=(xerr := desk.wire(pull=True)))
    desk.send("FF FF 45 1D FE 01 FF")
    setattr(pixels, fault, True)
    assert (pixels.duties[23], xerr.level, flags(desk), flags(desk)) == (0, False, flag, flag)
    setattr(pixels, fault, False)
    assert (pixels.duties[23], xerr.level) == (1, True)


def test_oe_gates_the_outputs(desk):
    pixels = BD2808Model(desk.bench, desk.spi, 5, enable=(oe := desk.wire(False)))
    seen = []
    pixels.listen(lambda: seen.append(pixels.duties[23]))
    desk.send("FF FF 45 03 18 FF FF FF 45 1D FE 01 FF")
    desk.set(oe, True)
    oe.pwm(1000, 0.25)
    assert seen == [1, 0.25]


def test_a_preamble_recovers_any_random_state_unseen(desk, pixels):
    for seed in range(300):
        pixels.randomize(seed)
        before = pixels.duties
        assert any(before)
        assert desk.send("FF FF 45 00 FF")[-2:] == "05"
        assert pixels.duties == before


@settings(derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.sampled_from([b"\xff\xff\x45", b"\xff", b"\x00", b"\x01", b"\x1d"]) | st.binary()),
    st.sampled_from([1, 8]),
)
def test_bytes_and_single_bits_are_parsed_alike(chunks, clocks):
    def run(send):
        bench, lines = Bench(), []
        pixels = BD2808Model(bench, spi := SPIBus(bench), 5)
        pixels.trace, pixels.sdo_clocks_per_bit = lines.append, clocks
        return [send(spi, byte) for byte in b"".join(chunks)], lines, bench.violations

    def bit_by_bit(spi, byte):
        return sum(spi.clock_bit(byte >> n & 1) << n for n in range(7, -1, -1))

    assert run(SPIBus.transfer) == run(bit_by_bit)
