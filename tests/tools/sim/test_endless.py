"""A test takes turns with a program that never ends, and works its inputs."""

import threading
from pathlib import Path

import pytest

from rohm_tools.sim import Simulation, pausable
from rohm_tools.sim.loops import with_timed_loops

PROGRAMS = Path(__file__).with_name("programs")
LIGHT = "import asyncio, time\nleds[0] = 9\n"
TASK = "async def f():\n try:\n  while 1: await {}\n finally: leds.fill(0)\nasyncio.run(f())"


@pytest.mark.parametrize(
    "loop",
    [
        "while True: time.sleep(0.1)",
        "while True: pass",
        "time.sleep(1e6)",
        "try:\n  while True: time.sleep(0.1)\nexcept KeyboardInterrupt: leds.fill(0)",
        "while True:\n  try: time.sleep(0.1)\n  except: leds.fill(0)",
        TASK.format("asyncio.sleep(0.3)"),
        TASK.format("asyncio.sleep(0)"),
        TASK.format("asyncio.Event().wait()"),
        "asyncio.get_event_loop().run_forever()",
    ],
)
def test_a_limit_pauses_a_program_and_its_clean_up_reaches_no_chip(runtime, loop):
    threads = threading.active_count()
    with Simulation({"leds": {"sda": 4, "scl": 5}}, runtime=runtime) as sim:
        sim.boot()
        start_ns = sim.board.bench.now_ns
        sim.run(LIGHT + loop, limit_s=0.25)
        sim.sleep_ms(250)
        assert sim.board.bench.now_ns - start_ns == pytest.approx(0.5e9, abs=1e6)
    assert sim.board.leds.levels[0] == 9
    assert (sim.output.count("Traceback"), threading.active_count()) == (0, threads)


def test_a_button_and_a_knob_reach_a_paused_program(sim):
    sim.set_voltage("A0", 1.65)
    sim.run(PROGRAMS / "polled_button.py", limit_s=0.01)
    assert sim.eval("presses, reading") == (0, 32776)
    sim.set_voltage(26, 3.3)
    sim.press("GP15", duration_ms=10)
    assert sim.eval("presses, reading") == (1, 65535)
    sim.set_voltage(15, 0)
    sim.sleep_ms(10)
    assert sim.eval("presses, bool(up)") == (2, False)


def test_a_press_leaves_the_rail_at_which_a_pin_rests(sim):
    levels = []
    sim.board.wire(22).listen(levels.append)
    sim.press(22)
    sim.set_voltage(22, 3.3)
    sim.press(22)
    assert levels == [True, False, True, False, True]


def test_a_program_that_ends_does_not_use_its_limit_up(sim):
    sim.run("import time; time.sleep(1)", limit_s=60)
    assert sim.board.bench.now_ns < 2e9


def test_a_later_error_is_raised_where_time_passes(sim):
    sim.run("import time; time.sleep(1); 1 / 0", limit_s=0.5)
    with pytest.raises(ZeroDivisionError):
        sim.sleep_ms(1000)


def test_a_restart_ends_a_paused_program(sim):
    endless = "import time\nwhile True: print(end='.'); time.sleep(1)"
    sim.run(endless, limit_s=1.5)
    with pytest.raises(RuntimeError, match="a program is paused"):
        sim.run(endless, limit_s=1)
    sim.restart()
    sim.sleep_ms(5000)
    sim.run(endless, limit_s=0.5)
    assert sim.output == "..."


def test_a_program_that_takes_no_time_does_not_hang_its_test(monkeypatch):
    monkeypatch.setattr(pausable, "_STALL_S", 0.1)
    with Simulation() as sim:
        sim.namespace["gate"] = gate = threading.Event()
        with pytest.raises(TimeoutError, match="no simulated time"):
            sim.run("gate.wait()", limit_s=1)
        gate.set()


@pytest.mark.parametrize(
    "loop",
    [
        "while(n<3)and(n<4):n+=1",
        "µ = 'µ'\nwhile 'µ' and (\n  n < 3): n += 1",
        "while m := 3 - n: n += 1",
    ],
)
def test_timing_a_loop_keeps_its_meaning_and_its_lines(loop):
    turns = []
    names = {"n": 0, "__turn__": lambda: not turns.append(1)}
    exec(timed := with_timed_loops(loop), names)
    assert (names["n"], len(turns), timed.count("\n")) == (3, 4, loop.count("\n"))


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda sim: sim.run("", limit_s=-1), "limit_s must be 0 or more"),
        (lambda sim: sim.run("", limit_s=float("nan")), "limit_s must be 0 or more"),
        (lambda sim: sim.press("BUTON"), "unknown named pin"),
        (lambda sim: sim.press(-1), "GPIO number 0..48"),
        (lambda sim: sim.set_voltage(26, 5), "0 to 3.3 V"),
    ],
)
def test_a_bad_argument_says_what_to_change(mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake(Simulation())
