import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rohm_tools.models import BD6142Model, Bench, Wire


@pytest.fixture
def backlight(desk):
    desk.enable, desk.pwm, desk.fault = desk.wire(), desk.wire(), desk.wire(pull=True)
    backlight = BD6142Model(desk.bench, desk.enable, desk.pwm, fault=desk.fault)
    desk.set(desk.enable, True)
    return backlight


@pytest.mark.parametrize(("duty", "ms"), [(16 / 40, 171.976), (1, 4.315)])
def test_soft_start_counts_what_each_pulse_has_beyond_15_us(desk, backlight, duty, ms):
    desk.pwm.pwm(25_000, duty)
    desk.wait(ms=ms - 0.001)
    assert (desk.fault.level, backlight.soft_started) == (False, False)
    desk.wait(us=1)
    assert (desk.fault.level, backlight.soft_started) == (True, True)


def test_the_limits_themselves_are_allowed(desk, backlight):
    for hz, duty in [(25_000, 15 / 40), (100, 0.5), (100, 0.0005), (25_000, 7 / 8), (200, 0.001)]:
        desk.pwm.pwm(hz, duty)
        desk.wait(ms=30)
        assert backlight.duty == duty


def test_a_year_of_pulses_is_summed_and_not_walked(desk, backlight):
    desk.pwm.pwm(25_000, 0.5)
    seconds = 365 * 24 * 3600
    desk.wait(ms=seconds * 1000)
    assert backlight.average_ma == 10
    assert backlight.charge_uc == pytest.approx(10_000 * seconds)


def test_enable_may_cut_pulses_and_restarts_soft_start(desk, backlight):
    desk.pwm.pwm(1000, 0.5)
    desk.wait(ms=20, us=1)
    desk.set(desk.enable, False)
    assert (backlight.duty, desk.fault.level) == (0, True)
    desk.wait(ms=20, us=498)
    desk.set(desk.enable, True)
    desk.wait(ms=2)
    assert (backlight.starts, backlight.soft_started) == (2, False)


def test_the_first_pulse_may_come_long_after_enable(desk, backlight):
    desk.wait(ms=50)
    desk.pulse(desk.pwm, True, us=5000)
    assert (backlight.soft_started, backlight.charge_uc) == (True, pytest.approx(100))


@pytest.mark.parametrize(("kohm", "ma"), [(24, 30), (30, 24), (36, 20), (43, 16.7), (68, 10.6)])
def test_riset_sets_the_current(desk, kohm, ma):
    backlight = BD6142Model(desk.bench, desk.wire(True), desk.wire(True), riset_kohm=kohm)
    assert backlight.average_ma == pytest.approx(ma, abs=0.05)


def test_abc_scales_the_current_and_is_judged_only_while_enabled(desk):
    enable, analog = desk.wire(), desk.wire()
    backlight = BD6142Model(desk.bench, enable, desk.wire(True), analog=analog)
    analog.pwm(100_000, 0.3665 / 3.3)
    desk.set(enable, True)
    assert backlight.current_ma == pytest.approx(10)
    analog.stop_pwm()
    assert desk.broken() == ["ABC range"]


@pytest.mark.parametrize(
    ("kind", "duty", "latches"),
    [
        ("led short", 1, True),
        ("led open", 1, True),
        ("output short", 0, False),
        ("over voltage", 0, True),
        ("over current", 0, True),
        ("overheated", 0, True),
    ],
)
def test_the_protection_table(desk, backlight, kind, duty, latches):
    desk.set(desk.pwm, True)
    backlight.fail(kind)
    assert desk.fault.level
    desk.wait(ms=5)
    assert (desk.fault.level, backlight.duty) == (False, duty)
    backlight.mend()
    assert desk.fault.level is not latches
    desk.pulse(desk.enable, False, us=50)
    desk.wait(ms=5)
    assert (desk.fault.level, backlight.duty) == (True, 1)


def test_an_unknown_failure_is_refused(backlight):
    with pytest.raises(ValueError, match="led short"):
        backlight.fail("smoke")


def test_short_pulses_survive_a_brown_out_but_not_a_power_on(desk, backlight):
    desk.pwm.pwm(1000, 1)
    desk.wait(ms=5)
    desk.pwm.pwm(1000, 0.005)
    desk.wait(ms=5)
    backlight.brown_out()
    desk.wait(ms=5)
    assert desk.broken() == []
    backlight.power_on()
    desk.wait(ms=5)
    assert desk.broken() == ["soft start pulse"]


@settings(derandomize=True, deadline=None, database=None)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([40, 100, 1000]),
            st.sampled_from([0, 3, 5, 14, 16, 36, 40, 97, 500, 1000]),
            st.integers(1, 120),
        ),
        max_size=5,
    )
)
def test_a_described_pwm_is_judged_like_its_edges(trains):
    def run(play):
        bench = Bench()
        pwm, fault = Wire(bench, "PWM"), Wire(bench, "FAULT", True)
        backlight = BD6142Model(bench, Wire(bench, "ENABLE", True), pwm, fault=fault)
        ready_ns = []
        fault.listen(lambda _: ready_ns.append(bench.now_ns))
        for period_us, high_us, periods in trains:
            play(bench, pwm, period_us * 1000, min(high_us, period_us) * 1000, periods)
        rules = {violation.rule for violation in bench.violations}
        return rules, ready_ns, round(backlight.charge_uc, 6)

    def described(bench, pwm, period_ns, high_ns, periods):
        pwm.pwm(1e9 / period_ns, high_ns / period_ns)
        bench.advance(period_ns * periods - (0 if bench.now_ns else 1))

    def toggled(bench, pwm, period_ns, high_ns, periods):
        start_ns = bench.now_ns + 1 if bench.now_ns else 0
        for rise_ns in range(start_ns, start_ns + periods * period_ns, period_ns):
            bench.advance_to(rise_ns)
            pwm.drive("test", high_ns > 0)
            if high_ns < period_ns:
                bench.advance(high_ns)
                pwm.drive("test", False)
        bench.advance_to(start_ns + periods * period_ns - 1)

    assert run(described) == run(toggled)


@pytest.mark.parametrize(
    ("soft_start_ms", "high_us", "pulses"),
    [(4.3, 312, 15), (4.3, 56, 105), (4.3, 25, 430), (5, 25, 500)],
)
def test_a_soft_start_on_narrow_pulses(desk, soft_start_ms, high_us, pulses):
    backlight = BD6142Model(desk.bench, enable := desk.wire(), pwm := desk.wire())
    backlight.soft_start_ms = soft_start_ms
    desk.set(enable, True)
    pwm.pwm(200, high_us / 5000)
    desk.wait(ms=5 * (pulses - 1))
    assert not backlight.soft_started
    desk.wait(us=high_us)
    assert backlight.soft_started


@pytest.mark.parametrize("active_high", [False, True])
@pytest.mark.parametrize("latch", [False, True])
def test_the_readings_of_fault(desk, backlight, active_high, latch):
    backlight.fault_active_high, backlight.unused_strings_latch = active_high, latch
    desk.set(desk.pwm, True)
    desk.wait(ms=5)
    assert (desk.fault.level, backlight.duty) == (active_high == latch, 1)


def test_abc_may_follow_a_curve(desk):
    (analog := desk.wire()).pwm(100_000, 0.3665 / 3.3)
    backlight = BD6142Model(desk.bench, desk.wire(True), desk.wire(True), analog=analog)
    backlight.abc_exponent = 2
    assert backlight.current_ma == pytest.approx(5)
