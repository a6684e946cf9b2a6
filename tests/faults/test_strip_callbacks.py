"""A timer's callback calls a strip, or another chip on its bus, at each line of another call."""

import pytest

from faults import wirings
from faults.callbacks import sweep
from faults.observing import state

pytestmark = pytest.mark.parametrize("runtime", ["rp2"], indirect=True)

ONE_CHIP = {
    "leds": wirings.LEDS,
    "pixels": wirings.WATCHED_PIXELS,
    "matrix": wirings.SPI_MATRIX,
}
CHAINS = {
    "leds": [wirings.LEDS, {**wirings.LEDS, "address": 0x51}],
    "pixels": [{**wirings.PIXELS, "addresses": (1, 2)}, {"sck": 10, "mosi": 11}],
}
ONE_WAY = {"leds": {"sda": 4, "scl": 5, "acknowledge": False}}

PREPARE = """
for chip in leds, pixels, matrix:
    if chip is not None:
        chip.brightness, chip.enabled = 1, True
        chip.fill(1)
        chip.show()
fader = Fader()
"""
FADE = "fader.fade(pixels, 0x405060, 0, index={}); fader.step()"

CASES = [
    (ONE_CHIP, "leds[0] = 7", "leds[15] = 9"),
    (ONE_CHIP, "leds[:3] = (5, 6, 7)", "leds[4:6] = (8, 9)"),
    (ONE_CHIP, "leds.brightness = 0.5", "leds[3] = 200"),
    (ONE_CHIP, "leds[3] = 200", "leds.brightness = 0.5"),
    (ONE_CHIP, "leds[3] = 200", "leds.enabled = False"),
    (ONE_CHIP, "assert leds.poll() == ()", "leds[3] = 200; assert leds.read(4) == 1"),
    (ONE_CHIP, "assert leds.read(4) == 1", "leds[3] = 200; assert leds.poll() == ()"),
    (ONE_CHIP, "leds.refresh()", "leds.channels[2].duty_cycle = 65535"),
    (ONE_CHIP, "leds.reset()", "leds.pwm_hz = 2000"),
    (ONE_CHIP, "leds.reset_all(); leds[15] = leds[15]", "leds[0] = 0"),
    (ONE_CHIP, "leds.refresh()", "leds.reset(hard=True)"),
    (ONE_CHIP, "pixels[0] = (7, 8, 9)", "pixels[7] = 0x102030"),
    (ONE_CHIP, "pixels[:2] = [(7, 8, 9)] * 2", "pixels[2:4] = bytes(range(6))"),
    (ONE_CHIP, "pixels.fill(0x808080)", "pixels.brightness = 0.5"),
    (ONE_CHIP, "pixels.brightness = 0.5", "pixels.load(bytes(range(24)))"),
    (ONE_CHIP, "pixels.current_ma = 10", "pixels[3] = 0x102030"),
    (ONE_CHIP, "assert pixels.poll() == ()", "pixels[3] = 0x102030; pixels.poll()"),
    (ONE_CHIP, "pixels.monitor.read_flags()", "matrix.pixel(0, 0, 9); matrix.show()"),
    (ONE_CHIP, "pixels.reset()", "matrix.brightness = 0.5"),
    (ONE_CHIP, "pixels[0] = 0x102030", "matrix.pixel(0, 0, 9); matrix.show()"),
    (ONE_CHIP, "matrix.pixel(0, 0, 9); matrix.show()", "pixels[0] = 0x102030; rig.poll()"),
    (ONE_CHIP, FADE.format(0), FADE.format(1)),
    (CHAINS, "leds[0] = 7", "leds[31] = 9"),
    (CHAINS, "pixels[7:17] = [0x030405] * 10", "pixels[0] = pixels[23] = 0x102030"),
    (CHAINS, "pixels.strips[0].refresh()", "pixels.fill(0x102030)"),
    (ONE_WAY, "leds[0] = 7", "leds[15] = 9"),
]


def picture(board):
    return repr((state(board), [chip.levels for chip in board.all_leds]))


@pytest.mark.parametrize(("pinmap", "call", "callback"), CASES, ids=lambda case: str(case)[:30])
def test_both_changes_show_when_the_call_returns(simulate, pinmap, call, callback):
    sim = simulate(pinmap)
    sim.boot()
    sim.run("from rohm.fade import Fader\n" + PREPARE + call + "\n" + callback)
    expected = picture(sim.board)
    for _ in sweep(sim, PREPARE, call, callback):
        assert picture(sim.board) == expected


@pytest.mark.parametrize(
    ("build", "light"),
    [
        ("type(leds)(rig.bus('leds'))", "chip.fill(9)"),
        ("type(pixels)(rig.bus('pixels'))", "chip[1] = 0x090909"),
    ],
)
def test_a_chip_stays_dark_after_a_deinit_at_any_line(simulate, build, light):
    sim = simulate(ONE_CHIP)
    sim.boot()
    sim.run("from contextlib import suppress")
    light = f"with suppress(ValueError): {light}"
    for call, callback in (light, "chip.deinit()"), ("chip.deinit()", light):
        for _ in sweep(sim, f"chip = {build}", call, callback):
            assert not any(sim.board.leds.levels + sim.board.pixels[0].levels)


def test_a_read_that_would_break_into_a_frame_is_refused(simulate):
    sim = simulate(ONE_CHIP)
    sim.boot()
    refusals = []

    def read():
        try:
            sim.eval("pixels.monitor.read_straps()")
        except OSError as error:
            refusals.append(error.args[1])

    sim.namespace["read"] = read
    for _ in sweep(sim, "matrix.brightness = 1", "matrix.brightness = 0.5", "read()"):
        assert sim.board.matrix.duty == 32 / 63
    assert set(refusals) == {
        "BD2808 at any address: a callback cannot read it while its bus is in use"
    }


def test_a_callbacks_change_that_fails_stays_pending_and_spares_the_other_call(simulate):
    sim = simulate({"leds": wirings.LEDS, "matrix": wirings.I2C_MATRIX})
    sim.boot()
    sim.board.leds.power_off()

    def callback(_now_ns):
        sim.on_time = None
        sim.run("leds[0] = 9")

    sim.on_time = callback
    sim.run("matrix.brightness = 0.5")
    sim.board.leds.power_on()
    sim.sleep_ms(1)
    sim.run("leds.show()")
    assert (sim.board.leds.levels[0], sim.board.matrix.duty) == (9, 32 / 63)
