"""`rohm pico`."""

from typing import Annotated

import typer


def pico(
    circuitpython: Annotated[
        bool, typer.Option("--circuitpython", help="Boot CircuitPython, not MicroPython.")
    ] = False,
    board: Annotated[
        str,
        typer.Option(
            metavar="NAME_OR_FILE", help="The wiring: a shipped pin map, or a file of your own."
        ),
    ] = "pico",
    blank: Annotated[
        bool, typer.Option("--blank", help="Start with an empty flash, to try deploying.")
    ] = False,
) -> None:
    """Boot real firmware on an emulated Pico with simulated chips, and serve its port."""
    from rohm_tools.pico.serve import serve

    serve("circuitpython" if circuitpython else "micropython", board, blank=blank)
