"""`rohm demo` with no terminal."""

import re
import sys
from pathlib import Path
from textwrap import dedent

import pytest
from PIL import Image, ImageSequence
from typer.testing import CliRunner

from rohm_tools.cli import app
from rohm_tools.demo import pace, prompt
from rohm_tools.demo.play import SHOW
from rohm_tools.errors import UserError
from rohm_tools.paths import FIRMWARE
from rohm_tools.picture import colours
from rohm_tools.picture.scene import observe


def rohm_demo(*arguments):
    return CliRunner().invoke(app, ["demo", *map(str, arguments)], catch_exceptions=False)


@pytest.fixture
def play(tmp_path):
    def play(source, *options):
        program = tmp_path / "program.py"
        program.write_text(dedent(source))
        return rohm_demo(program, *options)

    return play


def led_percents(result):
    return re.search(r"BD7844 %(.*)│", result.stdout)[1].split()


def test_the_show_ends_on_a_lit_picture_that_fits_a_terminal():
    result = rohm_demo()
    assert (result.exit_code, result.stderr) == (0, "")
    assert result.stdout.count("ready") == 5
    lines = result.stdout.splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 80
    assert "\x1b" not in result.stdout
    assert "██████████████" in lines[8], "the heart's widest row"
    assert "100" in led_percents(result)
    assert re.search(r"red .* green .* blue", result.stdout)
    assert re.search(r" 1\d\.\d mA", result.stdout)


@pytest.mark.parametrize("runtime", ["micropython"], indirect=True)
def test_the_show_runs_on_micropython(sim):
    sim.run(SHOW)
    scene = observe(sim.board)
    assert max(scene.dots.values()) == 1
    assert max(scene.leds) == 1


@pytest.mark.parametrize(
    "source",
    [
        "leds[1] = 128",
        "from main import leds as chip\nchip[1] = 128\nassert chip is leds",
        "from rohm.rig import Rig\nRig().leds[1] = 128",
        """
        from machine import I2C, Pin
        from rohm.bd7844 import BD7844
        BD7844(I2C(0, sda=Pin(4), scl=Pin(5)))[1] = 128
        """,
        """
        import board, busio
        from rohm.bd7844 import BD7844
        BD7844(busio.I2C(board.GP5, board.GP4))[1] = 128
        """,
        "import time\ntime.sleep_ms(3000)\nleds[1] = 128",
        """
        import asyncio
        async def light():
            await asyncio.sleep(3)
            leds[1] = 128
        asyncio.run(light())
        """,
        "import sys\nleds[1] = 128\nsys.exit()",
    ],
)
def test_each_way_to_reach_a_chip(play, source):
    result = play(source)
    assert (result.exit_code, result.stderr) == (0, "")
    assert led_percents(result)[:3] == ["0", "50", "0"]


def test_the_picture_is_of_the_chip_and_not_of_the_driver(play):
    result = play("leds.auto_write = False\nleds.fill(255)\nmatrix.fill(15)")
    assert set(led_percents(result)) == {"0"}
    assert result.stdout.count("· " * 16) == 8


@pytest.mark.parametrize(
    "loop",
    [
        "while True: time.sleep(0.1)",
        "time.sleep(1e6)",
        "while True: time.monotonic()",
        "while True: pass",
        "for _ in iter(int, 1): pass",
        "asyncio.run(asyncio.sleep(1e6))",
        "asyncio.run(asyncio.Event().wait())",
        "try:\n  while True: time.sleep(0.1)\nfinally: rig.deinit()",
        "while True:\n  try: time.sleep(0.1)\n  except: pass",
    ],
)
def test_an_endless_program_is_stopped_on_the_picture_that_it_showed(play, monkeypatch, loop):
    if loop.startswith("for"):
        monkeypatch.setattr(pace, "_STALL_S", 0.5)
    result = play(f"leds[0] = 255\nimport asyncio, time\n{loop}", "--seconds", 1)
    assert (result.exit_code, result.stderr) == (0, "")
    assert "Stopped after" in result.stdout
    assert led_percents(result)[0] == "100"


def test_the_limit_is_in_simulated_seconds(play):
    source = "import time\nfor n in range(16):\n  leds[n] = 255\n  time.sleep(1)"
    assert led_percents(play(source)).count("100") == 10
    assert led_percents(play(source, "--seconds", 2.5)).count("100") == 3
    assert led_percents(play(source, "--seconds", "inf")).count("100") == 16


def test_an_adafruit_animation(play):
    source = """
        from adafruit_led_animation.animation.solid import Solid
        animation = Solid(pixels, (0, 0, 255))
        while True:
            animation.animate()
    """
    result = play(source, "--seconds", 0.2)
    assert (result.exit_code, result.stdout.count("blue")) == (0, 8)


def test_an_exception_shows_the_programs_own_traceback(play):
    result = play("print('before')\nleds[0] = 255\nleds[99] = 0")
    assert result.exit_code == 1
    assert "before\n" in result.stdout
    assert led_percents(result)[0] == "100"
    assert re.match(r'Traceback.*\n  File ".*program.py", line 3', result.stderr)
    assert "rohm_tools" not in result.stderr
    assert result.stderr.splitlines()[-1].startswith("IndexError")
    assert result.stderr.count("Traceback") == 1


@pytest.mark.parametrize(
    ("source", "status", "told"),
    [
        ("leds[", 1, "SyntaxError"),
        ("raise SystemExit(3)", 3, ""),
        ("raise SystemExit('no panel')", 1, "no panel"),
        ("raise KeyboardInterrupt", 130, ""),
    ],
)
def test_exit_status(play, source, status, told):
    result = play(source)
    assert result.exit_code == status
    assert told in result.stderr


def test_a_broken_rule_is_named_once(play):
    source = """
        from machine import I2C, Pin
        for _ in range(3):
            I2C(0, sda=Pin(4), scl=Pin(5)).writeto(0x50, b"\\x15\\x00")
    """
    result = play(source)
    assert result.exit_code == 1
    assert re.fullmatch(r"rule broken at .* ms: BD7844.* \(3 times\)\n", result.stderr)


def test_trace_names_the_registers(play):
    assert re.search(r"ms  BD7844.*PWM3 = C8", play("leds[3] = 200", "--trace").stdout)


def test_the_wiring_comes_from_beside_the_program_unless_a_board_is_named(play, tmp_path):
    (tmp_path / "pinmap.py").write_text('leds = {"sda": 0, "scl": 1, "address": 0x52}')
    alone = play("leds[0] = 255").stdout
    assert "0x52" in alone
    assert not re.search("pixels|matrix|backlight|gamma", alone)
    assert play("leds[0] = 255", "--board", "esp32").stdout.count("ready") == 5
    assert "100" in led_percents(rohm_demo("--board", tmp_path / "pinmap.py"))


def test_a_recording_has_each_picture_for_as_long_as_it_showed(play, tmp_path):
    source = """
        import time
        for colour in (0xFF0000, 0x0000FF):
            pixels.fill(colour)
            time.sleep(0.5)
        pixels.fill(0)
    """
    assert play(source, "--record", tmp_path / "out.gif").exit_code == 0
    with Image.open(tmp_path / "out.gif") as gif:
        frames = [
            (frame.info["duration"], {colour for _, colour in frame.convert("RGB").getcolors()})
            for frame in ImageSequence.Iterator(gif)
        ]
    lamps = {(255, 0, 0), (0, 0, 255)}
    assert [(ms, lamps & seen) for ms, seen in frames] == [
        (500, {(255, 0, 0)}),
        (500, {(0, 0, 255)}),
        (1500, set()),
    ]
    assert colours.UNLIT in frames[-1][1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.py"], "cannot read the program"),
        (["."], "cannot read the program"),
        (["--seconds", "nan"], "--seconds must be above 0"),
        (["--seconds", "0"], "--seconds must be above 0"),
        (["--record", "program.py"], "ends in .gif"),
        (["--record", "missing/out.gif"], "no folder"),
        (["--board", "picco"], "picco"),
        (["--press", "15"], "--press 15: give a pin and a time"),
        (["--press", "15@2-1"], "must end after it starts"),
        (["--press", "BUTON@1"], 'unknown named pin "BUTON"'),
        (["--press", "99@1"], "GPIO number 0..48"),
        (["--voltage", "26=5"], "0 to 3.3 V"),
        (["--voltage", "26=high"], "give a pin and volts"),
    ],
)
def test_bad_arguments(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(UserError, match=message):
        rohm_demo(*arguments)
    assert list(tmp_path.iterdir()) == []


def test_a_map_that_starts_no_chip_stops_the_demo(play, tmp_path):
    pinmap = tmp_path / "pinmap.py"
    pinmap.write_text('leds = {"sda": 21, "scl": 22}\n')
    with pytest.raises(UserError, match=r'pin 21 cannot be sda.*mcu = "esp32"'):
        play("")
    pinmap.write_text(pinmap.read_text() + 'mcu = "esp32"\nmatrix = None')
    assert "ready: BD7844" in play("").stdout
    pinmap.write_text('pixels = {"sck": 2, "mosi": 3, "addresses": 3}')
    with pytest.raises(UserError, match="pixels: addresses"):
        play("")


def test_what_is_drawn_after_the_show_starts_from_blank(play):
    result = play(SHOW.read_text() + "matrix.show()")
    assert result.stdout.count("· " * 16) == 8


def test_short_help_option():
    assert "--record" in rohm_demo("-h").stdout


def test_flags_press_a_button_and_set_a_voltage():
    dimmer = Path(__file__).with_name("programs") / "dimmer.py"
    flags = "--voltage 26=1 --press 15@1 --voltage A0=1.65@1.5 --press GP15@2-2.5 --press 15@4-11"
    result = rohm_demo(dimmer, *flags.split())
    assert (result.exit_code, result.stderr) == (0, "")
    assert re.findall(r"pressed at (.*) V", result.stdout) == ["1.0", "1.7", "1.7"]
    assert led_percents(result)[0] == "50"
    assert "GPIO15 low   GPIO26 1.65 V   GPIO25 high" in result.stdout


def test_a_deep_sleep_starts_the_program_again(play):
    source = "import machine\nprint('cause', machine.reset_cause())\nmachine.deepsleep(4000)"
    result = play(source)
    assert (result.exit_code, result.stderr) == (0, "")
    assert re.findall(r"cause (\d)", result.stdout) == ["1", "3", "3"]


@pytest.mark.parametrize(
    ("slip", "nearest"),
    [
        ("pixels.brigthness = 0.5", "brightness"),
        ("leds.autowrite = False", "auto_write"),
        ("matrix.brightnes = 1", "brightness"),
        ("backlight.duty = 5", "duty_cycle"),
    ],
)
def test_a_misspelt_attribute_is_named_once_with_its_line(play, slip, nearest):
    result = play(f"for _ in range(3):\n    {slip}")
    assert result.exit_code == 0
    assert re.fullmatch(rf"program.py:2: warning: .* did you mean '{nearest}'\?\n", result.stderr)


def test_real_attributes_and_a_subclasss_own_bring_no_warning(play):
    source = "pixels.brightness = 0.5; leds.auto_write = False\nclass Mine(type(leds)): pass\n"
    assert play(source + "Mine(rig.bus('leds')).label = 'left'").stderr == ""


def test_the_film_of_the_show_opens_on_a_lit_frame(tmp_path):
    rohm_demo("--seconds", 0.1, "--record", tmp_path / "show.gif")
    for film in (tmp_path / "show.gif", FIRMWARE / "docs" / "demo.gif"):
        with Image.open(film) as gif:
            opening = {colour for _, colour in gif.convert("RGB").getcolors()}
        assert {colours.MATRIX, colours.LEDS} <= opening


def test_the_show_fills_lists_of_chips(tmp_path):
    pinmap = tmp_path / "pinmap.py"
    leds = [{"sda": 4, "scl": 5, "address": address} for address in (0x50, 0x51)]
    pinmap.write_text(f"{leds = }\npixels = {[{'sck': 18, 'mosi': 19}, {'sck': 10, 'mosi': 11}]}")
    result = rohm_demo("--board", pinmap, "--seconds", 0.2)
    assert (result.exit_code, result.stderr) == (0, "")
    percents = re.findall(r"(?:BD7844 %|│ {9})([\d <]+)│", result.stdout)
    assert [(len(row.split()), set(row.split()) != {"0"}) for row in percents] == [(16, True)] * 2
    assert len(re.search(r"pixels(.*)│", result.stdout)[1].split()) == 16


def test_the_users_boot_runs_before_main_and_again_after_a_reset(play, tmp_path):
    boot = "with open('/log', 'a') as log: print('mine', 'leds' in globals(), file=log)"
    (tmp_path / "boot.py").write_text(boot)
    result = play("import machine, os\nif os.stat('log')[6] < 20: machine.reset()")
    assert (result.exit_code, (tmp_path / "log").read_text()) == (0, "mine False\n" * 2)


def test_an_endless_boot_is_stopped(play, tmp_path):
    (tmp_path / "boot.py").write_text("import time\nwhile True: time.sleep(1)")
    assert "Stopped after 10 s" in play("print(leds)").stdout


@pytest.mark.parametrize(
    ("platform", "keys"), [("linux", {"Ctrl-D"}), ("win32", {"exit()", "Ctrl-Z"})]
)
def test_the_prompt_names_the_keys_that_end_input_on_this_platform(monkeypatch, platform, keys):
    monkeypatch.setattr(sys, "platform", platform)
    assert set(re.findall(r"Ctrl-.|exit\(\)", prompt._how_to_leave())) == keys
