"""`rohm gamma fit --measured-with`, on made-up panels behind ladders that it does not know."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import differential_evolution

from rohm_tools.errors import UserError
from tools.gamma import made_up
from tools.gamma.made_up import CODES, OTHER_CODES, RAMP_GREYS, SIGNAL, TAPS, cell_volts, grey_volts

# The sums of its pairs differ by 21 codes, as when they cancel kickback.
LOADED = [884, 800, 730, 675, 630, 600, 443, 409, 360, 301, 226, 138]
LADDERS = {
    "steep ends": np.tan(2.2 * (SIGNAL - 0.5)),
    "wavy": SIGNAL + 0.03 * np.sin(6 * np.pi * SIGNAL),
}


def true_error(panel, tap_volts, positions):
    luminance = panel(grey_volts(tap_volts, positions))
    luminance /= luminance[..., -1:]
    target = luminance[..., :1] + (1 - luminance[..., :1]) * SIGNAL**2.2
    return np.abs(made_up.lightness(luminance) - made_up.lightness(target)).max(axis=-1)


def best_with_the_same_ends(panel, tap_volts, positions):
    """By another method, on the true panel and ladder, and with voltages of any value."""

    def cost(shares):
        shares = np.pad(np.sort(shares.T), ((0, 0), (1, 1)), constant_values=(0, 1))
        return true_error(panel, tap_volts[0] + shares * (tap_volts[-1] - tap_volts[0]), positions)

    return differential_evolution(
        cost, [(0, 1)] * 4, seed=1, tol=0.01, vectorized=True, updating="deferred", polish=False
    ).fun


def measure(panel, codes, positions=SIGNAL, seed=0):
    luminance = 400 * panel(grey_volts(cell_volts(panel, codes), positions))[RAMP_GREYS]
    made_up.save_ramp(luminance * np.random.default_rng(seed).normal(1, 0.003, len(RAMP_GREYS)))


@pytest.fixture
def refit(gamma):
    def run(loaded, options=""):
        Path("loaded.json").write_text(json.dumps(loaded))
        result = gamma(f"fit ramp.csv --measured-with loaded.json --json {options}")
        return json.loads(result.stdout, parse_constant=pytest.fail)

    return run


@pytest.mark.parametrize("ladder", LADDERS)
@pytest.mark.parametrize("panel", made_up.PANELS)
def test_three_rounds_come_near_the_best_and_keep_ends_and_centres(refit, panel, ladder):
    positions, table = LADDERS[ladder], {"codes": LOADED, "normally": panel.__name__[:5]}
    for seed in range(3):
        measure(panel, table["codes"], positions, seed)
        table = refit(table)
    codes, start = np.array(table["codes"]), cell_volts(panel, LOADED)
    best = best_with_the_same_ends(panel, start, positions)
    assert true_error(panel, cell_volts(panel, codes), positions) < best + 1
    assert true_error(panel, start, positions) > best + 2
    assert list(codes[[0, 5, 6, 11]]) == [884, 600, 443, 138]
    assert list(codes + codes[::-1]) == list(np.add(LOADED, LOADED[::-1]))
    assert table["vcom"] is table["dc_mv"] is None


def test_free_ends_trade_white_for_a_smaller_error(refit):
    measure(made_up.black_smooth, LOADED)
    held, free = refit(LOADED), refit(LOADED, "--free-ends")
    assert held["white_lost_percent"] == 0 < free["white_lost_percent"]
    assert (
        free["worst_error_lstar"] < held["worst_error_lstar"] < held["loaded"]["worst_error_lstar"]
    )


@pytest.mark.parametrize("panel", made_up.PANELS)
def test_the_kind_of_panel_is_guessed_aloud_until_it_is_given(refit, panel):
    measure(panel, LOADED)
    guessed = refit(LOADED)
    assert guessed["normally"] == panel.__name__[:5]
    assert "--normally" in refit(guessed)["warnings"][0]
    told = refit(LOADED, f"--normally {guessed['normally']}")
    assert "--normally" not in str(told["warnings"] + refit(told)["warnings"])


def test_a_table_from_a_fit_brings_its_driver_and_supply(fit, refit):
    made_up.save(made_up.readings(made_up.black_smooth))
    first = fit("--vcom 7 --vrefin 3.6 --taps 0,16,32,48,63 --outputs 0,1,2,4,5")
    made_up.save_ramp(0.4 + 400 * SIGNAL[RAMP_GREYS] ** 2.1)
    second = refit(first)
    assert all(second[key] == first[key] for key in ("greys", "vrefin", "vcom", "centres"))
    assert second["codes"] != first["codes"]
    assert "ramp's white, 255" in second["warnings"][0]


def test_spare_outputs_keep_their_codes(refit):
    made_up.save_ramp(0.4 + 400 * SIGNAL[RAMP_GREYS] ** 2.1)
    loaded = [*CODES[:4], 511, *CODES[5:7], 0, *CODES[8:]]
    codes = refit(loaded, "--taps 0,64,128,192,255 --outputs 0,1,2,3,5")["codes"]
    assert (codes[4], codes[7]) == (511, 0) and codes != loaded


def test_a_white_held_past_the_peak_is_named(refit):
    measure(lambda volts: 0.001 + np.sin(np.clip(volts - 1, 0, 9) * np.pi / 7) ** 2, LOADED)
    held, free = refit(LOADED, "--normally black"), refit(LOADED, "--normally black --free-ends")
    assert "--free-ends" in held["warnings"][1]
    assert free["codes"][0] < held["codes"][0] == LOADED[0]


def test_an_image_whose_banks_differ_needs_the_bank(gamma):
    Path("a.json").write_text(json.dumps(OTHER_CODES))
    Path("b.json").write_text(json.dumps(CODES))
    gamma("export a.json b.json -o both.hex")
    measure(made_up.black_smooth, CODES)
    line = "fit ramp.csv --measured-with both.hex"
    with pytest.raises(UserError, match="--bank"):
        gamma(line)
    rows = gamma(f"{line} --bank b --plot fit.svg").stdout.splitlines()[3:15]
    assert [int(row.split()[-1]) for row in rows] == CODES
    assert [int(row.split()[1]) for row in rows[6:]] == TAPS
    assert "as loaded" in Path("fit.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("loaded", "options", "message"),
    [
        ([1023] * 12, "", "blank EEPROM"),
        (CODES[::-1], "", "do not fall"),
        (CODES, "-o loaded.json", "would overwrite"),
        (CODES, "--volts-column 1", "are for a curve"),
        (CODES, "--vcc 10", "cannot reach.* Check --vrefin and --vcc"),
    ],
)
def test_refusals(refit, loaded, options, message):
    measure(made_up.black_smooth, CODES)
    with pytest.raises(UserError, match=message):
        refit(loaded, options)
