import pytest

from rohm_tools.models import BD81849Model, EEPROMModel

IMAGE = b"".join((0x100 + n).to_bytes(2, "big") for n in range(24))
BANKS = {"A": list(range(0x100, 0x10C)), "B": list(range(0x10C, 0x118))}


def test_a_value_is_written_read_and_selected(desk):
    gamma = BD81849Model(desk.bench, desk.i2c, sel=(sel := desk.wire()))
    desk.write(0x74, "12 02 AB")
    assert desk.read(0x74, "92", 2) == "02 AB"
    assert (gamma.bank, gamma.codes) == ("A", [0] * 12)
    desk.set(sel, True)
    assert (gamma.bank, gamma.codes[2]) == ("B", 0x2AB)
    assert gamma.volts[2] == pytest.approx(9.3516, abs=0.0001)


def test_each_output_moves_as_its_value_arrives_and_half_a_value_is_dropped(desk):
    gamma, seen = BD81849Model(desk.bench, desk.i2c), []
    gamma.listen(lambda: seen.append(gamma.codes[:3]))
    desk.write(0x74, "00 FD 00 02 00 03")
    assert seen == [[0x100, 0, 0], [0x100, 0x200, 0]]
    assert desk.read(0x74, "80", 24) == "01 00 02 00" + " 00" * 20


def test_outputs_keep_their_headroom_and_follow_en(desk):
    gamma = BD81849Model(desk.bench, desk.i2c, vcc=12, enable=(en := desk.wire(True)))
    assert gamma.volts == [1.2] * 6 + [0.5] + [1.2] * 4 + [0.2]
    desk.write(0x74, "00" + " 03 FF" * 12)
    assert gamma.volts == pytest.approx([11.8] + [10.8] * 5 + [11.5] + [10.8] * 5)
    desk.set(en, False)
    assert gamma.volts == [0] * 12


@pytest.mark.parametrize(
    ("kbit", "address", "slot", "word"),
    [(1, 0x50, 0, 0), (2, 0x50, 1, 0x80), (2, 0x51, 2, 0), (4, 0x50, 3, 0x180)],
)
def test_auto_read_at_power_on(desk, kbit, address, slot, word):
    EEPROMModel(desk.bench, desk.i2c, kbit, address=address).memory[word : word + 48] = IMAGE
    gamma = BD81849Model(desk.bench, desk.i2c, auto_read=True, slot=slot)
    gamma.power_on()
    desk.wait(ms=3)
    assert gamma.volts == [0] * 12
    assert not desk.write(0x74, "")
    assert desk.broken() == ["traffic during auto-read"]
    desk.wait(ms=7)
    assert (gamma.banks, desk.read(0x74, "90", 2)) == (BANKS, "01 0C")


@pytest.mark.parametrize("auto_read", [True, False])
def test_reload_and_brown_out_load_only_with_auto_read(desk, auto_read):
    EEPROMModel(desk.bench, desk.i2c).memory[:48] = IMAGE
    reload = desk.wire(True)
    gamma = BD81849Model(desk.bench, desk.i2c, auto_read=auto_read, reload=reload)
    desk.pulse(reload, False, us=10)
    desk.wait(ms=10)
    assert (gamma.banks == BANKS) is auto_read
    gamma.randomize(1)
    assert gamma.banks != BANKS
    gamma.brown_out()
    desk.wait(ms=3.06)
    assert desk.read(0x74, "80", 2) == ("01 00" if auto_read else "00 00")


def test_a_cut_load_keeps_the_values_that_had_arrived(desk):
    EEPROMModel(desk.bench, desk.i2c).memory[:48] = IMAGE
    gamma = BD81849Model(desk.bench, desk.i2c, auto_read=True, reload=(reload := desk.wire()))
    desk.pulse(reload, True, us=450)
    desk.wait(ms=10)
    assert (gamma.codes[:3], desk.broken()) == ([0x100, 0x101, 0], ["load cut short"])


def test_a_blank_eeprom_drives_every_output_to_full_scale(desk):
    EEPROMModel(desk.bench, desk.i2c)
    gamma = BD81849Model(desk.bench, desk.i2c, auto_read=True)
    gamma.start_loaded()
    assert gamma.codes == [1023] * 12


@pytest.mark.parametrize("load_ms", [1.15, 3.06, 9])
def test_a_brown_out_takes_the_whole_bus_for_a_load_and_blames_nobody(desk, load_ms):
    EEPROMModel(desk.bench, desk.i2c).memory[:48] = IMAGE
    gamma = BD81849Model(desk.bench, desk.i2c, auto_read=True)
    gamma.load_ms = load_ms
    gamma.brown_out()
    desk.wait(ms=load_ms - 0.001)
    assert [desk.write(0x74, ""), desk.write(0x50, ""), any(gamma.volts)] == [False] * 3
    desk.wait(us=1)
    assert [desk.write(0x74, ""), desk.write(0x50, ""), gamma.banks] == [True, True, BANKS]


@pytest.mark.parametrize(
    ("runs_on", "code", "rules"), [(True, 2, []), (False, 0, ["burst overrun"])]
)
def test_both_readings_of_a_burst_past_bank_a(desk, runs_on, code, rules):
    gamma = BD81849Model(desk.bench, desk.i2c)
    gamma.burst_runs_on = runs_on
    desk.write(0x74, "0B 00 01 00 02")
    assert (gamma.banks["A"][11], gamma.banks["B"][0], desk.broken()) == (1, code, rules)
