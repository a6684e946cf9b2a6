"""Pin maps as people write them."""

import pytest

from rohm_tools import pinmaps
from rohm_tools.errors import UserError
from rohm_tools.rehearsal import rehearsed

I2C = '"sda": 26, "scl": 27'
SPI = '"sck": 2, "mosi": 3'
PINS = {"sda": 26, "scl": 27}
EXAMPLE = f"write each chip as in leds = {{{I2C}}}"


@pytest.fixture
def read(tmp_path):
    def read(text, **saving):
        (tmp_path / "map.py").write_text(text, **{"encoding": "utf-8"} | saving)
        return rehearsed(tmp_path / "map.py")

    return read


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("leds = {sda: 26, scl: 27}", f"line 1: name 'sda' is not defined; {EXAMPLE}"),
        ('leds = {"sda": GP26, "scl": GP27}', f"'GP26' is not defined; {EXAMPLE}"),
        ('leds = {"sda" = 26, "scl" = 27}', f"^(?!.*==).*line 1: .*{EXAMPLE}"),
        ("leds = {“sda”: 26}", f"line 1: .*“.*{EXAMPLE}"),
        ("from machine import Pin", f"plain data; {EXAMPLE}"),
        (f"matrix = {{{I2C}}},", "line 1: remove the comma"),
        (f"LEDS = {{{I2C}}}\npixels = {{{SPI}}}", "line 1: LEDS in capitals .* write leds"),
        (f'leds = {{"sda": 4, {I2C}}}', "line 1: 'sda' is given twice"),
        (f"leds = {{{I2C}}}\nleds = {{{I2C}}}", "line 2: leds is given twice: list them"),
        (f"matrix = {{{I2C}}}\nmatrix = {{{I2C}}}", "line 2: matrix is given twice: list them"),
        (f'leds = {{{I2C}, "unused": (15)}}', "leds: unused"),
        (f'leds = {{{I2C}, "pwm_hz": 5}}', "leds: pwm_hz must be"),
        (f'pixels = {{{SPI}, "addresses": 3}}', "pixels: addresses"),
        (f'pixels = {{{SPI}, "addresses": [99]}}', "pixels: .*99"),
        (f'pixels = {{{SPI}, "riset_kohm": "47k"}}', "pixels: riset_kohm"),
        (f'matrix = {{{I2C}, "width": 32}}', "matrix: width"),
        (f'matrix = [{{{I2C}}}, {{{I2C}, "address": 0x75}}]', "matrix: .* overlaps"),
        (f'gamma = {{{I2C}, "vrefin": "3.5"}}', "gamma: vrefin"),
    ],
)
def test_a_slip_is_told_what_to_change(read, text, message):
    with pytest.raises(UserError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "pinmap"),
    [
        (f"LEDS = {{{I2C}}}\nleds = LEDS", {"leds": PINS}),
        (f"matrix = ({{{I2C}}},)", {"matrix": [PINS]}),
        (f'matrix = None\ngamma = {{{I2C}, "vcc": None}}', {"gamma": PINS}),
        (f'leds = {{{I2C}, "unused": (15,)}}', {"leds": PINS | {"unused": (15,)}}),
        ('leds = {"sda": "SDA", "scl": "GP5"}', {"leds": {"sda": "SDA", "scl": "GP5"}}),
        (f"leds = {{{I2C}}}\ntrusted_pins = (26,)", {"leds": PINS, "trusted_pins": [26]}),
        ('leds = {"sda": 60, "scl": 3}', {"leds": {"sda": 60, "scl": 3}}),
    ],
)
def test_what_only_looks_like_a_slip(read, text, pinmap):
    assert read(text) == pinmap


@pytest.mark.parametrize("board", sorted(pinmaps.shipped()))
def test_a_copy_of_a_shipped_map_starts(read, board):
    assert read(pinmaps.source(board)) == pinmaps.read(board)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_windows_editors_file(read, encoding):
    assert read(f"# 5 °C\nleds = {{{I2C}}}\n", encoding=encoding, newline="\r\n") == {"leds": PINS}


def test_a_path_from_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "map.py").write_text(f"leds = {{{I2C}}}")
    assert pinmaps.read("~/map.py") == {"leds": PINS}
