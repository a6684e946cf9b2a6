"""The printed listing, read as a builder would, against the datasheets and `rohm design`."""

import json
import re
from ast import literal_eval
from collections import Counter, defaultdict
from functools import cache
from math import isclose, log
from pathlib import Path

import eseries
import pytest
from typer.testing import CliRunner

from rohm_tools import pinmaps
from rohm_tools.design.cli import app as design
from rohm_tools.wiring.circuit import circuit_of
from rohm_tools.wiring.listing import listing

HERE = Path(__file__).parent
SCALES = {"Ω": 0.001, "kΩ": 1, "MΩ": 1000, "nF": 0.001, "µF": 1, "µH": 1}
VALUE = rf"[\d.]+ (?:{'|'.join(SCALES)})"

every_map = pytest.mark.parametrize(
    "pinmap",
    [*sorted(pinmaps.shipped()), HERE / "awkward.py", HERE / "crowded.py"],
    ids=lambda pinmap: Path(pinmap).stem,
)


@cache
def printed(pinmap):
    return listing(circuit_of(pinmap))


@pytest.fixture
def printed_for(tmp_path):
    def printed_for(**pinmap):
        path = tmp_path / "mine.py"
        path.write_text("".join(f"{key} = {value!r}\n" for key, value in pinmap.items()))
        return listing(circuit_of(path))

    return printed_for


def tables(text):
    """Each section's title, and the rows of its table by their headings."""
    for section in text.split("\n\n")[1:]:
        title, heading, *lines = section.splitlines()
        starts = [match.start() for match in re.finditer(r"(?<=  )\S", heading)]
        rows = [
            [
                line[start:end].strip()
                for start, end in zip(starts, [*starts[1:], None], strict=True)
            ]
            for line in [heading, *lines]
            if "  " in line.strip()
        ]
        yield title, [defaultdict(str, zip(rows[0], row, strict=True)) for row in rows[1:]]


def size(value):
    number, unit = value.split()
    return float(number) * SCALES[unit]


def fitted(text, chip, pin):
    """The sizes, in kΩ, µF and µH, of what is on a pin of the first such chip."""
    rows = next(rows for title, rows in tables(text) if chip in title)
    (row,) = [row for row in rows if row["To"].startswith(pin)]
    return [size(value) for value in re.findall(VALUE, row["With"])]


def to_buy(text):
    *_, (title, rows) = tables(text)
    assert title.startswith("Parts to buy")
    assert len({row["Value"] for row in rows if row["Part"] != "LED"}) == sum(
        row["Part"] != "LED" for row in rows
    )
    return {row["Value"]: (int(row["Count"]), row["Rating or package"]) for row in rows}


def designed(text, chip):
    """The results of the command that the listing names, which must pass without a warning."""
    command = re.search(rf"`rohm design ({chip} --[^`]*)`", text)[1]
    results = json.loads(CliRunner().invoke(design, [*command.split(), "--json"]).stdout)
    assert results["problems"] == results["warnings"] == []
    return results


def i2c_pull_ups(text, pinmap):
    """For each open-drain line: its supply, all its pull-ups as one in kΩ, and its BD7844s."""
    rows = [(title, row) for title, rows in tables(text) for row in rows]
    for line in {row["From"] for _, row in rows if row["To"].startswith(("SDA", "SCL"))}:
        shifters = [title for title, row in rows if row["From"] == line and "shifter" in title]
        on_spi = any(row["From"] == line and "SPI" in title for title, row in rows)
        if on_spi or "Level shifter: 74AHCT125" in shifters:
            continue
        kohm = [1.8] if pinmap == "raspberry_pi" and "5 V" not in line else []
        volts = 5 if line.endswith("at 5 V") else 3.3
        for row in (row for _, row in rows if row["From"] == line):
            kohm += map(size, re.findall(rf"({VALUE}) to {volts} V", row["With"]))
        chips = sum(row["From"] == line and "BD7844" in title for title, row in rows)
        yield volts, 1 / sum(1 / each for each in kohm), chips


@every_map
def test_every_chip_can_sink_its_bus_and_the_edges_are_fast_enough(pinmap):
    lines = list(i2c_pull_ups(printed(pinmap), pinmap))
    assert lines
    for volts, kohm, bd7844s in lines:
        most_ma, rise_ns, pf = (13, 120, 12 * bd7844s + 30) if volts == 5 else (3, 300, 70)
        assert volts * 1.1 / (kohm * 0.99) <= most_ma
        assert log(7 / 3) * pf * kohm * 1.01 <= rise_ns


def test_the_buffer_hears_a_bd7844_through_the_damping_resistor():
    """The chip promises 0.4 V at 30 mA, and the buffer takes a low as one only under 0.4 V."""
    text = printed("pico")
    ohm = 0.4 / 0.030 + int(re.search(r"at most (\d+) Ω in series", text)[1])
    (pull_up_kohm,) = fitted(text, "PCA9617A", "SDAB")
    assert 5.5 * ohm / (ohm + 1000 * pull_up_kohm) < 0.4


@every_map
def test_the_parts_to_buy_are_those_of_the_tables(pinmap):
    text, drawn = printed(pinmap), Counter()
    for title, rows in tables(text):
        drawn.update(re.findall(r": (\w+)", title))
        for row in rows:
            runs = re.findall(r"(\d+)(?:-\D+(\d+))?", row["To"])
            pins = sum(int(last or first) - int(first) + 1 for first, last in runs)
            values = re.findall(rf"{VALUE}|Schottky", row["With"])
            drawn.update(values * (pins if "for each" in row["With"] else 1))
    bought = {
        re.sub(r"(AEFV|A?MUV|KS2).*", "", value): count
        for value, (count, _) in to_buy(text).items()
        if value not in ("single", "matrix dot", "RGB, common anode")
    }
    assert bought == drawn


@every_map
def test_every_value_is_a_standard_one(pinmap):
    for value in filter(re.compile(VALUE).fullmatch, to_buy(printed(pinmap))):
        series = (eseries.E24, eseries.E96) if value.endswith("Ω") else (eseries.E6,)
        assert any(isclose(eseries.find_nearest(each, size(value)), size(value)) for each in series)


def test_a_lone_bd2808(printed_for):
    text = printed_for(pixels={"sck": 18, "mosi": 19, "enable": 20, "current_ma": 5})
    assert {value: count for value, (count, _) in to_buy(text).items()} == {
        "BD2808MUV-M": 1,
        "RGB, common anode": 8,
        "1 µF": 1,
        "22 µF": 1,
        "4.7 kΩ": 2,
        "56 kΩ": 1,
    }


def test_gates_are_counted_into_packages():
    text = printed(HERE / "crowded.py")
    counts = [to_buy(text)[part][0] for part in ("74AHCT125", "74HC32", "PCA9617A")]
    assert counts == [3, 3, 2]
    assert not re.search(r"  [5-9][ABY]\b", text)


@pytest.mark.parametrize("chips", [2, 3, 5, 6, 64])
def test_each_sdo_reaches_miso_once_and_soon(printed_for, chips):
    text = printed_for(pixels={"sck": 18, "mosi": 19, "miso": 16, "addresses": range(chips)})
    gates = {}
    for rows in (rows for title, rows in tables(text) if "74HC32" in title):
        net = {row["To"]: row["From"] for row in rows}
        gates |= {net[f"{n}Y"]: (net[f"{n}A"], net[f"{n}B"]) for n in "1234" if f"{n}A" in net}

    def sources(net, depth=0):
        assert depth <= 6
        return (
            [s for each in gates[net] for s in sources(each, depth + 1)] if net in gates else [net]
        )

    assert sorted(sources("GPIO16")) == sorted(f"SDO {n} for GPIO16" for n in range(chips))


def test_the_exposed_pads_are_grounded():
    assert {
        title.split()[1]
        for title, rows in tables(printed("pico"))
        if any(row["From"] == "GND" and row["To"].endswith("pad") for row in rows)
    } == {"BD7844", "BD2808", "BD6142", "BD81849"}


@pytest.mark.parametrize(
    ("chip", "condition"),
    [
        ("pixels", "rise and fall in 10 µs to 1 s"),
        ("matrix", "VBAT must come up no later than VIO"),
        ("backlight", "at least 100 µs to rise. It must come up before ENABLE and PWM"),
        ("gamma", "at least 1 ms to rise. VCC must come up after it, and take at least 3 ms"),
    ],
)
def test_the_supplies_order_and_rise_times(chip, condition):
    (section,) = [part for part in printed("pico").split("\n\n") if part.startswith(f"{chip}:")]
    assert condition in " ".join(section.split())


def test_the_leds_and_the_matrix_pass_their_designs():
    text = printed("pico")
    leds = designed(text, "leds")
    assert fitted(text, "BD7844", "OUT0") == [leds["resistor_ohm"] / 1000]
    rated_w = float(re.search(r"([\d.]+) W", to_buy(text)[f"{leds['resistor_ohm']:g} Ω"][1])[1])
    assert leds["worst_case"]["resistor_mw"]["max"] <= rated_w * 1000
    assert fitted(text, "BU16501", "ISET") == [designed(text, "matrix")["riset_kohm"]]


def test_the_backlight_is_the_one_that_its_design_gives():
    text = printed("pico")
    results, bought = designed(text, "backlight"), to_buy(text)
    for pin, keys in {
        "ISET": "riset_kohm",
        "FSET": "rfset_kohm",
        "LX": "inductor_uh",
        "VIN": "input_capacitor_uf",
        "OVP": "ovp_top_kohm ovp_bottom_kohm",
        "ABC": "abc_top_kohm abc_bottom_kohm abc_capacitor_uf",
    }.items():
        assert fitted(text, "BD6142", pin) == [results[key] for key in keys.split()]
    assert fitted(text, "Output of the BD6142", "the strings") == [2.2]
    for value, rating in {
        "Schottky": "{diode_rating_v} V, {diode_rating_a} A",
        "10 µH": "{inductor_rating_a} A",
        "2.2 µF": "{output_rating_v} V",
        "10 µF": "{input_rating_v} V",
    }.items():
        assert bought[value][1].startswith(rating.format_map(results))


def test_the_pixel_supply_is_for_the_current_that_the_driver_chooses(printed_for):
    text = printed_for(pixels={"sck": 18, "mosi": 19, "riset_kohm": 200})
    assert "307 mA for each chip" in text  # 24 outputs at 2560 / 200 mA


def corrections(text):
    return dict(re.findall(r'Put "(\w+)": (.*?) in the', " ".join(text.split())))


@pytest.mark.parametrize(
    ("stated", "corrected"),
    [
        ({}, {}),
        ({"vrefin": 2.5, "vcc": 12}, {}),
        ({"vrefin": 4.5, "vcc": 18}, {"vrefin": "4.3", "vcc": "17.1"}),
        ({"vrefin": 2.1, "vcc": 10}, {"vrefin": "2.2", "vcc": "10.6"}),
    ],
)
def test_the_gamma_chip_is_drawn_as_near_to_the_map_as_passes(printed_for, stated, corrected):
    text = printed_for(gamma={"sda": 6, "scl": 7, **stated})
    results = designed(text, "gamma")
    assert fitted(text, "BD81849", "FB") == [results["rup_kohm"], results["rdown_kohm"], 0.01]
    assert re.search(rf"  {results['vcc_v']:g} V +VCC", text)
    assert corrections(text) == corrected


@pytest.mark.parametrize(
    ("stated", "corrected"),
    [
        ({}, {}),
        ({"riset_kohm": 150}, {}),
        ({"riset_kohm": 51.1, "current_ma": (30, 5, 12.5)}, {}),
        ({"riset_kohm": 55, "current_ma": 40 / 55}, {"riset_kohm", "current_ma"}),
        ({"riset_kohm": 199, "current_ma": 12.85}, {"riset_kohm", "current_ma"}),
        ({"riset_kohm": 50, "current_ma": 49}, {"riset_kohm", "current_ma"}),
    ],
)
def test_the_pixels_are_drawn_as_near_to_the_map_as_passes(printed_for, stated, corrected):
    entry = {"sck": 18, "mosi": 19, **stated}
    text = printed_for(pixels=entry)
    results = designed(text, "pixels")
    assert results["bare_worst_case"] == "passes"
    assert fitted(text, "BD2808", "ISET") == [results["riset_kohm"]]
    assert set(corrections(text)) == set(corrected)
    entry |= {key: literal_eval(value) for key, value in corrections(text).items()}
    assert corrections(printed_for(pixels=entry)) == {}
