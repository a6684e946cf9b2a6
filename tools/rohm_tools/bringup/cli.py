"""`rohm bringup`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

_WARNING = """\
This stops the board's program and flashes every light, the backlight too. It ends with all of them
dark. On CircuitPython, stopping a program also switches a BD81849 to bank A."""


def bringup(
    port: Annotated[
        str | None,
        typer.Option(
            help="A serial port or a socket:// address.", show_default="the one board on USB"
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="REPORT.md",
            help="A new file for the report.",
            show_default="bringup-1.md, or the next free number",
        ),
    ] = None,
) -> None:
    """Check what the datasheets leave open on a real board, and write a report."""
    from rohm_tools.bringup.person import Person
    from rohm_tools.bringup.procedure import bring_up
    from rohm_tools.bringup.report import new_report
    from rohm_tools.connection import connect

    person = Person(input if sys.stdin and sys.stdin.isatty() else None)
    with new_report(output) as report:
        print(_WARNING)
        if not person.present:
            print("There is no terminal, so whatever needs your eyes or your consent is skipped.")
        elif not person.agrees("Go on?"):
            return
        with connect(port) as connection:
            bring_up(connection, person, report)
