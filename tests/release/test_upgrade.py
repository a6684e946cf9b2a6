"""A deploy over a release's board leaves what a first one would, and the user's files.

The text files in each `deployed` folder are the `.rohm-deploy` records of such boards. 0.2.0 also
sent the program and the data in its `deployed/project`.
"""

import zlib

import pytest

from release.stored import RELEASES, stored
from rohm_tools.deploy.flash import Flash
from tools.deploy.conftest import mount, plug_in, start_board  # noqa: F401

PINMAP = stored("0.1.0", "manual/pinmap.py").read_bytes()
PROJECT = stored("0.2.0", "deployed/project")
# For each form of board: the program that was sent, and the path that the board starts.
PROGRAMS = {
    "mpy": ("app.py", "app.py"),
    "circuitpy": ("main.py", "my-program/main.py"),
}


def users_files(form):
    program, start = PROGRAMS[form]
    files = {path: PROJECT / path for path in ("app.py", "scenes.py", "data/levels.txt")}
    files[start] = PROJECT / program
    return {path: file.read_bytes() for path, file in files.items()} | {
        "pinmap.py": PINMAP,
        ".rohm-program": start.encode(),
    }


def deploy_the_release(root, release, form):
    """Writes the recorded files and their record. Only the user's have their real contents."""
    record = ""
    real = users_files(form) if release != "0.1.0" else {"pinmap.py": PINMAP}
    for line in stored(release, f"deployed/{form}.txt").read_text().splitlines():
        path = line.split()[1]
        data = real.get(path, f"# {path} of {release}\n".encode())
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
def connect(request, monkeypatch):
    """Gives the --port and the root folder of a blank board."""
    # The made-up board has no hardware, so the real main.py could only fail there.
    monkeypatch.setattr(Flash, "start", lambda flash: "")

    def connect(form, name):
        if form == "circuitpy":
            drive = request.getfixturevalue("mount")(name)
            return drive, drive
        board = request.getfixturevalue("start_board")()
        return board.port, board.root

    return connect


@pytest.mark.parametrize(
    ("release", "old", "new"),
    [
        ("0.1.0", "source", "source"),
        ("0.1.0", "source", "mpy"),
        ("0.1.0", "mpy", "mpy"),
        ("0.1.0", "circuitpy", "circuitpy"),
        ("0.2.0", "mpy", "mpy"),
        ("0.2.0", "circuitpy", "circuitpy"),
    ],
)
def test_nothing_stale_stays_and_nothing_needless_is_kept(rohm, connect, release, old, new):
    used_port, used = connect(old, "used")
    blank_port, blank = connect(new, "blank")
    deploy_the_release(used, release, old)
    (blank / "pinmap.py").write_bytes(PINMAP)
    mpy = ["--mpy"] if new == "mpy" else []
    program = [PROJECT / PROGRAMS[old][0], "--data", PROJECT / "data"] if release != "0.1.0" else []
    rohm("deploy", "--port", used_port, *mpy)
    rohm("deploy", "--port", blank_port, *mpy, *program)
    assert contents(used) == contents(blank)
    kept = users_files(old) if program else {"pinmap.py": PINMAP}
    assert {path: (used / path).read_bytes() for path in kept} == kept


def test_a_program_that_a_release_sent_can_be_removed(rohm, connect):
    port, root = connect("circuitpy", "used")
    deploy_the_release(root, "0.2.0", "circuitpy")
    rohm("deploy", "--port", port, "--remove-program")
    assert users_files("circuitpy").keys() & contents(root).keys() == {"pinmap.py"}


def test_a_new_program_keeps_the_data_and_drops_the_old_modules(rohm, connect, tmp_path):
    port, root = connect("circuitpy", "used")
    deploy_the_release(root, "0.2.0", "circuitpy")
    (tmp_path / "new.py").write_text("leds.fill(1)\n")
    rohm("deploy", "new.py", "--port", port)
    left = users_files("circuitpy").keys() & contents(root).keys()
    assert left == {"pinmap.py", "data/levels.txt", ".rohm-program"}
    assert (root / ".rohm-program").read_text() == "new.py"


@pytest.mark.parametrize("release", RELEASES)
def test_what_the_user_wrote_or_edited_is_kept(rohm, connect, release):
    port, root = connect("circuitpy", "used")
    deploy_the_release(root, release, "circuitpy")
    mine = b'leds = {"sda": 0, "scl": 1}\n'
    for path in "pinmap.py", "main.py", "lib/rohm/bd7844.py", "lib/mine.py":
        (root / path).write_bytes(mine)
    rohm("deploy", "--port", port)
    kept = {path for path, checksum in contents(root).items() if checksum == zlib.crc32(mine)}
    kept.remove("my-program/main.py")  # a copy, which goes on running
    assert kept == {"pinmap.py", "main.py.1.bak", "lib/rohm/bd7844.py.1.bak", "lib/mine.py"}
