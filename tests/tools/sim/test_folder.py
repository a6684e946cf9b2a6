"""The program's folder is the board's root, on every runtime."""

import sys

import pytest

from rohm_tools.payload import cross_compile
from rohm_tools.sim import Simulation

on_cpython = pytest.mark.parametrize("runtime", ["blinka", "rp2"], indirect=True)


@pytest.fixture
def project(tmp_path, monkeypatch):
    """Writes a program and its files, away from the current folder."""
    monkeypatch.chdir(tmp_path)

    def write(program, files=()):
        for name, content in {"app.py": program, **dict(files)}.items():
            file = tmp_path / "project" / name
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "project/app.py"

    return write


def test_files_are_found_and_changed_by_a_boards_paths(sim, project):
    program = """import os
def read(path):
    with open(path) as file:
        return file.read()
found = [read("a.txt"), read("/a.txt"), os.stat("/a.txt")[6]]
os.mkdir("/logs")
os.chdir("logs")
with open("new", "w") as file:
    file.write("µ\\n")
os.rename("new", "/logs/kept")
os.remove("../a.txt")
found += [os.getcwd(), [entry[:2] for entry in os.ilistdir()], os.listdir("/")]
"""
    app = project(program, {"a.txt": "é\r\n", "stand_ins/wifi.py": ""})
    sim.run(app)
    assert sim.eval("found") == [
        "é\r\n",
        "é\r\n",
        4,
        "/logs",
        [("kept", 0x8000)],
        ["app.py", "logs"],
    ]
    assert (app.parent / "logs/kept").read_bytes() == "µ\n".encode()
    with pytest.raises(OSError, match=r"Errno 2"):
        sim.run("os.listdir('/lib')")


def test_a_host_path_still_opens(sim, project, tmp_path, capsys):
    (tmp_path / "outside").write_text("host")
    sim.run(project(f"found = open({str(tmp_path / 'outside')!r}).read() + open('outside').read()"))
    assert sim.eval("found") == "hosthost"
    assert "outside is not in the program's folder" in capsys.readouterr().err


def test_modules_come_from_stand_ins_then_the_root_then_lib(sim, project):
    files = {
        "stand_ins/network.py": "at = 'stand-in'",
        "network.py": "at = 'root'",
        "secrets.py": "at = 'Zürich'".encode("utf-16"),
        "lib/secrets.py": "at = 'lib'",
        "lib/keypad.py": "\ufeffat = 'lib'",
        "drivers/far.py": "at = 'far'",
        "lib/rohm/__init__.py": "1 / 0",
    }
    program = "import sys; sys.path.append('/drivers'); import far, keypad, network, rohm, secrets"
    sim.run(project(program.encode("utf-16"), files))
    found = sim.eval("network.at, secrets.at, keypad.at, far.at")
    assert found == ("stand-in", "Zürich", "lib", "far")


@pytest.mark.parametrize("runtime", ["rp2", "micropython"], indirect=True)
def test_a_stand_in_can_add_to_machine(sim, project):
    sim.boot()
    files = {"stand_ins/machine.py": "from umachine import *\nUART = 7"}
    sim.run(project("from machine import UART, Pin", files))
    assert sim.eval("UART, Pin(15, Pin.IN, Pin.PULL_UP).value()") == (7, 1)


def test_a_compiled_module_is_loaded_or_explained(sim, project):
    app = project("import tiny", {"lib/tiny.mpy": cross_compile("tiny.py", b"size = 3", None)})
    if sim.runtime == "micropython":
        sim.run(app)
        assert sim.eval("tiny.size") == 3
    else:
        with pytest.raises(ImportError, match=r"tiny\.mpy is compiled"):
            sim.run(app)


@on_cpython
@pytest.mark.parametrize("start", ["__init__.py", "__init__.mpy"])
def test_an_installed_package_serves_for_a_compiled_one(sim, project, start):
    files = {f"lib/adafruit_led_animation/{name}": "" for name in (start, "color.mpy")}
    sim.run(project("from adafruit_led_animation.color import RED", files))
    assert sim.eval("RED") == (255, 0, 0)


def test_the_users_boot_runs_once_in_each_start_even_if_it_raises(sim, project):
    boot = "print('mine', 'leds' in globals())\n1 / 0"
    app = project("print('app')", {"boot.py": boot, ".rohm-program": "app.py", "my-boot.py": boot})
    for _ in range(2):
        sim.boot()
        sim.run(app)
        sim.run(app)
        sim.restart()
    said = [line for line in sim.output.splitlines() if line.startswith(("mine", "app", "Zero"))]
    said = [line.partition(":")[0] for line in said]
    rest = ["ZeroDivisionError", "app", "app"]
    assert said == ["mine True", *rest, "mine False", *rest]


def test_a_main_py_of_ones_own_imports_from_boot_and_from_itself(sim, project):
    program = "own = 2\nfrom boot import zone\nfrom main import own as again, leds"
    sim.boot()
    sim.run(project("", {"boot.py": "zone = 1", "main.py": program}).with_name("main.py"))
    assert (sim.eval("zone, again"), sim.output.count("ready")) == ((1, 2), 5)


def test_a_named_folder_stays_the_root(sim, project, tmp_path):
    sim.boot(project("", {"boot.py": "early = 'leds' not in globals()", "a": "1"}).parent)
    (tmp_path / "check.py").write_text("found = open('a').read()")
    sim.run(tmp_path / "check.py")
    assert sim.eval("early, found") == (True, "1")


@on_cpython
def test_settings_are_read_as_circuitpython_does(sim, project):
    sim.run(project("from os import getenv", {"settings.toml": 'SSID = "a#b" # c\nZONE=-5\n'}))
    assert sim.eval("getenv('SSID'), getenv('ZONE'), getenv('UNSET')") == ("a#b", -5, None)


def test_source_that_only_micropython_parses(sim, project):
    app = project('row = {"a": 7}\nshown = f"{row["a"]}"')
    if sim.runtime == "micropython" or sys.version_info >= (3, 12):
        sim.run(app)
        assert sim.eval("shown") == "7"
    else:
        with pytest.raises(SyntaxError, match=r"MicroPython accepts this.*rohm pico"):
            sim.run(app)
    with pytest.raises(SyntaxError) as caught:
        sim.run("1 +")
    assert "rohm pico" not in str(caught.value)


def test_a_program_may_move_to_a_folder_by_its_host_path(sim, project, tmp_path):
    app = project("import os", {"a": "mine"})
    (tmp_path / "a").write_text("host")
    sim.run(app)
    for folder, text in (app.parent, "mine"), (tmp_path, "host"), ("/", "mine"):
        sim.run(f"os.chdir({str(folder)!r})")
        assert sim.eval("open('a').read(), 'a' in os.listdir()") == (text, True)


@pytest.mark.parametrize("relative", [True, False])
def test_clearing_a_folder_spares_the_hosts_files(sim, project, tmp_path, relative):
    (tmp_path / "logs").mkdir()
    (tmp_path / "logs/old").write_text("host")
    logs = "logs" if relative else str(tmp_path / "logs")
    sim.run(project(f"import os\nlogs = {logs!r}\nopen(logs + '/new', 'w').close()"))
    sim.run("os.listdir(logs)\nos.rename(logs + '/new', logs + '/b')\nos.remove(logs + '/b')")
    for call in "remove(logs + '/old')", "rename(logs + '/old', 'a')":
        with pytest.raises(OSError, match="Errno 13"):
            sim.run(f"os.{call}")
    assert [file.name for file in (tmp_path / "logs").iterdir()] == ["old"]


def test_a_boards_folder_may_have_the_name_of_one_of_the_hosts(sim, project, tmp_path):
    (host := tmp_path / "log").write_text("host")
    program = f"""import os
path = ""
for part in {tmp_path.parts[1:]}:
    path += "/" + part
    os.mkdir(path)
with open(path + "/log", "w") as file:
    file.write("board")
"""
    app = project(program)
    sim.run(app)
    assert (host.read_text(), app.parent.joinpath(*host.parts[1:]).read_text()) == ("host", "board")


def test_a_listing_leaves_out_the_folders_of_the_hosts_tools(sim, project):
    sim.run(project("import os", {".git/HEAD": "", ".state": ""}))
    assert sim.eval("os.listdir('/')") == [".state", "app.py"]


def test_a_link_to_a_program_has_the_folder_that_a_deploy_takes(sim, project, tmp_path):
    (tmp_path / "shared.py").write_text("import near, far\nfound = open('/a').read()")
    (tmp_path / "far.py").write_text("")
    link = project("", {"a": "mine", "near.py": ""}).with_name("link.py")
    link.symlink_to(tmp_path / "shared.py")
    sim.run(link)
    assert sim.eval("found") == "mine"


def test_a_file_takes_text_and_bytes_in_either_mode(sim, project):
    program = """
with open("log", "w") as file:
    file.write("a"), file.write(b"b"), print("c", file=file)
with open("log", "ab") as file:
    file.write("µ"), file.write(b"d")
with open("log", "r+") as file:
    lines = [next(file)] + list(file)
"""
    sim.run(project(program))
    assert sim.eval("lines") == ["abc\n", "µd"]


def test_annotations_are_not_evaluated(sim, project):
    files = {"face.py": "size: Unknown = 2\ndef draw(bus: I2C) -> Unknown: return size"}
    sim.run(project("from face import draw\ndrawn: Unknown = draw(0)", files))
    assert sim.eval("drawn, __file__[-6:]") == (2, "app.py")


@on_cpython
def test_a_dataclass_of_the_hosts_still_works(sim, project):
    files = {"face.py": "import dataclasses\n@dataclasses.dataclass\nclass Face:\n size: int"}
    sim.run(project("from face import Face", files))
    assert sim.eval("Face(2).size") == 2


def test_an_rtc_module_of_ones_own_is_not_taken_for_circuitpythons(project, capsys):
    with Simulation(with_machine=True) as sim:
        sim.run(project("import rtc, sys", {"lib/rtc.py": "chip = 'DS3231'"}))
        assert sim.eval("rtc.chip, sys.implementation.name") == ("DS3231", "micropython")
    assert capsys.readouterr().err == ""


@on_cpython
def test_a_module_that_a_built_in_one_hides_is_named(sim, project, capsys):
    sim.run(project("import random", {"lib/random.py": "1 / 0"}))
    assert "the built-in random hides your lib/random.py" in capsys.readouterr().err


@pytest.mark.parametrize("runtime", ["rp2", "micropython"], indirect=True)
def test_a_stand_in_for_socket_serves_for_usocket(sim, project, capsys):
    program = "import usocket\nfrom usocket import *"
    sim.run(project(program, {"stand_ins/socket.py": "made_up = 7"}))
    assert sim.eval("usocket.made_up, made_up") == (7, 7)
    assert capsys.readouterr().err == ""
