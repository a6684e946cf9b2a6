import pytest

from rohm.lightness import from_duty, to_duty

ENABLE, FAULT, PWM, ABC = 10, 11, 12, 14
FREQUENCIES_HZ = [100, 200, 227, 250, 999, 1000, 5000, 20000, 25000]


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


@pytest.mark.parametrize("frequency_hz", FREQUENCIES_HZ)
def test_every_level_is_reached_from_dark_within_the_pulse_rules(lamp, frequency_hz):
    sim, backlight = lamp(frequency_hz)
    least = 5e-6 * frequency_hz
    for step, duty in enumerate([1, 30, 500, 8000, 32768, 60000, 65000, 65500, 65534, 65535]):
        backlight.duty_cycle = 0
        assert not sim.board.wire(ENABLE).level
        sim.sleep_ms(1.37 * step)
        backlight.duty_cycle = duty
        chip = settled(sim)
        assert chip.soft_started
        assert chip.duty >= least
        assert chip.duty == pytest.approx(duty / 65535, abs=1.02 * least + 2e-4)
        assert backlight.duty_cycle == duty
    assert chip.duty == 1


@pytest.mark.parametrize("frequency_hz", FREQUENCIES_HZ)
def test_the_start_is_short_and_gives_little_light(lamp, frequency_hz):
    sim, backlight = lamp(frequency_hz)
    sim.waits.clear()
    began_ns = sim.board.bench.now_ns
    backlight.duty_cycle = 1
    assert sum(sim.waits) <= 10_050
    chip = settled(sim)
    steady_ms = chip.duty * (sim.board.bench.now_ns - began_ns) / 1e6
    assert chip.charge_uc / 20 - steady_ms < 5.8


def test_dimming_while_lit_does_not_wait_or_restart(lamp):
    sim, backlight = lamp()
    backlight.duty_cycle = 1000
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


def test_abc_keeps_the_start_dim(lamp):
    sim, backlight = lamp(200, analog=True)
    sim.sleep_ms(0.1)
    backlight.duty_cycle = 100
    assert settled(sim).charge_uc < 0.1 * 20 * 4.3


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
