"""Deploying a user's program. The board runs the real main.py, over a made-up rig."""

import shutil
import zlib
from pathlib import Path

import pytest
from typer.testing import CliRunner

import rohm
from rohm_tools import paths
from rohm_tools.cli import app
from rohm_tools.connection import connect, link
from rohm_tools.deploy.drive import Drive
from rohm_tools.errors import UserError
from rohm_tools.pico.project import project_files
from tools.deploy.deploying import at_the_prompt, deploy, deploy_what_raises, users_files, write

PROGRAMS = Path(__file__).with_name("programs")
MAIN = (paths.FIRMWARE / "main.py").read_text()
CLOCK_MODULES = {
    "app.py", "alarm_bell.py", "settings.py", "lib/vendored.py",
    "face/__init__.py", "face/dial.py", "face/hands.py",
}  # fmt: skip
CLOCK_SAYS = "Running app.py\nding 7 UTC hall made-up glyphs\nleds of rig 1 True\n"


pytestmark = pytest.mark.usefixtures("real_start_up")


@pytest.fixture
def clock(tmp_path):
    return shutil.copytree(PROGRAMS / "clock", tmp_path / "clock") / "app.py"


def test_a_program_goes_with_what_it_imports_and_runs(board, clock):
    output = deploy(board.port, clock, "--data", clock.parent / "fonts")
    assert output.endswith("leds       ready: made up\nA made-up note.\n" + CLOCK_SAYS)
    assert "lacks" not in output
    extras = {".rohm-program", "pinmap.py", "face", "fonts", "fonts/small.txt"}
    assert users_files(board.root) == CLOCK_MODULES | extras


def test_later_deploys_keep_it_until_it_is_removed(board, clock):
    deploy(board.port, clock, "--data", "fonts")
    output = deploy(board.port)
    assert "Program: the board keeps app.py\nAlready up to date" in output
    assert output.endswith(CLOCK_SAYS)
    assert deploy(board.port, clock).endswith(CLOCK_SAYS)
    assert "Running" not in deploy(board.port, "--remove-program")
    assert users_files(board.root) == {"pinmap.py"}


def test_removing_a_program_leaves_what_was_edited_or_written_on_the_board(mount, clock):
    root = mount()
    deploy(root, clock, "--data", "fonts")
    for path in ("settings.py", "fonts/small.txt", "face/log.csv"):
        (root / path).write_text("mine")
    deploy(root, "--remove-program")
    kept = {"settings.py", "fonts", "fonts/small.txt", "face", "face/log.csv", "pinmap.py"}
    assert users_files(root) == kept


def test_data_that_the_program_changed_is_kept_when_it_is_sent_again(mount):
    root, arguments = mount(), [write("app.py", ""), "--data", write("état 1.json", "1")]
    deploy(root, *arguments)
    write("état 1.json", "2")
    assert "Keeping" not in deploy(root, *arguments)
    (root / "état 1.json").write_text("3")
    deploy(root, *arguments)
    assert [(root / f"état 1.json{end}").read_text() for end in ("", ".1.bak")] == ["2", "3"]


def test_a_helper_that_is_no_longer_imported_goes_and_is_forgotten(board):
    write("tools/__init__.py", "")
    deploy(board.port, write("app.py", "import tools"))
    deploy(board.port, write("app.py", ""))
    assert users_files(board.root) == {".rohm-program", "app.py"}
    write(board.root / "tools/__init__.py", "")
    deploy(board.port, "app.py")
    assert (board.root / "tools/__init__.py").exists()


@pytest.mark.parametrize("name", ["main.py", "code.py", "boot.py", "time.py", "my sign.py"])
def test_a_program_may_have_any_name_and_its_traceback_names_it(board, name):
    write(name, "import time\nprint(__name__, leds)\ntime.nonesuch\n")
    output = deploy_what_raises(board.port, name)
    assert "\n__main__ leds of rig 1\n" in output
    assert f'{name}", line 3, in <module>\nAttributeError' in output
    assert (board.root / "main.py").read_text() == MAIN


@pytest.mark.parametrize(
    "ending", ["pass", "1 / 0", "import sys; sys.exit(3)", "raise SystemExit", "CHIPS = None"]
)
def test_the_prompt_has_the_names_however_the_program_ends(board, ending):
    write("app.py", f"mine = 1\n{ending}\n")
    (deploy_what_raises if ending == "1 / 0" else deploy)(board.port, "app.py")
    names = "leds, pixels, mine, callable(selftest), callable(usage)"
    assert at_the_prompt(board, f"({names})") == ("leds of rig 1", None, 1, True, True)


def test_the_names_follow_a_rig_that_the_program_builds(board):
    deploy(board.port, write("app.py", "from rohm.rig import Rig\nmine = Rig()\npixels = 5\n"))
    assert at_the_prompt(board, "(leds, rig is mine, pixels)") == ("leds of rig 2", True, 5)


def test_importing_main_gives_the_chips_without_the_program(board):
    deploy(board.port, write("app.py", "print('program')"))
    with connect(board.port) as connection:
        connection.stop_everything()
        assert "program" not in connection.run("from main import *")
        assert connection.evaluate("leds") == "leds of rig 1"


def test_a_deploy_ends_although_the_program_never_stops_printing(board, monkeypatch):
    monkeypatch.setattr(link, "_WATCH_S", 0.5)
    output = deploy(board.port, write("app.py", "while True:\n    print('tick')\n"))
    assert output.endswith("It keeps running; `rohm repl` stops it and opens the prompt.\n")
    assert 0 < output.count("tick") < 50


def test_a_refused_deploy_starts_the_old_program_again(board):
    deploy(board.port, write("app.py", "mine = 1"))
    with pytest.raises(UserError, match="esp32"):
        deploy(board.port, "--board", "esp32")
    assert at_the_prompt(board, "mine") == 1


@pytest.mark.parametrize("drive", [False, True])
def test_names_each_import_that_the_board_lacks(board, mount, drive):
    root = mount() if drive else board.root
    write(root / "lib/installed.mpy", "")
    write("helper.py", "import math, installed, rohm.chip\ndef f():\n    import numpy.linalg\n")
    write("app.py", "from main import leds\nimport helper, typing\nimport rohm.nonesuch\n")
    output = deploy(root, "app.py") if drive else deploy_what_raises(board.port, "app.py")
    assert {line.partition(", which")[0] for line in output.splitlines() if "lacks" in line} == {
        "Warning: app.py, line 2, imports typing",
        "Warning: app.py, line 3, imports rohm.nonesuch",
        "Warning: helper.py, line 3, imports numpy.linalg",
    }


def test_older_names_and_frozen_modules_are_not_missed(board):
    output = deploy(board.port, write("app.py", "import utime, argparse"))
    assert output.endswith("Running app.py\n") and "lacks" not in output


def test_a_helper_may_have_a_name_that_only_this_computer_has_taken(board):
    write("secrets.py", "KEY = 'made up'")
    output = deploy(board.port, write("app.py", "import secrets\nprint(secrets.KEY)"))
    assert output.endswith("Running app.py\nmade up\n")


def test_a_program_can_import_the_usual_pin_map(board):
    output = deploy(board.port, write("app.py", "import pinmap\nprint(pinmap.mcu)"))
    assert output.endswith("Running app.py\nrp2\n")


def test_warns_of_a_folder_that_hides_a_helper(mount):
    write("icons.py", ""), write("icons/sun.bin", "")
    output = deploy(mount(), write("app.py", "import icons"), "--data", "icons")
    assert "the board's folder icons hides icons.py" in output


@pytest.mark.parametrize("drive", [False, True])
@pytest.mark.parametrize(
    ("program", "helper", "complaint"),
    [
        ("import random", "random.py", "random has the name of one that is built into"),
        ("import code", "code.py", "code.py has a name that the board keeps"),
        ("from . import helper", "helper.py", "line 1: a relative import works only within"),
        ("\nx = = 1", "helper.py", "^app.py, line 2: invalid syntax"),
        ("\nmatch 1:\n case 1: pass", "helper.py", "app.py, line 2: .* lacks this Python syntax"),
        ("\nprint('21 °C')".encode("cp1252"), "helper.py", "line 2: this text is not UTF-8"),
    ],
)
def test_a_program_that_cannot_work_changes_nothing(
    board, mount, drive, program, helper, complaint
):
    root = mount() if drive else board.root
    write(helper, "")
    with pytest.raises(UserError, match=complaint):
        deploy(root if drive else board.port, write("app.py", program))
    assert {file.name for file in root.iterdir()} <= {"boot_out.txt"}


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["missing.py"], "cannot read missing.py"),
        (["pico"], "--board"),
        (["pinmap.py"], "--board"),
        (["app.py", "--data", "missing.bin"], "cannot read .*missing.bin"),
        (["app.py", "--data", "code.txt"], "a name that the board cannot take"),
        (["app.py", "--remove-program"], "not both"),
        (["--data", "app.py"], "goes with a program"),
    ],
)
def test_a_slip_on_the_command_line(mount, arguments, complaint):
    write("app.py", ""), write("code.txt", "")
    with pytest.raises(UserError, match=complaint):
        deploy(mount(), *arguments)


@pytest.mark.parametrize(
    ("encoding", "first_line", "text"),
    [
        ("utf-8-sig", "# é", "°C"),
        ("utf-16", "# é", "°C"),
        ("cp1252", "# coding: cp1252", "°C"),
        ("cp1252", "# é", "C"),
    ],
)
def test_files_saved_on_windows_arrive_as_utf8(mount, encoding, first_line, text):
    root = mount()
    for name in ("app.py", "helper.py"):
        write(name, f"{first_line}\r\nimport helper\r\nunit = '{text}'\r\n".encode(encoding))
    deploy(root, "app.py")
    for name in ("app.py", "helper.py"):
        first, rest = (root / name).read_bytes().decode().split("\n", 1)
        assert (first[0], rest) == ("#", f"import helper\nunit = '{text}'\n")


def test_a_main_copied_by_hand_goes_on_running(board):
    deploy(board.port)
    (board.root / "main.py").write_text("print('mine')\n")
    for _ in range(2):
        assert deploy(board.port).endswith("Running my-program/main.py\nmine\n")
    assert "mine" not in deploy(board.port, "--remove-program")
    assert users_files(board.root) == {"main.py.1.bak"}


def test_lines_added_to_an_earlier_main_go_on_running(board, firmware):
    (firmware / "main.py").write_text(MAIN + "earlier = True\n")
    deploy(board.port)
    (firmware / "main.py").write_text(MAIN)
    (board.root / "main.py").write_text(MAIN + "earlier = True\nprint('mine', leds)\n")
    assert deploy(board.port).endswith("Running my-program/main.py\nmine leds of rig 1\n")


@pytest.mark.parametrize("saved_with", ["\r\n", "\n"])
def test_lines_added_to_a_main_from_git_for_windows_go_on_running(board, firmware, saved_with):
    (firmware / "main.py").write_text(MAIN, newline="\r\n")
    deploy(board.port)
    (board.root / "main.py").write_text(MAIN + "print('mine')\n", newline=saved_with)
    assert deploy(board.port).endswith("Running my-program/main.py\nmine\n")


def test_other_edits_of_main_are_kept_with_a_warning(board):
    (board.root / "main.py").write_text(MAIN.replace("No chip", "Nothing"))
    assert "your changes to main.py will no longer run" in deploy(board.port)
    assert users_files(board.root) == {"main.py.1.bak"}


def test_the_code_py_of_a_new_circuitpython_board_makes_way(mount):
    root = mount()
    (root / "code.py").write_text("print('Hello World!')")
    assert "hides" not in deploy(root, write("code.py", "leds.fill(9)"))
    assert users_files(root) == {
        ".rohm-program",
        "code.py.1.bak",
        "my-program",
        "my-program/code.py",
    }


def test_a_helper_renamed_only_in_case_survives_a_drive_that_ignores_case(mount, monkeypatch):
    def ignoring_case(method):
        def call(drive, *arguments):
            return method(drive, *(a.lower() if isinstance(a, str) else a for a in arguments))

        return call

    def checksums(drive, paths):
        return {p: zlib.crc32(drive.read(p)) for p in paths if (drive.root / p.lower()).exists()}

    for name in ("read", "write", "rename", "remove"):
        monkeypatch.setattr(Drive, name, ignoring_case(getattr(Drive, name)))
    monkeypatch.setattr(Drive, "checksums", checksums)
    root = mount()
    for module in ("Helper", "helper"):
        helper = Path(write(f"{module}.py", "same = 1"))
        deploy(root, write("app.py", f"import {module}"))
        helper.unlink()
    assert users_files(root) == {".rohm-program", "app.py", "helper.py"}


def test_a_program_whose_only_copy_is_on_the_drive_is_refused(mount):
    root = mount()
    with pytest.raises(UserError, match="on the board itself"):
        deploy(root, write(root / "app.py", ""))


def test_a_record_cannot_name_a_file_off_the_drive(mount):
    root = mount()
    outside = Path(write(root.parent / "notes.txt", "mine"))
    crc = f"{zlib.crc32(b'mine'):08x}"
    (root / ".rohm-deploy").write_text(f"{crc} ../notes.txt\n{crc} {outside}\n")
    deploy(root, "--remove-program")
    assert outside.exists()


@pytest.mark.parametrize(
    ("name", "too_old", "oldest"),
    [("micropython", (1, 20, 0), (1, 21, 0)), ("circuitpython", (9, 1, 4), (9, 2, 0))],
)
def test_the_deploy_and_main_refuse_the_same_firmware(start_board, name, too_old, oldest):
    advice = "install {}.{} or later".format(*oldest)
    old = start_board(name=name, version=too_old)
    with pytest.raises(UserError, match=f"is too old: {advice}"):
        deploy(old.port)
    assert not list(old.root.iterdir())
    with connect(old.port) as connection, pytest.raises(UserError, match=advice):
        connection.run(MAIN)
    new = start_board(name=name, version=oldest)
    deploy(new.port)
    assert at_the_prompt(new, "leds") == "leds of rig 1"


def test_an_old_circuitpython_drive_is_refused(mount):
    with pytest.raises(UserError, match=r"CircuitPython 8\.2\.10 is too old"):
        deploy(mount(version="8.2.10"))


def test_the_virtual_pico_starts_with_what_a_deploy_sends(mount, clock):
    root = mount()
    deploy(root, clock, "--data", "fonts", "--no-mpy")
    files = project_files("circuitpython", program=clock, data=[Path("fonts")])
    assert files == {path: (root / path).read_bytes() for path in files}
    assert set(files) > CLOCK_MODULES | {"pinmap.py", "fonts/small.txt", ".rohm-program"}


def test_version():
    assert CliRunner().invoke(app, ["--version"]).output == f"rohm-display {rohm.__version__}\n"
