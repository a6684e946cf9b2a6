import math
import random
from itertools import pairwise

import pytest

from rohm.lightness import from_duty, to_duty
from rohm_tools.models.bench import Alarm

ENABLE, FAULT, PWM, ABC = 10, 11, 12, 14
FREQUENCIES_HZ = [100, 200, 227, 250, 999, 1000, 5000, 20000, 25000]
DIMMINGS = {
    "pwm": {},
    "pwm and ABC": {"analog": True},
    "ABC": {"analog": True, "dimming": "analog"},
}
ENABLE_LOW_US = 50

every_dimming = pytest.mark.parametrize("dimming", DIMMINGS.values(), ids=DIMMINGS)
on_one_runtime = pytest.mark.parametrize("runtime", ["rp2"], indirect=True)


@pytest.fixture
def lamp(simulate):
    """Makes a simulation with a backlight, and its driver."""

    def make(frequency_hz=200, *, analog=False, fault=False, **options):
        wiring = {"enable": ENABLE, "pwm": PWM, "fault": FAULT, "analog": ABC if analog else None}
        sim = simulate({"backlight": wiring})
        if analog:
            options["analog"] = sim.pwm(ABC, 20_000)
        if fault:
            options["fault"] = sim.pin(FAULT)
        driver = sim.module("rohm.bd6142").BD6142
        return sim, driver(sim.pin(ENABLE), sim.pwm(PWM, frequency_hz), **options)

    return make


def settled(sim):
    sim.sleep_ms(30)
    return sim.board.backlight


def started(sim):
    """The chip, once the slowest of soft starts is over."""
    sim.sleep_ms(6000)
    assert sim.board.backlight.soft_started
    return sim.board.backlight


def floor(frequency_hz):
    """The duty cycle of a pulse of 25 µs."""
    return math.ceil(25e-6 * frequency_hz * 65535)


def light_of_each_period(sim, frequency_hz):
    """A list that gets the duty cycle that the light of each period amounts to."""
    chip, bench = sim.board.backlight, sim.board.bench
    duties, period_ns = [], round(1e9 / frequency_hz)

    def measure():
        nonlocal charge_uc
        duties.append((chip.charge_uc - charge_uc) / (20 * period_ns / 1e6) * 65535)
        charge_uc = chip.charge_uc
        if len(duties) < 50:
            alarm.set(bench.now_ns + period_ns)

    charge_uc, alarm = chip.charge_uc, Alarm(bench, measure)
    alarm.set(bench.now_ns + period_ns)
    return duties


@pytest.mark.parametrize("frequency_hz", FREQUENCIES_HZ)
def test_every_level_is_reached_from_dark_within_the_pulse_rules(lamp, frequency_hz):
    sim, backlight = lamp(frequency_hz)
    least = 5e-6 * frequency_hz
    for step, duty in enumerate([1, 30, 500, 8000, 32768, 60000, 65000, 65500, 65534, 65535]):
        backlight.duty_cycle = 0
        assert not sim.board.wire(ENABLE).level
        sim.sleep_ms(1.37 * step)
        backlight.duty_cycle = duty
        chip = started(sim)
        assert chip.duty >= least
        assert chip.duty == pytest.approx(duty / 65535, abs=1.02 * least + 2e-4)
        assert backlight.duty_cycle == duty
    assert chip.duty == 1


@every_dimming
@pytest.mark.parametrize("frequency_hz", [100, 200, 1000, 25000])
def test_a_start_at_the_floor_or_above_neither_flashes_nor_blocks(lamp, frequency_hz, dimming):
    sim, backlight = lamp(frequency_hz, **dimming)
    for duty in floor(frequency_hz), floor(frequency_hz) + 3000:
        backlight.duty_cycle = 0
        settled(sim)
        sim.waits.clear()
        light = light_of_each_period(sim, frequency_hz)
        backlight.duty_cycle = duty
        assert sim.waits == [ENABLE_LOW_US]
        assert started(sim).average_ma == pytest.approx(20 * duty / 65535, rel=0.04)
        assert max(light) == pytest.approx(duty, rel=0.04)


@pytest.mark.parametrize(
    ("frequency_hz", "most_ms"), [(100, 5500), (200, 2750), (1000, 540), (5000, 110), (25000, 25)]
)
def test_a_start_below_the_floor_waits_there_and_needs_no_later_call(lamp, frequency_hz, most_ms):
    sim, backlight = lamp(frequency_hz)
    sim.board.backlight.soft_start_ms = 4.9
    sim.waits.clear()
    light = light_of_each_period(sim, frequency_hz)
    backlight.duty_cycle = 1
    assert 0.9 * most_ms < sum(sim.waits) / 1000 < most_ms
    assert max(light) == pytest.approx(floor(frequency_hz), rel=0.04)
    assert sim.board.backlight.soft_started
    assert settled(sim).duty == pytest.approx(5e-6 * frequency_hz, rel=0.25)


def trip_and_retry(sim, backlight):
    sim.board.backlight.fail("overheated")
    assert backlight.poll()
    sim.board.backlight.mend()
    sim.sleep_ms(1100)
    return backlight.poll


def switch_off_and_on(sim, backlight):
    backlight.enabled = False
    assert settled(sim).average_ma == 0
    return lambda: setattr(backlight, "enabled", True)


@on_one_runtime
@every_dimming
@pytest.mark.parametrize(("frequency_hz", "duty"), [(200, 100), (200, 700), (25000, 9000)])
@pytest.mark.parametrize(
    "prepare",
    [
        pytest.param(lambda sim, backlight: backlight.refresh, id="refresh"),
        pytest.param(lambda sim, backlight: backlight.monitor.clear, id="clear"),
        trip_and_retry,
        switch_off_and_on,
    ],
)
def test_no_way_out_of_dark_flashes(lamp, prepare, frequency_hz, duty, dimming):
    sim, backlight = lamp(frequency_hz, fault=True, **dimming)
    backlight.duty_cycle = duty
    right_ma = started(sim).average_ma
    start = prepare(sim, backlight)
    light = light_of_each_period(sim, frequency_hz)
    start()
    assert (started(sim).average_ma, sim.board.backlight.starts) == (right_ma, 2)
    assert max(light) < 1.05 * (duty if dimming else max(duty, floor(frequency_hz)))


@on_one_runtime
@pytest.mark.parametrize("frequency_hz", [100, 200, 3000, 25000])
def test_the_clock_never_ends_a_soft_start_early_whatever_the_widths(lamp, frequency_hz):
    """The model reports any narrow pulse in the start, and meanwhile holds FAULT low."""
    sim, backlight = lamp(frequency_hz, fault=True)
    sim.board.backlight.soft_start_ms = 4.9
    dice = random.Random(frequency_hz)
    for _ in range(30):
        backlight.duty_cycle = 0
        settled(sim)
        for _ in range(dice.randrange(40)):
            backlight._set_step(dice.choice([1, floor(frequency_hz), 3000, 50000, 65535]))
            sim.sleep_ms(dice.choice([0, 0.3, 0.9, 2, 7]))
            assert backlight.poll() == ()
        backlight.duty_cycle = 1
        assert sim.board.backlight.soft_started


@every_dimming
def test_a_fade_can_end_on_the_least_step_without_blocking(lamp, dimming):
    sim, backlight = lamp(**dimming)
    least = backlight._least_step()
    sim.waits.clear()
    backlight._set_step(least, 0.01)
    assert (sim.waits, backlight._least_step()) == ([ENABLE_LOW_US], least)
    assert settled(sim).average_ma == pytest.approx(20 * least / 65535, rel=0.05)
    backlight._set_step(least - 1, 0.01)
    assert sim.board.backlight.soft_started
    assert backlight._least_step() == 0


def fade(sim, backlight, brightness, duration_ms):
    """Returns the average current after each step, and the longest that one blocked."""
    fader = sim.module("rohm.fade").Fader()
    fader.fade(backlight, brightness, duration_ms)
    currents_ma, blocked_us, running = [], 0, True
    while running:
        sim.waits.clear()
        running = fader.step()
        blocked_us = max(blocked_us, sum(sim.waits))
        sim.sleep_ms(20)
        currents_ma.append(sim.board.backlight.average_ma)
    return currents_ma, blocked_us


@every_dimming
@pytest.mark.parametrize(
    ("frequency_hz", "brightness", "duration_ms"),
    [(100, 1, 1000), (200, 0.1, 300), (1000, 0.5, 500), (1000, 0.2, 3000), (25000, 1, 1000)],
)
def test_a_fade_from_dark_only_gets_brighter(lamp, frequency_hz, brightness, duration_ms, dimming):
    sim, backlight = lamp(frequency_hz, **dimming)
    currents_ma, blocked_us = fade(sim, backlight, brightness, duration_ms)
    assert all(later > 0.99 * earlier for earlier, later in pairwise(currents_ma))
    assert currents_ma[0] <= 20 * floor(frequency_hz) / 65535
    assert backlight.brightness == brightness
    # ABC waits once for the end of the last pulse at the floor.
    assert blocked_us <= ENABLE_LOW_US + (1e6 / frequency_hz if dimming else 0)


@pytest.mark.parametrize(("frequency_hz", "start_ms"), [(200, 2750), (25000, 25)])
def test_a_fade_to_below_the_floor_leaves_it_when_the_start_ends(lamp, frequency_hz, start_ms):
    sim, backlight = lamp(frequency_hz)
    currents_ma, blocked_us = fade(sim, backlight, 0.02, 500)
    assert (backlight.brightness, blocked_us) == (0.02, ENABLE_LOW_US)
    assert 0 < 20 * sum(ma > currents_ma[-1] for ma in currents_ma) <= start_ms + 20


def test_a_fade_to_dark_during_the_start_does_not_block(lamp):
    sim, backlight = lamp(brightness=0.06)
    currents_ma, blocked_us = fade(sim, backlight, 0, 300)
    assert currents_ma == sorted(currents_ma, reverse=True)
    assert (currents_ma[-1], blocked_us) == (0, 0)


def test_a_start_ends_by_the_clock_with_no_call_meanwhile(lamp):
    sim, backlight = lamp()
    sim.set_ticks_ms(2**29 - 100)
    backlight.brightness = 0.1
    sim.sleep_ms(400)
    assert backlight._least_step() > 0
    sim.sleep_ms(300)
    assert backlight._least_step() == 0


def test_the_constructor_takes_a_brightness(lamp):
    sim, backlight = lamp(brightness=0.5)
    assert (backlight.brightness, settled(sim).duty) == (0.5, pytest.approx(0.1842, abs=3e-4))


def test_a_disabled_backlight_stays_dark_and_keeps_what_is_set(lamp):
    sim, backlight = lamp(brightness=0.5)
    backlight.enabled = False
    backlight.brightness = 1
    backlight.refresh()
    assert (backlight.poll(), backlight.enabled, sim.board.wire(ENABLE).level) == ((), False, False)
    backlight.enabled = True
    assert settled(sim).duty == 1


@pytest.mark.parametrize("runtime", ["blinka"], indirect=True)
def test_numpy_values_mean_what_they_say(lamp):
    numpy = pytest.importorskip("numpy")
    sim, backlight = lamp(analog=True, analog_full_scale_v=numpy.float16(3.3))
    for duty in numpy.uint16(65535), numpy.uint16(40000), numpy.uint8(200):
        backlight.duty_cycle = duty
        assert settled(sim).average_ma == pytest.approx(20 * int(duty) / 65535, rel=0.03)
    backlight.brightness = numpy.uint8(1)
    assert backlight.duty_cycle == 65535


def test_dimming_while_lit_does_not_wait_or_restart(lamp):
    sim, backlight = lamp()
    backlight.duty_cycle = 1000
    started(sim)
    sim.waits.clear()
    backlight.duty_cycle = 1
    assert (sim.waits, settled(sim).starts) == ([], 1)


def test_brightness_is_even_to_the_eye(lamp):
    sim, backlight = lamp()
    backlight.brightness = 0.5
    assert settled(sim).duty == pytest.approx(0.1842, abs=3e-4)
    assert backlight.brightness == 0.5
    backlight.duty_cycle = 32768
    assert backlight.brightness == pytest.approx(0.7607, abs=3e-4)
    backlight.brightness = 1e-9
    assert settled(sim).duty > 0
    backlight.brightness = 1
    assert (settled(sim).duty, backlight.duty_cycle) == (1, 65535)


def test_lightness_follows_cie_1976_and_never_falls():
    duties = [to_duty(lightness) for lightness in range(65536)]
    assert duties == sorted(duties)
    assert (duties[0], duties[1], duties[-1]) == (0, 1, 65535)
    for lightness in range(0, 65536, 97):
        star = lightness / 655.35
        exact = ((star + 16) / 116) ** 3 if star > 8 else star / 903.3
        assert duties[lightness] == pytest.approx(65535 * exact, abs=1.5, rel=2e-3)
        assert to_duty(from_duty(duties[lightness])) == duties[lightness]


@pytest.mark.parametrize("frequency_hz", [99, 25_100])
def test_a_frequency_out_of_range_is_refused(lamp, frequency_hz):
    with pytest.raises(ValueError, match=r"100\.\.25000"):
        lamp(frequency_hz)


@pytest.mark.parametrize("runtime", ["rp2"], indirect=True)
def test_a_frequency_changed_to_one_out_of_range_keeps_the_old_duty(sim):
    pwm = sim.pwm(PWM, 200)
    backlight = sim.module("rohm.bd6142").BD6142(sim.pin(ENABLE), pwm)
    pwm.freq(50)
    with pytest.raises(ValueError, match=r"100\.\.25000"):
        backlight.duty_cycle = 1000
    assert (backlight.duty_cycle, backlight.poll()) == (0, ())


@pytest.mark.parametrize("duty", [600, 2000, 8000, 30000, 62000, 65535])
def test_abc_fills_in_where_pulses_cannot_go(lamp, duty):
    sim, backlight = lamp(25_000, analog=True)
    backlight.duty_cycle = duty
    assert settled(sim).average_ma == pytest.approx(20 * duty / 65535, rel=0.04)


def test_abc_stops_at_its_lowest_voltage(lamp):
    sim, backlight = lamp(200, analog=True)
    backlight.duty_cycle = 1
    assert settled(sim).current_ma == pytest.approx(20 * 0.05 / 0.733, rel=0.04)


@pytest.mark.parametrize("full_scale_v", [1, 5])
def test_abc_spans_its_range_behind_any_divider(simulate, full_scale_v):
    wiring = {"enable": ENABLE, "pwm": PWM, "analog": ABC, "analog_full_scale_v": full_scale_v}
    sim = simulate({"backlight": wiring})
    sim.boot()
    for duty, volts in (65535, 0.733), (1, 0.05):
        sim.run(f"backlight.duty_cycle = {duty}")
        assert settled(sim).current_ma == pytest.approx(20 * volts / 0.733, rel=0.06)


def test_abc_shortens_the_wait_below_the_floor(lamp):
    sim, backlight = lamp(200, analog=True)
    sim.waits.clear()
    backlight.duty_cycle = 100
    assert sum(sim.waits) < 320_000
    assert settled(sim).current_ma == pytest.approx(20, rel=0.01)


@pytest.mark.parametrize("duty", [100, 4000, 5000, 30000, 65535])
def test_abc_alone_leaves_pwm_steady_as_far_down_as_it_goes(lamp, duty):
    sim, backlight = lamp(analog=True, dimming="analog")
    backlight.duty_cycle = duty
    chip = settled(sim)
    assert chip.average_ma == pytest.approx(20 * duty / 65535, rel=0.04)
    assert (chip.duty == 1) == (duty >= 5000)


def test_a_soft_start_is_no_fault(lamp):
    sim, backlight = lamp(fault=True)
    for phase_ms in range(5):
        backlight.brightness = 0
        sim.sleep_ms(phase_ms + 0.3)
        backlight.brightness = 0.5
        assert backlight.poll() == ()


def test_a_fault_is_named_and_cleared(lamp):
    sim, backlight = lamp(fault=True)
    backlight.brightness = 1
    settled(sim).fail("led short")
    (fault,) = backlight.monitor.read_flags()
    assert sim.board.backlight.duty == 1
    assert backlight.poll() == (fault,)
    assert fault.startswith("FAULT low")
    assert (backlight.monitor.faults, settled(sim).duty) == ((fault,), 0)
    assert repr(backlight) == "<BD6142, dark after a fault>"
    sim.board.backlight.mend()
    backlight.monitor.clear()
    assert (settled(sim).duty, backlight.poll(), backlight.monitor.faults) == (1, (), ())


def test_a_fault_that_is_only_reported_leaves_the_other_strings_lit(lamp):
    sim, backlight = lamp(fault=True, on_fault="report", brightness=1)
    settled(sim).fail("led open")
    (fault,) = backlight.poll()
    for _ in range(5):
        sim.sleep_ms(1100)
        assert (backlight.poll(), sim.board.backlight.duty) == ((), 1)
    assert (backlight.monitor.faults, sim.board.backlight.starts) == ((fault,), 1)
    backlight.monitor.clear()
    settled(sim)
    assert backlight.poll() == (fault,)


def test_a_fault_after_clear_is_a_first_one_again(lamp):
    sim, backlight = lamp(fault=True)
    backlight.brightness = 1
    settled(sim).fail("led short")
    (fault,) = backlight.poll()
    backlight.monitor.clear()
    settled(sim)
    assert backlight.poll() == (fault,)


@pytest.mark.parametrize("runtime", ["rp2", "esp32", "micropython"], indirect=True)
def test_a_machine_pin_for_fault_is_pulled_up(sim):
    sim.board.wire(FAULT).pull = None
    sim.module("rohm.bd6142").BD6142(sim.pin(ENABLE), sim.pwm(PWM, 200), fault=sim.pin(FAULT))
    assert sim.board.wire(FAULT).level


def test_with_leaves_enable_low(lamp):
    sim, backlight = lamp()
    with backlight:
        backlight.brightness = 1
    assert (settled(sim).duty, sim.board.wire(ENABLE).level, sim.board.wire(PWM).mean) == (0, 0, 0)
