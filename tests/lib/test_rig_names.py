"""Pins by name."""

import sys
from types import SimpleNamespace

import pytest

from rohm.pinmap import load

LABELLED = {
    "leds": {"sda": "SDA", "scl": "SCL", "reset": "D5"},
    "pixels": {"sck": "SCK", "mosi": "MOSI", "enable": 5},
    "matrix": {"sda": "GP6", "scl": 7},
    "backlight": {"enable": "A0", "pwm": "D9"},
    "gamma": {"sda": 6, "scl": "GPIO7", "address": 0x75},
}


class Pin:
    pass


def test_numbers_names_and_labels_mix(simulate):
    sim = simulate(LABELLED)
    sim.boot()
    assert sim.output.count("ready") == 5
    sim.run("leds[0] = 7; pixels[0] = (9, 0, 0); backlight.brightness = 1")
    sim.sleep_ms(20)
    board = sim.board
    assert (board.leds.levels[0], board.pixels[0].levels[0], board.backlight.duty) == (7, 9, 1)
    assert sim.eval("rig.bus('matrix') is rig.bus('gamma')")
    assert board.wire("GP6") is board.wire(6)
    assert board.wire("D5") is not board.wire(5)


@pytest.fixture
def circuitpython(monkeypatch):
    """Stands in for a board's `board` and `microcontroller`; takes each label's own pin name."""

    def be(machine, **labels):
        pins = {name: Pin() for name in labels.values()}
        board = SimpleNamespace(I2C=print, **{label: pins[labels[label]] for label in labels})
        monkeypatch.setattr(sys.implementation, "_machine", machine, raising=False)
        monkeypatch.setitem(sys.modules, "machine", None)
        monkeypatch.setitem(sys.modules, "board", board)
        microcontroller = SimpleNamespace(pin=SimpleNamespace(**pins))
        monkeypatch.setitem(sys.modules, "microcontroller", microcontroller)

    return be


def test_the_rules_hold_for_what_the_board_says_a_label_is(circuitpython):
    circuitpython("Adafruit QT Py RP2040 with rp2040", SDA="GPIO24", SCL="GPIO25", D5="GPIO25")
    bus = {"sda": "SDA", "scl": "SCL"}
    assert load({"leds": bus | {"reset": 5}})["leds"] == {"sda": 24, "scl": 25, "reset": 5}
    with pytest.raises(ValueError, match="leds reset: pin 25 is also leds scl"):
        load({"leds": bus | {"reset": "D5"}})
    for name in "D6", "I2C":
        with pytest.raises(ValueError, match=f"leds reset: this board has no pin named '{name}'"):
            load({"leds": bus | {"reset": name}})


def test_a_label_does_not_open_a_flash_pin(circuitpython):
    circuitpython("Espressif ESP32 DevKitc V4 WROOM-32E with ESP32", D2="GPIO9")
    with pytest.raises(ValueError, match="pin 9 belongs to the flash"):
        load({"backlight": {"enable": "D2", "pwm": 4}})


def test_the_board_overrules_a_names_spelling(circuitpython):
    circuitpython("BPI-Bit-S2 with ESP32S2", IO0="GPIO17")
    assert load({"backlight": {"enable": "IO0", "pwm": 4}})["backlight"]["enable"] == 17


def test_two_names_of_a_pin_without_a_number_are_one_pin(circuitpython):
    circuitpython("Adafruit Feather M4 Express with samd51j19", SDA="PA12", SCL="PA13")
    pinmap = load({"leds": {"sda": "SDA", "scl": "SCL"}, "matrix": {"sda": "PA12", "scl": "PA13"}})
    assert pinmap["leds"] == pinmap["matrix"] == {"sda": "PA12", "scl": "PA13"}
