import random

import pytest
from PIL import Image

from lettering import text_rows

on_cpython = pytest.mark.parametrize("runtime", ["blinka"], indirect=True)


@pytest.fixture
def display(sim):
    sim.boot()
    sim.run("from rohm.mono import Mono; display = Mono(matrix)")
    return sim.eval("display")


def lit(sim):
    rows = sim.board.matrix.levels
    return {(x, y): level for y, row in enumerate(rows) for x, level in enumerate(row) if level}


def test_any_colour_but_0_is_lit_at_the_level(sim, display):
    sim.run("display = Mono(matrix, level=9)")
    for x, color in enumerate((1, True, 16, 0xFF00, 0)):
        sim.run(f"display.hline({x}, 0, 1, {color}); display[{x}, 1] = {color}")
    assert lit(sim) == {(x, y): 9 for x in range(4) for y in range(2)}
    assert sim.eval("display[2, 1], display.pixel(4, 1), display[16, 0]") == (1, 0, None)


def test_it_shows_by_itself_until_the_program_calls_show(sim, display):
    display.pixel(0, 0, 1)
    assert lit(sim) == {(0, 0): 15}
    display.show()
    display.clear_all()
    assert lit(sim) == {(0, 0): 15}
    display.show()
    assert lit(sim) == {}


@pytest.mark.parametrize("auto_write", [True, False])
@pytest.mark.parametrize(
    "choose", ["display.auto_write = %s", "display = Mono(matrix, auto_write=%s)"]
)
def test_a_chosen_auto_write_stays(sim, display, choose, auto_write):
    sim.run(choose % auto_write + "; display[0, 0] = 1")
    assert len(lit(sim)) == auto_write
    sim.run("display.show(); display[1, 0] = 1")
    assert len(lit(sim)) == 1 + auto_write


def test_brightness_is_a_number_and_a_method_and_never_dark(sim, display):
    for change, step, reads in [
        ("brightness = 0", 4, 0),
        ("brightness(15)", 63, 1),
        ("brightness -= 0.5", 34, 0.5),
        ("brightness = display.brightness", 34, 0.5),
        ("brightness = 1 - 2 * display.brightness", 4, 0),
    ]:
        sim.run("display." + change)
        assert (sim.board.matrix.duty, sim.eval("float(display.brightness)")) == (step / 63, reads)


def test_its_switches_reach_the_matrix(sim, display):
    display.fill(1)
    for dark, light in ("enabled = False", "enabled = True"), ("standby = 1", "standby = 0"):
        sim.run("display." + dark)
        assert lit(sim) == {}
        sim.run("display." + light)
        assert len(lit(sim)) == 128
    for mend in display.poll, display.refresh:
        sim.board.matrix.brown_out()
        sim.sleep_ms(10)
        mend()
        assert len(lit(sim)) == 128
    display.deinit()
    assert not sim.board.matrix.oscillating
    with pytest.raises(ValueError, match="closed"):
        display.fill(1)


def test_a_glyph_through_the_palette_as_nano_gui_draws_it(sim, display):
    sim.run(
        "from rohm import framebuf\n"
        "assert isinstance(display, framebuf.FrameBuffer)\n"
        "glyph = framebuf.FrameBuffer(bytearray(b'\\x80'), 2, 1, framebuf.MONO_HLSB)\n"
        "display.blit(glyph, 0, 0)\n"
        "display.palette.bg(Mono.rgb(0, 255, 0)); display.palette.fg(Mono.rgb(100, 100, 100))\n"
        "display.blit(glyph, 0, 1, -1, display.palette)"
    )
    assert lit(sim) == {(0, 0): 15, (1, 1): 15}


@pytest.mark.parametrize("runtime", ["micropython"], indirect=True)
def test_on_micropython_ascii_is_in_framebufs_own_letters(sim, display):
    sim.run(
        "import framebuf\n"
        "real = framebuf.FrameBuffer(bytearray(16), 16, 8, framebuf.MONO_HLSB)\n"
        "real.text('42', 0, 0); display.text('42', 0, 0)"
    )
    dots = sim.eval("[(x, y) for x in range(16) for y in range(8) if real.pixel(x, y)]")
    assert lit(sim) == dict.fromkeys(dots, 15)


def test_other_text_is_in_the_built_in_font(sim, display):
    display.text("é", 1, 0)
    assert sim.board.matrix.levels == text_rows("é", 16, 8, 1)


@on_cpython
def test_it_does_what_adafruits_ht16k33_driver_does(sim, display):
    sim.run(
        "from unittest.mock import MagicMock\n"
        "from adafruit_ht16k33.matrix import Matrix16x8\n"
        "peer = Matrix16x8(MagicMock())"
    )
    peer, rng = sim.eval("peer"), random.Random(1)
    assert (display.columns, display.rows) == (peer.columns, peer.rows)
    for _ in range(40):
        rotate = rng.random() < 0.5
        name, *arguments = rng.choice(
            [
                ("image", Image.frombytes("L", (16, 8), rng.randbytes(128))),
                ("shift", rng.randint(-18, 18), rng.randint(-9, 9), rotate),
                ("shift_" + rng.choice(("left", "right", "up", "down")), rotate),
                ("pixel", rng.randint(-1, 16), rng.randint(-1, 8), rotate),
            ]
        )
        for each in peer, display:
            getattr(each, name)(*arguments)
        assert lit(sim) == {(x, y): 15 for x in range(16) for y in range(8) if peer[x, y]}, name


def test_bad_arguments(sim, display):
    for call, message in {
        "Mono(leds)": "matrix must be a matrix or a Canvas",
        "Mono(matrix, 0)": "level must be an integer 1..15",
        "Mono(matrix, auto_write='no')": "auto_write must be",
        "display.brightness(16)": "brightness must be an integer 0..15",
        "display.brightness = 2": "brightness must be 0..1",
        "display.blink_rate = 2": "blink_rate must be 0",
        "display.shift(0.5, 0)": "x must be an integer",
        "display.text(5, 0, 0)": "text must be a string",
    }.items():
        with pytest.raises(ValueError, match=message):
            sim.run(call)


@pytest.mark.parametrize(
    ("way", "dot"), [("right", (4, 3)), ("left", (2, 3)), ("up", (3, 4)), ("down", (3, 2))]
)
def test_each_named_shift_moves_one_dot(sim, display, way, dot):
    sim.run(f"display[3, 3] = 1; display.shift_{way}()")
    assert lit(sim) == {dot: 15}


def test_a_shift_reaches_65535_each_way(sim, display):
    sim.run("display[3, 3] = 1; display.shift(65535, -65535, True)")
    assert lit(sim) == {(2, 4): 15}
    display.shift(-65535, 65535, True)
    for steps in (65536, 0), (-65536, 0), (0, 65536), (0, -65536):
        with pytest.raises(ValueError, match="must be"):
            display.shift(*steps)
    assert lit(sim) == {(3, 3): 15}


def test_the_brightness_is_a_number_on_either_side_of_a_sum(sim, display):
    sim.run("display.brightness = 0.25; display.blink_rate = 0; now = display.brightness")
    assert sim.eval("3 + now, 3 - now, 3 * now, now + 3") == (3.25, 2.75, 0.75, 3.25)


def test_the_brightness_can_be_given_to_any_other_light(sim, display):
    sim.run("display.brightness = 0.25")
    for light in "matrix", "leds", "pixels", "backlight":
        sim.run(f"{light}.brightness = display.brightness")
        assert sim.eval(f"{light}.brightness") == 0.25


def test_the_brightness_can_be_read_half_way_through_a_fade(sim, display):
    sim.run("from rohm.fade import Fader; fader = Fader(); fader.fade(display, 0, 1000)")
    sim.sleep_ms(300)
    sim.run("fader.step()")
    assert sim.eval("float(display.brightness)") == pytest.approx(0.41, abs=0.02)  # lightness 70


@pytest.mark.parametrize("runtime", ["rp2"], indirect=True)
def test_poll_tells_of_a_reset_that_had_to_wait_and_then_failed(simulate):
    bus = {"sda": 4, "scl": 5}
    sim = simulate({"matrix": bus, "gamma": {**bus, "address": 0x75}})
    sim.boot()
    sim.board.matrix.power_off()
    sim.run("""
from machine import Timer
from rohm.bd81849 import BD81849
from rohm.mono import Mono
timer = Timer(-1, mode=Timer.ONE_SHOT, period=5, callback=lambda _: matrix.reset())
BD81849(rig.bus("gamma"), 0x75)  # keeps the bus for 10 ms
""")
    sim.board.matrix.power_on()
    sim.sleep_ms(10)
    [fault] = sim.eval("Mono(matrix).poll()")
    assert fault.startswith("BU16501 at 0x74: no answer")
