"""The worksheets of an .xlsx file, as tab-separated text with a line for each row."""

import io
import warnings
from pathlib import Path

from rohm_tools.errors import UserError


def read(path: Path, content: bytes, max_rows: int, max_columns: int) -> dict[str, str]:
    """The text of each worksheet, by its name. A formula gives its last saved value."""
    import openpyxl

    try:
        # It warns of styles and charts that it drops, which do not matter here.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return {
                page.title: "\n".join(
                    "\t".join(map(_text, row)).rstrip("\t")
                    for row in page.iter_rows(1, max_rows, 1, max_columns, values_only=True)
                )
                for page in book.worksheets
            }
    except Exception:  # a damaged file fails in the zip, XML or workbook layer, each in its own way
        raise UserError(f"{path} is no readable .xlsx workbook: save the sheet as CSV") from None


def _text(value: object) -> str:
    text = "" if value is None else " ".join(str(value).replace('"', "").split())
    # A fourth decimal keeps 1.125 from looking like a number with a thousands separator.
    return (
        f"{text}0" if isinstance(value, float) and text[-4:-3] == "." and "e" not in text else text
    )
