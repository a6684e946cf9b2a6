"""What a deploy takes from a program's folder, and what it says of it."""

import errno
from pathlib import Path

import pytest

from rohm_tools import paths
from rohm_tools.deploy.drive import Drive
from rohm_tools.errors import UserError
from rohm_tools.payload import Program, cross_compile
from tools.deploy.deploying import at_the_prompt, deploy, deploy_what_raises, users_files, write

BOOT = (paths.FIRMWARE / "boot.py").read_text()
STOCK_BOOT = "# This file is executed on every boot (made up here)\n#import esp\n"


pytestmark = pytest.mark.usefixtures("real_start_up")


def compiled(name, text):
    return write(name, cross_compile(name, text.encode(), None))


def line_of(output, start):
    (line,) = [line for line in output.splitlines() if line.startswith(start)]
    return line


def test_compiled_modules_go_with_all_that_they_import(board):
    long_name = "a_name_so_long_that_its_length_is_a_letter"
    compiled("lib/shapes/__init__.mpy", "")
    compiled("lib/shapes/round/__init__.mpy", "")
    compiled("lib/shapes/round/disc.mpy", f"from .. import edge\nimport {long_name}\nsize = 7")
    compiled("lib/shapes/edge.mpy", "from tools import ruler")
    compiled(f"lib/{long_name}.mpy", "")
    for name in ("lib/tools/ruler.py", "lib/tools/unused.py", "lib/shapes/unused.py"):
        write(name, "")
    write("app.py", "from shapes.round.disc import size\nprint(size)")
    for _ in range(2):
        output = deploy(board.port, "app.py")
        assert output.endswith("Running app.py\n7\n") and "Warning: app" not in output
    assert not list(board.root.rglob("unused.py"))
    deploy(board.port, write("app.py", ""))
    assert users_files(board.root) == {".rohm-program", "app.py"}


def test_a_compiled_module_from_elsewhere_stays_while_it_is_imported(board):
    compiled("bundle/dial.mpy", "import needle"), compiled("bundle/needle.mpy", "")
    data = ["--data", "bundle/dial.mpy", "--data", "bundle/needle.mpy"]
    deploy(board.port, write("mine/app.py", "import dial\nprint('works')"), *data)
    assert deploy(board.port, "mine/app.py").endswith("works\n")
    assert "Took away dial.mpy, needle.mpy" in deploy(board.port, write("mine/app.py", ""))


@pytest.mark.parametrize("contents", [b"", b"M\6\0\x1f\xff\xff\xff", b"C\5\0\0"])
def test_a_compiled_module_that_the_board_cannot_load_is_named(mount, contents):
    write("lib/dial.mpy", contents)
    assert "lib/dial.mpy was not compiled for" in deploy(mount(), write("app.py", "import dial"))


def test_files_that_the_code_names_go_too(mount):
    root = mount()
    for name in ("config.json", "fonts/a.bdf", "b.txt", "log.csv", "notes.md", "../outside.txt"):
        write(f"mine/{name}", "made up")
    write("mine/helper.py", "NAME = './b.txt'")
    program = "import helper\nopen('/config.json'); load('fonts/a.bdf'); open('log.csv', 'a')\n"
    output = deploy(root, write("mine/app.py", program + "open('../outside.txt')"))
    assert "Program: app.py, with b.txt, config.json, fonts/a.bdf, helper.py\n" in output
    assert (root / "fonts/a.bdf").read_text() == "made up"


def test_a_named_file_that_the_board_changed_stays(mount):
    root = mount()
    write("best.txt", "0")
    deploy(root, write("app.py", "open('best.txt')"))
    (root / "best.txt").write_text("42")
    assert "the board keeps its own best.txt" in deploy(root, "app.py")
    assert (root / "best.txt").read_text() == "42"
    deploy(root, "app.py", "--data", "best.txt")
    assert [(root / f"best.txt{end}").read_text() for end in ("", ".1.bak")] == ["0", "42"]


def test_stand_ins_never_go(mount):
    root = mount()
    write("mine/stand_ins/network.py", "")
    program = write("mine/app.py", "import network, stand_ins.network\n'stand_ins/network.py'")
    deploy(root, program, "--data", "mine")
    assert users_files(root) == {".rohm-program", "app.py"}
    with pytest.raises(UserError, match="never goes to a board"):
        deploy(root, program, "--data", "stand_ins")


def test_a_boot_py_beside_the_program_comes_and_goes_with_it(board):
    write("wifi_name.py", "NAME = 'made up'")
    write("boot.py", "from wifi_name import NAME")
    output = deploy(board.port, write("app.py", "print(NAME)"))
    assert output.endswith("Running app.py\nmade up\n") and "boot.py as my-boot.py" in output
    assert deploy(board.port).endswith("made up\n")
    Path("boot.py").unlink()
    assert "Took away my-boot.py, wifi_name.py" in deploy(board.port, write("app.py", ""))


@pytest.mark.parametrize("before", ["", BOOT], ids=["whole", "added to ours"])
def test_a_boot_py_on_the_board_goes_on_running(board, before):
    (board.root / "boot.py").write_text(before + "wlan = 'up'\n")
    assert "your code in boot.py goes on running" in deploy(board.port)
    for arguments in [write("app.py", "")], ["--remove-program"]:
        assert "boot.py" not in deploy(board.port, *arguments)
        assert at_the_prompt(board, "wlan") == "up"
    write("boot.py", "wlan = 'new'")
    assert "Keeping your my-boot.py as my-boot.py.1.bak" in deploy(board.port, "app.py")
    assert at_the_prompt(board, "wlan") == "new"


@pytest.mark.parametrize(
    ("text", "kept"),
    [(STOCK_BOOT, set()), ("# mine\n", {"boot.py.1.bak"}), (STOCK_BOOT + "x = 1", {"my-boot.py"})],
)
def test_only_the_stock_boot_py_goes_without_a_copy(mount, text, kept):
    root = mount()
    (root / "boot.py").write_text(text)
    output = deploy(root)
    assert {file.name for file in root.glob("*boot.py*")} == {"boot.py"} | kept
    assert ("your boot.py" in output or "your code" in output) == bool(kept)


def test_a_boot_py_that_raises_does_not_stop_the_program(board):
    write("boot.py", "\n1 / 0")
    assert 'my-boot.py", line 2' in deploy_what_raises(board.port, write("app.py", "mine = 1"))
    assert at_the_prompt(board, "mine") == 1


def test_our_own_boot_py_beside_a_program_is_not_the_users():
    write("boot.py", BOOT)
    assert set(Program(Path(write("app.py", ""))).modules) == {"app.py"}


@pytest.mark.parametrize(
    ("helper", "warning"),
    [
        ("lib/math.py", "has its own math, so one of it and your lib/math hides the other"),
        ("lib/argparse.py", "has its own argparse, so one"),
        ("argparse.py", "your argparse hides the module of that name in MicroPython"),
    ],
)
def test_a_module_that_hides_the_firmwares_or_is_hidden_is_named(board, helper, warning):
    write(helper, "")
    assert warning in deploy(board.port, write("app.py", f"import {Path(helper).stem}"))


def test_a_file_on_the_board_that_hides_a_module_is_named(mount):
    root = mount()
    write(root / "dial.py", ""), write("lib/dial.py", "")
    assert "the board's dial.py hides lib/dial.py" in deploy(root, write("app.py", "import dial"))


def test_the_boards_compiler_judges_the_syntax(board):
    write("units.py", "NAMES = {'c': 'C'}"), write("hello.txt", "hi")
    program = 'from units import (\n  NAMES)\nprint(f"{NAMES["c"]}", open("hello.txt").read())\n'
    assert deploy(board.port, write("app.py", program)).endswith("Running app.py\nC hi\n")


def test_it_names_each_of_the_users_files_and_no_kept_one_as_taken_away(mount):
    root, helpers = mount(), [write(f"part{number}.py", "") for number in range(5)]
    write(root / "code.py", "mine")
    output = deploy(root, write("app.py", "import part0, part1, part2, part3, part4"))
    assert all(helper in line_of(output, "Copied") for helper in helpers)
    assert "Keeping your code.py" in output and "Took away" not in output
    output = deploy(root, write("app.py", ""))
    assert line_of(output, "Took away") == f"Took away {', '.join(helpers)}"


def test_a_script_that_a_compiled_module_only_mentions_stays_behind():
    compiled("lib/radio.mpy", "import wires\ndef reset(): pass")
    write("wires.py", ""), write("reset.py", "import serial")
    modules = Program(Path(write("app.py", "import radio"))).modules
    assert set(modules) == {"app.py", "lib/radio.mpy", "wires.py"}


@pytest.mark.parametrize(
    "program", ["import os\nos.getenv('A')", "from os import getenv\ngetenv('A')"]
)
def test_settings_go_with_a_program_that_reads_them(program):
    write("settings.toml", "A = 1")
    assert set(Program(Path(write("app.py", program))).named) == {"settings.toml"}


def test_a_project_that_was_copied_by_hand_outlasts_its_deploy(board):
    for name, text in {"boot.py": "from wifi_name import NAME", "wifi_name.py": "NAME = 7"}.items():
        write(name, text), write(board.root / name, text)
    for arguments in [write("app.py", "")], ["app.py"], ["--remove-program"]:
        deploy(board.port, *arguments)
        assert at_the_prompt(board, "NAME") == 7


def test_lines_added_to_our_boot_py_join_the_users_earlier_ones(board):
    write(board.root / "boot.py", "first = 1")
    deploy(board.port)
    for _ in range(2):  # as if the first had stopped just before it replaced boot.py
        write(board.root / "boot.py", BOOT + "second = first + 1\n")
        deploy(board.port)
    assert (board.root / "my-boot.py").read_text() == "first = 1\nsecond = first + 1\n"


def test_a_boot_py_that_gives_way_to_the_programs_is_named(mount):
    root = mount()
    write(root / "boot.py", "old = 1"), write("boot.py", "new = 1")
    assert "the board's boot.py will no longer run" in deploy(root, write("app.py", ""))


def test_a_copy_of_a_deployed_board_brings_its_boot_py():
    write("boot.py", BOOT), write("my-boot.py", "mine = 1")
    assert Program(Path(write("app.py", ""))).modules["my-boot.py"] == b"mine = 1"


def test_lines_added_to_an_older_boot_py_outlast_a_deploy_that_stops(mount, firmware, monkeypatch):
    root = mount()
    deploy(root)
    write(root / "boot.py", BOOT + "mine = 1\n")
    write(firmware / "boot.py", BOOT.replace("except OSError", "except  OSError"))
    rename = Drive.rename

    def unplugged(drive, old, new):
        if new != ".rohm-deploy":
            raise OSError(errno.EIO, "unplugged")
        rename(drive, old, new)

    with monkeypatch.context() as patch, pytest.raises(UserError, match="unplugged"):
        patch.setattr(Drive, "rename", unplugged)
        deploy(root)
    deploy(root)
    assert (root / "my-boot.py").read_text() == "mine = 1\n"


@pytest.mark.parametrize(("make", "suffix"), [(write, "py"), (compiled, "mpy")])
def test_a_package_that_loads_its_parts_by_name_brings_them(make, suffix):
    lazy = "PARTS = {'Latch': 'latch'}\ndef __getattr__(name): return __import__(PARTS[name])"
    make(f"lib/tasks/__init__.{suffix}", lazy), make(f"lib/tasks/latch.{suffix}", "")
    assert f"lib/tasks/latch.{suffix}" in Program(Path(write("app.py", "import tasks"))).modules


def test_a_boot_py_that_an_older_release_switched_off_is_named_once(mount):
    root = mount()
    write(root / "boot.py", BOOT.partition("\n\n\ndef ")[0]), write(root / "boot.py.1.bak", "x = 1")
    assert ["rename it to my-boot.py" in deploy(root) for _ in range(2)] == [True, False]


def test_a_file_whose_name_the_board_keeps_is_named_and_not_sent(mount):
    write("code.txt", "1234")
    drive = mount()
    output = deploy(drive, write("app.py", "pin_code = open('code.txt').read()"))
    assert "Warning: code.txt is not sent" in output
    assert not Path(drive, "code.txt").exists()


def test_a_missing_module_is_named_once(mount):
    write("dial.py", "import needle")
    output = deploy(mount(), write("app.py", "import dial\nimport needle"))
    assert output.count("imports needle, which the board lacks") == 1
