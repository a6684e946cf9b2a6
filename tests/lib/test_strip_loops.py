"""The strips' loops in viper and in plain Python must agree."""

from pathlib import Path

import pytest

from rohm.bd2808_curve import duty_512ths
from rohm.loops.draw import total_draw

PROGRAM = Path(__file__).with_name("programs") / "strip_twins.py"


@pytest.mark.parametrize("runtime", ["micropython"], indirect=True)
@pytest.mark.parametrize(
    ("name", "used"),
    [
        ("levels", "bd7844.take_run is viper.take_run"),
        ("colors", "bd2808.loops is viper"),
        ("draw", "limit.total_draw is viper.total_draw"),
        ("triples", "slices.reorder is viper.reorder"),
        ("fades", "fade.move is viper.move"),
    ],
)
def test_viper_is_used_and_agrees_with_plain_python(sim, name, used):
    sim.run(PROGRAM.read_text())
    sim.run("from rohm import bd2808, bd7844, fade, limit, slices")
    sim.run(f"from rohm.loops import {name} as plain, {name}_viper as viper")
    assert sim.eval(used)
    sim.run(f"results = outcomes({name}_case, plain)")
    assert sim.eval(f"results == outcomes({name}_case, viper)")
    assert sim.eval("len(set(results))") > 250


def test_the_sum_of_duties_follows_the_chips_curve():
    for level in range(256):
        assert total_draw([bytearray([0, level, 0])], b"\0\2\0", 256) == 3 * duty_512ths(level)
