"""`rohm deploy` against real firmware."""

import subprocess
import sys
from pathlib import Path

import pytest

from rohm_tools.connection import connect
from rohm_tools.payload import library_sources
from rohm_tools.pico.project import project_files
from tools.deploy.test_prompt import leave, session

PROGRAMS = Path(__file__).with_name("programs")
COUNTER = PROGRAMS / "counter/main.py"


def test_mpy_takes_the_place_of_source_and_starts(start_pico, command, tmp_path):
    # Most of the library is there already, since copying is slow here.
    files = project_files("micropython") | {"main.py": b"print('mine')\n"}
    del files["lib/rohm/bu16501.mpy"]
    files["lib/rohm/bu16501.py"] = library_sources()["lib/rohm/bu16501.py"].read_bytes()
    pico = start_pico(files=files)
    pico.wait_for_prompt()
    own_map = tmp_path / "mine.py"
    own_map.write_text('matrix = {"sda": 4, "scl": 5, "reset": 3}\n')

    output = command("rohm", "deploy", "--port", pico.port, "--mpy", "--board", own_map)
    assert "Found MicroPython on Raspberry Pi Pico with RP2040" in output
    assert "Keeping your main.py as main.py.1.bak" in output
    assert output.count("Keeping") == 1
    assert "ready: BU16501" in output and "BD7844" not in output

    with connect(pico.port) as board:
        board.run("import os, rohm.bu16501")
        names = board.evaluate("os.listdir('/lib/rohm')")
        assert "bu16501.mpy" in names and not [name for name in names if name.endswith(".py")]
        assert board.evaluate("open('/main.py.1.bak').read()") == "print('mine')\n"

    output = command("rohm", "deploy", "--port", pico.port, "--mpy")
    assert "Pin map: the board's own pinmap.py\n" in output and "Already up to date" in output


def test_a_program_takes_over_from_a_printing_timer_and_outlives_a_power_cut(start_pico, command):
    old_program = (PROGRAMS / "printing_timer.py").read_bytes()
    pico = start_pico(files=project_files("micropython") | {"main.py": old_program})
    pico.sleep_ms(1500)

    output = command("rohm", "deploy", COUNTER, "--port", pico.port)
    assert "tick" not in output
    assert "Running my-program/main.py" in output and "It keeps running" in output
    assert "lacks" not in output

    with pico.paused():
        wait_until_it_counts(pico)
        pico.board.leds.power_off()
        pico.reset()
        pico.board.leds.power_on()
        assert not any(pico.board.leds.levels)
        wait_until_it_counts(pico)
        assert "KeyboardInterrupt" in pico.interrupt()
        assert pico.type("leds[3], callable(selftest)") == "(200, True)\n"


@pytest.mark.parametrize("firmware", ["micropython", "circuitpython"])
def test_a_program_starts_at_power_on_and_leaves_the_names(start_pico, firmware):
    pico = start_pico(firmware, files=project_files(firmware, program=COUNTER))
    with pico.paused():
        wait_until_it_counts(pico)
        output = pico.interrupt(timeout_s=900)
    assert output.count("counting as __main__ with the same chips: True") == 1
    assert 'File "my-program/main.py", line' in output
    assert "leds[3] = 200" in pico.type("usage()")


def test_repl_gives_the_prompt_although_the_program_never_ends(start_pico):
    pico = start_pico(files=project_files("micropython", program=COUNTER))
    wait_until_it_counts(pico)
    assert session(pico.port, b">>> ", leave) == (0, "")
    assert pico.type("leds[3]") == "200\n"
    with connect(pico.port) as board:
        board.stop_everything()
    assert session(pico.port, b"ready: BD7844", leave) == (0, "")
    assert pico.type("leds[3]") == "0\n"


def test_a_boot_py_that_never_ends_is_interrupted(start_pico):
    # Written while it runs: at power-on, USB starts only after boot.py.
    pico = start_pico()
    pico.run("with open('boot.py', 'w') as file: file.write('while True: pass')")
    with connect(pico.port) as board:
        board.stop_everything()
        assert board.evaluate("6 * 7") == 42


def wait_until_it_counts(pico):
    for _ in range(300):
        if pico.board.leds.levels[3] == 200:
            return
        pico.sleep_ms(100)
    pytest.fail("the program did not light its LED in 30 emulated seconds")


def test_reaches_circuitpython_in_the_middle_of_its_program(start_pico):
    pico = start_pico("circuitpython", files={"main.py": b"while True:\n    pass\n"})
    with connect(pico.port) as board:
        assert board.evaluate("6 * 7") == 42


def test_full_flash_is_one_line(start_pico):
    pico = start_pico(files={"log": bytes(340 * 4096)})
    pico.wait_for_prompt()
    deploy = [Path(sys.executable).with_name("rohm"), "deploy", "--port", pico.port]
    result = subprocess.run(deploy, cwd=Path(__file__).parent, capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.startswith("rohm: the board's flash is full")
    assert result.stderr.count("\n") == 1
