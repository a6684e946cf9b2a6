"""BD2808: RISET, each colour's DAC code, and the resistors that take heat out of the chip."""

from collections.abc import Sequence
from math import floor, inf

from rohm_tools.design import resistors
from rohm_tools.design.heat import Package
from rohm_tools.design.results import Row, headroom_v, setting

PACKAGE = Package(hottest_c=105, boards={2: (4090, 32.7), 4: (5200, 41.6)})

_ISET_MA_KOHM = 2560
_RISET_KOHM = (50, 200)
_STEPS = 64
_CURRENT_MAX_MA = 50
# The lowest pin voltage at which the datasheet specifies the current.
_PIN_MIN_V = 1.0
_COLOURS = ("red", "green", "blue")


def _dac_code(current_ma: float, step_ma: float) -> int:
    steps = max(1, round(current_ma / step_ma))
    if current_ma <= _CURRENT_MAX_MA:
        steps = max(1, min(steps, floor(_CURRENT_MAX_MA / step_ma)))
    return steps - 1


def _resistor_ohm(spare_v: float, pin_max_v: float, current_ma: float) -> float:
    """The middle of what works, to leave room for the LEDs' spread on both sides."""
    most_ohm = (spare_v - _PIN_MIN_V) / current_ma * 1000
    least_ohm = min(most_ohm, max(0.0, (spare_v - pin_max_v) / current_ma * 1000))
    if most_ohm < 1:
        return 0.0
    return resistors.nearest((least_ohm + most_ohm) / 2, high=most_ohm)


def design(
    *,
    currents_ma: Sequence[float],
    vfs_v: Sequence[float],
    vled_v: float,
    series: int,
    riset_kohm: float | None,
    pixels: int,
    layers: int,
    ambient_c: float,
) -> list[Row]:
    """`currents_ma` and `vfs_v` are each red, green and blue."""
    if riset_kohm is None:
        # Full scale at the highest current wanted gives the finest steps.
        highest_ma = min(max(currents_ma), _CURRENT_MAX_MA)
        riset_kohm = resistors.at_most(min(_ISET_MA_KOHM / highest_ma, _RISET_KOHM[1]))
    step_ma = _ISET_MA_KOHM / riset_kohm / _STEPS
    codes = [_dac_code(current_ma, step_ma) for current_ma in currents_ma]
    actual_ma = [(code + 1) * step_ma for code in codes]
    spare_v = [headroom_v(vled_v, series, vf_v) for vf_v in vfs_v]
    total_ma = pixels * sum(actual_ma)
    pin_max_v = PACKAGE.allowed_mw(layers, ambient_c) / total_ma

    rows = [
        setting("vled_v", "LED supply", vled_v, -inf, 20, "--vled"),
        setting("pixels", "Pixels lit", pixels, -inf, 8, "--pixels"),
        setting("riset_kohm", "RISET", riset_kohm, *_RISET_KOHM, "--riset-kohm"),
        Row("full_scale_ma", "Current at code 63", step_ma * _STEPS),
    ]
    heat_mw = bare_mw = 0.0
    alike = len({*zip(codes, vfs_v, strict=True)}) == 1
    for colour, code, ma, volts in zip(_COLOURS, codes, actual_ma, spare_v, strict=True):
        ohm = _resistor_ohm(volts, pin_max_v, ma)
        pin_v = volts - ohm * ma / 1000
        heat_mw += pixels * pin_v * ma
        bare_mw += pixels * volts * ma
        if not alike:
            rows += _output(f"{colour}_", f", {colour}", code, ma, ohm, pin_v)
        elif colour == _COLOURS[0]:
            rows += _output("", "", code, ma, ohm, pin_v)
    bare_vled_max_v = vled_v + pin_max_v - bare_mw / total_ma
    return [
        *rows,
        Row("bare_vled_max_v", "Highest supply, no resistors", bare_vled_max_v),
        Row("bare_dissipation_mw", "Dissipation, no resistors", bare_mw),
        *PACKAGE.rows(heat_mw, layers, ambient_c, "lower --current or --pixels"),
    ]


def _output(prefix: str, suffix: str, code: int, ma: float, ohm: float, pin_v: float) -> list[Row]:
    return [
        setting(
            f"{prefix}dac_code",
            f"DAC code{suffix}",
            code,
            -inf,
            _STEPS - 1,
            "--current or --riset-kohm",
        ),
        setting(
            f"{prefix}current_ma", f"LED current{suffix}", ma, -inf, _CURRENT_MAX_MA, "--current"
        ),
        Row(f"{prefix}resistor_ohm", f"Series resistor{suffix}", ohm),
        Row(f"{prefix}resistor_mw", f"Resistor dissipation{suffix}", ma**2 * ohm / 1000),
        setting(f"{prefix}pin_v", f"Pin voltage{suffix}", pin_v, _PIN_MIN_V, inf, "--vled"),
    ]
