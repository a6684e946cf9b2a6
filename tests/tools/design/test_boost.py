"""The BD6142 datasheet's coil and capacitor examples: 10 µH, 1.2 MHz, 32 V and 88 %."""

from pytest import approx

from rohm_tools.design.boost import Boost


def boost(vin_v, load_a=0.12):
    return Boost(vin_v, 32, load_a, inductor_h=10e-6, switching_hz=1.2e6, efficiency=0.88)


def test_continuous_from_7_v():
    assert boost(7).continuous
    assert boost(7).average_a == approx(0.62, abs=0.005)
    assert boost(7).on_s == approx(0.65e-6, abs=0.005e-6)
    assert boost(7).peak_a == approx(0.85, abs=0.005)
    assert boost(7).boundary_h == approx(4.15e-6, abs=0.005e-6)


def test_discontinuous_from_16_v():
    assert not boost(16).continuous
    assert boost(16).average_a == approx(0.27, abs=0.005)
    # Printed as 0.59 A, from an on-time cut short to 0.37 µs.
    assert boost(16).peak_a == approx(0.603, abs=0.0005)


def test_discontinuous_from_12_v_at_60_ma():
    assert not boost(12, 0.06).continuous
    assert boost(12, 0.06).boundary_h == approx(19.5e-6, abs=0.05e-6)


def test_ripple_from_12_v():
    assert boost(12).ripple_v(8.8e-6 * 0.5) == approx(14.2e-3, abs=0.05e-3)
