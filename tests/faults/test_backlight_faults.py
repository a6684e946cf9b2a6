"""A BD6142's protection trips."""

from itertools import pairwise

import pytest

from faults import wirings
from faults.wirings import board

KINDS = ("led short", "led open", "output short", "over voltage", "over current", "overheated")
FIRST = "backlight: FAULT low: a shorted or open string, over-voltage, over-current or heat"
LAST = "backlight: FAULT low after 3 retries: dark until monitor.clear()"

PROGRAM = """
from rohm.hal.clock import sleep_us

def watch(seconds, also=lambda: None):
    said = []
    for _ in range(seconds * 10):
        said += rig.poll()
        also()
        sleep_us(100_000)
    return said

backlight.brightness = 0.5
"""


@pytest.fixture(params=[wirings.BACKLIGHT, wirings.ANALOG_BACKLIGHT], ids=["PWM", "ABC"])
def lit(simulate, request):
    sim = simulate(board(backlight=request.param))
    sim.boot()
    sim.run(PROGRAM)
    sim.sleep_ms(50)
    return sim


def starts_ms(sim):
    """A list that gets the time of each rise of ENABLE."""
    times = []
    sim.board.wire(10).listen(lambda high: high and times.append(sim.board.bench.now_ns / 1e6))
    return times


@pytest.mark.parametrize("kind", KINDS)
def test_three_spaced_retries_then_dark_with_the_reason(lit, kind):
    times = starts_ms(lit)
    tripped_ms = lit.board.bench.now_ns / 1e6
    lit.board.backlight.fail(kind)
    assert lit.eval("watch(10)") == [FIRST, LAST]
    assert len(times) == 3
    assert all(later - earlier >= 1000 for earlier, later in pairwise([tripped_ms, *times]))
    assert not lit.board.wire(10).level
    assert "dark after a fault" in lit.eval("repr(backlight)")


@pytest.mark.parametrize(
    "call", ["setattr(backlight, 'brightness', 1)", "backlight.refresh()", "selftest()"]
)
def test_nothing_but_clear_earns_more_retries(lit, call):
    times = starts_ms(lit)
    lit.board.backlight.fail("led short")
    assert lit.eval(f"watch(8, lambda: {call})") == [FIRST, LAST]
    given_up = len(times)
    assert lit.eval(f"watch(3, lambda: {call})") == []
    assert len(times) == given_up
    assert lit.board.backlight.average_ma == 0


def test_clear_lights_a_mended_backlight(lit):
    right_ma = lit.board.backlight.average_ma
    lit.board.backlight.fail("led open")
    lit.run("watch(5)")
    lit.board.backlight.mend()
    lit.run("backlight.monitor.clear()")
    assert lit.eval("watch(2)") == []
    assert lit.board.backlight.average_ma == right_ma > 0
    lit.board.backlight.fail("led open")
    assert lit.eval("watch(5)") == [FIRST, LAST]  # with all its retries again


@pytest.mark.parametrize("ticks_ms", [50, 2**29 - 300, 2**30 - 300])
def test_a_passing_fault_costs_a_second_even_across_the_clock_wrap(lit, ticks_ms):
    right_ma = lit.board.backlight.average_ma
    lit.set_ticks_ms(ticks_ms - 50)
    lit.sleep_ms(50)
    lit.board.backlight.fail("overheated")
    assert lit.eval("rig.poll()") == (FIRST,)
    lit.board.backlight.mend()
    lit.sleep_ms(990)
    lit.run("rig.poll()")
    assert lit.board.backlight.average_ma == 0
    assert lit.eval("watch(1)") == []
    assert lit.board.backlight.average_ma == right_ma


def test_a_soft_start_is_never_taken_for_a_fault(lit):
    for brightness in 0.001, 0.5, 1:
        lit.run(f"backlight.brightness = 0; backlight.brightness = {brightness}")
        assert lit.eval("rig.poll()") == ()


def test_ctrl_c_in_a_retry_does_not_end_the_retries(lit):
    right_ma = lit.board.backlight.average_ma
    lit.board.backlight.fail("overheated")
    lit.run("rig.poll()")
    lit.board.backlight.mend()
    lit.sleep_ms(1100)
    lit.interrupt_wait(0)
    with pytest.raises(KeyboardInterrupt):
        lit.run("rig.poll()")
    lit.run("watch(2)")
    assert lit.board.backlight.average_ma == right_ma
