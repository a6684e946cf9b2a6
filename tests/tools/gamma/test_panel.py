import random
from pathlib import Path

import numpy as np
import pytest

from rohm_tools.errors import UserError
from rohm_tools.gamma import panel
from tools.gamma.made_up import PANELS, black_threshold, lightness, readings, save

ROWS = readings(black_threshold, noise=0.005)


def read(rows):
    save(rows)
    return panel.read(Path("panel.csv"))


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


def test_a_curve_that_passes_its_peak_is_used_up_to_there():
    measured = read(readings(lambda volts: 0.001 + np.sin(volts * np.pi / 10) ** 2))
    assert measured.volts[-1] == pytest.approx(5, abs=0.11)
    assert "turns back" in measured.warnings[0]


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
        (readings(lambda v: black_threshold(abs(v - 7)), top_v=14), "only rises or only falls"),
    ],
)
def test_readings_that_are_no_curve(rows, message):
    with pytest.raises(UserError, match=f"panel.csv, .*{message}"):
        read(rows)
