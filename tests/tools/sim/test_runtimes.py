"""What is the same on all four runtimes."""

import io
import math
import sys
import time
from pathlib import Path

import pytest

from rohm_tools.sim import Restart, Simulation

PROGRAMS = Path(__file__).with_name("programs")
BD7844_RESET = 2
SPARE = 22


def output_pin(sim, number):
    return sim.module("rohm.hal.pin").Pin("pin", sim.pin(number))


def test_a_driver_lights_a_model(sim):
    sim.module("rohm.bd7844").BD7844(sim.i2c("leds"))[3] = 200
    assert sim.board.leds.levels[3] == 200
    assert {(transfer.bus, transfer.address) for transfer in sim.transfers} == {("i2c", 0x50)}
    assert not sim.locked


def test_chips_on_the_same_pins_share_a_bus(sim):
    assert sim.i2c("leds") is sim.i2c("matrix") is not sim.i2c("gamma")
    with pytest.raises(ValueError, match="gives 'leds' no sck pin"):
        sim.spi("leds")


def test_programs_share_a_namespace_and_print(sim):
    sim.run("import pinmap\nsda = pinmap.leds['sda']")
    sim.run("import sys\nprint('µ', sda, __name__)\nsys.stdout.write('end')")
    assert sim.eval("sda + 1") == 5
    assert sim.output == "µ 4 __main__\nend"


def test_output_can_go_to_a_stream(simulate):
    stream = io.StringIO()
    sim = simulate(stdout=stream)
    sim.run("print('x' * 100_000)")
    assert (stream.getvalue(), sim.output) == ("x" * 100_000 + "\n", "")


def test_a_file_imports_its_neighbours_in_simulated_time(sim, tmp_path):
    (tmp_path / "naps").mkdir()
    (tmp_path / "naps/__init__.py").write_text("from .short import nap")
    (tmp_path / "naps/short.py").write_text("def nap():\n    import time\n    time.sleep(3600)")
    (tmp_path / "program.py").write_text("import naps\nnaps.nap()")
    sim.run(tmp_path / "program.py")
    assert sim.waits == [3_600_000_000]
    assert "naps" not in sys.modules


def test_a_package_loads_its_parts_as_micropythons_do(sim, tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/__init__.py").write_text(
        "one = __import__('first', None, None, True, 1).one"
    )
    (tmp_path / "parts/first.py").write_text("one = 1")
    (tmp_path / "program.py").write_text("from parts import one")
    sim.run(tmp_path / "program.py")
    assert sim.eval("one") == 1


@pytest.mark.parametrize(
    "value",
    [
        None,
        True,
        -(2**70),
        0.1,
        -math.inf,
        'µ"\n\0😀',
        b"\xff\0",
        bytearray(b"ab"),
        (1, [2.5, {"a": {3}}]),
        slice(1, None, -2),
        range(1, 9, 2),
    ],
    ids=ascii,
)
def test_plain_values_cross_unchanged(sim, value):
    back = sim.eval("lambda *, value: value")(value=value)
    assert (type(back), back) == (type(value), value)


def test_nan_and_a_bare_object_cross(sim):
    assert sim.eval("lambda x, y: x != x and type(y) is object")(math.nan, object())


def test_objects_act_as_themselves(sim):
    sim.run(PROGRAMS / "box.py")
    with sim.eval("box") as box:
        box[1:] = [5, 6]
        box.label = "new"
    assert box is sim.eval("box")
    assert (list(box), box[::2], len(box), repr(box)) == ([1, 5, 6], [1, 6], 3, "a box")
    assert sim.eval("box.label, box.closed") == ("new", True)
    assert not hasattr(box, "absent")


def test_an_exception_keeps_its_builtin_type_and_text(sim):
    sim.run("class Mine(IndexError): pass")
    with pytest.raises(IndexError, match=r"^too far$"):
        sim.run("raise Mine('too far')")
    with pytest.raises(SyntaxError):
        sim.run("1 +")
    with pytest.raises(OSError, match="no chip") as caught:
        sim.run("raise OSError(5, 'no chip')")
    assert caught.value.errno == 5
    with pytest.raises(SystemExit) as exit:
        sim.run("import sys; sys.exit(3)")
    assert exit.value.code == 3


def test_the_clock_follows_sleeps_and_can_be_set(sim):
    clock = sim.module("rohm.hal.clock")
    sim.set_ticks_ms(1000)
    clock.sleep_us(2500)
    sim.sleep_ms(10)
    assert (clock.ticks_ms(), sim.waits) == (1012, [2500])


def test_a_busy_loop_ends(sim):
    sim.run("from rohm.hal import clock\nreads = 0\nwhile clock.ticks_ms() < 1000: reads += 1")
    assert sim.eval("reads") < 10_000


def test_asyncio_sleeps_in_simulated_time(sim):
    sim.run(PROGRAMS / "long_sleeps.py")
    assert sim.output == "soon\nlate\n"
    assert sim.board.bench.now_ns == pytest.approx(3600e9, abs=0.1e9)


def test_a_hook_sees_time_pass_and_can_end_the_program(simulate):
    class TimeUp(BaseException):
        pass

    def hook(now_ns):
        if now_ns > 1e9:
            raise TimeUp

    sim = simulate(on_time=hook)
    with pytest.raises(TimeUp):
        sim.run("import time\ntry:\n    while True: time.sleep(0.3)\nfinally: print('done')")
    assert (sim.waits, sim.output) == ([300_000] * 4, "done\n")


def test_recording_can_be_off(simulate):
    sim = simulate(record=False)
    sim.module("rohm.bd7844").BD7844(sim.i2c("leds"))
    sim.module("rohm.hal.clock").sleep_us(5)
    assert sim.transfers == sim.waits == []


def test_a_restart_forgets_the_program_but_not_the_chips(sim):
    sim.module("rohm.bd7844").BD7844(sim.i2c("leds"))[0] = 9
    sim.run("import rohm.hal.clock\nrohm.hal.clock.mark = name = 1")
    sim.restart()
    assert not hasattr(sim.module("rohm.hal.clock"), "mark")
    with pytest.raises(NameError):
        sim.eval("name")
    assert sim.board.leds.levels[0] == 9


def test_only_a_hard_restart_releases_pins(sim):
    output_pin(sim, BD7844_RESET).write(0)
    sim.module("rohm.hal.pwm").PWM("pwm", sim.pwm(SPARE, 1000)).write(30000)
    sim.sleep_ms(1.7)
    sim.restart()
    assert (sim.board.wire(BD7844_RESET).level, sim.board.wire(SPARE).mean) == (False, 0)
    sim.restart(hard=True)
    assert sim.board.wire(BD7844_RESET).level


def test_a_dying_program_reaches_no_pin(sim):
    leds, pin = sim.module("rohm.bd7844").BD7844(sim.i2c("leds")), output_pin(sim, SPARE)
    sim.run("def light(leds, pin):\n    try: leds.fill(1)\n    finally: pin.write(1)")
    sim.fail("restart")
    with pytest.raises(Restart):
        sim.eval("light")(leds, pin)
    assert not sim.board.wire(SPARE).level
    sim.restart()
    output_pin(sim, SPARE).write(1)
    assert sim.board.wire(SPARE).level
    assert not sim.locked


def test_ctrl_c_comes_half_way_through_a_wait(sim):
    sleep_us, start_ns = sim.module("rohm.hal.clock").sleep_us, sim.board.bench.now_ns
    sim.interrupt_wait(1)
    sleep_us(100)
    with pytest.raises(KeyboardInterrupt):
        sleep_us(1000)
    sleep_us(10)
    assert sim.board.bench.now_ns - start_ns == 610_000


def test_a_violation_fails_the_with_block(runtime):
    with (
        pytest.raises(AssertionError, match="I2C clock"),
        Simulation({"leds": {"sda": 4, "scl": 5, "bus_hz": 5_000_000}}, runtime=runtime) as sim,
    ):
        sim.module("rohm.bd7844").BD7844(sim.i2c("leds"))


def test_two_simulations_keep_apart(simulate):
    first, second = simulate(), simulate()
    first.module("rohm.bd7844").BD7844(first.i2c("leds"))[0] = 9
    assert (second.board.leds.levels[0], second.transfers) == (0, [])


def test_the_host_keeps_its_modules_and_its_clock(runtime):
    from rohm.hal import clock

    names = ("time", "machine", "busio", "pinmap", "rohm.hal.clock", "rohm.bd7844")
    before = [sys.modules.get(name) for name in names]
    with Simulation(runtime=runtime) as sim:
        sim.module("rohm.bd7844").BD7844(sim.i2c("leds"))
        assert [sys.modules.get(name) for name in names] == before
        sim.waits.clear()
        clock.sleep_us(7)
        assert sim.waits == [7]
    assert clock.time is time


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Simulation(runtime="avr"), "one of blinka, rp2"),
        (lambda: Simulation(heap_bytes=9), "needs runtime"),
        (lambda: Simulation().fail("smoke"), "one of address, data"),
        (lambda: Simulation().fail("data", byte=-1), "0 or more"),
        (lambda: Simulation().interrupt_wait(-1), "count from 0"),
    ],
)
def test_a_bad_argument_says_what_to_change(mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake()


def test_asyncio_times_out_and_cancels_across_a_wrap(sim):
    sim.set_ticks_ms(2**30 - 500)
    sim.run(PROGRAMS / "time_out_and_cancel.py")
    assert sim.output == "late\ncancelled\n"
    assert sim.board.bench.now_ns == pytest.approx(2e9, abs=0.1e9)


@pytest.mark.parametrize("pinmap", ["simulated", "esp32", "esp32s3", "raspberry_pi"])
def test_any_map_boots_on_any_runtime(simulate, pinmap):
    sim = simulate(pinmap)
    sim.boot()
    sim.run("leds[1] = 7\npixels[0] = (255, 0, 0)")
    assert (sim.board.leds.levels[1], sim.board.pixels[0].levels[0] > 0) == (7, True)


def test_a_files_name_is_not_taken_for_source(sim, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lamp.py").write_text("")
    with pytest.raises(ValueError, match=r"pass Path\('lamp.py'\)"):
        sim.run("lamp.py")
