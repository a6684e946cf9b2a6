"""Each shipped map, unchanged, on chips that are wired as `rohm wiring` draws them."""

import re

import pytest

from rohm_tools import pinmaps
from rohm_tools.bringup.findings import Outcome
from rohm_tools.design.analog import abc_divider
from rohm_tools.sim import Simulation
from rohm_tools.wiring.circuit import circuit_of
from tools.bringup.scripted import ON_PURPOSE, SimulatedConnection, Watcher, findings, run

DIVIDER = abc_divider()
ADVICE = f'"analog_full_scale_v": {DIVIDER.analog_full_scale_v:g}'
TABLE = list(range(900, 100, -70))  # made up; the drawing says to store one first


def as_drawn(name):
    """The map with what the drawing fixes and the map leaves to its defaults."""
    pinmap = pinmaps.read(name)
    titles = " ".join(part.title for part in circuit_of(name).parts)
    pinmap["pixels"]["addresses"] = [int(re.search(r"BD2808 at address (\d+)", titles)[1])]
    if "analog" in pinmap["backlight"]:
        pinmap["backlight"]["analog_full_scale_v"] = DIVIDER.analog_full_scale_v
    return pinmap


def abc_v(duty):
    """The model leaves out the datasheet's 120.9 kΩ from ABC to 1.2 V, which lifts a low level."""
    top, bottom = DIVIDER.top_kohm, DIVIDER.bottom_kohm
    return (3.3 * duty / top + 1.2 / 120.9) / (1 / top + 1 / bottom + 1 / 120.9)


@pytest.fixture
def bring_up(tmp_path):
    def bring_up(name, *, stated_v=None, exponent=1, lifted=True, sdo_clocks=1, watched=True):
        pinmap = pinmaps.read(name)
        if stated_v:
            pinmap["backlight"]["analog_full_scale_v"] = stated_v
        runtime = {"rp2": "rp2", "raspberry_pi": "blinka"}.get(pinmap["mcu"], "esp32")
        with Simulation(as_drawn(name), runtime=runtime, record=False) as sim:

            def meter():
                duty = sim.board.wire(pinmap["backlight"]["analog"]).mean
                volts = abc_v(duty) if lifted else duty * DIVIDER.high_v
                assert 0.05 <= volts <= 0.733
                return str(sim.board.backlight.duty * volts**exponent)

            sim.run(f"from rohm.rig import Rig\nrig = Rig({pinmap!r})")
            sim.run(f"rig.gamma.apply({TABLE}, both=True); rig.gamma.store()")
            sim.board.pixels[0].sdo_clocks_per_bit = sdo_clocks
            watcher = Watcher(sim, meter=meter) if watched else None
            report = run(SimulatedConnection(sim), watcher, tmp_path / "report.md")
            expected = set(ON_PURPOSE)
            if stated_v != DIVIDER.analog_full_scale_v:  # the driver then starts ABC too low
                expected.add("ABC range")
            violations = sim.board.bench.violations
            violations[:] = [each for each in violations if each.rule not in expected]
        assert report.pinmap == pinmap
        return report

    return bring_up


@pytest.mark.parametrize("sdo_clocks", [1, 8])
@pytest.mark.parametrize("name", pinmaps.shipped())
def test_nothing_differs(bring_up, name, sdo_clocks):
    report = bring_up(name, sdo_clocks=sdo_clocks)
    found = findings(report)
    curve = found.pop("abc_curve")
    if "analog" in report.pinmap["backlight"]:
        assert (curve.outcome, ADVICE in curve.text) == (Outcome.UNKNOWN, True)
    else:
        assert curve.outcome is Outcome.UNWIRED
    assert {finding.outcome for finding in found.values()} == {Outcome.AGREES, Outcome.UNWIRED}
    assert "pass" in report.self_test.lower()
    assert "fail" not in report.self_test.lower()


@pytest.mark.parametrize("lifted", [False, True])
@pytest.mark.parametrize("exponent", [0.75, 1, 1.25, 2])
@pytest.mark.parametrize("stated_v", [None, 1.65, 5, DIVIDER.analog_full_scale_v])
def test_only_a_curve_that_is_not_straight_differs(bring_up, stated_v, exponent, lifted):
    report = bring_up("pico", stated_v=stated_v, exponent=exponent, lifted=lifted)
    outcome, text = findings(report)["abc_curve"]
    matches = stated_v == DIVIDER.analog_full_scale_v
    straight = Outcome.AGREES if matches else Outcome.UNKNOWN
    assert outcome is (straight if exponent == 1 else Outcome.DIFFERS)
    assert (ADVICE in text) != matches


def test_the_map_is_judged_with_nobody_there(bring_up):
    outcome, text = findings(bring_up("pico", watched=False))["abc_curve"]
    assert (outcome, ADVICE in text) == (Outcome.SKIPPED, True)
