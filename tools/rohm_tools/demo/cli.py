"""`rohm demo`."""

from pathlib import Path
from typing import Annotated

import typer


def demo(
    program: Annotated[
        Path | None, typer.Argument(help="Your program; without one, the built-in show.")
    ] = None,
    board: Annotated[
        str | None,
        typer.Option(
            metavar="NAME_OR_FILE",
            help="The wiring; without it, a pinmap.py beside the program, or all five chips.",
        ),
    ] = None,
    seconds: Annotated[
        float | None,
        typer.Option(
            help="Stop the program after this much simulated time; "
            "10 if there is no terminal, or when recording."
        ),
    ] = None,
    trace: Annotated[
        bool, typer.Option("--trace", help="Print the bus traffic by register name.")
    ] = False,
    record: Annotated[
        Path | None, typer.Option(metavar="OUT.gif", help="Save what the chips showed.")
    ] = None,
    capture: Annotated[
        Path | None, typer.Option(metavar="OUT.vcd", help="Save the wires, for PulseView.")
    ] = None,
    press: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PIN@SECONDS",
            help="Press a button at that time, as in 15@1.5; 15@1-3 holds it. May be repeated.",
        ),
    ] = None,
    voltage: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PIN=VOLTS",
            help="Put a voltage on a pin, as in 26=1.2; 26=1.2@5 waits 5 s. May be repeated.",
        ),
    ] = None,
) -> None:
    """Run main.py and a program on simulated chips, draw them, then give a prompt."""
    from rohm_tools.demo.play import play

    status = play(
        program,
        board=board,
        limit_s=seconds,
        trace=trace,
        gif=record,
        vcd=capture,
        presses=press or (),
        voltages=voltage or (),
    )
    raise typer.Exit(status)
