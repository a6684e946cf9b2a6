"""The matrix's loops in viper and in plain Python must agree."""

from pathlib import Path

import pytest

PROGRAM = Path(__file__).with_name("programs") / "matrix_twins.py"


@pytest.mark.parametrize("runtime", ["micropython"], indirect=True)
@pytest.mark.parametrize(
    ("name", "user", "loop"),
    [("pattern", "bu16501", "pack"), ("routing", "canvas", "route"), ("glyph", "font", "stamp")],
)
def test_viper_is_used_and_agrees_with_plain_python(sim, name, user, loop):
    sim.run(PROGRAM.read_text())
    sim.run(
        f"from rohm import {user} as user\n"
        f"from rohm.loops import {name} as plain, {name}_viper as viper\n"
        f"results = outcomes({name}, plain)"
    )
    assert sim.eval(f"user.{loop} is viper.{loop}")
    assert sim.eval(f"results == outcomes({name}, viper)")
    assert sim.eval("len(set(results))") > 50
