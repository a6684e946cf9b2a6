import itertools
import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy.optimize import differential_evolution

from rohm.bd81849_volts import to_codes
from rohm_tools.errors import UserError
from rohm_tools.gamma import ladder
from rohm_tools.gamma.curve import read as read_curve
from rohm_tools.gamma.search import Problem
from rohm_tools.gamma.supply import Supply
from tools.gamma import made_up
from tools.gamma.made_up import PANELS, SIGNAL, cell_volts, readings, save, worst_error

ABOVE_GROUND_V = np.array([1.2] * 6 + [0.5] + [1.2] * 4 + [0.2])
BELOW_VCC_V = np.array([0.2] + [1.2] * 5 + [0.5] + [1.2] * 5)
SRGB = np.where(SIGNAL <= 0.04045, SIGNAL / 12.92, ((SIGNAL + 0.055) / 1.055) ** 2.4)


def best_possible(curve, **options):
    """By another method, on the true curve, and with voltages of any value."""
    order = 1 if curve(6.0) > curve(0.0) else -1

    def cost(volts):
        return worst_error(curve, np.sort(volts.T)[..., ::order], **options)

    return differential_evolution(
        cost, [(0, 6)] * 6, seed=1, tol=0.002, vectorized=True, updating="deferred", polish=False
    ).fun


@pytest.mark.parametrize("curve", PANELS)
def test_codes_come_near_the_best_possible_on_the_true_curve(fit, curve):
    best = best_possible(curve)
    for noise, allowance in ((0, 0.12), (0.005, 0.35), (0.02, 0.9)):
        for seed in range(3 if noise else 1):
            save(readings(curve, noise=noise, seed=seed))
            result = fit()
            true_error = worst_error(curve, cell_volts(curve, result["codes"]))
            assert true_error < best + allowance
            assert result["worst_error_lstar"] == pytest.approx(true_error, abs=allowance)
            assert result["worst_error_lstar"] < result["on_target"]["worst_error_lstar"] - 1
            assert result["normally"] == curve.__name__[:5]


@pytest.mark.parametrize("curve", PANELS)
def test_the_search_equals_trying_every_combination(curve):
    save(readings(curve, noise=0.01))
    measured, _ = read_curve(Path("panel.csv"), vcom=7)
    target = made_up.lightness(measured.black + (1 - measured.black) * SIGNAL**2.2)
    problem = Problem(measured, ladder.build("0,16,64,128,192,255"), target, [0.01] * 5)
    levels = np.linspace(0.9, 5.7, 15)
    order = 1 if measured.normally_black else -1
    every = [np.array(six[::order]) for six in itertools.combinations(levels, 6)]
    found = problem.minimax([levels] * 6, problem.on_target([levels] * 6))
    assert problem.worst_error(found) == pytest.approx(min(map(problem.worst_error, every)))


@pytest.mark.parametrize("curve", PANELS)
def test_no_neighbouring_codes_are_better(fit, curve):
    save(readings(curve, count=301))
    volts = cell_volts(curve, fit()["codes"])
    neighbours = volts + np.array(list(itertools.product((-1, 0, 1), repeat=6))) * 3.5 / 256
    assert worst_error(curve, volts) < worst_error(curve, neighbours).min() + 0.005


def test_the_other_table_has_each_tap_on_its_target(fit):
    curve = made_up.black_smooth
    save(readings(curve))
    other = fit()["on_target"]
    volts = cell_volts(curve, other["codes"])
    wanted = curve(0) + (curve(6) - curve(0)) * SIGNAL[made_up.TAPS] ** 2.2
    misses = made_up.lightness(curve(volts) / curve(6)) - made_up.lightness(wanted / curve(6))
    assert np.abs(misses).max() < 0.3
    assert other["worst_error_lstar"] == pytest.approx(worst_error(curve, volts), abs=0.02)


@pytest.mark.parametrize(
    ("options", "meaning"),
    [
        ("--gamma sRGB", {"response": SRGB}),
        ("--gamma 1.8", {"response": SIGNAL**1.8}),
        ("--taps 0,32,96,160,224,255", {"taps": [0, 32, 96, 160, 224, 255]}),
        ("--ladder ladder.csv", {"positions": np.tan(2.6 * (SIGNAL - 0.5))}),
    ],
)
def test_targets_taps_and_ladders(fit, options, meaning):
    curve = made_up.white_smooth
    save(readings(curve))
    rows = (f"{4 - np.tan(2.6 * (grey / 255 - 0.5)):.6f};{grey}" for grey in range(256))
    Path("ladder.csv").write_text("Output (V);Gray level\n" + "\n".join(rows))
    result = fit(f"--vcom 7 {options}")
    true_error = worst_error(curve, cell_volts(curve, result["codes"]), **meaning)
    assert result["codes"] != fit()["codes"]
    assert result["worst_error_lstar"] == pytest.approx(true_error, abs=0.02)
    assert true_error < best_possible(curve, **meaning) + 0.2


@pytest.mark.parametrize("curve", [made_up.black_threshold, made_up.white_threshold])
@pytest.mark.parametrize(
    ("vcom", "vrefin", "vcc"),
    [(7, 3.5, 15), (6.123, 3.3, 12), (4.5, 2.1, 10), (8, 4.5, 11), (3, 3.5, 15), (9, 4.5, 18)],
)
def test_codes_fall_leave_no_dc_and_keep_their_headroom(fit, curve, vcom, vrefin, vcc):
    save(readings(curve, noise=0.005))
    result = fit(f"--vcom {vcom} --vrefin {vrefin} --vcc {vcc} --clip")
    for codes in (result["codes"], result["on_target"]["codes"]):
        volts = (np.array(codes) + 1) * vrefin / 256
        assert len(codes) == 12 and max(codes) <= 1023 and all(np.diff(codes) < 0)
        assert all(volts >= ABOVE_GROUND_V) and all(volts <= vcc - BELOW_VCC_V)
        assert (volts + volts[::-1]) / 2 - vcom == pytest.approx(result["dc_mv"] / 1000, abs=1e-5)
    assert abs(result["dc_mv"]) <= 1000 * vrefin / 256 / 4


@pytest.mark.parametrize(
    ("taps", "outputs", "driven"),
    [
        ([0, 16, 32, 48, 63], "0,1,2,4,5", [0, 1, 2, 4, 5, 6, 7, 9, 10, 11]),
        ([0, 16, 32, 48, 63], "0,1,2,3,4,5,6,7,8,9", list(range(10))),
        ([0, 1, 128, 255], "OUT1,OUT2,OUT3,OUT5,OUT6,OUT8,OUT9,OUT10", [1, 2, 3, 5, 6, 8, 9, 10]),
        ([0, 64, 256, 512, 768, 1023], "0,1,2,3,4,5", list(range(12))),
    ],
)
def test_other_depths_and_fewer_taps(fit, gamma, taps, outputs, driven):
    curve = made_up.black_smooth
    save(readings(curve))
    result = fit(f"--vcom 7 --taps {','.join(map(str, taps))} --outputs {outputs} -o table.json")
    assert [result["greys"][output] for output in driven] == taps[::-1] + taps
    assert result["greys"].count(None) == 12 - len(driven)
    codes = np.array(result["codes"])[driven]
    volts = (codes - codes[::-1])[len(taps) - 1 :: -1] * 3.5 / 512
    signal = np.linspace(0, 1, taps[-1] + 1)
    true_error = worst_error(curve, volts, signal**2.2, signal, taps)
    assert result["worst_error_lstar"] == pytest.approx(true_error, abs=0.02)
    assert true_error < result["on_target"]["worst_error_lstar"]
    assert gamma("show table.json").stderr == ""


@pytest.mark.parametrize("greys", ["0 16 63", "00H 10H 3FH", "0x00 0x10 0x3f", "00 10 3F"])
def test_a_ladder_tells_the_depth_in_decimal_or_hex(greys):
    rows = map(",".join, zip(greys.split(), ("0", "50", "97"), strict=True))
    Path("ladder.csv").write_text("Data,Position\n" + "\n".join(rows))
    driver = ladder.build(None, Path("ladder.csv"))
    assert driver.taps == [0, 4, 16, 32, 48, 63]
    assert list(driver.positions[[8, 16, 17]]) == [25, 50, 51]


def test_each_tap_can_have_its_own_centre(fit):
    save(readings(made_up.white_threshold))
    centres = [7, 7.3, 7.1, 7.15, 7.2, 7.25]
    result = fit(f"--vcom 7 --centres {','.join(map(str, centres))}")
    volts = np.array(result["volts"])
    assert (volts + volts[::-1])[:6] / 2 == pytest.approx(centres, abs=0.004)
    assert all(np.diff(result["codes"]) < 0)
    assert result["dc_mv"] == pytest.approx(300, abs=4)


def test_lost_contrast_and_white_are_reported_and_avoidable(fit):
    curve = made_up.white_smooth
    save(readings(curve))
    options = "--vcom 7 --taps 0,64,128,192,224,255"
    free, held = fit(options), fit(f"{options} --hold-ends")
    for result in (free, held):
        black, white = curve(cell_volts(curve, result["codes"])[[0, -1]])
        assert result["contrast"] == pytest.approx(white / black, rel=0.01)
        assert result["white_lost_percent"] == pytest.approx(100 - 100 * white / curve(0), abs=0.05)
        assert result["measured_contrast"] == pytest.approx(curve(0) / curve(6), rel=0.01)
    assert "contrast falls from 312:1" in free["warnings"][0]
    assert held["contrast"] > 0.97 * held["measured_contrast"]
    assert held["white_lost_percent"] < 0.2


@pytest.mark.parametrize(("vrefin", "vcc"), [(3.5, 15), (3.2, 10), (4.5, 18), (2.1, 12)])
def test_headroom_is_the_drivers(vrefin, vcc):
    for output in range(12):
        allowed = Supply(vrefin, vcc).allowed_codes(output)
        ends_v = ABOVE_GROUND_V[output], min(vcc - BELOW_VCC_V[output], 4 * vrefin)
        assert [allowed[0], allowed[-1]] == [to_codes(v, output, vrefin, vcc) for v in ends_v]


@pytest.mark.parametrize(
    ("supply", "cause"),
    [
        ("--vcom 4.5", r"OUT11 needs -0.5\d V .* 0.21 V \(headroom above ground\)"),
        ("--vcom 7 --vrefin 2.7", r"OUT0 needs 12.0\d V .* 10.80 V \(4 x VREFIN\)"),
        ("--vcom 7 --vcc 11", r"OUT0 needs 12.0\d V .* 10.79 V \(headroom below VCC\)"),
    ],
)
def test_a_curve_out_of_reach_is_explained_with_a_remedy_that_works(fit, supply, cause):
    shutil.copy(made_up.SAMPLE, "panel.csv")
    with pytest.raises(UserError, match=cause) as refusal:
        fit(supply)
    remedy = str(refusal.value).partition("would fit with ")[2].partition(". ")[0]
    assert fit(remedy)["worst_error_lstar"] < 1.5
    assert "cannot reach" in fit(f"{supply} --clip")["warnings"][0]


def test_a_slight_shortfall_is_a_warning(gamma):
    shutil.copy(made_up.SAMPLE, "panel.csv")
    assert "cannot reach" in gamma("fit panel.csv --vcom 5.2").stderr
    assert "on its target is clipped: OUT11" in gamma("fit panel.csv --vcom 5.4").stderr


def test_hopeless_supplies(fit):
    save(readings(lambda volts: made_up.black_smooth(volts / 3), top_v=18))
    with pytest.raises(UserError, match="No supply within the chip's ratings"):
        fit()
    with pytest.raises(UserError, match="cannot reach"):
        fit("--vcom 0.5 --clip")


def test_the_sample_prints_a_table_saves_json_and_draws(gamma):
    shutil.copy(made_up.SAMPLE, "panel.csv")
    line = "fit panel.csv --vcom 7 --vrefin 3.5 --vcc 15 --gamma 2.2 --taps 0,16,64,128,192,255"
    result = gamma(f"{line} -o table.json --plot fit.png")
    rows = [row.split() for row in result.stdout.splitlines() if row.startswith("OUT")]
    assert [int(row[2]) for row in rows] == made_up.CODES
    assert [int(row[1]) for row in rows] == made_up.TAPS[::-1] + made_up.TAPS
    assert result.stderr == ""
    assert result.stdout in (made_up.SAMPLE.parents[1] / "docs/hardware/gamma.md").read_text(
        "utf-8"
    )
    assert Path("table.json").read_text() == gamma(f"{line} --json").stdout
    colours = {colour[:3] for _, colour in Image.open("fit.png").getcolors(1 << 20)}
    assert {(31, 119, 180), (255, 127, 14)} <= colours
    assert "Made-up" in made_up.SAMPLE.read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--vcom nan", "--vcom must lie between 0 and 14 V"),
        ("--vcom 14", "--vcom must lie"),
        ("--vrefin 5", "vrefin must be 2.1 to 4.5 V"),
        ("--vcc nan", "vcc must be 10 to 18 V"),
        ("--gamma 0", "--gamma is"),
        ("--gamma rec709", "--gamma is"),
        ("--taps 0,64,255", "for 3 taps, --outputs lists the 6 outputs"),
        ("--taps 0,64,255 --outputs 0,2,1", "--outputs lists"),
        ("--taps 0,64,255 --outputs 0,1,2,9,10,12", "--outputs lists"),
        ("--taps 0,8,16,64,128,192,255", "--taps is 2 to 6 rising"),
        ("--taps 0,16,64,128,192,255 --bits 6", "63 by --bits 6 but 255 by the last tap"),
        ("--bits 7", "--bits is 6, 8 or 10"),
        ("--centres 7,7", "--centres is 6 voltages"),
        ("--centres 7,7,7,7,7,nan", "--centres must lie between"),
        ("--normally white", "shows a normally black panel"),
        ("--port somewhere", "give --measured-with"),
        ("--taps 0,64,16,128,192,255", "--taps is"),
        ("--taps 1,16,64,128,192,255", "--taps is"),
        ("--taps a", "--taps is"),
        ("--plot fit.doc", ".png, .svg or .pdf"),
        ("-o table.bin", "rohm gamma export"),
        ("-o nowhere/table.json", "cannot write"),
        ("-o .", "not a plain file"),
        ("-o ./panel.csv", "would overwrite"),
        ("--plot link.png", "would overwrite"),
        ("--ladder steps.csv -o steps.csv", "would overwrite"),
        ("-o same.svg --plot same.svg", "would overwrite"),
    ],
)
def test_bad_options_are_refused_and_write_nothing(fit, options, message):
    shutil.copy(made_up.SAMPLE, "panel.csv")
    Path("link.png").hardlink_to("panel.csv")
    with pytest.raises(UserError, match=message):
        fit(f"--vcom 7 {options}")
    assert sorted(path.name for path in Path().iterdir()) == ["link.png", "panel.csv"]
    assert Path("panel.csv").read_bytes() == made_up.SAMPLE.read_bytes()


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("0,0\n64,1", "run from 0 to 64"),
        ("0,0\n1.5,1\n255,2", "line 3: 1.5 is not a grey"),
        ("0,0\n100,5\n200,4\n255,9", "line 4: the ladder turns back at grey 200"),
        ("0,0\n100,5\n100,6\n255,9", "line 4: line 3 gives grey 100 too"),
        ("0,0\n16,0\n255,9", "does not move between greys 0 and 16"),
    ],
)
def test_bad_ladders(fit, rows, message):
    Path("ladder.csv").write_text(f"Grey,Position\n{rows}")
    with pytest.raises(UserError, match=message):
        fit("--vcom 7 --ladder ladder.csv")
