import random

import pytest

from rohm_tools.sim import Restart
from traffic import watch

I2C = {"sda": 4, "scl": 5}
SPI = {"sck": 18, "mosi": 19}
MIXED = [
    {**I2C, "address": 0x75, "x": 16},
    {**SPI, "ce": 17, "y": 8, "width": 5, "height": 3},
    {**I2C, "address": 0x74},
]
# The giver is listed last, and small panels keep the sweeps over every transfer short.
SHARED_CLOCK = [
    {**I2C, "address": 0x74, "clock": "in", "width": 2, "height": 2},
    {**SPI, "ce": 17, "x": 2, "width": 2, "height": 2},
    {**I2C, "address": 0x75, "clock": "out", "x": 4, "width": 2, "height": 2},
]

# What a 3 x 4 panel must hold for the viewer to see the canvas's letter F, by rotation and mirror.
UPRIGHT = "### #.. ##. #.."
ON_ITS_SIDE = "#### #.#. #..."
ORIENTATIONS = [
    (0, False, UPRIGHT, "### #.. ##. #.."),
    (0, True, UPRIGHT, "### ..# .## ..#"),
    (180, False, UPRIGHT, "..# .## ..# ###"),
    (180, True, UPRIGHT, "#.. ##. #.. ###"),
    (90, False, ON_ITS_SIDE, "#.. ##. #.. ###"),
    (90, True, ON_ITS_SIDE, "..# .## ..# ###"),
    (270, False, ON_ITS_SIDE, "### ..# .## ..#"),
    (270, True, ON_ITS_SIDE, "### #.. ##. #.."),
]


@pytest.fixture
def build(simulate):
    def build(tiles, **options):
        sim = simulate({"matrix": tiles}, **options)
        sim.run("from rohm.rig import Rig\nrig = Rig()\ncanvas = rig.matrix")
        assert sim.eval("rig.status['matrix']").startswith("ready")
        return sim, sim.eval("canvas")

    return build


def seen(sim):
    """Every panel's dots, laid out by turning its picture as a person would turn the panel."""
    dots = {}
    for model, tile in zip(sim.board.matrices, sim.board.pinmap["matrix"], strict=True):
        rows = [row[: tile.get("width", 16)] for row in model.levels[: tile.get("height", 8)]]
        if tile.get("mirror"):
            rows = [row[::-1] for row in rows]
        for _ in range(tile.get("rotation", 0) // 90):
            rows = list(zip(*reversed(rows), strict=True))
        for y, row in enumerate(rows, tile.get("y", 0)):
            dots |= {(x, y): level for x, level in enumerate(row, tile.get("x", 0))}
    return dots


def paint(canvas, seed):
    levels = bytes(random.Random(seed).choices(range(1, 16), k=canvas.width * canvas.height))
    canvas.load(levels)
    return levels


def shows(sim, levels):
    width = sim.eval("canvas.width")
    return all(level == levels[y * width + x] for (x, y), level in seen(sim).items())


def is_dark(model):
    return not any(map(any, model.levels))


@pytest.mark.parametrize(("rotation", "mirror", "drawn", "held"), ORIENTATIONS)
def test_orientation(build, rotation, mirror, drawn, held):
    placed = {"x": 2, "y": 1, "rotation": rotation, "mirror": mirror}
    sim, canvas = build([{**I2C, "width": 3, "height": 4, **placed}])
    rows = drawn.split()
    assert (canvas.width, canvas.height) == (2 + len(rows[0]), 1 + len(rows))
    for y, row in enumerate(rows):
        for x, dot in enumerate(row):
            canvas.pixel(2 + x, 1 + y, int(dot == "#"))
    canvas.show()
    panel = ["".join(".#"[level] for level in row[:3]) for row in sim.board.matrix.levels[:4]]
    assert panel == held.split()


def test_eight_whole_panels_each_its_own_way_round(build):
    tiles = [
        {**SPI, "ce": n, "x": 16 * (n % 4), "y": 17 * (n // 4), "rotation": turn, "mirror": mirror}
        for n, (turn, mirror, _, _) in enumerate(ORIENTATIONS)
    ]
    sim, canvas = build(tiles[::-1])
    levels = paint(canvas, 1)
    canvas.show()
    assert len(seen(sim)) == 8 * 128
    assert shows(sim, levels)


def test_each_of_many_tiles_is_noticed_alone(build):
    sim, canvas = build([{**SPI, "ce": n, "x": n, "width": 1, "height": 1} for n in range(17)])
    for x, model in enumerate(sim.board.matrices):
        canvas.pixel(x, 0, 9)
        canvas.show()
        assert model.levels[0][0] == 9


def test_every_dot_of_an_odd_sized_canvas_is_noticed_alone(build):
    sim, canvas = build([{**I2C, "width": 15, "height": 5}])
    levels = bytearray(75)
    for dot in range(75):
        levels[dot] = 1 + dot % 15
        canvas.pixel(dot % 15, dot // 15, levels[dot])
        canvas.show()
        assert shows(sim, levels)


def test_it_starts_dark_and_mixes_buses_and_sizes(build):
    sim, canvas = build(MIXED, seed=3)
    assert all(map(is_dark, sim.board.matrices))
    assert repr(canvas) == "<Canvas of 3 BU16501, 32x11, on>"
    assert sorted(sim.eval("[(t.x, t.y) for t in canvas.tiles]")) == [(0, 0), (0, 8), (16, 0)]
    levels = paint(canvas, 2)
    assert all(map(is_dark, sim.board.matrices))
    canvas.show()
    assert shows(sim, levels)


def test_only_changed_tiles_are_sent(build):
    sim, canvas = build(MIXED)
    sim.transfers.clear()
    canvas.show()
    canvas.pixel(20, 10, 9)  # in the gap beside the small panel
    canvas.pixel(0, 0, 9)
    canvas.pixel(0, 0, 0)
    canvas.show()
    assert sim.transfers == []
    canvas.pixel(18, 3, 15)
    canvas.show()
    assert [(t.address, t.data.hex()) for t in sim.transfers] == [
        (0x75, "7f01"),
        (0x75, "0af0"),
        (0x75, "7f00"),
    ]


def test_a_blit_of_wide_values_spills_into_no_other_dot(build):
    sim, canvas = build([I2C])
    gs8 = sim.module("rohm.framebuf").GS8
    canvas.blit((b"\xf3\x00\x00\xe5", 2, 2, gs8), 0, 0)
    canvas.show()
    assert {dot: level for dot, level in seen(sim).items() if level} == {(0, 0): 3, (1, 1): 5}


def test_a_scroll_crosses_the_seam(build):
    sim, canvas = build(MIXED)
    canvas.pixel(15, 2, 7)
    canvas.show()
    canvas.scroll(1, 0)
    canvas.show()
    assert {dot: level for dot, level in seen(sim).items() if level} == {(16, 2): 7}


def test_settings_and_poll_reach_every_chip_but_show_no_new_drawing(build):
    sim, canvas = build(MIXED)
    levels = paint(canvas, 1)
    canvas.show()
    paint(canvas, 2)
    canvas.brightness = 0.5
    assert canvas.brightness == 0.5
    assert [model.duty for model in sim.board.matrices] == [32 / 63] * 3
    canvas.enabled = False
    assert all(map(is_dark, sim.board.matrices))
    assert repr(canvas).endswith("off>")
    canvas.enabled = True
    canvas.standby = True
    assert not any(model.oscillating for model in sim.board.matrices)
    assert canvas.standby is True
    canvas.standby = False
    assert canvas.poll() == ()
    assert shows(sim, levels)


@pytest.mark.parametrize("setting", ["enabled = False", "standby = True"])
def test_it_takes_the_settings_of_its_first_matrix(build, setting):
    sim, _ = build(MIXED)
    sim.run(
        f"from rohm.canvas import Canvas\ncanvas.tiles[0].matrix.{setting}\n"
        "canvas = Canvas(canvas.tiles); canvas.fill(9); canvas.show()"
    )
    assert all(map(is_dark, sim.board.matrices))


def test_a_matrix_is_dimmed_before_it_is_woken(build):
    sim, canvas = build([I2C])
    canvas.fill(9)
    canvas.show()
    sim.run("canvas.tiles[0].matrix.standby = True")
    duties = watch(sim.board.matrix, lambda model: 0 if is_dark(model) else model.duty)
    canvas.brightness = 1 / 3
    assert max(duties) == 1 / 3


def test_a_taker_on_spi_is_written_no_faster_than_a_slow_clock_allows(build):
    giver = {**I2C, "clock": "out", "divider": 32}
    sim, canvas = build([giver, {**SPI, "ce": 17, "clock": "in", "x": 16}])
    levels = paint(canvas, 1)
    canvas.show()
    assert (shows(sim, levels), sim.board.bench.violations) == (True, [])


def test_it_fades(build):
    sim, _ = build(MIXED)
    sim.run("from rohm.fade import Fader\nfader = Fader(); fader.fade(canvas, 0.25, 100)")
    sim.sleep_ms(50)
    assert sim.eval("fader.step()")
    (halfway,) = {model.duty for model in sim.board.matrices}
    assert 16 / 63 < halfway < 1
    sim.sleep_ms(50)
    assert not sim.eval("fader.step()")
    assert [model.duty for model in sim.board.matrices] == [16 / 63] * 3


def test_clear_is_one_write_a_chip(build):
    sim, canvas = build(MIXED)
    levels = paint(canvas, 1)
    canvas.show()
    sim.transfers.clear()
    canvas.clear()
    assert [transfer.data.hex() for transfer in sim.transfers] == ["3101"] * 3
    assert all(map(is_dark, sim.board.matrices))
    canvas.load(levels)
    canvas.show()
    assert shows(sim, levels)


@pytest.mark.parametrize("tiles", [MIXED, SHARED_CLOCK], ids=["own clocks", "shared clock"])
@pytest.mark.parametrize("call", ["refresh", "poll"])
def test_a_brown_out_is_mended(build, tiles, call):
    sim, canvas = build(tiles)
    levels = paint(canvas, 1)
    canvas.brightness = 1 / 3
    canvas.show()
    for model in sim.board.matrices:
        model.brown_out()
    sim.sleep_ms(10)
    getattr(canvas, call)()
    assert shows(sim, levels)
    assert [model.duty for model in sim.board.matrices] == [1 / 3] * 3


def test_refresh_undoes_what_was_done_to_one_matrix(build):
    sim, canvas = build(MIXED)
    levels = bytes([0, 5] * 176)
    canvas.load(levels)
    canvas.show()
    sim.run("one = canvas.tiles[0].matrix; one.fill(9); one.show(); one.brightness = 0.1")
    canvas.refresh()
    assert shows(sim, levels)
    assert [model.duty for model in sim.board.matrices] == [1] * 3


def test_the_giver_of_the_clock_starts_first_and_stops_last(build):
    sim, canvas = build(SHARED_CLOCK, seed=1)
    taker, _, giver = sim.board.matrices
    paint(canvas, 1)
    canvas.show()
    for standby, order in (True, [0x74, 0x75]), (False, [0x75, 0x74]):
        sim.transfers.clear()
        levels = paint(canvas, 2)
        canvas.standby = standby
        canvas.show()
        assert list(dict.fromkeys(t.address for t in sim.transfers if t.address)) == order
        assert bool(taker.clock_hz) == giver.oscillating != standby
    assert shows(sim, levels)


@pytest.mark.parametrize("lost", [0, 2])
def test_an_unplugged_tile_holds_up_no_other_and_stays_pending(build, lost):
    sim, canvas = build(MIXED)
    model = sim.board.matrices[lost]
    others = [other for other in sim.board.matrices if other is not model]
    failing = pytest.raises(OSError, match=f"BU16501 at {MIXED[lost]['address']:#x}")
    model.power_off()
    levels = paint(canvas, 1)
    for _ in range(2):
        with failing:
            canvas.show()
    assert not any(map(is_dark, others))
    with failing:
        canvas.enabled = False
    assert all(map(is_dark, others))
    with failing:
        canvas.enabled = True
    model.power_on()
    sim.sleep_ms(10)
    canvas.show()
    assert shows(sim, levels)
    model.power_off()
    with failing:
        canvas.deinit()
    assert not any(other.oscillating for other in others)


@pytest.mark.parametrize(
    "darken",
    ["canvas.clear()", "canvas.enabled = False", "canvas.brightness = 0", "canvas.deinit()"],
)
def test_takers_go_dark_when_the_giver_fails(build, darken):
    sim, canvas = build(SHARED_CLOCK[::2])
    canvas.fill(9)
    canvas.show()
    sim.fail("address", transfer=3 if "deinit" in darken else 0)
    with pytest.raises(OSError, match="0x75"):
        sim.run(darken)
    assert is_dark(sim.board.matrices[0])


# What is done first, the call that fails, and what must be seen after the next show().
OPERATIONS = [
    ("canvas.fill(1)", "canvas.show()", 1, 1),
    ("", "canvas.brightness = 1 / 3", 9, 1 / 3),
    ("", "canvas.enabled = False", 0, 1),
    ("", "canvas.clear()", 0, 1),
    ("", "canvas.refresh()", 9, 1),
    ("", "canvas.poll()", 9, 1),
    ("", "canvas.standby = True", 0, 1),
    ("canvas.standby = True; canvas.fill(2); canvas.show()", "canvas.standby = False", 2, 1),
]


@pytest.mark.parametrize(("before", "call", "level", "duty"), OPERATIONS)
@pytest.mark.parametrize(("runtime", "kind"), [("rp2", "timeout"), ("blinka", "interrupt")])
def test_the_next_show_mends_a_failure_at_any_transfer(build, kind, before, call, level, duty):
    sends_all = call in ("canvas.refresh()", "canvas.poll()", "canvas.standby = False")
    sim, canvas = build(SHARED_CLOCK[::2] if sends_all else SHARED_CLOCK)  # on SPI, 74 transfers
    prepare = (
        "canvas.standby = False; canvas.enabled = True; canvas.brightness = 1\n"
        f"canvas.fill(9); canvas.show()\n{before}"
    )
    sim.run(prepare)
    sim.transfers.clear()
    sim.run(call)
    count = len(sim.transfers)
    assert count >= 3
    for position in range(count):
        sim.run(prepare)
        sim.fail(kind, transfer=position, byte=1)
        with pytest.raises(KeyboardInterrupt if kind == "interrupt" else OSError):
            sim.run(call)
        assert not sim.locked
        canvas.show()
        assert set(seen(sim).values()) == {level}, position
        assert {model.duty for model in sim.board.matrices} == {duty}, position


def test_a_restart_in_mid_frame_leaves_a_working_canvas(build):
    sim, canvas = build(SHARED_CLOCK)
    paint(canvas, 1)
    sim.fail("restart", transfer=4, byte=1)
    with pytest.raises(Restart):
        canvas.show()
    sim.restart()
    sim.run("from rohm.rig import Rig\ncanvas = Rig().matrix")
    assert all(map(is_dark, sim.board.matrices))
    levels = paint(sim.eval("canvas"), 2)
    sim.run("canvas.show()")
    assert shows(sim, levels)


def test_deinit_closes_every_matrix_even_if_one_is_closed(build):
    sim, canvas = build(MIXED)
    sim.run("with canvas:\n canvas.fill(9); canvas.show(); canvas.tiles[0].matrix.deinit()")
    assert not any(model.oscillating for model in sim.board.matrices)
    assert all("closed" in text for text in sim.eval("[repr(t.matrix) for t in canvas.tiles]"))
    sim.transfers.clear()
    canvas.deinit()
    calls = "show() refresh() poll() clear() fill(1) brightness=1 enabled=True standby=False"
    for call in calls.split():
        with pytest.raises(ValueError, match="Canvas of 3 BU16501 is closed"):
            sim.run("canvas." + call)
    assert sim.transfers == []


BAD_ARGUMENTS = {
    "Canvas([])": "number of tiles must be an integer 1",
    "Canvas(Tile(a))": "tiles must be a list of Tile",
    "Canvas([a, b])": r"tiles\[0\] must be a Tile",
    "Canvas([Tile(a), Tile(b)])": r"0x75, at \(0, 0\).* overlaps .*0x74",
    "Canvas([Tile(a), Tile(b, 15, 7)])": "overlaps",
    "Canvas([Tile(a, rotation=90), Tile(b, y=8)])": "overlaps",
    "Canvas([Tile(a), Tile(a, 16)])": "0x74 is in two tiles",
    "Canvas([Tile(a), Tile(a_again, 16)])": "0x74 is in two tiles",
    "Canvas([Tile(c), Tile(c_again, 16)])": "SPI.* is in two tiles",
    "Canvas([Tile(a), Tile(closed, 16)])": "is closed",
    "Tile(0x74)": "matrix must be a BU16501",
    "Tile(canvas)": "matrix must be a BU16501",
    "Tile(a, -1)": "x must be an integer 0..1023",
    "Tile(a, y=1.5)": "y must be an integer",
    "Tile(a, rotation=1)": r"rotation must be one of \(0, 90, 180, 270\)",
    "Tile(a, mirror='x')": "mirror must be",
    "canvas.brightness = 2": "brightness must be 0..1",
    "canvas.brightness = float('nan')": "brightness must be 0..1",
    "canvas.enabled = None": "enabled must be",
    "canvas.standby = 'on'": "standby must be",
    "canvas.pixel(0, 0, 16)": "level must be",
}


def test_bad_arguments_change_nothing(simulate):
    sim = simulate({"matrix": MIXED, "pixels": SPI})
    main = sim.module("__main__")
    main.i2c, main.spi, main.ce = sim.i2c("matrix"), sim.spi("pixels"), sim.pin(17)
    sim.run(
        "from rohm.bu16501 import BU16501_I2C, BU16501_SPI\n"
        "from rohm.canvas import Canvas, Tile\n"
        "closed = BU16501_I2C(i2c, 0x75); closed.deinit()\n"
        "a_again, a, b = (BU16501_I2C(i2c, address) for address in (0x74, 0x74, 0x75))\n"
        "c_again, c = (BU16501_SPI(spi, ce, width=5, height=3) for _ in range(2))\n"
        "canvas = Canvas([Tile(a), Tile(b, 16), Tile(c, 0, 8)]); canvas.fill(3); canvas.show()"
    )
    sim.transfers.clear()
    for call, message in BAD_ARGUMENTS.items():
        with pytest.raises(ValueError, match=message):
            sim.run(call)
    sim.run("canvas.show(); a.show(); b.show(); c.show()")
    assert sim.transfers == []


def test_every_step_of_a_fade_reaches_every_chip(build):
    sim, _ = build(MIXED)
    sim.run("from rohm.fade import Fader; fader = Fader(); fader.fade(canvas, 0, 1000)")
    for duty in 0.48, 0.18, 0.04:  # lightness 75, 50 and 25
        sim.sleep_ms(250)
        sim.run("fader.step()")
        assert [chip.duty for chip in sim.board.matrices] == pytest.approx([duty] * 3, abs=0.02)
