"""`rohm bench`."""

from typing import Annotated

import typer


def bench(
    markdown: Annotated[
        bool, typer.Option("--markdown", help="Print the tables as Markdown.")
    ] = False,
) -> None:
    """Measure the drivers beside their peers; on the virtual Pico too, given its firmware."""
    from rohm_tools.benchmark.run import run

    run(markdown=markdown)
