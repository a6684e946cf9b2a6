import json
import shutil

import numpy as np
import pytest
from PIL import Image

from rohm_tools.errors import UserError
from tools.gamma.made_up import RAMP_GREYS, SAMPLE, SIGNAL, lightness, save_ramp


def power(exponent, greys=RAMP_GREYS):
    return 0.4 + 399.6 * SIGNAL[greys] ** exponent


@pytest.fixture
def check(gamma):
    def run(options="", exit_code=0):
        result = gamma(f"check ramp.csv --json {options}", exit_code)
        return json.loads(result.stdout, parse_constant=pytest.fail)

    return run


def test_the_figures_and_the_exit_status(check):
    save_ramp(power(1.9))
    errors = lightness(power(1.9) / 400) - lightness(power(2.2) / 400)
    result = check(exit_code=1)
    assert result["worst_error_lstar"] == pytest.approx(errors.max(), abs=0.001)
    assert result["worst_grey"] == RAMP_GREYS[errors.argmax()]
    assert result["contrast"] == 1000
    assert result["local_gamma"] == [None, *[1.9] * 31, None]
    assert (result["passed"], result["tolerance_lstar"]) == (False, 3)
    assert check(f"--tolerance {errors.max() + 0.01}")["passed"]
    assert check("--gamma 1.9")["worst_error_lstar"] == 0
    with pytest.raises(UserError, match="--tolerance is"):
        check("--tolerance nan")


def test_crushed_and_reversed_greys(check):
    luminance = power(2.2)
    luminance[:3], luminance[-2], luminance[[16, 17]] = 0.4, 400, luminance[[17, 16]]
    save_ramp(luminance)
    result = check("--tolerance 10")
    assert result["crushed_greys"] == [0, 8, 16, 248, 255]
    assert result["reversed_greys"] == [136]


def test_noise_is_neither_crushing_nor_reversal(check):
    noise = np.random.default_rng(0).normal(1, 0.005, 256)
    save_ramp(power(2.2, range(256)) * noise, range(256))
    result = check()
    assert result["crushed_greys"] == result["reversed_greys"] == []


def test_a_black_of_zero_has_no_contrast(check):
    save_ramp(power(2.2) - 0.4)
    assert check()["contrast"] is None


def test_the_sample_ends_as_the_manual_shows_and_draws(gamma):
    shutil.copy(SAMPLE.with_name("ramp.csv"), "ramp.csv")
    summary = gamma("check ramp.csv --plot check.png", exit_code=1).stdout.split("\n\n")[-1]
    assert summary in (SAMPLE.parents[1] / "docs/hardware/gamma.md").read_text("utf-8")
    assert (31, 119, 180, 255) in {
        colour for _, colour in Image.open("check.png").getcolors(1 << 20)
    }
