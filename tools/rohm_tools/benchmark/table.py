"""The benchmark's tables, for a terminal or for the manual. The first row has the headings."""

from collections.abc import Sequence

from rich import box
from rich.console import Console
from rich.table import Table

from rohm_tools.benchmark.report import HEADINGS, Row

_TEXT_COLUMNS = (0, len(HEADINGS) - 1)
_ANY_WIDTH = 1000


def print_table(rows: Sequence[Row]) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for place, heading in enumerate(rows[0]):
        side = "left" if place in _TEXT_COLUMNS else "right"
        table.add_column(heading.replace(": ", "\n"), justify=side)  # type: ignore[arg-type]
    for row in rows[1:]:
        if len(row) == 1:
            table.add_section()
        table.add_row(*row, style="bold" if len(row) == 1 else None)
    # Squeezed into a narrow terminal, the figures would lose their last digits.
    Console(width=_ANY_WIDTH, markup=False).print(table)


def print_markdown(rows: Sequence[Row]) -> None:
    rule = ["---" if place in _TEXT_COLUMNS else "--:" for place in range(len(rows[0]))]
    body = [row if len(row) > 1 else [f"**{row[0]}**", *[""] * (len(rule) - 1)] for row in rows[1:]]
    print(*(f"| {' | '.join(row)} |" for row in (rows[0], rule, *body)), sep="\n", end="\n\n")
