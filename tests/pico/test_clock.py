"""One folder is watched, tested and deployed, and runs after a power cycle."""

import shutil
from pathlib import Path

import pytest

from rohm_tools.payload import cross_compile
from rohm_tools.pico.project import project_files
from rohm_tools.sim import Simulation


@pytest.fixture
def app(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("programs") / "clock", tmp_path / "clock")
    source = (folder / "stand_ins/binary_face.py").read_bytes()
    (folder / "lib").mkdir()
    (folder / "lib/binary_face.mpy").write_bytes(cross_compile("binary_face.py", source, None))
    return folder / "app.py"


def shown(board):
    """The hour, the minute, and whether boot.py found a network."""
    *bits, status = board.leds.levels
    assert set(bits) <= {0, 9}
    return (*divmod(sum(1 << at for at, level in enumerate(bits) if level), 256), status == 255)


def test_a_clock_of_ones_own(app, start_pico, command):
    pinmap = str(app.with_name("pinmap.py"))
    watched = command("rohm", "demo", app, "--seconds", 3, "--trace")
    assert "PWM0" in watched and "Traceback" not in watched

    for runtime in ("rp2", "micropython"):
        with Simulation(pinmap, runtime=runtime) as sim:
            sim.boot()
            sim.run(app, limit_s=1)
            assert shown(sim.board) == (12, 4, True)
            sim.sleep_ms(2000)
            assert shown(sim.board) == (12, 5, True)

    # The library is there already, since sending it takes minutes here. test_deploy.py does that.
    pico = start_pico(pinmap=pinmap, files=project_files("micropython", pinmap))
    pico.wait_for_prompt()
    said = command("rohm", "deploy", app, "--port", pico.port)
    assert "with config.json, lib/binary_face.mpy, boot.py as my-boot.py\n" in said
    with pico.paused():
        pico.reset()
        pico.board.leds.brown_out()
        for _ in range(50):
            pico.sleep_ms(100)
            if pico.board.leds.levels[15]:
                break
        assert shown(pico.board) == (12, 4, False)
        pico.sleep_ms(2500)
        assert shown(pico.board) == (12, 5, False)
