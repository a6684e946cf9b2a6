import ast
import json
import runpy
from pathlib import Path

import pytest

from rohm_tools.errors import UserError
from tools.gamma.made_up import CODES, OTHER_CODES

# Users keep these files: every later release must read these very bytes.
BANK_A = bytes.fromhex("0371 030A 02CD 0294 0268 0257 01A7 0196 016A 0131 00F4 008D")
BANK_B = bytes.fromhex("0384 0320 02D0 029E 026C 024E 01B0 0192 0160 012E 00DE 007A")
HEX = """\
:100000000371030A02CD02940268025701A7019608
:10001000016A013100F4008D0371030A02CD0294DC
:100020000268025701A70196016A013100F4008DB0
:00000001FF
"""


@pytest.fixture(autouse=True)
def _two_tables(_in_empty_folder):
    Path("a.json").write_text(json.dumps({"codes": CODES, "vrefin": 3.5, "vcc": 15.0}))
    Path("b.json").write_text(json.dumps(OTHER_CODES), encoding="utf-16")


@pytest.fixture
def shown(gamma):
    def codes(arguments):
        banks = json.loads(gamma(f"show {arguments} --json").stdout)["banks"]
        return [bank["codes"] for bank in banks.values()]

    return codes


def test_images_hold_bank_a_then_b_high_byte_first(gamma):
    gamma("export a.json b.json -o both.bin")
    gamma("export a.json -o one.BIN")
    gamma("export a.json -o one.hex")
    assert Path("both.bin").read_bytes() == BANK_A + BANK_B
    assert Path("one.BIN").read_bytes() == BANK_A + BANK_A
    assert Path("one.hex").read_text() == HEX


@pytest.mark.parametrize("slot", range(4))
def test_a_slot_moves_the_image_to_where_the_straps_point(gamma, shown, slot):
    for name in ("image.bin", "image.hex"):
        gamma(f"export a.json b.json -o {name} --slot {slot}")
        assert shown(name) == [CODES, OTHER_CODES]
    assert Path("image.bin").read_bytes() == b"\xff" * 128 * slot + BANK_A + BANK_B
    assert Path("image.hex").read_text().startswith(f":10{128 * slot:04X}00")


def test_a_dump_with_several_images_needs_a_slot(shown):
    Path("dump.bin").write_bytes((BANK_A * 2).ljust(128, b"\xff") + (BANK_B * 2).ljust(128))
    assert shown("dump.bin --slot 1") == [OTHER_CODES] * 2
    with pytest.raises(UserError, match="choose one with --slot"):
        shown("dump.bin")
    with pytest.raises(UserError, match="has no slot 2"):
        shown("dump.bin --slot 2")


def test_show_gives_codes_and_volts(gamma):
    Path("image.bin").write_bytes(BANK_A + b"\xff" + BANK_B[1:])
    result = gamma("show image.bin")
    assert result.stdout.splitlines()[3].split() == ["OUT0", "881", "12.059", "900", "12.318"]
    assert result.stderr == ""
    result = gamma("show a.json --vrefin 4 --vcc 13")
    assert result.stdout.splitlines()[3].split() == ["OUT0", "881", "13.781"]
    assert "OUT0 needs 13.78 V" in result.stderr


def test_a_blank_eeprom_is_shown_but_not_exported(gamma):
    Path("blank.bin").write_bytes(b"\xff" * 256)
    assert "blank EEPROM" in gamma("show blank.bin").stderr
    with pytest.raises(UserError, match="blank EEPROM"):
        gamma("export blank.bin -o blank.hex")


def test_the_module_holds_numbers_and_no_text_from_any_file(gamma):
    text = '"""\nraise SystemExit\n"""'
    Path("raise.json").write_text(json.dumps({"codes": CODES, "vrefin": 3.5, "normally": text}))
    gamma("export raise.json b.json -o tables.py")
    source = Path("tables.py").read_text()
    names = runpy.run_path("tables.py")
    assert (names["BANK_A"], names["BANK_B"]) == (tuple(CODES), tuple(OTHER_CODES))
    assert names["VREFIN"] == 3.5
    assert "raise" not in source and len(ast.parse(source).body) == 4


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("x.json", '{\n"codes": [1,,]}', "line 2: not JSON"),
        pytest.param("x.json", "[" * 100_000, "not a table", id="nested"),
        ("x.json", json.dumps(CODES[1:]), "a list of 12"),
        ("x.json", json.dumps([1024, *CODES[1:]]), "OUT0 must be a whole number from 0 to 1023"),
        ("x.json", json.dumps([*CODES[1:], "exit()"]), "OUT11 must be"),
        ("x.json", json.dumps([*CODES[1:], True]), "OUT11 must be"),
        ("x.json", json.dumps([*CODES[1:], 1.5]), "OUT11 must be"),
        ("x.json", json.dumps({"codes": CODES, "vrefin": "exit()"}), "must be a number"),
        ("x.json", json.dumps({"codes": CODES, "vrefin": 9}), "x.json: vrefin must be"),
        ("x.json", json.dumps({"codes": CODES, "vrefin": 3.5, "vcc": 10}), "OUT0 needs 12.06 V"),
        ("x.json", json.dumps(CODES[::-1]), "do not fall"),
        ("x.bin", "x" * 47, "has 47 bytes"),
        ("x.hex", HEX.replace("94DC", "94DD"), "line 2: not Intel HEX"),
        ("x.hex", HEX.replace(":10001", ":1Z001"), "line 2: not Intel HEX"),
        ("x.hex", HEX[44:], "no whole image"),
        ("x.hex", HEX[:44] + HEX, "overlap"),
    ],
)
def test_bad_tables_are_refused(gamma, name, content, message):
    Path(name).write_text(content)
    with pytest.raises(UserError, match=message):
        gamma(f"export {name} -o out.py")
    assert not Path("out.py").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("a.json b.json a.json -o out.bin", "two banks"),
        ("a.json other.json -o out.bin", "different values of VREFIN"),
        ("a.json -o out.txt", "end the name in .bin, .hex or .py"),
        ("image.hex -o image.hex", "would overwrite"),
    ],
)
def test_bad_exports(gamma, arguments, message):
    Path("image.hex").write_text(HEX)
    Path("other.json").write_text(json.dumps({"codes": CODES, "vrefin": 3.6}))
    with pytest.raises(UserError, match=message):
        gamma(f"export {arguments}")
