"""`rohm gamma send`, with the real main.py and drivers on simulated chips behind the link."""

import json
import struct
from contextlib import nullcontext
from pathlib import Path

import pytest

from rohm_tools import connection
from rohm_tools.errors import UserError
from tools.gamma.made_up import CODES, OTHER_CODES, SAMPLE

pytestmark = pytest.mark.parametrize("runtime", ["blinka", "micropython"], indirect=True)

WIRED = {"sda": 6, "scl": 7, "sel": 8, "reload": 13, "eeprom_kbit": 2}


class SimulatedLink(connection.Connection):
    def __init__(self, sim):
        self.sim = sim

    def run(self, source):
        printed = len(self.sim.output)
        try:
            self.sim.run(source)
        except (OSError, ValueError, ImportError) as error:
            raise connection.BoardError(repr(error)) from None
        return self.sim.output[printed:]


@pytest.fixture
def plug_in(simulate, monkeypatch):
    Path("a.json").write_text(json.dumps({"codes": CODES, "vrefin": 3.5}))
    Path("b.json").write_text(json.dumps(OTHER_CODES))

    def board(**pinmap):
        sim = simulate(pinmap)
        sim.boot()
        monkeypatch.setattr(connection, "connect", lambda port: nullcontext(SimulatedLink(sim)))
        return sim.board

    return board


def image(a, b):
    return struct.pack(">24H", *a, *b)


def test_one_table_goes_live_through_the_idle_bank_and_fills_both(gamma, plug_in):
    board = plug_in(gamma=WIRED)
    old = {bank: list(codes) for bank, codes in board.gamma.banks.items()}
    gamma("send a.json")
    assert board.gamma.bank == "B"
    assert board.gamma.banks == {"A": CODES, "B": CODES}
    assert Path("gamma-live-1.bin").read_bytes() == image(old["A"], old["B"])
    assert board.eeprom.page_writes == 0


@pytest.mark.parametrize("driver_has_both", [True, False])
def test_one_table_replaces_a_good_one_in_either_bank(gamma, plug_in, driver_has_both):
    board = plug_in(gamma=WIRED)
    gamma("send b.json b.json")
    if not driver_has_both:
        with connection.connect(None) as link:
            link.run("gamma.apply = lambda codes, apply=gamma.apply: apply(codes)")
    gamma("send a.json")
    assert board.gamma.banks == {"A": CODES, "B": CODES}


def test_two_tables_fill_both_banks_and_a_backup_undoes_that(gamma, plug_in):
    board = plug_in(gamma={"sda": 6, "scl": 7})
    gamma("send a.json b.json")
    assert board.gamma.banks == {"A": CODES, "B": OTHER_CODES}
    gamma("send gamma-live-1.bin --force")
    assert board.gamma.banks == {"A": [0] * 12, "B": [0] * 12}
    assert Path("gamma-live-2.bin").read_bytes() == image(CODES, OTHER_CODES)


def test_the_eeprom_is_written_in_the_boards_slot_and_the_outputs_stay(gamma, plug_in):
    board = plug_in(gamma={**WIRED, "eeprom_slot": 1})
    old, live = bytes(board.eeprom.memory), list(board.gamma.codes)
    gamma("send a.json b.json --eeprom --backup old.bin")
    assert board.eeprom.memory == old[:128] + image(CODES, OTHER_CODES) + old[176:]
    assert Path("old.bin").read_bytes() == old[128:176]
    assert board.gamma.codes == live


def test_a_failed_write_names_the_backup(gamma, plug_in):
    board = plug_in(gamma=WIRED)
    board.eeprom.write_protected = True
    with pytest.raises(UserError, match=r"WP high.* old contents are in gamma-eeprom-1\.bin"):
        gamma("send a.json --eeprom")
    assert Path("gamma-eeprom-1.bin").read_bytes() == board.eeprom.memory[:48]


@pytest.mark.parametrize(
    ("wiring", "options", "message"),
    [
        ({**WIRED, "vrefin": 3.3}, "", "VREFIN 3.3 V.* fitted for VREFIN 3.5 V"),
        ({**WIRED, "vcc": 12}, "--eeprom", "OUT0 needs 12.06 V"),
        ({"sda": 6, "scl": 7}, "--eeprom", "lists no EEPROM"),
        (WIRED, "--eeprom --backup nowhere/old.bin", "cannot write"),
        (WIRED, "--backup nowhere/old.bin", "cannot write"),
        (WIRED, "--backup kept.bin", "overwrites nothing"),
        (WIRED, "--backup old.json", r"end its name in \.bin"),
    ],
)
def test_a_refusal_changes_nothing(gamma, plug_in, wiring, options, message):
    board = plug_in(gamma=wiring)
    Path("kept.bin").write_text("kept")
    with pytest.raises(UserError, match=message):
        gamma(f"send a.json {options}")
    assert CODES not in board.gamma.banks.values()
    assert not board.eeprom or board.eeprom.page_writes == 0
    assert [path.read_text() for path in Path().glob("*.bin")] == ["kept"]


def test_a_ramp_is_fitted_with_the_table_on_the_outputs(gamma, plug_in):
    board = plug_in(gamma={**WIRED, "vrefin": 3.6})
    gamma("send a.json --force")
    idle = "B" if board.gamma.bank == "A" else "A"
    board.gamma.banks[idle][:] = OTHER_CODES
    ramp = SAMPLE.with_name("ramp.csv").as_posix()
    result = json.loads(gamma(f"fit '{ramp}' --measured-with board --json").stdout)
    assert (result["loaded"]["codes"], result["vrefin"]) == (CODES, 3.6)
    assert board.gamma.codes == CODES


def test_a_board_without_the_chip(gamma, plug_in):
    plug_in(leds={"sda": 4, "scl": 5})
    with pytest.raises(UserError, match="no BD81849"):
        gamma("send a.json")
