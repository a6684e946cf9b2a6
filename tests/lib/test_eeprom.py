import struct

import pytest

from traffic import sent

DAY = [1000 - 80 * n for n in range(12)]
NIGHT = [990 - 70 * n for n in range(12)]
IMAGE = struct.pack(">24H", *DAY, *NIGHT)


@pytest.fixture
def panel(simulate):
    """Makes a simulation with the gamma chip and its EEPROM, with two tables in the chip."""

    def make(kbit=2, slot=0):
        wiring = {"sda": 6, "scl": 7, "reload": 13, "eeprom_kbit": kbit, "eeprom_slot": slot}
        sim = simulate({"gamma": wiring})
        eeprom = sim.module("rohm.eeprom").EEPROM(sim.i2c("gamma"), kbit=kbit, slot=slot)
        driver = sim.module("rohm.bd81849").BD81849
        gamma = driver(sim.i2c("gamma"), eeprom=eeprom, reload=sim.pin(13))
        gamma.write("A", DAY)
        gamma.write("B", NIGHT)
        sent(sim)
        return sim, gamma

    return make


@pytest.mark.parametrize(
    ("kbit", "slot", "word"),
    [
        (1, 0, 0),
        (1, 2, 0),
        (2, 0, 0),
        (2, 1, 0x80),
        (2, 3, 0x80),
        (4, 1, 0x80),
        (4, 2, 0x100),
        (4, 3, 0x180),
    ],
)
def test_a_stored_image_is_what_the_chip_loads(panel, kbit, slot, word):
    sim, gamma = panel(kbit, slot)
    expected = bytearray(sim.board.eeprom.memory)
    expected[word : word + 48] = IMAGE
    gamma.store()
    assert (sim.board.eeprom.memory, gamma.eeprom.read()) == (expected, IMAGE)
    gamma.write("A", NIGHT)
    gamma.reload()
    assert sim.board.gamma.banks == {"A": DAY, "B": NIGHT}
    assert gamma.poll() == ()


def test_only_changed_pages_are_written(panel):
    sim, gamma = panel()
    gamma.store()
    before = sim.board.eeprom.page_writes
    gamma.store()
    gamma.write("B", 500, output=5)
    gamma.store()
    assert sim.board.eeprom.page_writes == before + 2  # one page, with its mark and without


def test_a_1_kbit_part_has_no_upper_slot(sim):
    with pytest.raises(ValueError, match="0 or 2"):
        sim.module("rohm.eeprom").EEPROM(sim.i2c("gamma"), kbit=1, slot=1)


def test_a_chip_that_does_not_load_is_noticed(panel):
    sim, gamma = panel()
    deaf = sim.module("rohm.bd81849").BD81849(
        sim.i2c("gamma"), eeprom=gamma.eeprom, reload=sim.pin(22)
    )
    with pytest.raises(OSError, match="did not load"):
        deaf.reload()
    assert (deaf.poll(), deaf.read("A")) == ((), DAY)


def test_a_load_from_the_wrong_slot_is_undone(panel):
    sim, _ = panel(slot=1)
    eeprom = sim.module("rohm.eeprom").EEPROM(sim.i2c("gamma"), slot=0)
    gamma = sim.module("rohm.bd81849").BD81849(sim.i2c("gamma"), eeprom=eeprom, reload=sim.pin(13))
    gamma.store()
    with pytest.raises(OSError, match="did not load"):
        gamma.reload()
    assert sim.board.gamma.banks == {"A": DAY, "B": NIGHT}


def test_a_bank_left_at_full_scale_is_not_stored(panel):
    sim, gamma = panel()
    gamma.write("A", [1023] * 12)
    with pytest.raises(ValueError, match="write both banks first"):
        gamma.store()
    assert sim.board.eeprom.page_writes == 0


def test_it_prints_where_its_slot_is(panel):
    sim, _ = panel()
    sim.module("__main__").i2c = sim.i2c("gamma")
    sim.run("from rohm.eeprom import EEPROM")
    assert sim.eval("repr(EEPROM(i2c, kbit=2, slot=1))").endswith("0x50, word 0x80>")


@pytest.mark.parametrize("runtime", ["rp2", "blinka"], indirect=True)
def test_a_store_from_a_callback_waits_for_the_bus_and_keeps_both_tables(panel):
    sim, gamma = panel()

    def callback(_):
        sim.on_time = None
        gamma.store()
        assert sim.board.eeprom.memory[:48] != IMAGE

    sim.on_time = callback
    gamma.read("A")
    assert (sim.board.eeprom.memory[:48], gamma.poll()) == (IMAGE, ())
