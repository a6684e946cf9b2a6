"""The gamma tables and EEPROM images of each release open whole, on the host and on a board."""

import json
from pathlib import Path

import pytest

from release.stored import RELEASES, stored

FILES = stored("0.1.0", "gamma")  # 0.2.0 wrote the same images and module, byte for byte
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


@pytest.mark.parametrize("name", ["day", "night", "second", "five_taps"])
def test_show_reads_a_table_of_the_second_format(rohm, name):
    path = stored("0.2.0", f"gamma/{name}.json")
    banks = json.loads(rohm("gamma", "show", path, "--json"))["banks"]
    assert banks["A"]["codes"] == json.loads(path.read_text())["codes"]


def test_a_fit_takes_the_taps_and_outputs_that_a_table_records(rohm):
    path = stored("0.2.0", "gamma/five_taps.json")
    ramp = stored("0.2.0", "examples/ramp.csv")
    old = json.loads(path.read_text())
    new = json.loads(rohm("gamma", "fit", ramp, "--measured-with", path, "--json"))
    assert (new["greys"], new["loaded"]["codes"]) == (old["greys"], old["codes"])
    assert (new["normally"], new["normally_guessed"]) == ("black", False)


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize(("image", "slot"), [("gamma.bin", 0), ("gamma.hex", 0), ("slot1.bin", 1)])
def test_export_writes_the_same_image(rohm, release, image, slot):
    tables = [stored(release, f"gamma/{name}.json") for name in ("day", "night")]
    rohm("gamma", "export", *tables, "--slot", slot, "-o", image)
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
