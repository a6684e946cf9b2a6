"""From the sample panel to a chip and its EEPROM, over mpremote and real firmware."""

import json
import struct

import pytest

from rohm_tools.pico.project import project_files
from tools.gamma.made_up import CODES, SAMPLE


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "table.json"
    path.write_text(json.dumps({"codes": CODES, "vrefin": 3.5}))
    return path


@pytest.fixture
def start_board(start_pico, tmp_path):
    """A Pico with the gamma chip alone, which starts sooner, at its prompt."""
    pinmap = tmp_path / "pinmap.py"
    pinmap.write_text('gamma = {"sda": 6, "scl": 7, "sel": 8, "reload": 13, "eeprom_kbit": 2}')

    def start(extra_files=()):
        files = project_files("micropython", str(pinmap)) | dict(extra_files)
        pico = start_pico(pinmap=str(pinmap), files=files)
        pico.wait_for_prompt()
        return pico

    return start


def test_a_fit_goes_live_and_into_the_eeprom(start_board, command, tmp_path):
    table, live, stored = (tmp_path / name for name in ("table.json", "live.bin", "stored.bin"))
    command("rohm", "gamma", "fit", SAMPLE, "--vcom", 7, "--output", table)
    codes = json.loads(table.read_text())["codes"]
    pico = start_board()
    chip, eeprom = pico.board.gamma, pico.board.eeprom
    old = bytes(eeprom.memory[:48])
    assert chip.codes != codes

    command("rohm", "gamma", "send", table, "--port", pico.port, "--backup", live)
    assert chip.codes == codes
    assert live.read_bytes() == old == eeprom.memory[:48]

    command("rohm", "gamma", "send", table, "--port", pico.port, "--backup", stored, "--eeprom")
    assert eeprom.memory[:48] == struct.pack(">24H", *codes, *codes)
    assert stored.read_bytes() == old
    assert chip.codes == codes


def test_a_board_without_gamma_in_its_globals(start_board, command, table, tmp_path):
    pico = start_board()
    pico.run("del gamma")
    command("rohm", "gamma", "send", table, "--port", pico.port, "--backup", tmp_path / "old.bin")
    assert pico.board.gamma.codes == CODES


def test_the_exported_module_runs_on_the_board(start_board, command, table, tmp_path):
    module = tmp_path / "panel_gamma.py"
    command("rohm", "gamma", "export", table, "--output", module)
    pico = start_board(extra_files={module.name: module.read_bytes()})
    pico.run("import panel_gamma; gamma.apply(panel_gamma.BANK_A)")
    assert pico.board.gamma.codes == CODES
