"""The worst case, against a sweep of every corner that shares no arithmetic with the tool."""

import json
from itertools import pairwise, product
from math import sqrt

import eseries
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx
from typer.testing import CliRunner

from rohm_tools.design.analog import abc_divider
from rohm_tools.design.cli import app
from rohm_tools.design.corners import Tolerances
from rohm_tools.sim import Simulation

sweep = settings(max_examples=40, deadline=None)
resistor_percent = st.sampled_from([0, 0.1, 1, 5])
supply_percent = st.sampled_from([0, 2, 5, 10])


def design(chip, **options):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    result = CliRunner().invoke(app, [chip, "--json", *flags], catch_exceptions=False)
    return json.loads(result.stdout)


def ends(value, percent):
    return value * (1 - percent / 100), value * (1 + percent / 100)


def span(values):
    return approx({"min": min(values), "max": max(values)})


def ascending(*values):
    return all(low <= high + 1e-7 for low, high in pairwise(values))


def standard(low, high):
    return {*eseries.erange(eseries.E24, low, high), *eseries.erange(eseries.E96, low, high)}


@sweep
@given(st.floats(1, 90), st.floats(1.8, 3.4), st.floats(0.3, 17), resistor_percent, supply_percent)
def test_leds(ma, vf, spare, parts, supply):
    vled = vf + spare
    results = design(
        "leds",
        current=ma,
        vf=vf,
        vled=vled,
        tolerance_percent=parts,
        supply_tolerance_percent=supply,
    )
    switches = [6.875 * step / 200 for step in range(201)]
    corners = product(
        ends(vled, supply), (vf - 0.1, vf + 0.1), ends(results["resistor_ohm"], parts), switches
    )
    points = [(max(0, v - led) / (ohm + on), on) for v, led, ohm, on in corners]
    currents = [amps * 1000 for amps, _ in points]
    heat = 16_000 * max(amps**2 * on for amps, on in points) + 71.5
    assert results["worst_case"]["current_ma"] == span(currents)
    assert results["worst_case"]["dissipation_mw"]["max"] == approx(heat, rel=0.02)
    lowest, highest = ends(vled, supply)
    sound = ascending(vf + 0.1, lowest, highest, 20) and ascending(max(currents), 80)
    assert (not results["problems"]) == (sound and heat <= 1450)


def pixel_corners(ma, ohm, vf, vled, parts, supply):
    """The current and the pin's voltage at each corner, with the load regulation iterated."""
    corners = product(
        ends(vled, supply),
        (vf - 0.1, vf + 0.1),
        ends(ohm, parts),
        ends(1, parts),
        ends(ma, 5),
        (0, 0.01),
    )
    for volts, led, resistor, riset, sink, regulation in corners:
        current = sink / riset
        for _ in range(12):
            pin = volts - led - current * resistor / 1000
            current = sink / riset * (1 + regulation * max(0, pin - 1))
        yield current, pin


@sweep
@given(
    st.floats(1, 50),
    st.floats(1.8, 3.4),
    st.floats(3.6, 18),
    st.integers(25, 105),
    resistor_percent,
    supply_percent,
)
@example(45, 3, 12, 25, 1, 5)
def test_pixels(ma, vf, vled, ambient, parts, supply):
    results = design(
        "pixels",
        current=ma,
        vf=vf,
        vled=vled,
        ambient_c=ambient,
        tolerance_percent=parts,
        supply_tolerance_percent=supply,
    )

    def corners(ohm):
        return list(pixel_corners(results["current_ma"], ohm, vf, vled, parts, supply))

    def sound(ohm, margin):
        allowed = (4090 - 32.7 * (ambient - 25)) / margin
        return all(
            ascending(current * margin, 50)
            and ascending(margin, pin)
            and ascending(24 * current * pin + 27.5, allowed)
            for current, pin in corners(ohm)
        )

    currents, pins = zip(*corners(results["resistor_ohm"]), strict=True)
    assert results["worst_case"]["current_ma"] == span(currents)
    assert results["worst_case"]["pin_v"] == span(pins)
    if results["problems"]:
        # No resistor would have done. The margin is for the E24 value that is preferred.
        assert not any(sound(ohm, 1.03) for ohm in eseries.erange(eseries.E24, 1, 20_000))
    else:
        assert sound(results["resistor_ohm"], 1)


@sweep
@given(st.tuples(*[st.floats(0.5, 44)] * 3), st.none() | st.sampled_from([50, 56, 100, 200]))
@example((20, 15, 15), None)
@example((20, 20, 20), 56)
@example((12.9, 5, 5), 200)
def test_pixels_gives_the_codes_that_the_driver_sends(currents, riset_kohm):
    kept = {"riset_kohm": riset_kohm} if riset_kohm else {}
    results = design("pixels", current=",".join(map(str, currents)), vf="2,3,3.1", **kept)
    options = {"riset_kohm": results["riset_kohm"]}
    with Simulation({"pixels": {"sck": 18, "mosi": 19, **options}}) as sim:
        driver = sim.module("rohm.bd2808").BD2808
        if any(problem.startswith("Current wanted") for problem in results["problems"]):
            with pytest.raises(ValueError, match="current_ma"):
                driver(sim.spi("pixels"), current_ma=currents, **options)
            return
        driver(sim.spi("pixels"), current_ma=currents, **options)
        steps = [ma * results["riset_kohm"] / 40 for ma in sim.board.pixels[0].currents_ma]
    assert [results[f"{colour}_dac_code"] + 1 for colour in ("red", "green", "blue")] == approx(
        steps
    )


@sweep
@given(
    st.floats(2, 44),
    st.floats(1.8, 3.3),
    st.floats(3.4, 5.5),
    st.floats(2.7, 5),
    resistor_percent,
    supply_percent,
)
def test_matrix(ma, vf, vinsw, vbat, parts, supply):
    results = design(
        "matrix",
        current=ma,
        vf=vf,
        vinsw=vinsw,
        vbat=vbat,
        tolerance_percent=parts,
        supply_tolerance_percent=supply,
    )
    sound = True
    corners = product(
        ends(vinsw, supply),
        (vf - 0.2, vf),
        ends(results["riset_kohm"], parts),
        ends(2000, 7),
        (1 / 15, 16),
    )
    for volts, led, riset, gain, dots in corners:
        row_ma = gain / riset * dots
        heat = (volts - led) * row_ma + 3.5 * ends(vbat, supply)[1]
        sound &= ascending(0.2, volts - row_ma / 1000 - led, vbat - 1.4)
        sound &= ascending(2.7, volts, 5.5) and ascending(47.5, riset) and heat <= 1300
    assert (not results["problems"]) == sound


def vdac_corners(up, down, parts):
    corners = product((1.225, 1.275), ends(up, parts), ends(down, parts), (-0.0012, 0.0012))
    return [fb + (fb / bottom + bias) * top for fb, top, bottom, bias in corners]


@settings(sweep, max_examples=15)
@given(st.floats(2, 2.4) | st.floats(4, 4.6), resistor_percent)
def test_gamma(vrefin, parts):
    results = design("gamma", vrefin=vrefin, tolerance_percent=parts)
    volts = vdac_corners(results["rup_kohm"], results["rdown_kohm"], parts)
    assert results["worst_case"]["vrefin_v"] == span(volts)
    if results["problems"]:
        for up, down in product(standard(10, 50), repeat=2):
            if abs(1.25 * (1 + up / down) / vrefin - 1) < 0.0099:
                assert not ascending(2.1, *sorted(vdac_corners(up, down, parts)), 4.5)
    else:
        assert ascending(2.1, *sorted(volts), 4.5)


@sweep
@given(st.integers(5, 11), st.floats(2.8, 3.6), st.floats(0, 8))
def test_the_ovp_divider_passes_whenever_one_can(series, vf, parts):
    results = design(
        "backlight", series=series, strings=4, current=20, vf=vf, vin=12, tolerance_percent=parts
    )
    vout = series * vf + 0.96
    crest = vout + results["worst_case"]["ripple_mv"]["max"] / 1000

    def sound(top, bottom):
        corners = product((1.16, 1.24), ends(top, parts), ends(bottom, parts), (0, 0.001))
        trips = sorted(pin + (pin / low + leak) * high for pin, high, low, leak in corners)
        exact = [pin * (1 + top / bottom) for pin in (1.16, 1.24)]
        return ascending(crest, *trips, 45) and ascending(vout * 1.06, *exact, 41)

    passes = not any("trip" in problem for problem in results["problems"])
    assert passes == sound(results["ovp_top_kohm"], results["ovp_bottom_kohm"])
    assert passes or not any(
        sound(*pair) for pair in product(standard(1800, 2700), standard(40, 220))
    )


@sweep
@given(
    st.integers(6, 10),
    st.integers(1, 8),
    st.floats(10, 30),
    st.floats(4.2, 16),
    st.floats(4.7, 22),
    resistor_percent,
)
def test_the_coil_current(series, strings, ma, vin, coil, parts):
    results = design(
        "backlight",
        series=series,
        strings=strings,
        current=ma,
        vf=3.3,
        vin=vin,
        vin_max=18,
        inductor_uh=coil,
        tolerance_percent=parts,
    )
    peaks = []
    for supply, led, riset, gain, uh, clock, rfset in product(
        (vin, (vin + 18) / 2, 18),
        (3.1, 3.3),
        ends(results["riset_kohm"], parts),
        ends(0.72, 2.5),
        ends(coil, 20),
        ends(results["switching_mhz"], 20),
        ends(1, parts),
    ):
        vout = series * led + 0.96
        average = vout * strings * gain / riset / supply / 0.88
        swing = supply * (1 - supply / vout) / uh / clock * rfset
        peaks.append(average + swing / 2 if average > swing / 2 else sqrt(2 * average * swing))
    assert results["worst_case"]["peak_worst_a"]["max"] == approx(max(peaks))
    assert any(problem.startswith("Peak") for problem in results["problems"]) == (max(peaks) > 1.5)


def abc_v(pin_v, top, bottom):
    """By Thévenin's theorem: the divider first, and then the pin's own source."""
    open_v, kohm = pin_v * bottom / (top + bottom), top * bottom / (top + bottom)
    return open_v + (1.2 - open_v) * kohm / (kohm + 120.9)


@given(st.floats(10, 30), st.floats(1.5, 5.5), st.floats(0, 20), st.floats(0, 50))
def test_a_pin_stuck_high_keeps_a_string_within_its_limit(ma, logic_v, parts, supply):
    divider = abc_divider(ma, logic_v, Tolerances(parts, supply))
    corners = product(
        ends(logic_v, supply), ends(divider.top_kohm, parts), ends(divider.bottom_kohm, parts)
    )
    volts = max(abc_v(*corner) for corner in corners)
    most_ma = ma / ends(1, parts)[0] * 1.045 * volts / 0.733
    assert (divider.worst_v, divider.worst_ma) == approx((volts, most_ma))
    assert ascending(volts, 0.9) and ascending(most_ma, 30)
    assert 0.733 <= divider.analog_full_scale_v <= 5.5


@given(st.floats(10, 26), st.floats(1.5, 5.5))
def test_the_abc_divider_reaches_the_full_current(ma, logic_v):
    divider = abc_divider(ma, logic_v)
    volts = abc_v(logic_v, divider.top_kohm, divider.bottom_kohm)
    assert 0.733 <= volts == approx(divider.analog_full_scale_v, abs=0.0005)


def test_the_usual_abc_divider():
    results = design("backlight", series=8, strings=6, current=20, vf=3.5, vin=7)
    keys = "abc_top_kohm", "abc_bottom_kohm", "abc_capacitor_uf", "analog_full_scale_v"
    assert [results[key] for key in keys] == [3.4, 1, 1, 0.753]
    assert abc_divider().top_kohm == 3.4
