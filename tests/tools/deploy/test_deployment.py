import errno
import itertools
import os
import shutil
import sys
from pathlib import Path

import mpy_cross
import pytest

from rohm_tools.connection import Connection, connect
from rohm_tools.deploy.deployment import deploy as run_deploy
from rohm_tools.deploy.drive import Drive
from rohm_tools.errors import UserError

pytestmark = pytest.mark.usefixtures("firmware")

OWN_MAP = 'leds = {"sda": 0, "scl": 1}\n'
BAD_MAP = 'leds = {"sda": 0, "scl": 99}\n'


@pytest.fixture
def deploy(capsys):
    def deploy(port=None, board=None, *, mpy=False):
        run_deploy(board and str(board), port and str(port), mpy=mpy)
        return capsys.readouterr().out

    return deploy


@pytest.fixture(params=["drive", "serial"])
def target(request, mount, start_board):
    """A board's --port and its root folder, for both ways of reaching one."""
    if request.param == "drive":
        root = mount()
        return root, root
    board = start_board()
    return board.port, board.root


@pytest.fixture
def own_map(tmp_path):
    (tmp_path / "mine.py").write_text(OWN_MAP)
    return tmp_path / "mine.py"


def files(root, pattern="*"):
    found = (file for file in root.rglob(pattern) if file.is_file())
    return {file.relative_to(root).as_posix(): file.read_bytes() for file in found}


@pytest.mark.parametrize("without", [(), ("deflate",)])
def test_copies_the_firmware_and_shows_it_starting(deploy, start_board, firmware, without):
    board = start_board(without=without)
    output = deploy(board.port)
    assert files(board.root, "*.py") == files(firmware, "*.py")
    assert "Found MicroPython on Raspberry Pi Pico with RP2040\nPin map: pico\n" in output
    assert output.endswith("booted\nready 2000\n")


def test_copies_only_what_changed(deploy, target, firmware):
    port, root = target
    deploy(port)
    inodes = {path: (root / path).stat().st_ino for path in files(root)}
    assert "Already up to date" in deploy(port)
    assert {path: (root / path).stat().st_ino for path in files(root)} == inodes
    (firmware / "boot.py").write_text("pass\n")
    assert "Copied boot.py (5 bytes)" in deploy(port)
    assert (root / "boot.py").read_text() == "pass\n"
    assert files(root, "*.bak") == {}


def test_removes_a_module_that_the_library_dropped_and_no_other(deploy, target, firmware):
    port, root = target
    (firmware / "lib/rohm/old.py").write_text("pass\n")
    deploy(port)
    (root / "lib/rohm/mine.py").write_text("pass\n")
    (firmware / "lib/rohm/old.py").unlink()
    assert "Took away lib/rohm/old.py" in deploy(port)
    assert not (root / "lib/rohm/old.py").exists()
    assert (root / "lib/rohm/mine.py").exists()


@pytest.mark.parametrize("path", ["main.py", "boards/pico.py", "lib/rohm/chip.py"])
def test_keeps_each_version_of_a_users_file(deploy, target, firmware, path):
    port, root = target
    (root / path).parent.mkdir(parents=True, exist_ok=True)
    for number in (1, 2):
        (root / path).write_text(f"mine = {number}")
        assert f"Keeping your {path} as {path}.{number}.bak" in deploy(port)
    assert files(root, "*.bak") == {f"{path}.1.bak": b"mine = 1", f"{path}.2.bak": b"mine = 2"}
    assert (root / path).read_bytes() == (firmware / path).read_bytes()


def test_a_damaged_record_costs_only_a_needless_copy(deploy, mount, firmware):
    root = mount()
    deploy()
    (root / ".rohm-deploy").write_bytes(b"\xff\x00 nonsense")
    (firmware / "lib/rohm/__init__.py").write_text("pass\n")
    deploy()
    assert files(root, "*.bak") == {"lib/rohm/__init__.py.1.bak": b""}


def test_own_map_stays_until_another_is_named(deploy, target, own_map):
    port, root = target
    assert "Pin map: mine.py, as pinmap.py" in deploy(port, own_map)
    assert "Pin map: the board's own pinmap.py" in deploy(port)
    assert (root / "pinmap.py").read_text() == OWN_MAP
    own_map.write_text(OWN_MAP + "# moved\n")
    deploy(port, own_map)
    assert (root / "pinmap.py").read_text() == own_map.read_text()
    assert "Took away pinmap.py" in deploy(port, "pico")
    assert files(root, "pinmap*") == {}


def test_a_map_arrives_as_plain_utf8(deploy, mount, own_map):
    root = mount()
    own_map.write_text(OWN_MAP, encoding="utf-16", newline="\r\n")
    deploy(board=own_map)
    assert (root / "pinmap.py").read_bytes() == OWN_MAP.encode()


@pytest.mark.parametrize("board", ["pico", "simulated"])
def test_a_map_edited_on_the_board_is_kept(deploy, mount, own_map, board):
    root = mount()
    deploy(board=own_map)
    (root / "pinmap.py").write_text(OWN_MAP + "# edited\n")
    deploy()
    assert "Keeping your pinmap.py as pinmap.py.1.bak" in deploy(board=board)
    assert (root / "pinmap.py.1.bak").read_text() == OWN_MAP + "# edited\n"
    assert (root / "pinmap.py").exists() == (board != "pico")


@pytest.mark.parametrize("text", [BAD_MAP.encode(), b"leds = {", OWN_MAP.encode("utf-8-sig")])
def test_a_bad_map_on_the_board_stops_the_deploy(deploy, target, text):
    port, root = target
    (root / "pinmap.py").write_bytes(text)
    before = files(root)
    with pytest.raises(UserError, match=r"^on the board, [^/]*pinmap\.py.*--board"):
        deploy(port)
    assert files(root) == before


def test_a_bad_choice_of_map_changes_nothing(deploy, mount, own_map):
    root = mount()
    own_map.write_text(BAD_MAP)
    for board, complaint in ((own_map, "99"), ("esp32", "esp32"), ("nonesuch", "nonesuch")):
        with pytest.raises(UserError, match=complaint):
            deploy(board=board)
    assert list(files(root)) == ["boot_out.txt"]


@pytest.mark.parametrize(
    ("machine", "name"),
    [("Generic ESP32 module with ESP32", "esp32"), ("DevKitC-1 with ESP32S3", "esp32s3")],
)
def test_the_map_follows_the_microcontroller(deploy, mount, machine, name):
    root = mount(machine=machine)
    assert f"Pin map: {name}\n" in deploy()
    assert not (root / "pinmap.py").exists()


def test_an_unknown_microcontroller_needs_a_map(deploy, mount, own_map):
    root = mount(machine="Feather M4 with samd51j19")
    with pytest.raises(UserError, match="give one with --board"):
        deploy()
    deploy(board=own_map)
    assert (root / "pinmap.py").read_text() == OWN_MAP


def test_stopping_at_any_step_is_mended_by_running_again(deploy, mount, firmware, monkeypatch):
    root = mount()
    (firmware / "lib/rohm/old.py").write_text("pass\n")
    deploy()
    (root / "main.py").write_text("mine")
    (firmware / "lib/rohm/old.py").unlink()
    for path in ("lib/rohm/chip.py", "boot.py"):
        (firmware / path).write_text("version = 2\n")
    before = shutil.copytree(root, root.with_name("before"))
    deploy()
    expected = files(root)
    assert files(root, "*.bak") == {"main.py.1.bak": b"mine"}

    def stopping(method, steps_left):
        def step(drive, *arguments):
            if next(steps_left) == 0:
                if method.__name__ == "write":
                    method(drive, arguments[0], arguments[1][:3], arguments[2])
                raise KeyboardInterrupt
            method(drive, *arguments)

        return step

    for stop in itertools.count():
        shutil.rmtree(root)
        shutil.copytree(before, root)
        with monkeypatch.context() as patch:
            steps_left = itertools.count(stop, -1)
            for name in ("write", "rename", "remove"):
                patch.setattr(Drive, name, stopping(getattr(Drive, name), steps_left))
            try:
                deploy()
                break
            except KeyboardInterrupt:
                pass
        assert set(files(root, "*.py").values()) <= {*expected.values(), *files(before).values()}
        deploy()
        assert files(root) == expected
    assert stop == 14


def test_a_link_cut_inside_a_file_leaves_the_old_one(deploy, start_board, firmware, monkeypatch):
    board = start_board()
    deploy(board.port)
    old = files(board.root, "*.py")
    (firmware / "lib/rohm/chip.py").write_text(f"TABLE = {list(range(3000))}\n")
    run = Connection.run

    def cut(connection, source):
        if "'ab'" in source:
            connection.transport.serial.write(b"\x05A\x01" + source[:50].encode())
            raise KeyboardInterrupt
        return run(connection, source)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Connection, "run", cut)
        deploy(board.port)
    assert files(board.root, "*.py") == old
    assert deploy(board.port).endswith("ready 3000\n")
    assert files(board.root, "*.part") == files(board.root, "*.bak") == {}


def test_a_write_that_arrives_damaged_is_not_used(deploy, start_board, monkeypatch):
    board = start_board()
    run = Connection.run
    monkeypatch.setattr(
        Connection, "run", lambda link, source: run(link, source.replace("'ab'", "'wb'"))
    )
    with pytest.raises(UserError, match="reads back differently"):
        deploy(board.port)
    assert not (board.root / "lib/rohm/chip.py").exists()


def test_full_flash_is_one_line_and_making_room_mends_it(deploy, start_board):
    port = start_board(blocks=32).port
    with connect(port) as board:
        board.run("with open('/log', 'wb') as file: file.write(bytes(23 * 4096))")
    with pytest.raises(UserError, match=r"^the board's flash is full: .* or leave out --no-mpy"):
        deploy(port)
    with connect(port) as board:
        board.run("import os; os.remove('/log')")
        assert ".rohm-deploy.part" not in board.evaluate("os.listdir('/')")
    assert deploy(port).endswith("ready 2000\n")


@pytest.mark.parametrize(
    ("code", "complaint"),
    [(errno.ENOSPC, "flash is full"), (errno.EROFS, "read-only, as after storage.remount")],
)
def test_a_drive_that_refuses_loses_nothing(deploy, mount, monkeypatch, code, complaint):
    root = mount()
    (root / "main.py").write_text("mine")
    before = files(root)

    def refuse(_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "fsync", refuse)
    with pytest.raises(UserError, match=complaint):
        deploy()
    assert files(root) == before


def test_a_file_in_place_of_a_folder_is_left_alone(deploy, target):
    port, root = target
    (root / "lib").write_text("mine")
    with pytest.raises(UserError, match="must be folders"):
        deploy(port)
    assert (root / "lib").read_text() == "mine"


def test_source_and_mpy_replace_each_other(deploy, start_board, firmware):
    board = start_board()
    shutil.copytree(firmware / "lib", board.root / "lib")
    assert deploy(board.port, mpy=True).endswith("ready 2000\n")
    assert sorted(files(board.root / "lib/rohm")) == ["__init__.mpy", "chip.mpy", "fast_viper.mpy"]
    with connect(board.port) as link:
        assert link.run("from rohm.fast_viper import twice; print(twice(21))") == "42\n"
    deploy(board.port)
    assert files(board.root / "lib") == files(firmware / "lib")


def test_an_edited_module_does_not_hide_its_mpy(deploy, start_board):
    board = start_board()
    deploy(board.port)
    (board.root / "lib/rohm/chip.py").write_text("TABLE = ()")
    assert deploy(board.port, mpy=True).endswith("ready 2000\n")
    assert files(board.root, "*.bak") == {"lib/rohm/chip.py.1.bak": b"TABLE = ()"}


def test_mpy_that_the_board_cannot_load_changes_nothing(deploy, start_board, mount):
    board = start_board(mpy=5)
    with pytest.raises(UserError, match="the board loads version 5: leave out --mpy"):
        deploy(board.port, mpy=True)
    assert files(board.root) == {}
    with pytest.raises(UserError, match="CircuitPython cannot load"):
        deploy(mount(), mpy=True)


def test_circuitpython_gets_repl_py_and_no_viper(deploy, mount):
    root = mount()
    assert "hides" not in deploy()
    assert (root / "repl.py").read_text().endswith("from main import *\n")
    assert sorted(files(root / "lib/rohm")) == ["__init__.py", "chip.py"]


@pytest.mark.parametrize(
    ("path", "hidden"), [("code.py", "main.py"), ("code.txt", "main.py"), ("rohm.py", "lib/rohm")]
)
def test_warns_of_a_file_that_hides_ours(deploy, mount, path, hidden):
    root = mount()
    (root / path).write_text("mine")
    assert f"Warning: the board's {path} hides {hidden}" in deploy()
    assert (root / path).read_text() == "mine"


@pytest.mark.parametrize("named", [False, True])
def test_a_drive_and_its_port_are_one_board(deploy, mount, plug_in, tmp_path, named):
    root = mount(uid="E660AB")
    plug_in(tmp_path / "console", serial_number="e660ab")
    deploy(tmp_path / "console" if named else None)
    assert (root / "main.py").exists()


def test_a_drive_and_another_port_are_two_boards(deploy, mount, plug_in, tmp_path):
    mount(uid="E660AB")
    plug_in(tmp_path / "console", serial_number="0001")
    with pytest.raises(UserError, match=r"^2 boards found: .*console .*CIRCUITPY"):
        deploy()


def test_no_board(deploy):
    with pytest.raises(UserError, match=r"^no board found"):
        deploy()


def test_an_ordinary_folder_is_refused(deploy, tmp_path):
    (tmp_path / "documents").mkdir()
    with pytest.raises(UserError, match="not a CIRCUITPY drive"):
        deploy(tmp_path / "documents")
    assert files(tmp_path / "documents") == {}


def test_circuitpython_without_a_drive_is_written_through_its_port(deploy, start_board):
    board = start_board(name="circuitpython", without=["deflate"])
    deploy(board.port)
    assert (board.root / "repl.py").exists()
    with pytest.raises(UserError, match="mount CIRCUITPY"):
        deploy(start_board(name="circuitpython", readonly=True).port)


def test_a_map_in_this_folder_is_not_passed_over(deploy, mount, tmp_path):
    root = mount()
    for text in (OWN_MAP, OWN_MAP + "# moved\n"):
        (tmp_path / "pinmap.py").write_text(text)
        before = files(root)
        with pytest.raises(UserError, match=r"--board pinmap\.py"):
            deploy()
        assert files(root) == before
        deploy(board="pinmap.py")
        assert "Already up to date" in deploy()
    assert "Pin map: pico" in deploy(board="pico")


def test_cautions_for_the_map_in_force_come_before_anything_is_sent(deploy, mount, own_map):
    root = mount(machine="Made-up board with rp2040")
    before_copying = deploy().partition("Copied")[0]
    assert "Warning: backlight analog: pin 14 needs a divider" in before_copying
    assert "Made-up board" in before_copying.partition("Warning:")[2]
    assert "Warning" not in deploy(board=own_map)
    (root / "pinmap.py").write_text('backlight = {"enable": 0, "pwm": 2, "analog": 4}')
    assert "Warning: backlight analog: pin 4 needs a divider" in deploy()


def test_the_library_goes_compiled_unless_the_board_would_not_load_it(deploy, start_board):
    for options, form in ({}, "chip.mpy"), ({"mpy": 5}, "chip.py"):
        board = start_board(**options)
        output = deploy(board.port, mpy=None)
        assert list(files(board.root / "lib/rohm", "chip.*")) == [form]
        assert ("goes as source" in output) == (form == "chip.py")


def test_circuitpython_gets_what_its_own_compiler_writes(deploy, mount, circuitpython_compiler):
    root = mount()
    assert "goes as source" in deploy(mpy=None)
    too_old = circuitpython_compiler("bin/mpy-cross-8.2.10.static", "8.2.10")
    with pytest.raises(UserError, match="compiles for CircuitPython 8, not for this"):
        run_deploy(None, None, compiler=too_old)
    with pytest.raises(UserError, match="not on PATH: leave out --mpy, or name"):
        deploy(mpy=True)

    run_deploy(None, None, compiler=circuitpython_compiler("elsewhere", "9.2.9"))
    compiled = {f"{name}.mpy": b"C\x06 9.2.9" for name in ("__init__", "chip")}
    assert files(root / "lib/rohm") == compiled
    circuitpython_compiler("bin/mpy-cross-linux-10.0.3.static", "10.0.3")
    deploy(mpy=None)
    assert (root / "lib/rohm/chip.mpy").read_bytes() == b"C\x06 10.0.3"


def test_a_compiler_that_is_none_or_for_the_other_python(mount, own_map):
    mount()
    for compiler, complaint in (
        (own_map, "chmod"),
        (own_map.with_name("nonesuch"), "No such file"),
        (Path(sys.executable), "is not an mpy-cross"),
        (Path(mpy_cross.mpy_cross), "compiles for MicroPython, not for this CircuitPython"),
    ):
        with pytest.raises(UserError, match=complaint):
            run_deploy(None, None, compiler=compiler)


def test_an_option_that_a_driver_refuses_changes_nothing(deploy, mount, own_map):
    root = mount()
    own_map.write_text('matrix = {"sda": 0, "scl": 1, "width": 32}')
    with pytest.raises(UserError, match="matrix: width"):
        deploy(board=own_map)
    assert list(files(root)) == ["boot_out.txt"]
