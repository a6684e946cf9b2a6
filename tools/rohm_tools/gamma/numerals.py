"""Numbers as spreadsheets in any country write them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from rohm_tools.gamma.headings import plain

_NUMERAL = re.compile(
    r"'?(?P<sign>[-+]?) ?(?P<digits>[.,]?[0-9][0-9.,' ]{0,60}?)(?P<exponent>e[-+]?[0-9]{1,2})?"
    r" ?(?P<unit>%|[^\W\d]+(?:/m\^?2)?)?"
)
_HEX = re.compile(r"(?:0x|\$|&h)?([0-9a-f]{1,4})h?|#([0-9a-f]{2})\2\2")
_TYPOGRAPHY = str.maketrans("−–’", "--'")
_OTHER_MARK = {".": ",", ",": "."}


@dataclass(frozen=True)
class Numeral:
    """A cell's value under each decimal mark that makes sense of it."""

    values: dict[str, Decimal]
    unit: str

    @property
    def ambiguous(self) -> bool:
        return len(set(self.values.values())) > 1


def parse(cell: str) -> Numeral | None:
    match = _NUMERAL.fullmatch(plain(cell).translate(_TYPOGRAPHY))
    if not match:
        return None
    values = {}
    for mark, other in _OTHER_MARK.items():
        whole, _, fraction = match["digits"].strip().partition(mark)
        if not match["exponent"] and re.fullmatch(rf"[1-9]\d{{0,2}}([{other}' ]\d{{3}})+", whole):
            whole = re.sub(r"\D", "", whole)
        if (whole + fraction).isdigit():
            values[mark] = Decimal(f"{match['sign']}{whole}.{fraction}{match['exponent'] or ''}")
    return Numeral(values, match["unit"] or "") if values else None


def parse_hex(cell: str) -> Numeral | None:
    """A grey such as 3FH, 0x3F, 3F or #3F3F3F."""
    match = _HEX.fullmatch(plain(cell))
    return (
        Numeral(dict.fromkeys(".,", Decimal(int(match[1] or match[2], 16))), "") if match else None
    )


def are_hex(cells: Iterable[str]) -> bool:
    """Whether a column is hexadecimal: some cell makes sense in no other way."""
    return any(parse_hex(cell) and not re.fullmatch(r"\d+(e\d)?", plain(cell)) for cell in cells)


def decimal_mark(column: list[Numeral], neighbours: Iterable[Numeral]) -> str | None:
    """The mark by which to read cells such as 1,250; None if nothing settles it."""
    if marks := _proven_marks(column) or _proven_marks(neighbours):
        return marks.pop() if len(marks) == 1 else None
    if all(numeral.ambiguous for numeral in column):
        # Three digits after the mark in every row are fixed decimals.
        return min(column[0].values, key=lambda mark: abs(column[0].values[mark]))
    return None


def _proven_marks(numerals: Iterable[Numeral]) -> set[str]:
    return {mark for numeral in numerals if len(numeral.values) == 1 for mark in numeral.values}
