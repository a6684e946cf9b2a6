"""`rohm bench`."""

from typing import Annotated

import typer


def bench(
    markdown: Annotated[
        bool, typer.Option("--markdown", help="Print the table as the manual has it.")
    ] = False,
) -> None:
    """Measure the drivers beside their peers; on the virtual Pico too, given MICROPYTHON_UF2."""
    from rohm_tools.benchmark.run import run

    run(markdown=markdown)
