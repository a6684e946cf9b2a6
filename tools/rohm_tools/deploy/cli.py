"""`rohm deploy` and `rohm repl`."""

from pathlib import Path
from typing import Annotated

import typer

from rohm_tools.errors import UserError


def deploy(
    program: Annotated[
        Path | None,
        typer.Argument(
            help="Your program, to start at power-on. Its modules, the files that it names and "
            "a boot.py go with it.",
            show_default="the board keeps its program",
        ),
    ] = None,
    data: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE_OR_FOLDER", help="Data for the program; may be repeated."),
    ] = None,
    remove_program: Annotated[
        bool, typer.Option("--remove-program", help="Take the program off the board.")
    ] = False,
    board: Annotated[
        str | None,
        typer.Option(
            metavar="NAME_OR_FILE",
            help="A pin map: a shipped map's name, or a file of your own.",
            show_default="a pinmap.py beside the program or on the board, else a shipped map",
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
        bool | None,
        typer.Option(
            "--mpy/--no-mpy",
            help="Send the library compiled, or as source.",
            show_default="compiled, if the board will load it",
        ),
    ] = None,
    mpy_cross: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="The compiler to use; CircuitPython needs its own.",
            show_default="the one installed for MicroPython, one on PATH for CircuitPython",
        ),
    ] = None,
) -> None:
    """Copy the library and your program to a board: only what changed, and losing nothing."""
    from rohm_tools.deploy import deployment
    from rohm_tools.payload import Program

    if program and remove_program:
        raise UserError("give a program or --remove-program, not both")
    if data and not program:
        raise UserError("--data goes with a program, as in: rohm deploy app.py --data font.bin")
    if mpy_cross and mpy is False:
        raise UserError("give --mpy-cross or --no-mpy, not both")
    deployment.deploy(
        board,
        port,
        mpy=mpy,
        compiler=mpy_cross,
        program=Program(program, data or ()) if program else None,
        remove_program=remove_program,
    )


def repl(
    port: Annotated[
        str | None,
        typer.Option(
            help="A serial port or a socket:// address.", show_default="the one board on USB"
        ),
    ] = None,
) -> None:
    """Stop the board's program, and open its prompt with the chips ready."""
    from rohm_tools.deploy.prompt import open_prompt

    open_prompt(port)
