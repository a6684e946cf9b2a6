"""`rohm replay`."""

from pathlib import Path
from typing import Annotated

import typer


def replay(
    capture: Annotated[Path, typer.Argument(help="A VCD file, or a sigrok session (.sr).")],
    board: Annotated[
        str,
        typer.Option(metavar="NAME_OR_FILE", help="The wiring: a shipped map's name, or a file."),
    ],
    channel: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=PIN",
            help="The pin of a channel that is not named after its GPIO, as in D0=4 or "
            "D0=leds.sda. Give it once for each channel.",
        ),
    ] = None,
    from_power_on: Annotated[
        bool,
        typer.Option("--from-power-on", help="The chips are in their power-on state at the start."),
    ] = False,
    eeprom_page: Annotated[
        int, typer.Option(metavar="BYTES", help="The size of the EEPROM's pages: 8 or 16.")
    ] = 16,
    sample_rate: Annotated[
        str | None,
        typer.Option(metavar="RATE", help="Such as 24MHz, for a capture that does not state it."),
    ] = None,
    quiet: Annotated[
        bool, typer.Option("--quiet", help="Leave out the traffic, and print only the result.")
    ] = False,
) -> None:
    """Play a logic analyser's capture into the chip models, and check it against them."""
    from rohm_tools.capture.play import play

    raise typer.Exit(
        play(
            capture,
            board,
            channel or [],
            from_power_on=from_power_on,
            eeprom_page=eeprom_page,
            sample_rate=sample_rate,
            quiet=quiet,
        )
    )
