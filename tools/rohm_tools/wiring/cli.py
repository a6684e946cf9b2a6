"""`rohm wiring`."""

from pathlib import Path
from typing import Annotated

import typer

from rohm_tools.errors import UserError


def wiring(
    pinmap: Annotated[
        str | None,
        typer.Argument(
            metavar="[NAME_OR_FILE]",
            help="A pin map: a shipped map's name, or a file of your own.",
            show_default="the pinmap.py in this folder, else pico",
        ),
    ] = None,
    board: Annotated[
        str | None, typer.Option(metavar="NAME_OR_FILE", help="Another way to give the pin map.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT.svg", help="Draw it too, as SVG, PNG or PDF."),
    ] = None,
) -> None:
    """List each wire of a pin map, with the parts around the chips, and what to buy."""
    from rohm_tools.wiring.circuit import circuit_of
    from rohm_tools.wiring.listing import listing

    if pinmap and board:
        raise UserError("give the pin map once, with or without --board")
    circuit = circuit_of(pinmap or board or ("pinmap.py" if Path("pinmap.py").exists() else "pico"))
    if output:
        from rohm_tools.wiring.drawing import save

        save(circuit, output)
    print(listing(circuit))
    if output:
        print(f"\nSaved the drawing to {output}")
