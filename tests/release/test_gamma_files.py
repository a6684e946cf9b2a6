"""The gamma tables and EEPROM images that 0.1.0 wrote open whole, on the host and on a board."""

import json
from pathlib import Path

import pytest

FILES = Path(__file__).parent / "0.1.0/gamma"
DAY = [881, 778, 717, 660, 616, 599, 423, 406, 362, 305, 244, 141]
NIGHT = [880, 776, 716, 662, 623, 608, 414, 399, 360, 306, 246, 142]


@pytest.mark.parametrize(
    ("files", "options"),
    [("day.json night.json", ""), ("gamma.bin", ""), ("gamma.hex", ""), ("slot1.bin", "--slot 1")],
)
def test_show_reads_both_banks(rohm, files, options):
    paths = [FILES / name for name in files.split()]
    banks = json.loads(rohm("gamma", "show", *paths, *options.split(), "--json"))["banks"]
    assert (banks["A"]["codes"], banks["B"]["codes"]) == (DAY, NIGHT)


@pytest.mark.parametrize(("image", "slot"), [("gamma.bin", 0), ("gamma.hex", 0), ("slot1.bin", 1)])
def test_export_writes_the_same_image(rohm, image, slot):
    rohm("gamma", "export", FILES / "day.json", FILES / "night.json", "--slot", slot, "-o", image)
    assert Path(image).read_bytes().splitlines() == (FILES / image).read_bytes().splitlines()


def test_a_board_applies_an_exported_module(sim):
    sim.boot()
    sim.run(FILES / "panel_gamma.py")
    for bank, codes in ("BANK_A", DAY), ("BANK_B", NIGHT):
        sim.run(f"gamma.apply({bank})")
        assert list(sim.board.gamma.codes) == codes


def test_the_chip_loads_a_stored_image_and_storing_keeps_it(sim):
    image = (FILES / "gamma.bin").read_bytes()
    sim.boot()
    sim.run("from rohm.eeprom import EEPROM; eeprom = EEPROM(rig.bus('gamma'))")
    sim.run(f"eeprom.write({image!r}); gamma.reload(); gamma.store()")
    assert list(sim.board.gamma.codes) == DAY
    assert sim.eval("gamma.read('A'), gamma.read('B'), eeprom.read()") == (DAY, NIGHT, image)
