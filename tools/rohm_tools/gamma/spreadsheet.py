"""Columns of numbers out of a file from an instrument or a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from rohm_tools.errors import UserError
from rohm_tools.gamma import files, numerals, workbook
from rohm_tools.gamma.headings import Column, plain, words

MAX_ROWS = 20_000

# The comma comes after the marks that let it be a decimal comma.
_DELIMITERS = ("\t", ";", ",", "|", " ")
_MAX_TITLE_ROWS = 200
_MAX_COLUMNS = 200
_MAX_HEADING_LENGTH = 100
_SUMMARY = re.compile(r"(totals?|sum|mean|average|min(imum)?|max(imum)?):?")


class _Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass
class _Header:
    row: _Row
    wanted: Sequence[Column]
    candidates: list[list[int]]
    units: _Row | None = None

    def heading(self, index: int) -> str:
        unit = self.units.cell(index) if self.units else ""
        return f"{self.row.cell(index)} {unit}".strip()

    def cells(self, row: _Row) -> list[str]:
        return [row.cell(index) for indices in self.candidates for index in indices]

    def numeric(self, row: _Row) -> list[bool]:
        """For each of the row's cells under a wanted heading, whether it is a number."""
        return [
            bool(numerals.parse(cell) or (column.may_be_hex and numerals.parse_hex(cell)))
            for column, indices in zip(self.wanted, self.candidates, strict=True)
            for cell in map(row.cell, indices)
        ]


@dataclass(frozen=True)
class Sheet:
    """For each wanted column its heading and its values in the base unit; each row's line."""

    headings: list[str]
    columns: list[list[float]]
    lines: list[int]


class NoHeaderError(UserError):
    """The wanted columns are not in the file, which may hold something else."""


class _LineError(Exception):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")


def read(path: Path, wanted: Sequence[Column], text: str | None = None) -> Sheet:
    """From a text file or a workbook; or from `text`, if the caller has converted the file."""
    if text is not None:
        return _read_texts(str(path), [text], wanted)
    if not files.is_workbook(content := files.read_bytes(path)):
        return _read_texts(str(path), files.read_texts(path), wanted)
    pages = workbook.read(path, content, _MAX_TITLE_ROWS + MAX_ROWS + 1, _MAX_COLUMNS)
    found, failures = {}, []
    for name, page in pages.items():
        try:
            found[name] = _read_texts(f"{path}, worksheet {name!r}", [page], wanted)
        except NoHeaderError as error:
            failures.append(error)
    if len(found) > 1:
        raise UserError(f"{path}: worksheets {list(found)} all have readings: save one on its own")
    if not found:
        raise failures[0] if failures else UserError(f"{path} has no worksheet")
    return found.popitem()[1]


def _read_texts(source: str, texts: list[str], wanted: Sequence[Column]) -> Sheet:
    try:
        for text in texts:
            for delimiter in _DELIMITERS:
                rows = _rows(text, delimiter)
                if start := _find_start(rows, wanted):
                    header, first_rows = start
                    return _extract(
                        header, [*first_rows, *islice(rows, MAX_ROWS)], wanted, delimiter
                    )
    except _LineError as error:
        raise UserError(f"{source}, {error}") from None
    raise NoHeaderError(f"{source}, {_no_header(texts[0], wanted)}")


def _quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:60] + "...")


def _rows(text: str, delimiter: str) -> Iterator[_Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    swallowed_row = re.compile(rf"\n.*\d *[{delimiter}] *[-.\d]")
    line = 1
    try:
        for cells in reader:
            if any(map(swallowed_row.search, cells)):
                raise _LineError(line, "a quotation mark is never closed")
            if any(cells := [cell.strip() for cell in cells]):
                yield _Row(line, cells)
            line = reader.line_num + 1
    except csv.Error:
        raise _LineError(line, "a cell is far too long; is a quotation mark left open?") from None


def _find_start(
    rows: Iterator[_Row], wanted: Sequence[Column]
) -> tuple[_Header, list[_Row]] | None:
    """The header and the rows under it so far. A title can read like a header: the last wins."""
    header = None
    by_number = [[column.position] for column in wanted if column.position is not None]
    if len(by_number) == len(wanted):
        header = _Header(_Row(0, []), wanted, by_number)
    # Broken readings, to be reported; or, if another header follows, lines such as "Points, 61".
    half_numeric: list[_Row] = []
    for row in islice(rows, _MAX_TITLE_ROWS):
        numbers = header.numeric(row) if header else [False]
        if header and all(numbers):
            return header, [*half_numeric, row]
        headings = [cell[:_MAX_HEADING_LENGTH] for cell in row.cells[:_MAX_COLUMNS]]
        candidates = _shared_out([column.best_among(headings) for column in wanted])
        if any(numbers):
            half_numeric.append(row)
        elif header and not half_numeric and _gives_units(header, row, wanted):
            header.units = row
        elif all(candidates) and len({index for each in candidates for index in each}) >= len(
            wanted
        ):
            header, half_numeric = _Header(row, wanted, candidates), []
    # Columns chosen by number fit any delimiter by half, so there that proves nothing.
    proven = half_numeric and len(by_number) < len(wanted)
    return (header, half_numeric) if header and proven else None


def _shared_out(candidates: list[list[int]]) -> list[list[int]]:
    """A heading that is one column's only candidate drops out of another's tie."""
    return [[index for index in each if [index] not in candidates] or each for each in candidates]


def _gives_units(header: _Header, row: _Row, wanted: Sequence[Column]) -> bool:
    return len(row.cells) <= len(header.row.cells) and any(
        words(row.cell(index)) == [unit]
        for column, indices in zip(wanted, header.candidates, strict=True)
        for index in indices
        for unit in column.units
    )


def _no_header(text: str, wanted: Sequence[Column]) -> _LineError:
    """Point at the last line of text above the numbers, where the headings should be."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    number, line = lines[0] if lines else (1, "")
    for following in lines[:_MAX_TITLE_ROWS]:
        cells = re.findall(r'[^\s;,|"]+', following[1][:500])
        if cells and sum(map(bool, map(numerals.parse, cells))) >= min(2, len(cells)):
            break
        number, line = following
    else:
        return _LineError(number, f"no rows of numbers follow {_quoted(line)}")
    examples = " and ".join(_quoted(column.chosen or column.example) for column in wanted)
    options = " and ".join(column.option for column in wanted if column.option)
    advice = f"; name or number the columns with {options}" if options else ""
    return _LineError(number, f"expected headings like {examples}, found {_quoted(line)}{advice}")


def _extract(header: _Header, rows: list[_Row], wanted: Sequence[Column], delimiter: str) -> Sheet:
    if len(rows) > MAX_ROWS:
        raise _LineError(rows[-1].line, f"too many rows: the limit is {MAX_ROWS}")
    indices = [_settle(header, *pair) for pair in zip(wanted, header.candidates, strict=True)]
    if len(set(indices)) < len(indices):
        raise _LineError(rows[0].line, "both quantities are to come from one column: choose two")
    first = rows[0]
    rows = _without_remarks(header, rows)
    if not rows:
        raise _LineError(first.line, "no readings follow the header")
    if delimiter == ",":
        _check_widths(header, rows)
    parsed = [
        _numerals(rows, index, column, header.heading(index))
        for column, index in zip(wanted, indices, strict=True)
    ]
    columns = []
    for column, index, cells in zip(wanted, indices, parsed, strict=True):
        mark = numerals.decimal_mark(cells, (cell for each in parsed for cell in each))
        scale = column.unit_in(header.heading(index)) or Decimal(1)
        columns.append(
            [
                # Scaling before the conversion makes 1100 mV the very same float as 1.1 V.
                float(_value(cell, mark, row, index) * (column.unit_in(cell.unit) or scale))
                for row, cell in zip(rows, cells, strict=True)
            ]
        )
    headings = [
        f"{header.heading(index) or f'column {index + 1}'} {cells[-1].unit}".strip()
        for index, cells in zip(indices, parsed, strict=True)
    ]
    return Sheet(headings, columns, [row.line for row in rows])


def _settle(header: _Header, column: Column, candidates: list[int]) -> int:
    if len(candidates) == 1:
        return candidates[0]
    choices = " or ".join(f"{_quoted(header.heading(i))} (column {i + 1})" for i in candidates)
    advice = f"choose with {column.option}" if column.option else "keep only one"
    raise _LineError(header.row.line, f"the {column.meaning} could be {choices}: {advice}")


def _without_remarks(header: _Header, rows: list[_Row]) -> list[_Row]:
    """Drop comments, repeats of the header, and the notes and totals under the last reading."""
    repeats = [row.cells for row in (header.row, header.units) if row]
    kept = [
        row
        for row in rows
        if any(header.cells(row)) and row.cells not in repeats and not _is_comment(row)
    ]
    while kept and (
        not any(header.numeric(kept[-1])) or (_is_summary(kept[-1]) and not _is_summary(kept[0]))
    ):
        kept.pop()
    return kept


def _is_comment(row: _Row) -> bool:
    # Not "#N/A" or "#DIV/0!", which are failed readings, nor a row's number "#12", nor a colour.
    first = row.cells[0]
    return bool(re.match(r"//|#(?!\d|N/?[AV]|[A-Z/0]+[!?])", first)) and not numerals.parse_hex(
        first
    )


def _is_summary(row: _Row) -> bool:
    return any(_SUMMARY.fullmatch(plain(cell)) for cell in row.cells)


def _check_widths(header: _Header, rows: list[_Row]) -> None:
    width = len(header.row.cells or rows[0].cells)
    for row in rows:
        if any(map(numerals.parse, row.cells[width:])):
            raise _LineError(
                row.line,
                f"{len(row.cells)} cells in a table of {width} columns; "
                "with decimal commas, separate the cells by semicolons",
            )


def _numerals(rows: list[_Row], index: int, column: Column, heading: str) -> list[numerals.Numeral]:
    cells = [row.cell(index) for row in rows]
    in_hex = column.may_be_hex and ("hex" in words(heading) or numerals.are_hex(cells))
    parsed = []
    for row, cell in zip(rows, cells, strict=True):
        numeral = numerals.parse_hex(cell) if in_hex else numerals.parse(cell)
        if not numeral or (numeral.unit and not column.unit_in(numeral.unit)):
            cause = f"{_quoted(cell)} is not a number" if cell else "is missing"
            raise _LineError(row.line, f"the {column.meaning} {cause}")
        parsed.append(numeral)
    return parsed


def _value(numeral: numerals.Numeral, mark: str | None, row: _Row, index: int) -> Decimal:
    if not numeral.ambiguous:
        return next(iter(numeral.values.values()))
    if mark:
        return numeral.values[mark]
    readings = " or ".join(str(value) for value in sorted(numeral.values.values()))
    raise _LineError(
        row.line,
        f"{_quoted(row.cell(index))} is ambiguous, {readings}: "
        "save the file with one decimal mark and no thousands separators",
    )
