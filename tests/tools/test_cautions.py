"""What a deploy warns of."""

import re

import pytest

from rohm_tools import pinmaps
from rohm_tools.pinmaps import cautions

BACKLIGHT = {"enable": 10, "pwm": 12}


def warned_pins(pinmap, mcu=None):
    return [re.match(r"(.*): pin (\w+) ", line).groups() for line in cautions(pinmap, mcu)]


@pytest.mark.parametrize(
    ("mcu", "pin", "reason"),
    [
        ("rp2", 23, "used inside a Pico"),
        ("esp32", 5, "how the board boots"),
        ("esp32", 16, "PSRAM"),
        ("esp32", 1, "console"),
        ("esp32s2", 26, "PSRAM"),
        ("esp32s3", 35, "octal"),
        ("esp32c3", 9, "how the board boots"),
        ("esp32c6", 12, "USB"),
        ("raspberry_pi", 0, "HAT"),
    ],
)
def test_a_pin_that_needs_care_is_a_warning_that_the_map_can_silence(mcu, pin, reason):
    pinmap = {"backlight": {"enable": f"GPIO{pin}", "pwm": "A0"}}
    [warning] = cautions(pinmap, mcu)
    assert re.fullmatch(
        f"backlight enable: pin {pin} .*{reason}.* add {pin} to trusted_pins.*", warning
    )
    assert cautions(pinmap | {"mcu": mcu}) == [warning]
    assert cautions(pinmap | {"trusted_pins": [pin]}, mcu) == []


def test_a_shared_pin_is_named_once():
    bus = {"sda": 22, "scl": 23}
    assert warned_pins({"leds": bus, "matrix": bus}, "rp2") == [("leds scl", "23")]


@pytest.mark.parametrize(
    ("volts", "warned"), [(None, True), (3.3, True), (1.65, True), (0.75, False)]
)
def test_analog_needs_a_divider(volts, warned):
    found = cautions({"backlight": BACKLIGHT | {"analog": 14, "analog_full_scale_v": volts}})
    assert ["needs a divider" in line for line in found] == [True] * warned


@pytest.mark.parametrize(
    ("board", "pins"),
    [
        ("pico", [("backlight analog", "14")]),
        ("esp32", [("backlight analog", "13")]),
        ("esp32s3", [("backlight analog", "7"), ("gamma sel", "15"), ("gamma enable", "16")]),
        ("esp32s2", []),
        ("esp32c3", []),
        ("raspberry_pi", []),
    ],
)
def test_the_warnings_of_the_shipped_maps(board, pins):
    assert warned_pins(pinmaps.read(board)) == pins


@pytest.mark.parametrize(
    ("board", "machine", "warned"),
    [
        ("pico", "Raspberry Pi Pico W with RP2040", False),
        ("pico", "Raspberry Pi Pico 2 with rp2350a", False),
        ("pico", "Adafruit QT Py RP2040 with rp2040", True),
        ("esp32", "Generic ESP32 module with SPIRAM with ESP32", False),
        ("esp32", "Adafruit Feather ESP32 V2 with ESP32", True),
        ("esp32s3", "ESP32-S3-DevKitC-1-N8R2 with ESP32S3", False),
        ("esp32s3", "Generic ESP32S2 module with ESP32-S2", True),
        ("esp32c3", "Seeed Studio XIAO ESP32C3 with ESP32-C3FN4", True),
        ("pico", "Adafruit Feather M4 Express with samd51j19", True),
    ],
)
def test_a_shipped_map_on_another_board(board, machine, warned):
    found = cautions(pinmaps.read(board), shipped_for=machine)
    assert any(f"not made for the {machine}" in line for line in found) == warned


def test_a_map_that_calls_any_esp32_by_an_older_name_is_told_the_new_one():
    assert cautions({"mcu": "esp32", "leds": {"sda": 6, "scl": 7}}, "esp32c3") == [
        'The pin map is for esp32, but this board is esp32c3: write mcu = "esp32c3".'
    ]
