"""A chip browns out, or is unplugged and returns."""

from contextlib import suppress

import pytest

from faults import wirings
from faults.observing import film, light, state, view
from faults.sweeping import at, share
from faults.wirings import NEW, OLD, SPARE, board

PAINT = {
    "leds": "leds.pwm_hz = 2000; leds.all_call = False; leds[:] = range(1, 17)",
    "pixels": "pixels.current_ma = (5, 10, 15); pixels.brightness = 0.5; pixels.fill(0x80FF20)",
    "matrix": "matrix.brightness = 0.5; matrix.line(0, 0, 31, 7, 5); matrix.show()",
    "backlight": "backlight.brightness = 0.5",
    "gamma": f"gamma.write('A', {OLD}); gamma.write('B', {SPARE})",
}
CHIPS = {
    "BD7844": ("leds", wirings.LEDS),
    "BD7844 one-way": ("leds", {**wirings.LEDS, "acknowledge": False}),
    "BD2808": ("pixels", wirings.WATCHED_PIXELS),
    "three BD2808": ("pixels", wirings.THREE_PIXEL_CHIPS),
    "BU16501 I2C": ("matrix", wirings.I2C_MATRIX),
    "BU16501 SPI": ("matrix", wirings.SPI_MATRIX),
    "Canvas": ("matrix", wirings.CLOCKED_TILES),
    "BD81849": ("gamma", wirings.BARE_GAMMA),
    "BD81849 auto-read": ("gamma", wirings.GAMMA),
}
READABLE = ("BD7844", "BD81849", "BD81849 auto-read")


@pytest.fixture
def painted(simulate):
    def make(chip):
        name, entry = CHIPS[chip]
        sim = simulate(board(**{name: entry}))
        sim.boot()
        sim.run(PAINT[name])
        return sim, name

    return make


@pytest.fixture
def rig(sim):
    """All five chips, each showing something."""
    sim.boot()
    sim.run("\n".join(PAINT.values()))
    sim.sleep_ms(10)
    return sim


@pytest.mark.parametrize("call", ["{}.refresh()", "rig.poll()"])
@pytest.mark.parametrize("chip", CHIPS)
def test_picture_and_settings_come_back_with_no_flash(painted, chip, call):
    sim, name = painted(chip)
    right, picture = state(sim.board), light(sim.board)
    frames = film(sim.board, light)
    for model in sim.board.models:
        if model is not sim.board.eeprom:
            model.brown_out()
            assert state(sim.board) != right
            sim.run(call.format(name))
            assert state(sim.board) == right
    for frame in frames:
        assert all(now <= then for now, then in zip(frame, picture, strict=True))


@pytest.mark.parametrize("chip", CHIPS)
def test_poll_says_so_once_where_it_can_tell(painted, chip):
    sim, name = painted(chip)
    assert sim.eval("rig.poll()") == ()
    sim.board.models[0].brown_out()
    said = (f"{name}: state lost and restored",) if chip in READABLE else ()
    assert sim.eval("rig.poll(), rig.poll()") == (said, ())


@pytest.mark.parametrize("chip", CHIPS)
def test_poll_on_a_healthy_chip_changes_nothing_at_any_instant(painted, chip):
    sim, _ = painted(chip)
    frames = film(sim.board)
    sim.run("rig.poll(); rig.poll()")
    assert frames == []


def test_the_whole_board_dips(rig):
    rig.run("pixels.latched = False")
    right = state(rig.board)
    for model in rig.board.models:
        model.brown_out()
    assert rig.eval("rig.poll()") == (
        "leds: state lost and restored",
        "gamma: state lost and restored",
    )
    assert state(rig.board) == right


@pytest.mark.parametrize("rewritten", [0, 7, 15])
def test_a_level_set_after_the_dip_does_not_hide_it(simulate, rewritten):
    sim = simulate(board(leds=wirings.LEDS))
    sim.boot()
    sim.run("leds.fill(9)")
    sim.board.leds.brown_out()
    sim.run(f"leds[{rewritten}] = 5")
    assert sim.eval("rig.poll()") == ("leds: state lost and restored",)
    assert sim.board.leds.levels == [5 if n == rewritten else 9 for n in range(16)]


def test_switching_a_matrix_on_after_a_dip_shows_no_stray_dots(painted):
    sim, _ = painted("BU16501 I2C")
    picture = light(sim.board)
    sim.board.matrix.brown_out()
    frames = film(sim.board, light)
    sim.run("matrix.enabled = True; rig.poll()")
    assert frames == [picture]


@pytest.mark.parametrize("setting", ["enabled = False", "standby = True"])
def test_a_matrix_that_was_dark_stays_dark_and_keeps_its_picture(painted, setting):
    sim, _ = painted("BU16501 I2C")
    right = state(sim.board)
    sim.run("matrix." + setting)
    frames = film(sim.board)
    sim.board.matrix.brown_out()
    sim.run("rig.poll()")
    assert frames == []
    sim.run("matrix.enabled = True; matrix.standby = False")
    assert state(sim.board) == right


@pytest.mark.parametrize(
    ("name", "chip", "change"),
    [
        ("leds", "BD7844 at 0x50", "leds[0] = 99"),
        ("matrix", "BU16501 at 0x74", "matrix.pixel(9, 0, 3); matrix.show()"),
        ("gamma", "BD81849 at 0x74", f"gamma.write('A', {NEW})"),
    ],
)
def test_an_unplugged_chip_is_named_once_and_gets_what_it_missed(rig, name, chip, change):
    model = getattr(rig.board, name)
    model.power_off()
    (said,) = rig.eval("rig.poll()")
    assert said.startswith(f"{name}: {chip}: no answer")
    with pytest.raises(OSError, match=chip):
        rig.run(change)
    assert rig.eval("rig.poll()") == ()
    model.brown_out()
    assert rig.eval("rig.poll()")[0] == f"{name}: answers again"
    assert rig.eval("rig.poll()") == ()
    polled = state(rig.board)
    rig.run(f"{change}; {name}.refresh()")
    assert state(rig.board) == polled


def test_a_chip_that_was_missing_at_the_start_needs_a_new_rig(simulate):
    sim = simulate(board(leds=wirings.LEDS))
    sim.board.leds.power_off()
    sim.boot()
    assert "missing: BD7844 at 0x50" in sim.output
    sim.board.leds.brown_out()
    sim.run("rig = Rig(); rig.leds[1] = 4")
    assert sim.board.leds.levels[1] == 4


def test_refresh_gives_a_replugged_backlight_its_soft_start(simulate):
    sim = simulate(board(backlight=wirings.BACKLIGHT))
    sim.boot()
    sim.run("backlight.duty_cycle = 100")
    sim.sleep_ms(10)
    right = view(sim.board)
    sim.board.backlight.power_off()
    sim.board.backlight.power_on()
    assert not sim.board.backlight.soft_started
    sim.run("backlight.refresh()")
    sim.sleep_ms(10)
    assert sim.board.backlight.soft_started
    assert view(sim.board) == right


@pytest.mark.parametrize("chip", ["BD7844", "BD2808", "BU16501 I2C", "BD81849"])
def test_a_dip_in_the_middle_of_a_refresh_is_mended_by_the_next(painted, chip):
    sim, name = painted(chip)
    sim.run("if matrix: matrix.fill(15); matrix.show()")
    right, bench = state(sim.board), sim.board.bench
    began_ns = bench.now_ns
    sim.run(f"{name}.refresh()")
    byte_ns = 2_000 if chip == "BD2808" else 22_500
    for delay_ns in share(list(range(0, bench.now_ns - began_ns, byte_ns)), sim.runtime):
        with at(delay_ns, sim):
            bench.schedule(bench.now_ns + delay_ns, sim.board.models[0].brown_out)
            with suppress(OSError):
                sim.run(f"{name}.refresh()")
            sim.sleep_ms(10)
            sim.run(f"{name}.refresh()")
            assert state(sim.board) == right
            if name == "matrix":
                # It falls back to its control map unheard, and what was on its way lands there.
                bench.violations.clear()
