"""100,000 frames with faults, on real MicroPython, in a heap the size of a Pico's."""

from random import Random

import mpy_cross
import pytest

from faults.wirings import OLD, SPARE
from rohm_tools import paths

# The simulation's own link takes 26 KB of this.
HEAP_BYTES = 230_000
ROUNDS, FRAMES_A_ROUND = 200, 500
TICKS_WRAP_MS = 2**30

PROGRAM = f"""
import gc
import time
from rohm.fade import Fader

gamma.write("A", {OLD})
gamma.write("B", {SPARE})
fader = Fader()
failures = news = 0

def draw(frame):
    level = frame % 251
    if frame % 8 == 0:
        matrix.pixel(frame >> 3 & 15, frame >> 7 & 7, level & 15)
        matrix.show()
    elif frame & 1:
        leds[frame >> 1 & 15] = level
    else:
        pixels[frame >> 3 & 7] = level << 16 | frame & 127

def play(first, count):
    global failures, news
    fader.fade(backlight, 0.75 if first // count & 1 else 0.25, 1500)
    for frame in range(first, first + count):
        try:
            draw(frame)
        except (OSError, KeyboardInterrupt):
            failures += 1
        if frame % 50 == 0:
            time.sleep_ms(200)
            fader.step()
    news += len(rig.poll())

def heap_used():
    gc.collect()
    return gc.mem_alloc()
"""


def compile_library(folder):
    """The compiler's own needs are twice a Pico's on a 64-bit host, so leave it out."""
    for source in paths.LIBRARY.rglob("*.py"):
        target = folder / source.relative_to(paths.LIBRARY).with_suffix(".mpy")
        target.parent.mkdir(parents=True, exist_ok=True)
        assert mpy_cross.run("-march=x64", "-s", source.name, "-o", target, source).wait() == 0


def last_picture(frames):
    leds, pixels, matrix = [0] * 16, [0] * 24, [[0] * 16 for _ in range(8)]
    for frame in range(frames):
        level = frame % 251
        if frame % 8 == 0:
            matrix[frame // 128 % 8][frame // 8 % 16] = level % 16
        elif frame % 2:
            leds[frame // 2 % 16] = level
        else:
            pixels[frame // 8 % 8 * 3], pixels[frame // 8 % 8 * 3 + 2] = level, frame % 128
    return leds, pixels, matrix


@pytest.mark.parametrize("runtime", ["micropython"], indirect=True)
def test_the_picture_is_right_and_the_heap_has_not_grown(simulate, tmp_path):
    compile_library(tmp_path / "rohm")
    sim = simulate(heap_bytes=HEAP_BYTES, record=False)
    sim.run(f"import sys; sys.path.insert(0, {str(tmp_path)!r})")
    sim.boot()
    sim.run(PROGRAM)
    board, main, random = sim.board, sim.module("__main__"), Random(6)
    play, heap_used = main.play, main.heap_used
    sim.set_ticks_ms(TICKS_WRAP_MS - ROUNDS * 1000)
    used = []
    for number in range(ROUNDS):
        kinds = ["address", "data", "timeout", "interrupt"]
        for kind, transfer in zip(
            kinds, random.sample(range(0, FRAMES_A_ROUND, 20), 4), strict=True
        ):
            sim.fail(kind, transfer=transfer, byte=random.randrange(4))
        random.choice([board.leds, board.pixels[0], board.matrix, board.gamma]).brown_out()
        play(number * FRAMES_A_ROUND, FRAMES_A_ROUND)
        used.append(heap_used())
    sim.sleep_ms(10)

    assert sim.eval("time.ticks_ms()") < TICKS_WRAP_MS // 2
    assert main.failures == 4 * ROUNDS
    assert main.news > 0
    shown = board.leds.levels, board.pixels[0].levels, board.matrix.levels
    assert shown == last_picture(ROUNDS * FRAMES_A_ROUND)
    assert board.gamma.banks == {"A": OLD, "B": SPARE}
    assert sim.eval("backlight.brightness") == 0.75
    assert board.backlight.duty == pytest.approx(0.483, abs=0.002)
    # Stale words on the C stack keep a block or two alive now and then, so compare the lows.
    assert min(used[-20:]) <= min(used[10:30])
