import random
import re
from pathlib import Path

import numpy as np
import pytest

from rohm_tools.errors import UserError
from rohm_tools.gamma import curve as curve_file
from tools.gamma.made_up import PANELS, black_threshold, lightness, readings, save

ROWS = readings(black_threshold, noise=0.005)


def read(rows):
    save(rows)
    return curve_file.read(Path("panel.csv"), vcom=7)[0]


def with_reading(index, luminance):
    return [*ROWS[:index], (ROWS[index][0], luminance), *ROWS[index + 1 :]]


@pytest.mark.parametrize(
    "rows",
    [
        ROWS[::-1],
        random.Random(1).sample(ROWS, len(ROWS)),
        ROWS + ROWS[10:30],
        [(volts, luminance + change) for volts, luminance in ROWS for change in (0.1, -0.1)],
        ROWS + [(-volts, luminance) for volts, luminance in ROWS],
        [(volts, round(luminance, 4) * 1000) for volts, luminance in ROWS],
    ],
    ids=["reversed", "shuffled", "repeated", "averaged", "both signs", "scaled"],
)
def test_the_same_readings_give_the_same_codes(fit, rows):
    save(ROWS)
    clean = fit()
    save(rows)
    assert fit() == clean


@pytest.mark.parametrize("curve", PANELS)
@pytest.mark.parametrize(
    ("count", "noise", "limit"), [(25, 0, 0.8), (61, 0, 0.3), (601, 0.02, 0.5)]
)
def test_the_curve_follows_the_true_one_without_turning(curve, count, noise, limit):
    measured = read(readings(curve, count, noise))
    true = curve(measured.volts)
    assert np.abs(measured.lightness - lightness(true / true.max())).max() < limit
    assert all(np.diff(measured.lightness) * (1 if measured.normally_black else -1) > -1e-9)
    assert measured.warnings == []


@pytest.mark.parametrize("top_v", [6, 7.5, 9])
def test_a_curve_that_passes_its_peak_is_used_up_to_there(top_v):
    measured = read(readings(lambda volts: 0.001 + np.sin(volts * np.pi / 10) ** 2, top_v=top_v))
    assert measured.volts[-1] == pytest.approx(5, abs=0.2)
    assert "turns back" in measured.warnings[0]


def test_a_bounce_and_the_greys_that_it_merges_are_named(fit):
    volts = [0, 0.4, 0.8, 1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 3, 4, 5, 6]
    save(
        zip(volts, [90, 90, 89, 85, 77, 64, 48, 33, 21, 13, 6, 4, 4.7, 4.2, 3.7, 3.2], strict=True)
    )
    bounce, merged = fit()["warnings"]
    assert "bounce by 2.3 L* between 2 V and 3 V" in bounce
    assert re.match(r"greys 1\d to 4\d come out equal", merged)


@pytest.mark.parametrize(
    ("heading", "signs", "scale", "centre_v", "options", "note"),
    [
        ("Voltage (Vpp)", [1], 2, 0, "", "halved"),
        ("Drive (mV p-p)", [1], 2000, 0, "", "halved"),
        ("Peak-to-peak voltage", [1], 2, 0, "", "halved"),
        ("Volts", [1], 2, 0, "--volts-are pp", None),
        ("Gamma voltage", [-1], 1, 7, "", "source line"),
        ("Volts", [1], 1, 7, "", "source line"),
        ("Volts", [1, -1], 1, 7, "", "source line"),
        ("Volts", [1, -1], 1, 6.8, "", "offset of -0.20 V"),
        ("Volts", [-1], 1, 7, "--volts-are source", None),
        ("Volts", [1, -1], 1, 0.3, "", "offset of +0.30 V"),
        ("Volts", [1, -1], 1, -1.45, "", "offset of -1.45 V"),
        ("Source voltage", [1], 1, 0, "", None),
    ],
)
def test_other_volts_are_converted_and_said_to_be(
    fit, heading, signs, scale, centre_v, options, note
):
    save(ROWS)
    clean = fit()
    save([(centre_v + sign * scale * v, y) for sign in signs for v, y in ROWS], f"{heading},Lv")
    result = fit(f"--vcom 7 {options}")
    assert result["codes"] == clean["codes"]
    assert note in result["warnings"][-1] if note else result["warnings"] == []


def test_volts_that_may_be_the_source_lines_are_questioned(fit):
    save([(7 - volts, luminance) for volts, luminance in ROWS])
    with pytest.raises(UserError, match="--volts-are source or --volts-are cell"):
        fit()
    save([(7 - volts, luminance) for volts, luminance in ROWS[::-1]])
    assert "--volts-are source" in fit()["warnings"][0]


def test_a_stray_reading_is_named():
    assert read(with_reading(5, 20)).warnings[0].startswith("line 7: the reading at 0.5 V")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (ROWS[::10], "lines 2 to 8: too few voltages"),
        ([(volts * 1000, y) for volts, y in ROWS], r"line 62: 6000 V .* put \(mV\)"),
        ([(volts / 100, y) for volts, y in ROWS], "spans only 0.06 V"),
        ([(volts, 25) for volts, _ in ROWS], "runs only from 25 to 25"),
        ([(volts, 0) for volts, _ in ROWS], "runs only from 0 to 0"),
        (with_reading(30, 11000), "line 32: the reading at 3 V is far from its neighbours"),
        (with_reading(50, 38), "line 52: .* far from its neighbours"),
        (with_reading(60, 200), "line 62: .* only rises or only falls"),
        (with_reading(60, 40000), "lines 61 and 62: the luminance leaps"),
        (with_reading(0, 40000), "lines 2 and 3: the luminance leaps"),
        (with_reading(30, -999), "line 32: a luminance of -999 is negative"),
    ],
)
def test_readings_that_are_no_curve(rows, message):
    with pytest.raises(UserError, match=f"panel.csv, .*{message}"):
        read(rows)
