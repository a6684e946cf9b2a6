import numpy as np
import pytest

from rohm_tools.errors import UserError
from rohm_tools.gamma.lightness import to_luminance
from rohm_tools.gamma.targets import Target


def nits(name, signal, black, white, ambient=0):
    lightness = Target(name, white, ambient).lightness(np.array(signal), black / white)
    return white * to_luminance(lightness)


def test_bt1886_gives_the_values_published_with_colour_science():
    assert nits("bt1886", [0.18, 0.409007728864150], 0, 1) == pytest.approx([0.01631751, 0.1169918])
    assert nits("BT.1886", [0, 0.18, 1], 64, 940) == pytest.approx([64, 136.58617957, 940])


def test_the_gsdf_gives_the_values_published_with_colour_science():
    # The luminances of JND indices 1, 512 and 1023.
    published = [0.049981847, 130.065284, 3993.329586]
    assert nits("gsdf", [0, 0.5, 1], published[0], published[-1]) == pytest.approx(published)


def test_the_gsdf_holds_for_the_panel_and_the_ambient_light_together():
    signal = np.linspace(0, 1, 9)
    assert nits("gsdf", signal, 0.5, 300, ambient=2) + 2 == pytest.approx(
        nits("gsdf", signal, 2.5, 302)
    )


def test_the_gsdf_needs_an_absolute_luminance():
    with pytest.raises(UserError, match="--white-nits"):
        Target("gsdf").lightness(np.array([0.5]), 0.001)
