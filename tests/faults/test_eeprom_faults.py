"""The gamma chip's EEPROM is absent, protected, slow, small, blank, or loses power."""

import re

import pytest

from faults import wirings
from faults.observing import film
from faults.sweeping import at, bus_failures, first_page_write, share, traffic
from faults.wirings import NEW, OLD, SPARE, board, image

HELD, WANTED = image(OLD, OLD), image(NEW, SPARE)
PARTS = [(1, 0), (1, 2), (2, 0), (2, 1), (2, 3), (4, 0), (4, 1), (4, 2), (4, 3)]


class Bench:
    """A chip whose tables are WANTED, and an EEPROM with HELD in its slot and noise elsewhere."""

    def __init__(self, simulate, kbit=2, slot=0):
        entry = {**wirings.GAMMA, "eeprom_kbit": kbit, "eeprom_slot": slot}
        self.sim = sim = simulate(board(gamma=entry), seed=1)
        self.eeprom = sim.board.eeprom
        self._start = 128 * slot % len(self.eeprom.memory)
        self.slot = HELD
        self._outside = self._around_slot()
        sim.boot()
        sim.run(f"gamma.write('A', {NEW}); gamma.write('B', {SPARE})")

    @property
    def slot(self):
        assert self._around_slot() == self._outside
        return bytes(self.eeprom.memory[self._start : self._start + 48])

    @slot.setter
    def slot(self, content):
        self.eeprom.memory[self._start : self._start + 48] = content

    def failed_store(self):
        """Returns the error's text, once it has been held against the EEPROM."""
        began_ns = self.sim.board.bench.now_ns
        with pytest.raises(OSError, match=r"EEPROM at 0x5[01].*store again") as caught:
            self.sim.run("gamma.store()")
        assert self.sim.board.bench.now_ns - began_ns < 200_000_000
        assert not self.sim.locked
        self.assert_true(str(caught.value))
        return str(caught.value)

    def assert_true(self, text):
        assert "may hold an unfinished image" in text or "holds the old image" in text
        assert self.slot == HELD or "may hold" in text

    def assert_a_store_mends_it(self):
        self.sim.run("gamma.store()")
        assert self.slot == WANTED

    def _around_slot(self):
        return self.eeprom.memory[: self._start], self.eeprom.memory[self._start + 48 :]


@pytest.fixture
def bench(simulate):
    return Bench(simulate)


def test_absent(bench):
    bench.eeprom.power_off()
    bench.sim.restart()
    bench.sim.boot()
    assert bench.sim.eval("gamma.poll()") == ()
    assert "no answer" in bench.failed_store()
    frames = film(bench.sim.board)
    with pytest.raises(OSError, match="EEPROM at 0x50: no answer"):
        bench.sim.run("gamma.reload()")
    assert frames == []
    bench.eeprom.power_on()
    bench.assert_a_store_mends_it()


def test_write_protected(bench):
    bench.eeprom.write_protected = True
    assert re.search("WP.*holds the old image", bench.failed_store())
    bench.eeprom.write_protected = False
    bench.assert_a_store_mends_it()


@pytest.mark.parametrize("write_time_ms", [0, 10, 20])
def test_slow(bench, write_time_ms):
    bench.eeprom.write_time_ms = write_time_ms
    bench.assert_a_store_mends_it()


def test_busy_for_good(bench):
    bench.eeprom.write_time_ms = 5000
    bench.failed_store()
    bench.sim.sleep_ms(5000)
    bench.eeprom.write_time_ms = 5
    bench.assert_a_store_mends_it()


@pytest.mark.parametrize(
    ("kbit", "slot", "page_bytes"), [*((*part, 16) for part in PARTS), (1, 0, 8), (2, 1, 8)]
)
def test_power_lost_at_each_page(simulate, kbit, slot, page_bytes):
    bench = Bench(simulate, kbit, slot)
    bench.eeprom.page_bytes = page_bytes
    for page in range(7):
        with at(page, bench.sim):
            bench.slot = HELD
            bench.eeprom.lose_power_after(page)
            assert "unfinished" in bench.failed_store()
            bench.eeprom.power_on()
            with pytest.raises(ValueError, match="blank or corrupt"):
                bench.sim.run("gamma.reload()")
            bench.sim.run("selftest()")
            assert re.search("fail .*torn", bench.sim.output.splitlines()[-1])
            bench.assert_a_store_mends_it()


def test_a_write_that_stops_at_any_byte_leaves_a_whole_image_or_a_marked_one(bench):
    transfers, _ = traffic(bench.sim, "gamma.store()")
    writes = [cut for cut in bus_failures(transfers) if len(transfers[cut.transfer].data) > 1]
    for cut in share(writes, bench.sim.runtime):
        with at(cut, bench.sim):
            bench.slot = HELD
            cut.plan(bench.sim)
            bench.failed_store()
            assert bench.slot in (HELD, WANTED) or bench.slot[0] == WANTED[0] | 0x80
            bench.assert_a_store_mends_it()


def test_an_unfinished_store_is_mended_from_a_chip_that_has_not_loaded_it(bench):
    bench.slot = bytes([WANTED[0] | 0x80]) + WANTED[1:8] + HELD[8:]
    bench.sim.restart()
    bench.sim.boot()
    (news,), later = bench.sim.eval("gamma.poll(), gamma.poll()")
    assert ("unfinished store" in news, later) == (True, ())
    bench.assert_a_store_mends_it()


def test_a_slot_that_the_stated_size_lacks_is_refused(bench):
    with pytest.raises(ValueError, match="1 kbit"):
        bench.sim.module("rohm.eeprom").EEPROM(bench.sim.eval("rig.bus('gamma')"), kbit=1, slot=1)


def test_a_part_smaller_than_stated_is_found_and_put_back(simulate):
    """Only a write can tell, so one page does land on the lower half for a moment."""
    bench = Bench(simulate, kbit=1)
    held = bytes(bench.eeprom.memory)
    bench.sim.run("from rohm.eeprom import EEPROM")
    with pytest.raises(OSError, match=r"too small for this slot.*holds the old image"):
        bench.sim.run(f"EEPROM(rig.bus('gamma'), kbit=2, slot=1).write({WANTED})")
    assert bench.eeprom.memory == held
    violations = bench.sim.board.bench.violations
    assert [violation.rule for violation in violations] == ["beyond the end"]
    violations.clear()


def test_equal_halves_are_not_taken_for_a_small_part(simulate):
    bench = Bench(simulate, kbit=2, slot=1)
    bench.eeprom.memory[:] = b"\xff" * 256
    bench.sim.run("gamma.store()")
    assert bench.eeprom.memory == b"\xff" * 128 + WANTED + b"\xff" * 80


@pytest.mark.parametrize("stored_bytes", [0, 8, 24, 46])
def test_a_reload_from_a_blank_or_half_blank_part_is_refused(bench, stored_bytes):
    bench.slot = HELD[:stored_bytes].ljust(48, b"\xff")
    frames = film(bench.sim.board)
    with pytest.raises(ValueError, match=r"EEPROM at 0x50 is blank.*store\(\)"):
        bench.sim.run("gamma.reload()")
    bench.sim.sleep_ms(20)
    assert frames == []
    assert bench.sim.eval("gamma.poll()") == ()


def test_a_reload_waits_for_a_page_and_refuses_the_unfinished_image(bench):
    bench.sim.fail("interrupt", transfer=first_page_write(bench.sim, "gamma.store()"), byte=9)
    with pytest.raises(KeyboardInterrupt):
        bench.sim.run("gamma.store()")
    assert bench.eeprom.busy
    with pytest.raises(ValueError, match="blank or corrupt"):
        bench.sim.run("gamma.reload()")
    assert bench.sim.board.gamma.codes == NEW


@pytest.mark.parametrize("runtime", ["rp2"], indirect=True)
def test_a_page_that_does_not_hold_its_bytes_fails_the_store(bench):
    def worn_out(_now_ns):
        bench.eeprom.memory[17] = HELD[17]

    assert HELD[17] != WANTED[17]
    bench.sim.on_time = worn_out
    assert "read-back differs" in bench.failed_store()
    bench.sim.on_time = None
    bench.assert_a_store_mends_it()
