import subprocess
import sys

import pytest

from rohm_tools.models import BD7844Model, BD81849Model, Bench, BU16501Model, Violation


def test_models_do_not_import_the_drivers():
    code = "import sys, rohm_tools.models; sys.exit('rohm' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_events_run_in_order_each_at_its_time():
    bench, seen = Bench(), []
    for time_ns in (30, 10, 31):
        bench.schedule(time_ns, lambda: seen.append(bench.now_ns))
    bench.advance(30)
    bench.advance_to(5)
    assert (seen, bench.now_ns) == ([10, 30], 30)
    with pytest.raises(ValueError, match="backwards"):
        bench.advance(-1)


def test_check_lists_the_violations():
    bench = Bench()
    bench.violations.append(Violation("chip", "rule", "detail", 1_500_000))
    with pytest.raises(AssertionError, match=r"1\.500 ms: chip: rule: detail"):
        bench.check()


def test_low_wins_and_a_released_wire_follows_its_pull(desk):
    wire, edges = desk.wire(pull=True), []
    wire.listen(edges.append)
    wire.drive("a", False)
    wire.drive("b", True)
    assert not wire.level
    wire.drive("a", None)
    wire.drive("b", None)
    wire.pull = None
    assert edges == [False, True, False]


def test_a_new_duty_waits_for_the_next_period(desk):
    wire = desk.wire()
    wire.pwm(1000, 0.25)
    desk.wait(us=300)
    wire.pwm(1000, 0.75)
    assert (wire.level, wire.mean) == (False, 0.25)
    desk.wait(us=1000)
    assert (wire.level, wire.mean) == (True, 0.75)
    wire.pwm(1000, 1)
    wire.stop_pwm()
    desk.wait(ms=2)
    assert (wire.level, wire.mean) == (False, 0)
    with pytest.raises(ValueError, match=r"0\.\.1"):
        wire.pwm(1000, 65535)


def test_bit_banged_writes_are_acknowledged_and_reads_answered(desk):
    gamma = BD81849Model(desk.bench, desk.i2c)
    assert [acked for _, acked in desk.bang(0xE8, 0x12, 0x02, 0xAB)] == [True] * 4
    assert gamma.banks["B"][2] == 0x2AB
    desk.bang(0xE8, 0x92)
    assert desk.bang(0xE9, None, None) == [(0xE9, True), (0x02, True), (0xAB, False)]
    assert desk.bang(0xEA) == [(0xEA, False)]


def test_with_i2csel_low_2_mhz_is_taken_with_no_acknowledge(desk):
    leds = BD7844Model(desk.bench, desk.i2c, acknowledge=False)
    seen = desk.bang(0xA0, 0x03, 0x80, low_ns=250, high_ns=250, hold_ns=100)
    assert [acked for _, acked in seen] == [False] * 3
    assert leds.levels[3] == 0x80


def test_a_bit_banged_clock_is_measured(desk):
    BU16501Model(desk.bench, desk.i2c)
    desk.bang(0xE8, low_ns=1300, high_ns=1199)
    assert desk.broken() == ["I2C clock"]


def test_held_sda_blocks_the_bus_until_it_is_clocked_free(desk):
    BD7844Model(desk.bench, desk.i2c)
    desk.i2c.hold_sda(3)
    for _ in range(3):
        assert desk.i2c.stuck
        assert not desk.i2c.sda.level
        assert not desk.write(0x50, "03 80")
        desk.pulse(desk.i2c.scl, False, us=5)
    assert desk.i2c.sda.level
    assert desk.write(0x50, "03 80")


def test_a_scan_by_reading_or_writing_breaks_no_rule(desk):
    BD7844Model(desk.bench, desk.i2c)
    BD81849Model(desk.bench, desk.i2c, 0x75)
    BU16501Model(desk.bench, desk.i2c)
    found = {True: [], False: []}
    for address in range(0x08, 0x78):
        for read in (False, True):
            if desk.i2c.start(address, read):
                found[read].append(address)
                if read:
                    desk.i2c.read()
            desk.i2c.stop()
    assert found == {False: [0x50, 0x58, 0x5B, 0x74, 0x75], True: [0x50, 0x58, 0x5B, 0x75]}
