"""Pin numbers here are read from the datasheets, not from the table under test."""

import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest
from typer.testing import CliRunner

from rohm.pinmap.chips import CHIPS, entries, pick
from rohm.pinmap.rules import checked
from rohm_tools import pinmaps
from rohm_tools.cli import app
from rohm_tools.errors import UserError
from rohm_tools.wiring import manual
from rohm_tools.wiring.circuit import circuit_of
from rohm_tools.wiring.drawing import save
from rohm_tools.wiring.listing import extras, listing
from rohm_tools.wiring.parts import BoardPin

AWKWARD = Path(__file__).with_name("awkward.py")
MAPS = [*sorted(pinmaps.shipped()), AWKWARD, Path(__file__).with_name("crowded.py")]
PIN_COUNTS = {"BD7844": 28, "BD2808": 48, "BU16501": 52, "BD6142": 24, "BD81849": 32, "24C02": 8}
PIN_COUNTS |= {"PCA9617A": 8, "74AHCT125": 14, "74HC32": 14}


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rohm_wiring(*arguments):
    result = CliRunner().invoke(app, ["wiring", *map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == 0
    return result.stdout


def circuit_from(text):
    Path("mine.py").write_text(text)
    return circuit_of("mine.py")


def pins(circuit, title):
    """Where each pin of a part goes, by its number or else its name."""
    (part,) = [part for part in circuit.parts if part.title.startswith(title)]
    return {
        pin: f"{wire.to}; {extras(wire)}".rstrip("; ")
        for wire in part.wires
        for pin in part.numbers(wire) or wire.pins
    }


@pytest.mark.parametrize("pinmap", MAPS, ids=lambda pinmap: Path(pinmap).stem)
def test_every_pin_of_the_map_and_of_each_package_is_there(pinmap):
    circuit, read = circuit_of(pinmap), checked(pinmaps.read(pinmap), None)
    for part in (part for part in circuit.parts if part.package):
        numbers = sorted(number for wire in part.wires for number in part.numbers(wire))
        assert numbers == list(
            range(1, PIN_COUNTS[part.title.split(": ")[1].split()[0].strip(",")] + 1)
        )
    wires = [wire for part in circuit.parts for wire in part.wires if type(wire.to) is BoardPin]
    assert {wire.to.lstrip("GPIO") for wire in wires} == {
        str(pin)
        for kind, _, entry in entries(read)
        for pin in pick(entry, CHIPS[kind].pins).values()
    }
    assert max(Counter(wire.to for wire in wires if wire.branches).values()) == 1


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Level shifter: PCA", {3: "GP4; 4.7 kΩ to 3.3 V", 6: "GP4 at 5 V; 680 Ω to 5 V"}),
        ("Level shifter: PCA", {2: "GP5; 4.7 kΩ to 3.3 V", 7: "GP5 at 5 V; 680 Ω to 5 V"}),
        ("Level shifter: PCA", {1: "3.3 V; 100 nF to GND", 4: "GND", 8: "5 V; 100 nF to GND"}),
        ("Level shifter: 74", {2: "GP2; 10 kΩ to 3.3 V", 3: "GP2 at 5 V", 1: "GND", 5: "GND"}),
        ("leds", {27: "GP4 at 5 V", 26: "GP5 at 5 V", 25: "GP2 at 5 V", 1: "5 V", 24: "GND"}),
        ("pixels", {41: "GP18; 4.7 kΩ to GND", 38: "GP19", 3: "GP16", 43: "GP20; 4.7 kΩ to GND"}),
        ("pixels", {34: "GP21; 47 kΩ to 3.3 V", 39: "GND", 42: "GND", 47: "GND"}),
        ("matrix", {24: "GP4", 21: "GP5", 23: "GND", 17: "GND", 25: "leave open", 27: "GND"}),
        ("backlight", {1: "GP10; 4.7 kΩ to GND", 6: "GP12; 4.7 kΩ to GND", 2: "GND"}),
        ("backlight", {4: "GP14; 3.4 kΩ in series, then 1 kΩ to GND and 1 µF to GND"}),
        ("gamma:", {11: "GP8; 4.7 kΩ to GND", 8: "GP13; 10 kΩ to 3.3 V", 10: "3.3 V"}),
        ("pixels", {46: "3.3 V; 1 µF to GND"}),
        ("LEDs on the BD2808", {"anodes": "the pixel supply; 22 µF to GND"}),
        ("backlight", {16: "backlight output; 2.2 MΩ in series, then 84.5 kΩ to GND"}),
        ("gamma:", {9: "3.3 V; 10 µF to GND", 28: "15 V; 10 µF to GND"}),
        ("gamma.eeprom", {5: "GP6", 6: "GP7", 7: "GND"}),
    ],
)
def test_the_pico_map(title, expected):
    assert pins(circuit_of("pico"), title).items() >= expected.items()


@pytest.fixture(scope="module")
def awkward():
    return circuit_of(AWKWARD)


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("leds[0]", {2: "5 V", 3: "GND", 4: "GND", 5: "5 V", 9: "GND", 22: "GND", 23: "GND"}),
        ("leds[1]", {27: "GP4 at 5 V", 25: "GP2 at 5 V", 2: "GND", 3: "5 V"}),
        ("leds[2]", {1: "GND", 25: "5 V", 27: "GP0 at 5 V"}),
        ("Level shifter: 74AHCT125", {5: "GP0; 10 kΩ to 3.3 V", 6: "GP0 at 5 V", 12: "GND"}),
        ("pixels[0]: BD2808 at address 37", {48: "3.3 V", 1: "GND", 2: "3.3 V", 37: "3.3 V"}),
        ("pixels[0]: BD2808 at address 37", {3: "SDO 37 for GP16", 5: "the green cathodes"}),
        ("pixels[1]", {3: "leave open", 43: "D5; 4.7 kΩ to GND", 44: "GND; 100 kΩ in series"}),
        ("OR gate", {3: "GP16", 1: "SDO 0 for GP16", 2: "SDO 37 for GP16", 13: "GND"}),
        ("matrix[0]", {23: "3.3 V", 26: "matrix clock", 19: "3.3 V"}),
        ("matrix[1]", {17: "3.3 V", 21: "GP18", 24: "GP19", 23: "GP17; 4.7 kΩ to GND"}),
        ("matrix[1]", {26: "matrix clock", 45: "GND", 11: "the matrix supply"}),
        ("backlight", {4: "GND; 1 nF in series", 21: "leave open"}),
        ("gamma:", {5: "GP4", 6: "GP5", 2: "GND", 3: "3.3 V", 4: "3.3 V", 11: "GND"}),
        ("gamma.eeprom", {5: "GP4", 1: "3.3 V", 2: "GND"}),
    ],
)
def test_an_awkward_map(awkward, title, expected):
    assert pins(awkward, title).items() >= expected.items()


def test_a_4_kbit_eeprom_takes_its_slot_as_a_page():
    circuit = circuit_from('gamma = {"sda": 6, "scl": 7, "eeprom_kbit": 4, "eeprom_slot": 2}')
    assert (pins(circuit, "gamma:")[4], pins(circuit, "gamma.eeprom")[1]) == ("3.3 V", "GND")


def test_a_gamma_chip_without_an_eeprom_does_not_wait_for_one():
    assert pins(circuit_from('gamma = {"sda": "SDA", "scl": "SCL"}'), "gamma")[10] == "GND"


def test_two_clock_leaders_are_never_joined():
    leader = '{"sda": 4, "scl": 5, "clock": "out", '
    circuit = circuit_from(f'matrix = [{leader}"x": 16}}, {leader}"address": 0x75}}]')
    assert pins(circuit, "matrix[0]")[26] == "its followers only"


@pytest.mark.parametrize(("stated", "told"), [("", True), ('"analog_full_scale_v": 0.753', False)])
def test_it_says_what_the_divider_asks_of_the_map(stated, told):
    text = listing(circuit_from(f'backlight = {{"enable": 2, "pwm": 4, "analog": 6, {stated}}}'))
    assert ('"analog_full_scale_v": 0.753' in " ".join(text.split())) is told
    assert "needs a divider" not in text


def test_a_key_that_is_none_is_left_out():
    circuit = circuit_from('pixels = {"sck": 18, "mosi": 19, "miso": None, "riset_kohm": None}')
    assert pins(circuit, "pixels").items() >= {3: "leave open", 44: "GND; 56 kΩ in series"}.items()


def test_a_pull_down_cannot_beat_a_raspberry_pis_pull_up():
    circuit = circuit_from('mcu = "raspberry_pi"\nbacklight = {"enable": 2, "pwm": 18}')
    assert "pull-up on GPIO2 beats a pull-down" in listing(circuit)


def test_the_listing_needs_no_large_package():
    program = (
        "import sys; sys.modules.update(dict.fromkeys('matplotlib numpy scipy schemdraw'.split()))"
        "\nfrom rohm_tools.wiring.cli import wiring; wiring('pico')"
    )
    assert b"Parts to buy" in subprocess.check_output([sys.executable, "-Xutf8", "-c", program])


def test_the_map_is_an_argument_an_option_or_the_one_in_the_folder():
    assert rohm_wiring("esp32") == rohm_wiring("--board", "esp32") != rohm_wiring()
    assert rohm_wiring() == rohm_wiring("pico")
    Path("pinmap.py").write_text('mcu = "esp32"\nleds = {"sda": 21, "scl": 22, "reset": 12}')
    assert "GPIO21 at 5 V" in rohm_wiring()
    assert "decides how the board boots" in rohm_wiring()


@pytest.mark.parametrize(
    ("name", "mark"), [("a.svg", b"<svg"), ("a.PNG", b"PNG"), ("a.pdf", b"PDF")]
)
def test_it_draws(name, mark):
    Path("pinmap.py").write_text('leds = {"sda": 4, "scl": 5, "unused": range(0, 16, 2)}')
    rohm_wiring("-o", name)
    assert mark in Path(name).read_bytes()[:200]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["pico", "--board", "esp32"], "once"),
        (["nowhere"], "neither a pin map file"),
        (["-o", "pinmap.py"], "end the drawing's name"),
        (["-o", "no/folder.svg"], "cannot write"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(UserError, match=message):
        rohm_wiring(*arguments)


def labels(svg):
    """A drawing's words in their order, which no new release of schemdraw will move."""
    texts = ElementTree.parse(svg).iterfind(".//{*}text")
    return [word for text in texts for word in " ".join(text.itertext()).split()]


@pytest.mark.parametrize("name", manual.DRAWINGS)
def test_the_manuals_drawings_are_fresh(name):
    save(circuit_of(name), Path("fresh.svg"))
    assert "BD81849" in labels("fresh.svg")
    assert labels(manual.DRAWINGS[name]) == labels("fresh.svg"), (
        "run python -m rohm_tools.wiring.manual"
    )
