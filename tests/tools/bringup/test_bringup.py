import signal
from copy import deepcopy
from pathlib import Path

import pytest
from typer.testing import CliRunner

from rohm import __version__
from rohm_tools import pinmaps
from rohm_tools.bringup.checks import QUESTIONS
from rohm_tools.bringup.findings import Inconclusive, Outcome
from rohm_tools.bringup.person import Person
from rohm_tools.cli import app
from rohm_tools.connection import BoardError
from rohm_tools.errors import UserError
from rohm_tools.paths import FIRMWARE
from tools.bringup.scripted import (
    ON_PURPOSE,
    PINMAP,
    READINGS,
    SimulatedConnection,
    Watcher,
    assert_found,
    findings,
    is_dark,
    run,
    set_reading,
)

KINDS = {question.check.__name__: question.kind for question in QUESTIONS}
RUNNING_TABLE = [900, 800, 750, 700, 650, 600, 450, 400, 350, 300, 250, 150]
one_runtime = pytest.mark.parametrize("runtime", ["rp2"], indirect=True)


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def start(simulate):
    """A board whose program has run. At the end it must be dark, with its EEPROM unwritten."""
    sims = []

    def start(pinmap=PINMAP, **only):
        sims.append(sim := simulate({"mcu": "rp2", **only} if only else pinmap, record=False))
        sim.boot()
        return sim

    yield start
    for sim in sims:
        assert is_dark(sim.board)
        assert not (sim.board.eeprom and sim.board.eeprom.page_writes)
        violations = sim.board.bench.violations
        violations[:] = [each for each in violations if each.rule not in ON_PURPOSE]


def bring_up(sim, before=len, **replies):
    return run(SimulatedConnection(sim, before), Watcher(sim, **replies), None)


def test_every_question_has_readings_and_is_in_the_manual():
    page = (FIRMWARE / "docs/hardware/bringup.md").read_text(encoding="utf-8")
    titles = [line.split(" | ")[0][2:] for line in page.splitlines() if "? | " in line]
    assert titles == [question.title for question in QUESTIONS]
    assert list(READINGS) == list(KINDS)


@one_runtime
@pytest.mark.parametrize("which", [0, 1])
@pytest.mark.parametrize("check", READINGS)
def test_each_reading_is_told_from_the_other(start, check, which):
    sim = start(**{KINDS[check]: PINMAP[KINDS[check]]})
    set_reading(sim.board, check, which)
    report = bring_up(sim, strings="fewer" if check == "unused_strings" else "8")
    assert_found(report, check, which)
    if READINGS[check][2 + which][1] is Outcome.DIFFERS:  # the driver breaks such a chip's rules
        sim.board.bench.violations.clear()


def test_a_whole_board_and_its_report(start):
    sim = start()
    sim.run(f"leds.fill(9); backlight.brightness = 1; gamma.apply({RUNNING_TABLE})")
    gamma = sim.board.gamma
    banks = deepcopy(gamma.banks)
    report = bring_up(sim)
    assert (gamma.banks, gamma.codes) == (banks, RUNNING_TABLE)
    outcomes = {check: finding.outcome for check, finding in findings(report).items()}
    assert outcomes == dict.fromkeys(KINDS, Outcome.AGREES) | {"unused_strings": Outcome.UNWIRED}

    text = Path("bringup-1.md").read_text(encoding="utf-8")
    for words in "Firmware: ", f"Library on the board: {__version__}", "every level reads back":
        assert words in text
    assert "This run" not in text
    Path("copied.py").write_text(text.split("```python")[1].split("```")[0])
    assert pinmaps.read("copied.py") == PINMAP


@one_runtime
@pytest.mark.parametrize("replies", [None, {"Go on?": ""}], ids=["nobody", "no consent"])
def test_without_consent_no_gamma_output_moves(start, replies):
    sim = start()
    sim.run(f"gamma.apply({RUNNING_TABLE})")
    moves = []
    sim.board.gamma.listen(lambda: moves.append(sim.board.gamma.codes))
    report = run(SimulatedConnection(sim), replies and Watcher(sim, **replies), None)
    found = findings(report)
    assert moves == []
    assert found["load_time"].outcome is Outcome.SKIPPED
    assert found["burst"].text == "A read does not run on. No write was tried."
    assert found["read_timing"].outcome is found["register_read"].outcome is Outcome.AGREES
    assert found["tearing"].outcome is (Outcome.AGREES if replies else Outcome.SKIPPED)


@one_runtime
@pytest.mark.parametrize("which", [0, 1])
@pytest.mark.parametrize("entry", [{}, {"miso": 16}, {"addresses": (9, 3)}], ids=str)
def test_an_address_byte_that_cannot_be_heard_is_seen(start, entry, which):
    sim = start(pixels={"sck": 18, "mosi": 19, **entry})
    set_reading(sim.board, "address_byte", which)
    report = bring_up(sim)
    assert_found(report, "address_byte", which)
    timing = findings(report)["read_timing"].outcome
    assert timing is (Outcome.UNKNOWN if "miso" in entry else Outcome.UNWIRED)


@one_runtime
@pytest.mark.parametrize("which", [0, 1])
def test_straps_that_the_map_leaves_out_are_found(start, which):
    sim = start(pixels=PINMAP["pixels"])
    sim.run("Rig({'mcu': 'rp2', 'pixels': {'sck': 18, 'mosi': 19, 'miso': 16, 'enable': 20}})")
    for check in "address_byte", "read_timing":
        set_reading(sim.board, check, which)
    report = run(SimulatedConnection(sim), None, None)
    assert "addresses" not in report.pinmap["pixels"]
    for check in "address_byte", "read_timing":
        assert_found(report, check, which)


@one_runtime
def test_an_awkward_board(start):
    report = bring_up(start(Path(__file__).parents[1] / "wiring" / "awkward.py"))
    unwired = {"reset_waits", "fault_polarity", "unused_strings", "abc_curve", "load_time"}
    assert {check: finding.outcome for check, finding in findings(report).items()} == {
        check: Outcome.UNWIRED if check in unwired else Outcome.AGREES for check in KINDS
    }


@one_runtime
def test_a_blank_eeprom_is_not_loaded(start):
    sim = start(gamma=PINMAP["gamma"])
    banks = deepcopy(sim.board.gamma.banks)
    sim.board.eeprom.memory[:] = b"\xff" * 256
    finding = findings(bring_up(sim))["load_time"]
    assert (finding.outcome, "blank" in finding.text) == (Outcome.UNKNOWN, True)
    assert sim.board.gamma.banks == banks


@one_runtime
def test_a_slow_load_leaves_the_running_table(start):
    sim = start(gamma=PINMAP["gamma"])
    sim.run(f"gamma.apply({RUNNING_TABLE}, both=True)")
    set_reading(sim.board, "load_time", 1)
    assert_found(bring_up(sim), "load_time", 1)
    assert sim.board.gamma.banks == {"A": RUNNING_TABLE, "B": RUNNING_TABLE}


@one_runtime
def test_a_failing_chip_does_not_stop_the_others(start):
    sim = start()
    sim.board.leds.power_off()
    found = findings(bring_up(sim))
    assert found["register_read"].outcome is Outcome.FAILED
    assert "BD7844 at 0x50: no answer" in found["register_read"].text
    assert found["load_time"].outcome is Outcome.AGREES


def press_ctrl_c():
    signal.raise_signal(signal.SIGINT)


@one_runtime
@pytest.mark.parametrize("at", ["a question", "a step"])
def test_ctrl_c_leaves_the_report_so_far(start, at):
    def before(source):
        if at == "a step" and "repr(stop_in_mid_update(" in source:
            press_ctrl_c()

    with pytest.raises(KeyboardInterrupt):
        bring_up(start(), before, **{"An update has stopped": press_ctrl_c})
    text = Path("bringup-1.md").read_text(encoding="utf-8")
    assert "Ctrl-C stopped" in text
    assert "it listens 10 ms later" in text
    assert "| Can an update tear? | skipped |" in text


@one_runtime
def test_a_lost_board_leaves_the_report_so_far(start):
    def before(source):
        if "repr(listen_for_straps(" in source:
            raise UserError("lost the board")

    with pytest.raises(UserError):
        bring_up(start(), before)
    text = Path("bringup-1.md").read_text(encoding="utf-8")
    assert "stopped before its end: lost the board" in text
    assert "after a repeated START" in text


@one_runtime
def test_a_board_without_the_library_is_told_to_deploy(start):
    def before(source):
        if "import Wiring" in source:
            raise BoardError("ImportError: no module named 'rohm'")

    with pytest.raises(UserError, match="rohm deploy"):
        bring_up(start(), before)


@one_runtime
def test_no_report_is_overwritten(start):
    Path("bringup-1.md").write_text("earlier")
    assert bring_up(start(leds=PINMAP["leds"])).path == Path("bringup-2.md")
    with pytest.raises(UserError, match="overwrites nothing"):
        CliRunner().invoke(app, ["bringup", "-o", "bringup-1.md"], catch_exceptions=False)
    assert Path("bringup-1.md").read_text() == "earlier"


def test_no_board_leaves_no_report(tmp_path):
    with pytest.raises(UserError, match="not a serial port"):
        CliRunner().invoke(app, ["bringup", "--port", str(tmp_path)], catch_exceptions=False)
    assert list(tmp_path.iterdir()) == []


def typing(*replies):
    waiting = list(replies)

    def read(prompt):
        if not waiting:
            raise EOFError
        return waiting.pop(0)

    return Person(read)


def test_a_person_is_asked_again_after_a_slip():
    assert typing("maybe", " N ").choose("Lit?", "yes", "no") == "no"
    assert typing("1,234", "nan", "0", "12 lux", "12.5").measure("Light?") == 12.5
    assert not typing("yesterday").agrees("Go on?")


@pytest.mark.parametrize(
    ("replies", "outcome"),
    [(["?"], Outcome.UNKNOWN), ([""], Outcome.SKIPPED), ([], Outcome.SKIPPED)],
)
def test_a_person_need_not_answer(replies, outcome):
    with pytest.raises(Inconclusive) as raised:
        typing(*replies).choose("Lit?", "yes", "no")
    assert raised.value.finding.outcome is outcome
