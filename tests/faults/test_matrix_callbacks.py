"""A timer's callback can run between any two lines of the library. Here it runs at each in turn."""

import itertools

import pytest

from faults.callbacks import interrupted

I2C = {"sda": 4, "scl": 5}
SPI = {"sck": 18, "mosi": 19}
# Small panels keep the sweeps short.
SMALL = {"width": 3, "height": 2}
BOARDS = {
    "I2C": {"matrix": I2C | SMALL, "leds": I2C},
    "SPI": {"matrix": SPI | SMALL | {"ce": 17}, "pixels": SPI},
    "canvas on two buses": {
        "matrix": [
            I2C | {"width": 2, "height": 2, "clock": "in"},
            {"sda": 6, "scl": 7, "width": 1, "height": 2, "x": 2, "clock": "out"},
        ],
        "leds": I2C,
    },
}
START = """
from rohm.rig import Rig
rig = Rig()
matrix, other = rig.matrix, rig.leds or rig.pixels

def prepare():
    if matrix.standby:
        matrix.standby = False
    if not matrix.enabled:
        matrix.enabled = True
    matrix.brightness = 1
    matrix.load(bytes((1, 1, 1, 1, 1, 1)))
    matrix.show()
    other.fill(0)
"""
LEFT = "matrix.pixel(0, 0, 7); matrix.show()"
RIGHT = "matrix.pixel(2, 1, 9); matrix.show()"
DIM = "matrix.brightness = 1 / 3"
OTHER = "other[1] = 5"
ASLEEP = "matrix.standby = True"
# What is done first, the call that is interrupted, and the callback.
CASES = [
    *(
        ("", LEFT, callback)
        for callback in (RIGHT, DIM, OTHER, ASLEEP, "matrix.enabled = False", "matrix.poll()")
    ),
    *(("", call, RIGHT) for call in (DIM, OTHER, ASLEEP, "matrix.enabled = False")),
    ("matrix.pixel(0, 0, 7)", "matrix.show()", "matrix.clear()"),
    ("", "matrix.clear()", RIGHT),
    ("", DIM, "matrix.brightness = 2 / 3"),
    ("", OTHER, ASLEEP),
    (ASLEEP, OTHER, "matrix.standby = False"),
    (ASLEEP, "matrix.standby = False", RIGHT),
    (ASLEEP, LEFT, "matrix.standby = False"),
]

on_machine = pytest.mark.parametrize("runtime", ["rp2"], indirect=True)


def seen(sim):
    board = sim.board
    other = board.leds.levels if board.leds else board.pixels[0].levels
    chips = [(m.levels, m.oscillating and m.duty, m.in_pattern_map) for m in board.matrices]
    return repr((chips, other))


def sweep(sim, first, call, callback, look=seen, moments=None):
    """The outcome must be that of one call and then the other, in either order."""
    outcomes = set()
    for order in (call, callback), (callback, call):
        sim.run("\n".join(("prepare()", first, *order)))
        outcomes.add(look(sim))
    for moment in moments or itertools.count():
        sim.run("prepare()\n" + first)
        if not interrupted(sim, call, callback, moment):
            break
        assert look(sim) in outcomes, moment
        sim.board.bench.check()
    assert moment > 5


@on_machine
@pytest.mark.parametrize("board", BOARDS)
@pytest.mark.parametrize(("first", "call", "callback"), CASES)
def test_both_changes_show(simulate, board, first, call, callback):
    sim = simulate(BOARDS[board], record=False)
    sim.run(START)
    # On SPI, waking is the same few lines again for each of 74 transfers.
    long = board == "SPI" and (first == ASLEEP or callback in (ASLEEP, "matrix.poll()"))
    sweep(sim, first, call, callback, moments=range(0, 5000, 17) if long else None)


@on_machine
@pytest.mark.parametrize(
    ("first", "call", "callback"),
    [("matrix.pixel(0, 0, 7)", "matrix.show()", "matrix.reset()"), ("", "matrix.reset()", RIGHT)],
)
def test_a_reset_and_a_picture(simulate, first, call, callback):
    sim = simulate(BOARDS["I2C"], record=False)
    sim.run(START)
    sweep(sim, first, call, callback)


@on_machine
@pytest.mark.parametrize("board", ["I2C", "canvas on two buses"])
@pytest.mark.parametrize("closer", ["call", "callback"])
def test_deinit_ends_dark_and_stopped(simulate, board, closer):
    sim = simulate(BOARDS[board], record=False)
    use = (
        f"try: {LEFT}; matrix.standby = False\n"
        "except ValueError as error: assert 'closed' in str(error)"
    )
    calls = ("matrix.deinit()", use) if closer == "call" else (use, "matrix.deinit()")
    sim.run(START)
    for moment in itertools.count(0, 1 if closer == "call" else 5):
        sim.run("rig = Rig(); matrix, other = rig.matrix, rig.leds or rig.pixels")
        sim.run("prepare()")
        if not interrupted(sim, *calls, moment):
            break
        assert not any(chip.oscillating for chip in sim.board.matrices), moment
    assert moment > 5


@on_machine
@pytest.mark.parametrize(
    ("call", "callback"),
    [
        ("matrix.fill_rect(0, 0, 16, 2, 3)", "matrix.fill_rect(0, 6, 16, 2, 9)"),
        (
            "matrix.blit((b'\\0\\1', 2, 1, 6), 0, 0, -1, (b'\\3\\4', 2, 1, 6))",
            "matrix.blit((b'\\1\\0', 1, 2, 6), 9, 6, -1, (b'\\5\\6', 2, 1, 6))",
        ),
        ("matrix.text('H', 0, 0, 3)", "matrix.text('é', 9, 0, 9)"),
    ],
)
def test_drawing_shares_no_scratch(simulate, call, callback):
    sim = simulate({"matrix": I2C})
    sim.boot()
    sim.run("def prepare(): matrix.fill(0)")
    sweep(sim, "", call, callback, look=lambda sim: sim.eval("bytes(matrix._dots)"))


@pytest.mark.parametrize("runtime", ["blinka"], indirect=True)
def test_a_first_text_may_land_in_the_import_of_the_font(simulate):
    sim = simulate({"matrix": I2C})
    sim.boot()
    sim.run(
        "import sys\n"
        "def prepare():\n"
        "    matrix.fill(0)\n"
        "    for name in 'rohm.font', 'rohm.font.glyphs', 'rohm.loops.glyph':\n"
        "        sys.modules.pop(name, None)"
    )
    calls = "matrix.text('H', 0, 0)", "matrix.text('i', 9, 0)"
    sweep(sim, "", *calls, look=lambda sim: sim.eval("bytes(matrix._dots)"))


@pytest.mark.parametrize("runtime", ["micropython"], indirect=True)
@pytest.mark.parametrize("call", ["matrix.text('1', 0, 0)", "matrix.blit(bitmap, 0, 0)"])
def test_a_first_use_under_a_locked_heap_spoils_no_later_one(simulate, call):
    sim = simulate({"matrix": I2C})
    sim.boot()
    sim.run(
        "import micropython\n"
        "class Bitmap:\n"
        "    width = height = 1\n"
        "    def __getitem__(self, place): return 9\n"
        "bitmap = Bitmap()\n"
        "def handler():\n"
        "    micropython.heap_lock()\n"
        f"    try: {call}\n"
        "    except MemoryError: return True\n"
        "    finally: micropython.heap_unlock()\n"
    )
    assert sim.eval("handler()")
    sim.run(call + "; matrix.show()")
    assert any(map(any, sim.board.matrix.levels))


@pytest.mark.parametrize("runtime", ["micropython"], indirect=True)
@pytest.mark.parametrize("board", ["I2C", "canvas on two buses"])
def test_a_call_that_must_wait_for_the_bus_takes_no_heap(simulate, board):
    sim = simulate(BOARDS[board])
    sim.run(START)
    sim.run(
        "import micropython\n"
        "from rohm.hal.bus import turn_on\n"
        "turn = turn_on(rig.bus('leds'))\n"
        "def callback():\n"
        "    matrix.clear(); matrix.pixel(0, 0, 7); matrix.show()\n"
        "    matrix.enabled = True; matrix.standby = False\n"
        "def locked():\n"
        "    micropython.heap_lock()\n"
        "    try: turn.run(callback)\n"
        "    finally: micropython.heap_unlock()\n"
        "prepare(); matrix.clear(); prepare(); locked()"
    )
    assert sim.board.matrices[0].levels[0][:2] == [7, 0]
