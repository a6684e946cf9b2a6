import gc
import weakref
from itertools import pairwise
from pathlib import Path

import pytest

from rohm.hal.clock import between_ms
from rohm_tools.models import BD7844Model
from rohm_tools.sim import Simulation
from traffic import sent, watch

FADE_ALL = """
fader.fade(leds, 201, 400, index=3)
fader.fade(pixels, (255, 41, 7), 300, index=-1)
fader.fade(pixels, 0.75, 200)
fader.fade(matrix, 0.25, 500)
fader.fade(backlight, 0.3, 100)
"""
READ_ALL = "leds[3], pixels[7], pixels.brightness, matrix.brightness, backlight.brightness"
TARGETS = (201, (255, 41, 7), 0.75, 0.25, 0.3)


@pytest.fixture
def board(sim):
    sim.boot()
    sim.run("from rohm.channel import Channel\nfrom rohm.fade import Fader\nfader = Fader()")
    return sim


def finish(sim, step_ms=20):
    began_ns = sim.board.bench.now_ns
    while sim.eval("fader.step()"):
        sim.sleep_ms(step_ms)
    return (sim.board.bench.now_ns - began_ns) / 1e6


def lightness(duty):
    return 116 * duty ** (1 / 3) - 16 if duty > 0.008856 else 903.3 * duty


@pytest.mark.parametrize("ticks_ms", [0, 2**29 - 250, 2**30 - 250])
def test_everything_ends_exactly_on_target_and_on_time(board, ticks_ms):
    board.set_ticks_ms(ticks_ms)
    board.run(FADE_ALL)
    assert 495 < finish(board) < 530
    assert board.eval(READ_ALL) == TARGETS
    assert (board.board.leds.levels[3], board.board.matrix.duty) == (201, 16 / 63)
    assert board.board.pixels[0].levels[21:] == [191, 30, 5]


def test_asyncio_drives_it(board):
    board.run(FADE_ALL + "import asyncio\nasyncio.run(fader.run())")
    assert board.eval(READ_ALL) == TARGETS


@pytest.mark.parametrize(
    ("fade", "duty"),
    [
        ("leds, 255, 1000, index=0", lambda board: board.leds.duties[0]),
        ("pixels, 0xFF0000, 1000, index=0", lambda board: board.pixels[0].duties[0]),
        ("Channel(pixels, 0), 65535, 1000", lambda board: board.pixels[0].duties[0]),
        ("Channel(leds, 0), 65535, 1000", lambda board: board.leds.duties[0]),
        ("matrix, 1, 1000", lambda board: board.matrix.duty),
        ("backlight, 1, 1000", lambda board: board.backlight.duty),
    ],
)
def test_it_is_even_to_the_eye(board, fade, duty):
    board.run(f"matrix.brightness = 0; fader.fade({fade})")
    began_ns = board.board.bench.now_ns
    for _ in range(3):
        board.sleep_ms(250)
        expected = (board.board.bench.now_ns - began_ns) / 1e7
        board.run("fader.step()")
        board.sleep_ms(6)
        assert lightness(duty(board.board)) == pytest.approx(expected, abs=2)


def test_one_update_a_chip_however_many_fades(board):
    board.run(
        "for n in range(16): fader.fade(leds, 255, 1000, index=n)\n"
        "for n in range(8): fader.fade(pixels, 0xFFFFFF, 1000, index=n)\n"
        "fader.fade(pixels, 0.9, 1000)"
    )
    board.sleep_ms(500)
    sent(board)
    board.run("fader.step()")
    assert sorted(len(transfer.data) for transfer in board.transfers) == [17, 30]
    assert board.eval("leds.auto_write, pixels.auto_write") == (True, True)


def test_a_new_fade_takes_over_from_where_the_old_one_was(board):
    seen = watch(board.board.leds, lambda chip: chip.levels[0])
    board.run("fader.fade(leds, 255, 1000, index=0)")
    board.sleep_ms(800)
    board.run("fader.step(); fader.fade(leds, 10, 200, index=0)")
    assert finish(board, 5) < 220
    assert (seen[0], seen[-1]) == (pytest.approx(145, abs=2), 10)
    assert all(0 < earlier - later < 15 for earlier, later in pairwise(seen))


def test_two_chips_of_one_kind_fade_side_by_side(board):
    neighbour = BD7844Model(board.board.bench, board.board.i2c_on(4, 5), 0x51)
    board.run(
        "other = type(leds)(rig.bus('leds'), 0x51)\n"
        "fader.fade(leds, 10, 100, index=0); fader.fade(other, 20, 100, index=0)"
    )
    finish(board)
    assert (board.board.leds.levels[0], neighbour.levels[0]) == (10, 20)


@pytest.mark.parametrize("period_ms", [2**29, 2**30], ids=["CircuitPython", "MicroPython"])
def test_time_runs_on_where_a_count_wraps(period_ms):
    assert between_ms(period_ms - 3, 4) == 7


def test_a_finished_fade_lets_go(board):
    board.run("fader.fade(leds, 9, 0, index=0); fader.step(); leds[0] = 1")
    sent(board)
    assert (board.eval("fader.step()"), sent(board), board.eval("leds[0]")) == (False, [], 1)


def test_a_day_long_fade(board):
    board.run("fader.fade(backlight, 1, 86_400_000)")
    board.sleep_ms(43_200_000)
    assert board.eval("fader.step(), round(backlight.brightness, 2)") == (True, 0.5)


@pytest.mark.parametrize(
    "fade",
    [
        "leds, 256, 10, index=0",
        "leds, 1, 10, index=16",
        "leds, 2, 10",
        "gamma, 1, 10",
        "matrix, 1, 10, index=0",
        "matrix, 1.5, 10",
        "matrix, 1, 0.5",
    ],
)
def test_a_bad_fade_is_refused(board, fade):
    with pytest.raises(ValueError, match="must be"):
        board.run(f"fader.fade({fade})")
    assert board.eval("fader.step(), leds[0]") == (False, 0)


def test_closing_a_chip_ends_its_fades():
    with Simulation() as sim:
        sim.boot()
        sim.run("from rohm.fade import Fader\nfader = Fader()\n" + FADE_ALL + "rig.deinit()")
        assert sim.eval("fader.step()") is False


def test_a_strips_brightness_fades_evenly_through_its_curve(board):
    board.run("pixels.fill(0xFFFFFF); fader.fade(pixels, 0, 1000)")
    for expected in 75, 50, 25:
        board.sleep_ms(250)
        board.run("fader.step()")
        assert lightness(board.board.pixels[0].duties[0]) == pytest.approx(expected, abs=2)


def test_a_silent_chip_holds_up_no_other_and_catches_up(board):
    board.board.matrix.power_off()
    board.run("fader.fade(matrix, 0, 100); fader.fade(leds, 9, 100, index=0)")
    board.sleep_ms(100)
    for level in 9, 1:
        with pytest.raises(OSError, match="BU16501"):
            board.run("fader.step()")
        assert board.board.leds.levels[0] == level
        board.run("leds[0] = 1")
    board.board.matrix.brown_out()
    assert (board.eval("fader.step()"), board.eval("matrix.brightness")) == (False, 0)


def test_a_lasting_task_moves_later_fades_and_outlasts_a_silent_chip(board):
    board.board.matrix.power_off()
    board.run(Path(__file__).with_name("programs") / "lasting_fader.py")
    board.run("asyncio.run(main(leds, matrix))")
    assert board.board.leds.levels[:2] == [90, 70]


def test_a_fade_to_where_it_is_holds_still(board):
    for level in range(256):
        board.run(f"leds[0] = {level}; pixels[0] = ({level}, 0, 0)")
        board.run(
            "fader.fade(leds, leds[0], 99, index=0); fader.fade(pixels, pixels[0], 99, index=0)"
        )
        sent(board)
        assert (board.eval("fader.step()"), sent(board)) == (True, [])


def test_a_channels_fade_takes_over_only_its_output_of_a_pixel(board):
    board.run(
        "fader.fade(pixels, (90, 90, 90), 100, index=1); fader.fade(Channel(pixels, 4), 0, 50)"
    )
    finish(board)
    assert board.board.pixels[0].levels[3:6] == [90, 0, 90]


def test_a_task_that_is_to_end_raises_for_a_silent_chip(board):
    board.board.matrix.power_off()
    with pytest.raises(OSError, match="BU16501"):
        board.run("import asyncio\nfader.fade(matrix, 0, 100)\nasyncio.run(fader.run())", limit_s=1)


@pytest.mark.parametrize("runtime", ["rp2"], indirect=True)
def test_neither_a_dropped_fader_nor_a_closed_strip_is_kept(board):
    board.run("fader.fade(leds, 9, 1000, index=0); fader.step()")
    fades = weakref.ref(board.namespace["fader"]._outputs[0])
    board.run("""
fader = Fader()
strip = type(leds)(rig.bus("leds"))
fader.fade(strip, 9, 1000, index=0); fader.fade(strip, 0.5, 1000)
strip.deinit(); fader.step()
""")
    strip = weakref.ref(board.namespace.pop("strip"))
    gc.collect()
    assert (fades(), strip()) == (None, None)
