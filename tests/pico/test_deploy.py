"""`rohm deploy` against real firmware."""

import subprocess
import sys
from pathlib import Path

from rohm_tools.connection import connect
from rohm_tools.payload import library_sources
from rohm_tools.pico.project import project_files


def test_mpy_takes_the_place_of_source_and_starts(start_pico, command, tmp_path):
    # Most of the library is there already, since copying is slow here.
    files = project_files("micropython") | {"main.py": b"print('mine')\n"}
    del files["lib/rohm/bu16501.mpy"]
    files["lib/rohm/bu16501.py"] = library_sources()["lib/rohm/bu16501.py"].read_bytes()
    pico = start_pico(files=files)
    own_map = tmp_path / "mine.py"
    own_map.write_text('matrix = {"sda": 4, "scl": 5, "reset": 3}\n')

    output = command("rohm", "deploy", "--port", pico.port, "--mpy", "--board", own_map)
    assert "Found MicroPython on Raspberry Pi Pico with RP2040" in output
    assert "Keeping your main.py as main.py.1.bak" in output
    assert output.count("Keeping") == 1
    assert "ready: BU16501" in output and "BD7844" not in output

    with connect(pico.port) as board:
        board.run("import os, rohm.pattern_viper")
        names = board.evaluate("os.listdir('/lib/rohm')")
        assert "bu16501.mpy" in names and not [name for name in names if name.endswith(".py")]
        assert board.evaluate("open('/main.py.1.bak').read()") == "print('mine')\n"

    output = command("rohm", "deploy", "--port", pico.port, "--mpy")
    assert "Pin map: the board's own pinmap.py\nAlready up to date" in output


def test_reaches_circuitpython_in_the_middle_of_its_program(start_pico):
    pico = start_pico("circuitpython", files={"main.py": b"while True:\n    pass\n"})
    with connect(pico.port) as board:
        assert board.evaluate("6 * 7") == 42


def test_full_flash_is_one_line(start_pico):
    pico = start_pico(files={"log": bytes(340 * 4096)})
    deploy = [Path(sys.executable).with_name("rohm"), "deploy", "--port", pico.port]
    result = subprocess.run(deploy, cwd=Path(__file__).parent, capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.startswith("rohm: the board's flash is full")
    assert result.stderr.count("\n") == 1
