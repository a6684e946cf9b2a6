"""The benchmark's own honesty: what it counts, and what it makes of the figures."""

import pytest
from typer.testing import CliRunner

from rohm_tools.benchmark import files, measure, report, run, subjects, table, targets
from rohm_tools.benchmark.measure import Figures, Loaded
from rohm_tools.cli import app
from rohm_tools.errors import UserError
from rohm_tools.extras import naming_the_extra
from rohm_tools.sim import find_micropython

needs_micropython = pytest.mark.skipif(find_micropython() is None, reason="no `micropython`")
NAMED = {subject.name: subject for subject in subjects.SUBJECTS}


@pytest.fixture(scope="module")
def host():
    with targets.open_host(files.compiled(files.own_sources() | files.peer_sources())) as host:
        yield host


@needs_micropython
@pytest.mark.parametrize(
    ("name", "frames"),
    [
        ("TLC5947", [(1, 36)] * 3),
        ("PCA9685", [(16, 80), (1, 5), (0, 0)]),
        ("TLC59711", [(1, 56)] * 3),
        ("HT16K33", [(1, 17)] * 3),
        ("MAX7219", [(16, 32)] * 3),
        ("IS31FL3731", [(256, 512), (2, 4), (0, 0)]),
        ("BD2808, busio", [(1, 30), (1, 14), (0, 0)]),
        ("14 BD7844", [(14, 14 * 17), (1, 2), (0, 0)]),
        ("14 BD7844 in a chain", [(14, 14 * 17), (1, 2), (0, 0)]),
        ("64 BD2808", [(1, 64 * 29 + 6), (1, 14), (0, 0)]),
        ("16 BU16501, SPI", [(16 * 66, 16 * 132), (3, 6), (0, 0)]),
    ],
)
def test_traffic_is_what_the_chips_protocols_call_for(host, name, frames):
    assert measure.traffic(host, NAMED[name]) == frames


@needs_micropython
@pytest.mark.parametrize("rig", subjects.RIGS, ids=lambda rig: rig.name)
def test_the_largest_rigs_take_no_heap(host, rig):
    assert measure.heap_bytes(host, rig) == 0


@needs_micropython
def test_allocation_is_counted_for_each_frame(host):
    assert 1024 <= host.evaluate("meter.allocated_bytes(lambda frame: bytes(1024))") < 1200


@needs_micropython
def test_what_a_constructor_imports_counts_as_loaded(host):
    figures = measure.figures(host, subjects.BU16501_I2C)
    assert set(figures.running.modules) - set(figures.imported.modules) == {"rohm.hal.i2c"}
    assert 0 < figures.imported.ram_bytes < figures.running.ram_bytes


def test_mpy_size_adds_up_packages_and_modules_but_not_built_ins():
    sources = files.own_sources()
    contents = files.compiled({path: sources[path] for path in list(sources)[:2]})
    assert list(contents) == ["lib/rohm/__init__.mpy", "lib/rohm/bd2808.mpy"]
    size = files.mpy_bytes(["rohm", "rohm.bd2808", "struct"], sources)
    assert size == sum(map(len, contents.values()))


def test_comparisons_divide_ours_by_the_peer_and_a_rig_by_one_chip():
    def made_up(all_us, one_us, ram_bytes):
        return Figures(Loaded(1000, []), Loaded(1000 + ram_bytes, []), [all_us, one_us])

    figures = {
        NAMED["BD7844"]: made_up(10, 2, 100),
        NAMED["BD7844, busio"]: made_up(30, 2, 100),
        NAMED["TLC5947"]: made_up(40, 2, 100),
        NAMED["14 BD7844"]: made_up(130, 3, 1200),
    }
    assert [report._compared(subject, figures) for subject in figures] == [
        "",
        "",
        "ours takes 0.25; on busio 0.75",
        "all × 13.0, one × 1.5, RAM × 12.0",
    ]


def test_frames_a_second_come_from_each_firmwares_times():
    rows = report.frame_rows({"A": dict.fromkeys(subjects.FRAMES, 400.0)})
    assert rows[:2] == [
        ("Workload", "A, frames/s", "A, µs"),
        ("Set each of 64 pixels", "2,500", "400"),
    ]


def test_a_narrow_terminal_loses_no_digit(monkeypatch, capsys):
    monkeypatch.setenv("COLUMNS", "40")
    table.print_table([report.HEADINGS, ["1,234,567 / 7,654,321"] * len(report.HEADINGS)])
    assert capsys.readouterr().out.count("1,234,567 / 7,654,321") == len(report.HEADINGS)


@needs_micropython
def test_the_command_prints_one_table(monkeypatch):
    monkeypatch.delenv("MICROPYTHON_UF2", raising=False)
    monkeypatch.delenv("CIRCUITPYTHON_UF2", raising=False)
    monkeypatch.setattr(targets.Host, "passes", 1)
    result = CliRunner().invoke(app, ["bench", "--markdown"], catch_exceptions=False)
    rows = [line[2:-2].split(" | ") for line in result.stdout.splitlines() if line.startswith("|")]
    assert [row[0] for row in rows] == ["Driver", "---", "**Unix port**", *NAMED]
    assert {len(row) for row in rows} == {len(report.HEADINGS)}
    assert rows[3][:4] == ["BD7844", "0", "1", "17 / 2 / 0"]
    assert "Set MICROPYTHON_UF2" in result.stderr


def test_a_missing_peer_is_named(monkeypatch):
    monkeypatch.setitem(files.PEER_PACKAGES, "adafruit_absent", "absent")
    with pytest.raises(SystemExit, match=r"adafruit_absent, .* `dev`"), naming_the_extra():
        run.run(markdown=False)


def test_a_missing_interpreter_is_named(monkeypatch):
    monkeypatch.setattr(targets, "find_micropython", lambda: None)
    with pytest.raises(UserError, match="`micropython` on PATH"), targets.open_host({}):
        pass
