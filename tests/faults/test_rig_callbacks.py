"""A callback polls or closes the whole rig in the middle of a driver's call."""

import pytest

from faults import wirings
from faults.callbacks import sweep

# An ESP32 refuses to use a bus or a PWM that has been closed.
pytestmark = pytest.mark.parametrize("runtime", ["esp32"], indirect=True)

TWO_LEDS = [wirings.LEDS, {**wirings.LEDS, "address": 0x51}]
TWO_STRIPS = [wirings.PIXELS, {"sck": 10, "mosi": 11}]
TWO_MATRICES = [wirings.SPI_MATRIX, {**wirings.I2C_MATRIX, "x": 16}]


@pytest.mark.parametrize(
    "pinmap",
    [
        {"pixels": wirings.PIXELS},
        {"pixels": TWO_STRIPS},
        {"matrix": TWO_MATRICES},
        {"backlight": {"enable": 10, "pwm": 12, "analog": 14}},
    ],
    ids=["strip", "chain", "canvas", "backlight"],
)
def test_a_rig_that_is_closed_at_any_line_ends_dark(simulate, pinmap):
    sim = simulate(pinmap)
    (name,) = pinmap
    prepare = f"rig = Rig(pinmap); light = rig.{name}; light.brightness = 1"
    if name != "backlight":
        prepare += "; light.fill(9); light.show()"
    sim.namespace["pinmap"] = sim.board.pinmap
    sim.run("from contextlib import suppress; from rohm.rig import Rig")
    sim.run("from rohm.hal.bus import turns")
    call = "with suppress(ValueError): light.brightness = 0.5"
    for _ in sweep(sim, prepare, call, "rig.deinit()"):
        board = sim.board
        assert not any(any(chip.duties) for chip in board.pixels)
        assert not any(any(row) for chip in board.matrices for row in chip.average_ma)
        assert not (board.backlight and board.backlight.average_ma)
        assert sim.eval("turns") == []  # every bus has been given back


@pytest.mark.parametrize("leds", [wirings.LEDS, TWO_LEDS], ids=["chip", "chain"])
def test_polls_that_must_wait_tell_of_a_silent_chip_once_and_of_its_return(simulate, leds):
    sim = simulate({"leds": leds, "matrix": wirings.I2C_MATRIX})
    sim.boot()
    sim.run("news = []")

    def callback(_now_ns):
        sim.on_time = None
        sim.run("news += rig.poll()")

    def news_of_polls_during_transfers():
        for _ in range(3):
            sim.on_time = callback
            sim.run("matrix.refresh()")
        return [line for line in sim.eval("news") if "answer" in line]

    sim.board.leds.power_off()
    (silence,) = news_of_polls_during_transfers()
    assert "no answer" in silence
    sim.board.leds.power_on()
    sim.sleep_ms(1)
    assert news_of_polls_during_transfers() == [silence, "leds: answers again"]
