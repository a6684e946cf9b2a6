"""Our captures, as sigrok decodes them and as a replay shows them."""

import re
import shutil
import subprocess

import pytest

from rohm_tools.capture.record import recording
from rohm_tools.errors import UserError
from rohm_tools.sim import Simulation

needs_sigrok = pytest.mark.skipif(
    not shutil.which("sigrok-cli"), reason="sigrok-cli, the outside decoder, is not installed"
)

PROGRAM = """
leds[3] = 200
pixels[1] = (255, 40, 0)
matrix.text("Hi", 0, 0, 15)
matrix.show()
backlight.brightness = 0.7
gamma.apply([900 - 70 * n for n in range(12)])
"""
OTHER_MAP = """
leds = {"sda": 4, "scl": 5, %s}
pixels = {"sck": 18, "mosi": 19, "miso": 16, "addresses": (5, 9), "bus_hz": 10_000_000}
matrix = {"sck": 18, "mosi": 19, "ce": "GP20", "bus_hz": 10_000_000}
backlight = {"enable": 10, "pwm": 12, "pwm_hz": 25_000}
gamma = {"sda": 6, "scl": 7, "sel": 8}
"""


def sigrok(*options):
    command = ["sigrok-cli", *map(str, options)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def picture(result):
    assert (result.exit_code, result.stderr) == (0, "")
    return re.search("╭.*╯", result.stdout, re.DOTALL)[0]


@pytest.fixture
def capture(tmp_path):
    return tmp_path / "out.vcd"


@needs_sigrok
@pytest.mark.parametrize("hertz", [100_000, 400_000, 1_000_000])
def test_sigrok_decodes_our_i2c(capture, hertz):
    with Simulation({"leds": {"sda": 4, "scl": 5}}, runtime="rp2") as sim:
        i2c = sim.module("machine").I2C(0, freq=hertz)
        with recording(sim.board, capture):
            i2c.writeto(0x50, b"\x03\xa7")
            i2c.readfrom_mem(0x50, 3, 1)
            with pytest.raises(OSError, match="EIO"):
                i2c.writeto(0x3C, b"\x00")
    text = sigrok("-i", capture, "-P", "i2c:sda=GPIO4:scl=GPIO5", "-A", "i2c=addr-data:warnings")
    assert " ".join(re.findall(r"(?m)^i2c-1: (?!Write|Read)(.*)", text)) == (
        "Start Address write: 50 ACK Data write: 03 ACK Data write: A7 ACK Stop "
        "Start Address write: 50 ACK Data write: 03 ACK "
        "Start repeat Address read: 50 ACK Data read: A7 NACK Stop "
        "Start Address write: 3C NACK Stop"
    )


@needs_sigrok
@pytest.mark.parametrize(("hertz", "phase"), [(500_000, 0), (4_000_000, 0), (10_000_000, 1)])
def test_sigrok_decodes_our_spi(capture, hertz, phase):
    sim = Simulation(
        {"pixels": {"sck": 18, "mosi": 19, "miso": 16, "addresses": (5,)}}, runtime="rp2"
    )
    machine = sim.module("machine")
    pins = {"sck": machine.Pin(18), "mosi": machine.Pin(19), "miso": machine.Pin(16)}
    with recording(sim.board, capture):
        machine.SPI(0, hertz, phase=phase, **pins).write(bytes.fromhex("FF FF 45 00 96"))
    decoder = f"spi:clk=GPIO18:mosi=GPIO19:miso=GPIO16:cpha={phase}"
    for wire, data in (("mosi", "FF FF 45 00 96"), ("miso", "00 00 00 00 05")):
        text = sigrok("-i", capture, "-P", decoder, "-A", f"spi={wire}-data")
        assert text.split()[1::2] == data.split()


@pytest.fixture
def demo(rohm, tmp_path, capture):
    def demo(board):
        (program := tmp_path / "program.py").write_text(PROGRAM)
        return picture(rohm("demo", program, "--board", board, "--capture", capture))

    return demo


@pytest.mark.parametrize("board", ["pico", "esp32", "'bus_hz': 1_000_000", "'acknowledge': False"])
def test_a_replay_gives_the_demos_picture(rohm, demo, tmp_path, capture, board):
    if ":" in board:
        (tmp_path / "wiring.py").write_text(OTHER_MAP % board)
        board = tmp_path / "wiring.py"
    shown = demo(board)
    assert "█" in shown
    assert picture(rohm("replay", capture, "--board", board)) == shown
    assert picture(rohm("replay", capture, "--board", board, "--from-power-on")) == shown


@needs_sigrok
@pytest.mark.parametrize("output", ["srzip", "vcd"])
def test_so_does_sigroks_export_of_it(rohm, demo, tmp_path, capture, output):
    shown = demo("pico")
    sigrok("-i", capture, "-O", output, "-o", exported := tmp_path / "exported")
    assert picture(rohm("replay", exported, "--board", "pico")) == shown


def test_an_auto_read_is_drawn(rohm, capture):
    with Simulation("pico", runtime="rp2") as sim, recording(sim.board, capture):
        sim.run("import machine, time; pin = machine.Pin(13, machine.Pin.OUT, value=0)")
        sim.run("time.sleep_ms(1); pin.on(); time.sleep_ms(10)")
    shown = picture(rohm("replay", capture, "--board", "pico"))
    assert all(f"{volts:.1f}" in shown for volts in sim.board.gamma.volts)


@pytest.mark.parametrize(("name", "message"), [("sign.py", "ends in .vcd"), ("no/a.vcd", "folder")])
def test_a_wrong_name_is_refused_before_anything_runs(rohm, tmp_path, name, message):
    with pytest.raises(UserError, match=message):
        rohm("demo", "--capture", tmp_path / name)
    assert list(tmp_path.iterdir()) == []
