"""BD6142: what the converter's diode, coil and capacitors must be rated for."""

from math import ceil

from rohm_tools.design.results import Row

_INPUT_UF = 10
# The diode's is the wider, since LX rings past the output.
_DIODE_MARGIN, _CAPACITOR_MARGIN = 1.3, 1.1


def rows(*, output_v: float, input_v: float, peak_a: float) -> list[Row]:
    """Each rating is that of the datasheet's own part, unless the worst case needs more."""
    return [
        Row("diode", "Diode", "Schottky"),
        _rating("diode_rating_v", "Diode's reverse rating", output_v * _DIODE_MARGIN, 60),
        _rating("diode_rating_a", "Diode's current rating", peak_a, 1),
        _rating("inductor_rating_a", "Coil's current rating", peak_a, 1.4),
        _rating("output_rating_v", "Output capacitor's rating", output_v * _CAPACITOR_MARGIN, 50),
        Row("input_capacitor_uf", "Input capacitor", _INPUT_UF),
        _rating("input_rating_v", "Input capacitor's rating", input_v * _CAPACITOR_MARGIN, 25, 50),
    ]


def _rating(key: str, label: str, needed: float, *usual: float) -> Row:
    return Row(key, label, next((rating for rating in usual if rating >= needed), ceil(needed)))
