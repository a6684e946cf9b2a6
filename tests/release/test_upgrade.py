"""A deploy over a board that 0.1.0 deployed leaves what a first deploy would, and the user's files.

The files in 0.1.0/deployed are the `.rohm-deploy` records of such boards.
"""

import zlib
from pathlib import Path

import pytest

from tools.deploy.conftest import mount, plug_in, start_board  # noqa: F401

RELEASE = Path(__file__).parent / "0.1.0"
PINMAP = (RELEASE / "manual/pinmap.py").read_bytes()


def deploy_the_release(root, form):
    """Writes each recorded file with made-up contents, and a record with their checksums."""
    record = ""
    for line in (RELEASE / f"deployed/{form}.txt").read_text().splitlines():
        path = line.split()[1]
        data = PINMAP if path == "pinmap.py" else f"# {path} of 0.1.0\n".encode()
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (root / path).write_bytes(data)
        record += f"{zlib.crc32(data):08x} {path}\n"
    (root / ".rohm-deploy").write_bytes(record.encode())


def contents(root):
    """Folders count too: an empty one still imports, and hides a module of its name."""
    return {
        path.relative_to(root).as_posix(): path.is_dir() or zlib.crc32(path.read_bytes())
        for path in root.rglob("*")
        if path.name != ".rohm-deploy"
    }


@pytest.fixture
def connect(request):
    """Gives the --port and the root folder of a blank board."""

    def connect(form, name):
        if form == "circuitpy":
            drive = request.getfixturevalue("mount")(name)
            return drive, drive
        board = request.getfixturevalue("start_board")()
        return board.port, board.root

    return connect


@pytest.mark.parametrize(
    ("old", "new"),
    [("source", "source"), ("source", "mpy"), ("mpy", "mpy"), ("circuitpy", "circuitpy")],
)
def test_nothing_stale_stays_and_nothing_needless_is_kept(rohm, connect, old, new):
    used_port, used = connect(old, "used")
    blank_port, blank = connect(new, "blank")
    deploy_the_release(used, old)
    for port, root in (used_port, used), (blank_port, blank):
        (root / "pinmap.py").write_bytes(PINMAP)
        rohm("deploy", "--port", port, *(["--mpy"] if new == "mpy" else []))
    assert contents(used) == contents(blank)
    assert (used / "pinmap.py").read_bytes() == PINMAP


def test_what_the_user_wrote_or_edited_is_kept(rohm, connect):
    port, root = connect("circuitpy", "used")
    deploy_the_release(root, "circuitpy")
    mine = b'leds = {"sda": 0, "scl": 1}\n'
    for path in "pinmap.py", "main.py", "lib/rohm/bd7844.py", "lib/mine.py":
        (root / path).write_bytes(mine)
    rohm("deploy", "--port", port)
    kept = {path for path, checksum in contents(root).items() if checksum == zlib.crc32(mine)}
    kept.remove("my-program/main.py")  # a copy, which goes on running
    assert kept == {"pinmap.py", "main.py.1.bak", "lib/rohm/bd7844.py.1.bak", "lib/mine.py"}
