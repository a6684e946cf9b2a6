"""The files of ArgyllCMS (.ti3) and DCMTK (.lut), turned into tables for the spreadsheet reader.

Every reading stays on its line, so that a message can point at it.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from rohm_tools.errors import UserError
from rohm_tools.gamma import files

_NUMBER = r"(\d+\.?\d*(?:[eE][-+]?\d{1,2})?)"
_TI3_FIELDS = {"RGB_R": "R", "RGB_G": "G", "RGB_B": "B", "XYZ_Y": "Y"}


@dataclass(frozen=True)
class Converted:
    """A table's text, and what its file says besides. `nits` is the unit of luminance."""

    text: str
    white_grey: float | None
    nits: float | None
    ambient_nits: float = 0.0


def convert(path: Path) -> Converted | None:
    """None for a file of neither kind."""
    if files.is_workbook(files.read_bytes(path)):
        return None
    text = re.sub(r"#.*", "", files.read_texts(path)[0])
    if path.suffix.lower() == ".ti3" or "BEGIN_DATA_FORMAT" in text:
        return _from_ti3(path, text)
    if re.match(r"\s*max[ \t]+\d+[ \t]*\n", text):
        return _from_lut(path, text)
    if path.suffix.lower() == ".lut":
        raise UserError(f"{path} is no DICOM characteristic curve, which starts like 'max 255'")
    return None


def _keyword(pattern: str, text: str) -> float | None:
    match = re.search(rf'^\s*{pattern}[ \t"]+{_NUMBER}(?![^\s"])', text, re.MULTILINE)
    return float(match[1]) if match else None


def _from_ti3(path: Path, text: str) -> Converted:
    # Only the first table has readings. A second one holds the video card's calibration.
    before, _, rest = text.partition("END_DATA_FORMAT")
    fields = before.partition("BEGIN_DATA_FORMAT")[2].split()
    between, _, rest = rest.partition("BEGIN_DATA")
    rows, end, _ = rest.partition("END_DATA")
    if not end:
        raise UserError(f"{path} has no whole table between BEGIN_DATA and END_DATA")
    if missing := [field for field in _TI3_FIELDS if field not in fields]:
        raise UserError(f"{path} has no {missing[0]} field: give the measurement of a display")
    above = before + between
    white_nits = _keyword(r'LUMINANCE_XYZ_CDM2[ \t"]+\S+', above)
    nits = 1 if re.search(r"NORMALIZED_TO_Y_100\W+NO", above) else white_nits and white_nits / 100
    header = " ".join(_TI3_FIELDS.get(field, "other") for field in fields)
    return Converted("\n" * above.count("\n") + header + rows.replace("\t", " "), 100, nits)


def _from_lut(path: Path, text: str) -> Converted:
    if _keyword("lum", text) is not None:
        raise UserError(
            f"{path} holds the optical densities of a printer or scanner, not luminance"
        )
    table = re.sub(r"max.*", "DDL Luminance", text.replace("\t", " "), count=1)
    table = re.sub(rf"(?m)^ *(amb|ord) +{_NUMBER} *$", "", table)
    return Converted(table, _keyword("max", text), 1, _keyword("amb", text) or 0)
