import pytest

from traffic import sent

STRIPS = {"leds": lambda board: board.leds, "pixels": lambda board: board.pixels[0]}


@pytest.fixture(params=STRIPS)
def strip(request, sim):
    """Boots, leaves the strip as `strip` and its output 4 as `channel`; gives its model."""
    sim.boot()
    sim.run(
        f"from rohm.channel import Channel\nstrip = {request.param}\nchannel = Channel(strip, 4)"
    )
    return STRIPS[request.param](sim.board)


def test_the_duty_is_linear_and_exact_at_both_ends(sim, strip):
    for duty in *range(0, 65535, 1111), 65535, 0:
        sim.run(f"channel.duty_cycle = {duty}")
        exact = duty in (0, 65535)
        assert strip.duties[4] == pytest.approx(duty / 65535, abs=0 if exact else 0.006)
        assert sim.eval("channel.duty_cycle") == pytest.approx(duty, abs=0 if exact else 330)


def test_writing_back_what_was_read_changes_nothing(sim, strip):
    for level in range(256):
        value = f"strip[4] = {level}" if len(strip.levels) == 16 else f"strip[1] = 0, {level}, 0"
        sim.run(value + "\nbefore = list(strip)")
        sent(sim)
        sim.run("channel.duty_cycle = channel.duty_cycle")
        assert (sent(sim), sim.eval("list(strip) == before")) == ([], True)


def test_each_output_of_a_chain_reaches_its_own_chip(simulate):
    sim = simulate({"pixels": {"sck": 18, "mosi": 19, "addresses": (1, 2)}})
    sim.boot()
    sim.run("from rohm.channel import Channel")
    for output in range(48):
        sim.run(f"Channel(pixels, {output}).duty_cycle = 65535")
        assert sim.board.pixels[output // 24].duties[output % 24] == 1


def test_deinit_darkens_only_its_own_output(sim, strip):
    sim.run("Channel(strip, 5).duty_cycle = channel.duty_cycle = 65535; channel.deinit()")
    assert list(strip.duties[4:6]) == [0, 1]
    with pytest.raises(ValueError, match="closed"):
        sim.run("channel.duty_cycle = 1")


@pytest.mark.parametrize("runtime", ["blinka"], indirect=True)
def test_adafruit_rgbled(sim, strip):
    sim.run(
        "from adafruit_rgbled import RGBLED\nled = RGBLED(*[Channel(strip, n) for n in (0, 1, 2)])"
    )
    sim.run("led.color = (255, 128, 0)")
    assert list(strip.duties[:3]) == [1, pytest.approx(0.5, abs=0.005), 0]
    sim.run("led.deinit()")
    assert not any(strip.duties)


def test_small_steps_add_up(sim, strip):
    sim.run("for _ in range(1000): channel.duty_cycle += 16")
    assert sim.eval("channel.duty_cycle") == 16000
    assert strip.duties[4] == pytest.approx(16000 / 65535, abs=0.006)


def test_channels_are_those_of_a_pwm_board(sim):
    sim.boot()
    sim.run("leds.frequency = 60\nwith leds.channels[-1] as last: last.duty_cycle = 65535")
    assert (sim.board.leds.pwm_hz, sim.eval("leds.channels[15].frequency")) == (2000, 2000)
    sim.run("for channel in leds.channels: channel.duty_cycle = 0x7FFF")
    sim.run("leds.channels[0].frequency = 50_000")
    assert (sim.board.leds.levels, sim.board.leds.pwm_hz) == ([127] * 16, 60000)
    assert sim.eval("len(leds.channels), leds.channels[3] is leds.channels[3]") == (16, True)


def test_a_pixels_frequency_is_fixed(sim):
    sim.boot()
    sim.run("from rohm.channel import Channel; channel = Channel(pixels, 0); channel.frequency = 1")
    assert sim.eval("channel.frequency") == 250


def test_it_closes_after_its_strip_without_a_transfer(sim, strip):
    sim.run("channel.duty_cycle = 65535; strip.deinit()")
    sent(sim)
    sim.run("channel.deinit()")
    assert (sent(sim), "closed" in sim.eval("repr(channel)")) == ([], True)
