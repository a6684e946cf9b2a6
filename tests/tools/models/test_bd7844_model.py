import pytest

from rohm_tools.models import BD7844Model


@pytest.fixture
def leds(desk):
    return BD7844Model(desk.bench, desk.i2c)


def test_one_channel_is_written_read_and_traced(desk, leds):
    lines = []
    leds.trace = lines.append
    assert desk.write(0x50, "03 80")
    assert leds.duties == [0, 0, 0, 0.5] + [0] * 12
    assert desk.read(0x50, "03", 1) == "80"
    assert lines == ["BD7844 0x50: PWM3 = 80", "BD7844 0x50: read PWM3: 80"]


def test_a_burst_fills_all_channels_and_ff_is_fully_on(desk, leds):
    desk.write(0x50, "20" + bytes(range(0xF0, 0x100)).hex())
    assert leds.levels == list(range(0xF0, 0x100))
    assert leds.duties[14:] == [254 / 256, 1]


def test_mode1_takes_effect_at_the_stop(desk, leds):
    assert desk.read(0x50, "1A", 1) == "03"
    desk.write(0x50, "1A 13", stop=False)
    assert leds.pwm_hz == 60_000
    desk.i2c.stop()
    assert leds.pwm_hz == 2000


def test_all_call_reaches_the_chips_that_allow_it(desk, leds):
    second, third = (BD7844Model(desk.bench, desk.i2c, address) for address in (0x51, 0x5F))
    desk.write(0x5F, "1A 02")
    desk.write(0x58, "00 07")
    assert [chip.levels[0] for chip in (leds, second, third)] == [7, 7, 0]
    assert not third.all_call


@pytest.mark.parametrize(("address", "data", "left"), [(0x50, "1A 83", 7), (0x5B, "A5 5A", 0)])
def test_soft_resets(desk, leds, address, data, left):
    other = BD7844Model(desk.bench, desk.i2c, 0x51)
    desk.write(0x58, "00 07", "1A 12")
    desk.write(address, data)
    desk.wait(us=100)
    assert (leds.levels[0], desk.read(0x50, "1A", 1), other.levels[0]) == (0, "03", left)


def test_no_answer_in_reset_or_without_power(desk):
    leds = BD7844Model(desk.bench, desk.i2c, reset=(reset := desk.wire()))
    assert desk.write(0x50, "00 07")
    desk.set(reset, False)
    assert not desk.write(0x50, "00 07")
    assert leds.levels[0] == 0
    desk.wait(us=1)
    desk.set(reset, True)
    leds.power_off()
    assert not desk.write(0x50, "00 07")
    leds.brown_out()
    assert desk.write(0x50, "00 07")


def test_listeners_hear_only_of_changes(desk, leds):
    seen = []
    leds.listen(lambda: seen.append(leds.levels[0]))
    desk.write(0x50, "00 00", "00 07", "00 07")
    leds.brown_out()
    assert seen == [7, 0]


def test_a_random_state_is_repeatable_and_spares_unused_outputs(desk):
    first, second = (BD7844Model(desk.bench, desk.i2c, a, unused=[2]) for a in (0x50, 0x51))
    first.randomize(1)
    second.randomize(1)
    assert first.levels == second.levels != [0] * 16
    assert first.levels[2] == 0


@pytest.mark.parametrize("address", [0x58, 0x5B, 0xA0])
def test_impossible_addresses_are_refused(desk, address):
    with pytest.raises(ValueError, match="0x50"):
        BD7844Model(desk.bench, desk.i2c, address)


@pytest.mark.parametrize(
    ("reads_after", "answers"), [({"repeated start"}, ["07", "FF"]), ({"stop"}, ["FF", "07"])]
)
def test_the_readings_of_a_read(desk, reads_after, answers):
    BD7844Model(desk.bench, desk.i2c).reads_after = reads_after
    desk.write(0x50, "03 07")
    after_restart = desk.read(0x50, "03", 1)
    desk.write(0x50, "03")
    desk.i2c.start(0x50, True)
    assert [after_restart, f"{desk.i2c.read():02X}"] == answers
