import pytest

from rohm_tools.models import EEPROMModel

PAGE = "01 02 03 04 05 06 07 08"


@pytest.fixture
def eeprom(desk):
    return EEPROMModel(desk.bench, desk.i2c)


def test_it_is_deaf_while_it_writes_a_page(desk, eeprom):
    assert desk.write(0x50, f"08 {PAGE}")
    desk.wait(ms=4.9)
    assert not desk.write(0x50, "")
    desk.wait(ms=0.1)
    assert (desk.read(0x50, "07", 10), eeprom.page_writes) == (f"FF {PAGE} FF", 1)


def test_an_overrun_wraps_inside_the_page(desk, eeprom):
    desk.write(0x50, "0F 01 02")
    assert (eeprom.memory[8], eeprom.memory[15], eeprom.memory[16]) == (2, 1, 0xFF)
    assert desk.broken() == ["page overrun"]


def test_nothing_is_written_when_protected_or_without_a_stop(desk, eeprom):
    desk.write(0x50, "00 01", stop=False)
    desk.write(0x50, "")
    eeprom.write_protected = True
    assert desk.write(0x50, "00 01")
    assert (eeprom.memory, eeprom.page_writes) == (b"\xff" * 256, 0)


@pytest.mark.parametrize(
    ("options", "addresses"),
    [({}, [0x50]), ({"kbit": 4}, [0x50, 0x51]), ({"answers_all": True}, [*range(0x50, 0x58)])],
)
def test_the_addresses_that_it_answers(desk, options, addresses):
    EEPROMModel(desk.bench, desk.i2c, **options)
    assert [address for address in range(128) if desk.write(address, "")] == addresses


def test_a_4_kbit_part_takes_its_page_bit_from_the_address(desk):
    eeprom = EEPROMModel(desk.bench, desk.i2c, 4)
    desk.write(0x51, "80 07")
    assert eeprom.memory.index(7) == 0x180


def test_a_1_kbit_part_reads_word_00_at_word_80(desk):
    EEPROMModel(desk.bench, desk.i2c, 1).memory[0] = 7
    assert desk.read(0x50, "80", 1) == "07"


def test_power_lost_in_a_write_corrupts_only_that_page(desk, eeprom):
    eeprom.lose_power_after(1)
    for word in ("00", "08", "10"):
        desk.write(0x50, f"{word} {PAGE}")
        desk.wait(ms=5)
    eeprom.power_on()
    assert desk.read(0x50, "00", 8) == PAGE
    assert desk.read(0x50, "08", 8) not in (PAGE, " ".join(["FF"] * 8))
    assert eeprom.memory[16:] == b"\xff" * 240


@pytest.mark.parametrize(("page_bytes", "first"), [(8, 24), (16, 16)])
def test_power_lost_in_a_write_spoils_the_whole_physical_page(desk, eeprom, page_bytes, first):
    eeprom.page_bytes = page_bytes
    eeprom.lose_power_after(0)
    desk.write(0x50, "1F FF")
    assert [word for word, byte in enumerate(eeprom.memory) if byte != 0xFF] == [*range(first, 32)]


def test_a_16_byte_page_takes_16_bytes_and_then_wraps(desk, eeprom):
    eeprom.page_bytes = 16
    desk.write(0x50, "00" + bytes(range(17)).hex())
    assert (list(eeprom.memory[:17]), desk.broken()) == (
        [16, *range(1, 16), 0xFF],
        ["page overrun"],
    )
