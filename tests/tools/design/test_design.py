"""`rohm design` through its command line. Expected values are the datasheets' own."""

import json
import math
import re
from pathlib import Path

import eseries
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

from rohm_tools.design.backlight import switching_mhz
from rohm_tools.design.cli import app
from rohm_tools.errors import UserError

BACKLIGHT = "backlight --series 8 --strings 6 --current 20 --vf 3.5 --vin 7"
LEDS = "leds --current 20 --vf 2"
PIXELS = "pixels --current 18 --vf 3"
MATRIX = "matrix --current 20 --vf 3.2"


def run(line):
    return CliRunner().invoke(app, line.split(), catch_exceptions=False)


def design(line):
    result = run(line + " --json")
    results = json.loads(result.stdout, parse_constant=pytest.fail)
    assert result.exit_code == (1 if results["problems"] else 0)
    return results


def printed(figure):
    """Equal to a figure as far as its digits go."""
    return pytest.approx(float(figure), abs=0.51 * 10 ** -len(figure.partition(".")[2]))


def is_standard(value):
    return any(
        math.isclose(eseries.find_nearest(series, value), value)
        for series in (eseries.E24, eseries.E96)
    )


def test_the_backlight_example_is_within_every_limit():
    results = design(BACKLIGHT)
    assert results["problems"] == []
    assert (results["riset_kohm"], results["rfset_kohm"]) == (36, 56)
    assert results["vout_v"] == printed("28.96")
    assert results["limits"]["ovp_min_v"]["min"] == printed("30.70")
    gain = 1 + results["ovp_top_kohm"] / results["ovp_bottom_kohm"]
    assert 30.70 <= results["ovp_min_v"] == pytest.approx(1.16 * gain)
    assert 41 >= results["ovp_max_v"] == pytest.approx(1.24 * gain)
    assert results["ovp_worst_min_v"] == printed("30.76")
    assert results["ovp_worst_max_v"] == printed("34.18")
    assert results["mode"] == "continuous"
    assert results["peak_a"] < results["peak_worst_a"]


@pytest.mark.parametrize(
    ("options", "diode_a", "coil_a", "input_v"),
    [
        ("", 1, 1.4, 25),
        ("--series 10 --vin 24", 1, 1.4, 50),
        ("--series 10 --strings 8 --vin 6.8 --layers 4", 2, 2, 25),
    ],
)
def test_the_backlights_parts_are_rated_for_its_worst_case(options, diode_a, coil_a, input_v):
    results = design(f"{BACKLIGHT} {options}")
    worst = results["worst_case"]
    assert results["problems"] == []
    assert (results["diode"], results["diode_rating_v"]) == ("Schottky", 60)
    assert worst["ovp_worst_max_v"]["max"] < results["output_rating_v"] == 50
    assert worst["vin_v"]["max"] < results["input_rating_v"] == input_v
    assert worst["peak_worst_a"]["max"] < results["diode_rating_a"] == diode_a
    assert worst["peak_worst_a"]["max"] < results["inductor_rating_a"] == coil_a


def test_the_table_puts_each_result_beside_its_limit():
    result = run(BACKLIGHT + " --strings 9 --layers 4")
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert "RISET 36 kΩ" in lines
    assert "String current 20 mA 10 to 30 mA ok" in lines
    assert "Strings 9 at most 8 FAIL" in lines
    assert "Highest CH pin voltage 0.96 V up to 2.56 at most 4.25 V ok" in lines
    assert result.stderr == "rohm: Strings is 9, above 8: lower --strings\n"
    assert result.exit_code == 1


@pytest.mark.parametrize(
    ("current", "kohm"), [("30.0", 24), ("24.0", 30), ("20.0", 36), ("16.7", 43), ("10.6", 68)]
)
def test_backlight_riset_table(current, kohm):
    results = design(f"{BACKLIGHT} --current {current}")
    assert (results["riset_kohm"], results["current_ma"]) == (kohm, printed(current))


@pytest.mark.parametrize(("mhz", "kohm"), [("0.57", 130), ("1.25", 56), ("1.59", 43)])
def test_backlight_rfset_table(mhz, kohm):
    assert switching_mhz(kohm) == printed(mhz)
    assert design(f"{BACKLIGHT} --switching-mhz {mhz}")["rfset_kohm"] == kohm


@pytest.mark.parametrize(
    ("series", "kohm", "typical"),
    [(7, 95.3, "28.90"), (8, 82, "33.40"), (9, 73.2, "37.27"), (10, 68, "40.02")],
)
def test_backlight_divider_examples(series, kohm, typical):
    results = design(f"{BACKLIGHT} --series {series} --ovp-bottom-kohm {kohm}")
    assert results["ovp_typical_v"] == printed(typical)
    assert bool(results["problems"]) == (series == 10)


def test_ten_leds_need_a_better_divider_than_the_datasheets():
    assert design(f"{BACKLIGHT} --series 10 --ovp-bottom-kohm 68")["ovp_max_v"] == printed("41.36")
    results = design(f"{BACKLIGHT} --series 10")
    assert results["problems"] == []
    assert 35.96 * 1.06 <= results["ovp_min_v"] < results["ovp_max_v"] <= 41


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (
            f"{BACKLIGHT} --pwm-hz 25000 --start-pulse-us 16",
            {"soft_start_ms": "172", "dimming_ratio": "8.0"},
        ),
        (BACKLIGHT, {"soft_start_ms": "4.3", "min_duty_percent": "0.100"}),
        (LEDS, {"resistor_ohm": "147", "current_ma": "20.07", "resistor_mw": "59.2"}),
        (LEDS, {"current_min_ma": "19.50", "dissipation_mw": "113.3"}),
        (
            f"{PIXELS} --current 17.9 --riset-kohm 56",
            {"dac_code": str(0x18), "current_ma": "17.9", "full_scale_ma": "45.7"},
        ),
        # The datasheet reads 7.4 V off a graph of this formula.
        (f"{PIXELS} --layers 4 --ambient-c 105", {"bare_vled_max_v": "7.3"}),
        (
            f"{MATRIX} --level 12 --pwm 32",
            {"riset_kohm": "100", "dot_ma": "16.00", "average_ma": "1.016"},
        ),
        (f"{MATRIX} --level 8", {"dot_ma": "10.67"}),
        (f"{MATRIX} --level 1", {"dot_ma": "1.33"}),
        (
            f"{MATRIX} --vf 3.0 --vf-min 2.5 --vbat 3.2 --columns 5 --vinsw 4",
            {"vinsw_min_v": "3.30", "vinsw_max_v": "4.32"},
        ),
        (f"{MATRIX} --vinsw 5", {"dissipation_mw": "576"}),
        ("gamma", {"rup_kohm": "36.0", "rdown_kohm": "20.0", "vrefin_v": "3.500"}),
        ("gamma", {"step_mv": "13.67", "full_scale_v": "14.00", "others_max_v": "13.80"}),
        ("gamma --vcc 12", {"out0_max_v": "11.80", "out6_max_v": "11.50", "out11_min_v": "0.20"}),
    ],
)
def test_worked_figures(line, expected):
    results = design(line)
    assert results["problems"] == []
    assert {key: results[key] for key in expected} == {k: printed(v) for k, v in expected.items()}


@pytest.mark.parametrize(
    ("line", "allowed_mw"),
    [
        (f"{PIXELS} --ambient-c 85", 2130),
        (f"{PIXELS} --ambient-c 85 --layers 4", 2710),
        (f"{PIXELS} --ambient-c -20", 4090),
        (MATRIX, 1300),
        (f"{MATRIX} --ambient-c 85", 520),
        (f"{LEDS} --ambient-c 85", 754),
        (f"{LEDS} --layers 4", 4700),
        (f"{BACKLIGHT} --ambient-c 85 --layers 4", 784),
    ],
)
def test_derating(line, allowed_mw):
    assert design(line)["limits"]["dissipation_mw"]["max"] == pytest.approx(allowed_mw, rel=0.003)


def test_the_top_pixel_current_passes_the_absolute_maximum_at_its_worst():
    # Printed as 50 mA, which is the absolute maximum but not what the formula gives.
    results = design(f"{PIXELS} --current 50 --riset-kohm 50")
    assert (results["full_scale_ma"], results["dac_code"]) == (printed("51.2"), 61)
    assert results["current_ma"] == printed("49.6")
    assert [problem[:14] for problem in results["problems"]] == ["LED current is"]


def test_five_percent_resistors_get_the_datasheets_divider():
    results = design(f"{BACKLIGHT} --tolerance-percent 5")
    assert (results["ovp_top_kohm"], results["ovp_bottom_kohm"], results["problems"]) == (
        2200,
        82,
        [],
    )


def test_the_vinsw_window_lies_within_the_chips_supply_range():
    assert design(MATRIX)["vinsw_max_v"] == 5.5
    assert design(f"{MATRIX} --vf 1.8 --vinsw 3.3")["vinsw_min_v"] == 2.7


def test_the_manuals_commands_pass_and_say_what_they_assume():
    manual = (Path(__file__).parents[3] / "docs/hardware/design.md").read_text(encoding="utf-8")
    lines = re.findall(r"^rohm design (.*)", manual, re.MULTILINE)
    assert len(lines) == 5
    for line in lines:
        result = run(line)
        assert (result.exit_code, result.stderr) == (0, "")
        assert "Supplies are within 5 %" in result.stdout


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        (f"{BACKLIGHT} --pwm-hz 2000", "audible"),
        (f"{BACKLIGHT} --pwm-hz 20000", None),
        (f"{BACKLIGHT} --inductor-uh 22", "raise --capacitor-uf to 4.84"),
        (f"{BACKLIGHT} --inductor-uh 22 --capacitor-uf 10", None),
        (f"{BACKLIGHT} --vin 5", "tie VDC to VIN"),
        (f"{BACKLIGHT} --vin 12 --current 30", "a string may carry 31.1 mA"),
        (f"{BACKLIGHT} --vin 12 --current 28", "`analog` reaches only"),
        (f"{BACKLIGHT} --ambient-c 65", "stuck high: Chip dissipation"),
        (f"{LEDS} --vf 3 --vled 3.3", "check its rating"),
        (f"{MATRIX} --current 41 --vinsw 4.4", "past the 42.5 mA"),
    ],
)
def test_a_warning_does_not_fail_a_design(line, warning):
    results = design(line)
    assert results["problems"] == []
    assert warning in run(line).stderr if warning else results["warnings"] == []


def test_pixel_resistors_take_the_heat_that_the_chip_cannot():
    results = design(f"{PIXELS} --vled 12 --ambient-c 105")
    assert results["problems"] == []
    assert (results["bare_worst_case"], design(PIXELS)["bare_worst_case"]) == ("fails", "passes")
    assert results["bare_dissipation_mw"] > 1474 > results["dissipation_mw"]
    assert results["dissipation_mw"] + 24 * results["resistor_mw"] == pytest.approx(
        24 * 9 * results["current_ma"]
    )


def test_each_colour_has_its_own_code_and_resistor():
    results = design("pixels --current 20,10,10 --vf 2,3,3.5")
    assert [results[f"{colour}_dac_code"] for colour in ("red", "green", "blue")] == [62, 30, 30]
    assert results["green_resistor_ohm"] > results["blue_resistor_ohm"]


@pytest.mark.parametrize(
    ("line", "result", "remedy"),
    [
        (f"{BACKLIGHT} --series 11", "Highest OVP trip", "lower --series"),
        (f"{BACKLIGHT} --series 12 --vf 2", "LEDs in series", "lower --series"),
        (f"{BACKLIGHT} --current 30.1", "String current", "lower --current"),
        (f"{BACKLIGHT} --current 9.99", "String current", "raise --current"),
        (f"{BACKLIGHT} --vin 4", "Supply", "raise --vin"),
        (f"{BACKLIGHT} --vin 28", "Supply", "lower --vin"),
        (f"{BACKLIGHT} --vin 2", "Switch duty", "raise --vin"),
        (f"{BACKLIGHT} --vin 4.2 --strings 8 --current 30", "Peak", "raise --vin"),
        (f"{BACKLIGHT} --inductor-uh 3.3", "Inductor", "raise --inductor-uh"),
        (f"{BACKLIGHT} --switching-mhz 0.57", "Switching", "raise --switching-mhz"),
        (f"{BACKLIGHT} --switching-mhz 100", "Switching", "lower --switching-mhz"),
        (f"{BACKLIGHT} --pwm-hz 30000", "Dimming PWM", "lower --pwm-hz"),
        (f"{BACKLIGHT} --vf-min 2.9", "Highest CH pin", "match the LEDs"),
        (f"{BACKLIGHT} --ovp-bottom-kohm 100", "Lowest OVP trip", "lower --ovp-bottom-kohm"),
        (f"{BACKLIGHT} --tolerance-percent 10", "Lowest trip", "lower --tolerance-percent"),
        (f"{BACKLIGHT} --inductor-uh 100", "Inductor", "lower --inductor-uh"),
        (f"{BACKLIGHT} --capacitor-uf 0.1", "Output ripple", "raise --capacitor-uf"),
        (f"{BACKLIGHT} --series 10 --vin-max 28", "Supply is 28 V at worst", "lower --vin-max"),
        (f"{BACKLIGHT} --series 4 --vin-max 14", "Lowest output", "lower --vin-max"),
        (f"{BACKLIGHT} --series 10 --vin 4.5 --switching-mhz 1.6", "Switch duty", "raise --vin"),
        ("leds --current 60 --vf 3.1 --vled 3.3", "LED current", "raise --vled"),
        ("leds --current 5 --vf 3.1 --vled 3.3", "Supply left", "raise --vled"),
        (f"{LEDS} --current 80", "LED current is 97.24 mA at worst", "lower --current"),
        (f"{LEDS} --vled 20", "LED supply is 21 V at worst", "lower --vled"),
        (f"{PIXELS} --vled 20", "LED supply is 21 V at worst", "lower --vled"),
        (f"{PIXELS} --vf 3.8", "Pin voltage is 0.85 V at worst", "raise --vled"),
        (f"{PIXELS} --current 20,20,0.1", "Current wanted, blue", "raise --current"),
        ("gamma --vrefin 4.5", "VDAC and REFIN is 4.704 V at worst", "lower --vrefin"),
        ("gamma --vrefin 4.5 --tolerance-percent 0", "VDAC", "lower --vrefin"),
        ("gamma --vrefin 2.1", "VDAC and REFIN is 2.008 V at worst", "raise --vrefin"),
        ("gamma --vcc 18", "VCC is 18.9 V at worst", "lower --vcc"),
        (f"{LEDS} --current 80.1", "LED current", "lower --current"),
        (f"{LEDS} --vled 24", "LED supply", "lower --vled"),
        (f"{LEDS} --current 90 --vled 20 --ambient-c 85", "Chip dissipation", "--layers 4"),
        (f"{LEDS} --ambient-c 90", "Ambient", "lower --ambient-c"),
        (f"{PIXELS} --current 55", "LED current", "lower --current"),
        (f"{PIXELS} --current 50.1", "LED current", "lower --current"),
        (f"{PIXELS} --riset-kohm 200", "DAC code", "--riset-kohm"),
        (f"{PIXELS} --riset-kohm 47", "RISET", "raise --riset-kohm"),
        (f"{PIXELS} --vled 3.3", "Pin voltage", "raise --vled"),
        (f"{MATRIX} --current 42.5", "RISET", "lower --current to 41.6"),
        (f"{MATRIX} --current 42.1 --vinsw 4.4", "RISET is 47.02 kΩ at worst", "lower --current"),
        (f"{MATRIX} --vinsw 5.5", "VINSW is 5.775 V at worst", "--supply-tolerance-percent"),
        (f"{MATRIX} --vinsw 3.8", "VINSW is 3.61 V at worst", "raise --vinsw"),
        (f"{MATRIX} --current 40", "Chip dissipation is 1578 mW at worst", "lower --vinsw"),
        (f"{MATRIX} --vinsw 3.3", "VINSW", "raise --vinsw"),
        (f"{MATRIX} --vbat 2.7", "VINSW", "lower --vinsw"),
        (f"{MATRIX} --vbat 2.7 --vf-min 1.8", "Lowest VINSW", "no VINSW works"),
        (f"{MATRIX} --current 40 --vf 2", "Chip dissipation", "lower --vinsw"),
        ("gamma --vrefin 4.501", "VDAC", "lower --vrefin"),
        ("gamma --vrefin 1", "VDAC", "raise --vrefin"),
        ("gamma --vcc 19", "VCC", "lower --vcc"),
    ],
)
def test_a_design_past_a_limit_says_what_to_change(line, result, remedy):
    assert any(p.startswith(result) and remedy in p for p in design(line)["problems"])


@pytest.mark.parametrize(
    "line",
    [
        f"{BACKLIGHT} --current 10",
        f"{BACKLIGHT} --switching-mhz 0.6",
        f"{BACKLIGHT} --switching-mhz 1.6",
        f"{BACKLIGHT} --current 30 --vin 12",
        f"{LEDS} --current 66",
        f"{PIXELS} --current 47",
        f"{MATRIX} --current 41.6 --vinsw 4.4",
        "gamma --vrefin 2.19",
        "gamma --vrefin 4.33",
    ],
)
def test_rounding_to_a_standard_value_never_crosses_a_limit(line):
    assert design(line)["problems"] == []


@pytest.mark.parametrize(
    ("line", "message"),
    [
        *((f"{BACKLIGHT} --current {bad}", "--current must") for bad in (0, -1, "nan", "inf")),
        (f"{BACKLIGHT} --series 0", "--series must"),
        (f"{BACKLIGHT} --series {10**400}", "--series must"),
        (f"{BACKLIGHT} --vin 30", "only steps up"),
        (f"{BACKLIGHT} --vin 28.96", "only steps up"),
        (f"{BACKLIGHT} --vf-min 4", "swap them"),
        (f"{BACKLIGHT} --vf 0.01 --vin 0.5", "drop too little"),
        (f"{BACKLIGHT} --efficiency-percent 0.88", "from 1 to 100"),
        (f"{BACKLIGHT} --start-pulse-us 15", "never ends"),
        (f"{BACKLIGHT} --start-pulse-us 5000", "at most 4995"),
        (f"{BACKLIGHT} --vin-max 6", "swap them"),
        (f"{LEDS} --vf-min 2.1", "must lie between"),
        (f"{PIXELS} --vf-max 3,3,2", "must lie between"),
        (f"{LEDS} --vled 2", "cannot light"),
        (f"{LEDS} --vled 2.01", "no room for a resistor"),
        (f"{LEDS} --layers 2", "1 or 4"),
        (f"{LEDS} --ambient-c nan", "--ambient-c must"),
        (f"{PIXELS} --vf 2,3", "red,green,blue"),
        (f"{PIXELS} --vf red", "red,green,blue"),
        (f"{PIXELS} --vf 2,nan,3", "--vf must"),
        (f"{MATRIX} --vinsw 3", "cannot light"),
        (f"{MATRIX} --level 16", "from 1 to 15"),
        ("gamma --vrefin -3.5", "--vrefin must"),
    ],
)
def test_nonsense_is_refused(line, message):
    with pytest.raises(UserError, match=message):
        run(line)


NUMBERS = {
    BACKLIGHT: "current vf vf-min vin vin-max logic-v inductor-uh capacitor-uf switching-mhz "
    "ovp-bottom-kohm pwm-hz",
    LEDS: "current vf vf-min vf-max vled ambient-c",
    PIXELS: "riset-kohm current vf vf-min vf-max vled ambient-c",
    MATRIX: "current vf vf-min vinsw vbat",
    "gamma": "vrefin vcc",
}


@pytest.mark.parametrize("line", NUMBERS)
@settings(max_examples=40, deadline=None)
@given(data=st.data())
def test_any_numbers_give_standard_resistors_or_a_message(line, data):
    values = st.floats(0, 50) | st.floats(0, 1e6)
    names = [*NUMBERS[line].split(), "tolerance-percent", "supply-tolerance-percent"]
    options = data.draw(st.dictionaries(st.sampled_from(names), values, max_size=3))
    try:
        results = design(line + "".join(f" --{name}={value}" for name, value in options.items()))
    except UserError as error:
        assert "--" in str(error)
        return
    given_keys = {name.replace("-", "_") for name in options}
    chosen = [
        value for key, value in results.items() if key.endswith("ohm") and key not in given_keys
    ]
    assert all(value == 0 or is_standard(value) for value in chosen)
