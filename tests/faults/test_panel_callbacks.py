"""A timer's callback calls the backlight or the gamma chip at each line of another call."""

import itertools
from contextlib import suppress

import pytest

from faults import wirings
from faults.callbacks import sweep
from faults.wirings import NEW, OLD, SPARE, board, image

pytestmark = pytest.mark.parametrize("runtime", ["rp2"], indirect=True)


@pytest.mark.parametrize(
    ("call", "callback"),
    [
        ("backlight.duty_cycle = 50000", "backlight.duty_cycle = 100"),
        ("backlight.duty_cycle = 100", "backlight.duty_cycle = 0"),
        ("backlight.duty_cycle = 0", "backlight.brightness = 0.9"),
        ("backlight.duty_cycle = 100", "backlight.enabled = False"),
        ("backlight.duty_cycle = 100", "assert backlight.monitor.read_flags() == ()"),
        ("backlight.refresh()", "backlight.poll()"),
        ("backlight.monitor.clear()", "backlight.duty_cycle = 100"),
        ("backlight.poll()", "backlight.refresh()"),
    ],
)
def test_the_backlight_shows_what_it_reads_as(simulate, call, callback):
    sim = simulate(board(backlight={**wirings.ANALOG_BACKLIGHT, "pwm_hz": 2000}))
    sim.boot()
    prepare = "backlight.duty_cycle = 0; backlight.enabled = True; backlight.duty_cycle = 9000"
    for _ in sweep(sim, prepare, call, callback):
        sim.sleep_ms(1)
        duty = sim.eval("backlight.duty_cycle * backlight.enabled")
        assert duty != 9000 or "duty_cycle" not in call + callback
        assert sim.board.backlight.average_ma == pytest.approx(20 * duty / 65535, rel=0.04)
        assert sim.eval("backlight.monitor.faults") == ()


def test_the_backlight_stays_dark_after_a_deinit_at_any_line(simulate):
    sim = simulate(board(backlight=wirings.BACKLIGHT))
    sim.namespace.update(enable=sim.pin(10), pwm=sim.pwm(12, 200))
    prepare = "from rohm.bd6142 import BD6142; backlight = BD6142(enable, pwm)"
    sim.namespace["suppress"] = suppress
    dim = "with suppress(ValueError): backlight.brightness = 1"
    for call, callback in itertools.permutations([dim, "backlight.deinit()"]):
        for _ in sweep(sim, prepare, call, callback):
            assert not sim.board.wire(10).level


@pytest.fixture
def gamma(simulate):
    """The gamma chip, on one bus with a matrix."""
    sim = simulate(board(gamma=wirings.GAMMA, matrix={"sda": 6, "scl": 7, "address": 0x75}))
    sim.board.eeprom.write_time_ms = 0
    sim.boot()
    sim.run(f"old, spare, new = {OLD}, {SPARE}, {NEW}")
    return sim


TABLES = "gamma.write('A', old); gamma.write('B', spare); gamma.bank = 'A'"
CHANGED = [*SPARE[:11], 0x2AB]


@pytest.mark.parametrize(
    ("call", "callback", "outcomes"),
    [
        ("gamma.write('A', new)", "gamma.write('B', 0x2AB, output=11)", [(NEW, CHANGED, "A")]),
        ("gamma.apply(new)", "gamma.apply(spare)", [(SPARE, NEW, "A"), (NEW, SPARE, "A")]),
        ("gamma.apply(new, both=True)", "assert gamma.poll() == ()", [(NEW, NEW, "B")]),
        ("assert gamma.poll() == ()", "gamma.apply(new)", [(OLD, NEW, "B")]),
        ("gamma.refresh()", "gamma.write('B', new); gamma.bank = 'B'", [(OLD, NEW, "B")]),
        ("assert gamma.read('A') == old", "gamma.apply(new)", [(OLD, NEW, "B")]),
        ("gamma.write('A', new)", "assert gamma.read('B') == spare", [(NEW, SPARE, "A")]),
    ],
)
def test_both_gamma_changes_show(gamma, call, callback, outcomes):
    chip = gamma.board.gamma
    for _ in sweep(gamma, TABLES, call, callback):
        assert (chip.banks["A"], chip.banks["B"], chip.bank) in outcomes
        assert gamma.eval("gamma.poll()") == ()


def test_a_store_is_of_whole_tables(gamma):
    prepare = f"{TABLES}; gamma.eeprom.write({image(NEW[:4] + OLD[4:], SPARE)})"
    for _ in sweep(gamma, prepare, "gamma.store()", "gamma.apply(new)"):
        assert gamma.board.eeprom.memory[:48] in (image(OLD, SPARE), image(NEW, NEW))
        assert gamma.board.gamma.codes == NEW


def test_the_whole_bus_stays_idle_during_a_load(gamma):
    gamma.board.eeprom.memory[:48] = image(NEW, NEW)
    gamma.namespace["suppress"] = suppress
    prepare = TABLES + "; matrix.pixel(0, 0, 0); matrix.show()"
    callback = "matrix.pixel(0, 0, 9); matrix.show()\nwith suppress(OSError): gamma.read('A')"
    for _ in sweep(gamma, prepare, "gamma.reload()", callback):
        assert (gamma.board.gamma.codes, gamma.board.matrix.levels[0][0]) == (NEW, 9)


def fail_late(sim, callback):
    """Make this call in the middle of another, with the EEPROM write-protected."""

    def once(_now_ns):
        sim.on_time = None
        sim.run(callback)

    sim.board.eeprom.write_protected = True
    sim.on_time = once
    sim.run("matrix.refresh()")
    sim.board.eeprom.write_protected = False


@pytest.mark.parametrize("call", ["gamma.store()", f"gamma.eeprom.write({image(NEW, NEW)})"])
def test_the_error_of_a_call_that_had_to_wait_is_told_by_poll(gamma, call):
    gamma.run(TABLES)
    fail_late(gamma, call)
    gamma.run("gamma.eeprom.read()")
    (news,) = gamma.eval("gamma.poll()")
    assert "is WP high?" in news


@pytest.mark.parametrize("call", ["eeprom.read()", "eeprom.write(bytes(48))"])
@pytest.mark.parametrize(
    "lone", ["eeprom = EEPROM(rig.bus('gamma'))", "eeprom = gamma.eeprom; gamma.deinit()"]
)
def test_a_lone_eeprom_raises_it_once_from_its_next_call(gamma, lone, call):
    gamma.run(f"from rohm.eeprom import EEPROM; {lone}")
    fail_late(gamma, f"eeprom.write({image(NEW, NEW)})")
    with pytest.raises(OSError, match="is WP high"):
        gamma.run(call)
    gamma.run(call)
