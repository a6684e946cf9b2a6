"""`rohm deploy` and `rohm repl`."""

from typing import Annotated

import typer


def deploy(
    board: Annotated[
        str | None,
        typer.Option(
            metavar="NAME_OR_FILE",
            help="A pin map: a shipped board's name, or a file of your own.",
            show_default="the board's pinmap.py, else the map for its microcontroller",
        ),
    ] = None,
    port: Annotated[
        str | None,
        typer.Option(
            help="A serial port, a socket:// address, or the folder of a CIRCUITPY drive.",
            show_default="the one board on USB",
        ),
    ] = None,
    mpy: Annotated[
        bool, typer.Option("--mpy", help="Send the library compiled (MicroPython only).")
    ] = False,
) -> None:
    """Copy the firmware to a board: only what changed, and keeping your own files."""
    from rohm_tools.deploy import deployment

    deployment.deploy(board, port, mpy=mpy)


def repl(
    port: Annotated[
        str | None,
        typer.Option(
            help="A serial port or a socket:// address.", show_default="the one board on USB"
        ),
    ] = None,
) -> None:
    """Open the board's prompt with the chips ready."""
    from rohm_tools.deploy.prompt import open_prompt

    open_prompt(port)
