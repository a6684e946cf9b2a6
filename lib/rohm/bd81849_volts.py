"""A BD81849's codes as volts. Loaded on first use."""

from rohm.checks import integer, listed, number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# "Electrical Characteristics": OUT Min and Max Output Voltage
_HEADROOM_V = {0: (1.2, 0.2), 6: (0.5, 0.5), 11: (0.2, 1.2)}
_USUAL_HEADROOM_V = (1.2, 1.2)
_OUTPUTS = 12
_ALLOWANCE_V = 1e-5  # for a float's last digit


def to_volts(code: int, vrefin: float) -> float:
    """By the datasheet's "Gamma Output Setting"."""
    return (code + 1) * vrefin / 256


def headroom_v(output: int) -> "tuple[float, float]":
    """How near, in volts, an output is sure to come to ground and to VCC under load."""
    return _HEADROOM_V.get(output, _USUAL_HEADROOM_V)


def to_codes(volts: "Any", output: "int | None", vrefin: float, vcc: float) -> "Any":
    """The nearest code within the headroom of `output`; with None, those of all 12."""
    if output is None:
        each = listed("volts", volts, _OUTPUTS)
        return [to_codes(each[output], output, vrefin, vcc) for output in range(_OUTPUTS)]
    output = integer("output", output, 0, _OUTPUTS - 1)
    above_ground, below_vcc = headroom_v(output)
    low = above_ground - _ALLOWANCE_V
    high = min(vcc - below_vcc, 4 * vrefin) + _ALLOWANCE_V
    volts = number("the volts of OUT%d" % output, volts, round(low, 3), round(high, 3))
    code = round(volts * 256 / vrefin) - 1
    nearest = to_volts(code, vrefin)
    return code + (nearest < low) - (nearest > high)
