"""Boards to deploy to. No test here sees this computer's real ports or drives."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from rohm_tools import paths
from rohm_tools.deploy import drive
from rohm_tools.sim import find_micropython, importer

PICO = "Raspberry Pi Pico with RP2040"
START_UP = {name: (paths.FIRMWARE / name).read_text() for name in ("boot.py", "main.py")}


@pytest.fixture(autouse=True)
def plug_in(monkeypatch, tmp_path):
    """Adds a port to the list of this computer's, which starts empty."""
    ports = []
    monkeypatch.setattr(list_ports, "comports", lambda: ports)
    monkeypatch.setattr(drive, "_MOUNT_PATTERNS", [f"{tmp_path}/media/CIRCUITPY*"])

    def plug_in(device, *, serial_number=None, vid=0x2E8A):
        port = ListPortInfo(str(device), skip_link_detection=True)
        port.vid, port.serial_number, port.product = vid, serial_number, "Made-up board"
        ports.append(port)

    return plug_in


@pytest.fixture
def firmware(monkeypatch, tmp_path):
    """A small made-up checkout in place of the real one, with the real pin maps."""
    root = tmp_path / "checkout"
    files = {
        "lib/rohm/__init__.py": "",
        "lib/rohm/chip.py": f"TABLE = {list(range(2000))}\n",
        "lib/rohm/fast_viper.py": "@micropython.viper\ndef twice(n: int) -> int:\n return 2 * n\n",
        "boot.py": "print('booted')\n",
        "main.py": "import rohm.chip\nrig = len(rohm.chip.TABLE)\nprint('ready', rig)\n",
    } | {f"boards/{file.name}": file.read_text() for file in paths.FIRMWARE.glob("boards/*.py")}
    for path, text in files.items():
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (root / path).write_text(text)
    # A pin map is still tried on the real drivers.
    monkeypatch.setattr(importer, "search_path", importer.search_path().copy)
    monkeypatch.setattr(paths, "FIRMWARE", root)
    monkeypatch.setattr(paths, "LIBRARY", root / "lib/rohm")
    yield root
    importer.is_users.cache_clear()  # it took the real library for a user's code


@pytest.fixture
def real_start_up(firmware):
    """The real boot.py and main.py, over a made-up rig."""
    for name, text in START_UP.items():
        (firmware / name).write_text(text)
    (firmware / "lib/rohm/pinmap.py").write_text("CHIPS = ('leds', 'pixels')\n")
    shutil.copy(
        Path(__file__).with_name("programs") / "made_up_rig.py", firmware / "lib/rohm/rig.py"
    )


@pytest.fixture
def board(start_board):
    return start_board()


@pytest.fixture
def mount(tmp_path):
    """Makes a CIRCUITPY drive where drives are looked for."""

    def mount(
        label="CIRCUITPY",
        *,
        machine="Raspberry Pi Pico with rp2040",
        uid="E660AB",
        version="10.0.3",
    ):
        root = tmp_path / "media" / label
        root.mkdir(parents=True)
        (root / "boot_out.txt").write_text(
            f"Adafruit CircuitPython {version} on 2025-10-17; {machine}\r\n"
            f"Board ID:made_up\r\nUID:{uid}\r\n"
        )
        return root

    return mount


@pytest.fixture
def circuitpython_compiler(tmp_path):
    """Makes a stand-in for CircuitPython's mpy-cross, which no package of ours brings."""

    def make(name, release):
        script = tmp_path / name
        script.parent.mkdir(exist_ok=True)
        stand_in = Path(__file__).with_name("programs") / "made_up_mpy_cross.py"
        script.write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "{stand_in}" {release} "$@"\n')
        script.chmod(0o755)
        return script

    return make


@pytest.fixture
def start_board(tmp_path):
    """Starts the host's MicroPython behind a pseudo-terminal; gives its `port` and `root`.

    Options: `name`, `machine`, `mpy` and `version` for `sys.implementation`, modules to be
    `without`, `readonly`, and `blocks` for a littlefs of that size in place of the folder.
    """
    tty = pytest.importorskip("tty", reason="needs pseudo-terminals")
    micropython = find_micropython()
    if micropython is None:
        pytest.skip("needs micropython on PATH")
    boards = []

    def start_board(**options):
        root = tmp_path / f"board{len(boards)}"
        root.mkdir()
        board_end, host_end = os.openpty()
        tty.setraw(host_end)
        options = {"name": "micropython", "machine": PICO} | options
        command = [micropython, Path(__file__).with_name("raw_repl.py"), root, repr(options)]
        process = subprocess.Popen(command, stdin=board_end, stdout=board_end, cwd=root)
        os.close(board_end)
        boards.append((process, host_end))
        return SimpleNamespace(port=os.ttyname(host_end), root=root, process=process)

    yield start_board
    for process, host_end in boards:
        process.kill()
        process.wait()
        os.close(host_end)


@pytest.fixture(autouse=True)
def away_from_the_users_pinmap_and_compilers(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "get_exec_path", lambda _=None: [str(tmp_path / "bin")])
