"""The `rohm` command. Each subcommand imports its heavy libraries only when it runs."""

import sys
from typing import Annotated

from rohm import __version__
from rohm_tools.errors import UserError
from rohm_tools.extras import naming_the_extra
from rohm_tools.streams import keep_output_readable

with naming_the_extra():
    import typer

    from rohm_tools.benchmark.cli import bench
    from rohm_tools.bringup.cli import bringup
    from rohm_tools.capture.cli import replay
    from rohm_tools.demo.cli import demo
    from rohm_tools.deploy.cli import deploy, repl
    from rohm_tools.design.cli import app as design
    from rohm_tools.gamma.cli import app as gamma
    from rohm_tools.pico.cli import pico
    from rohm_tools.wiring.cli import wiring

app = typer.Typer(
    help="Try, deploy and design for five ROHM display chips.",
    no_args_is_help=True,
    add_completion=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    pretty_exceptions_enable=False,
)
for command in (demo, replay, wiring, deploy, bringup, repl, pico, bench):
    app.command()(command)
app.add_typer(gamma, name="gamma")
app.add_typer(design, name="design")


def _tell_version(asked: bool) -> None:
    if asked:
        print(f"rohm-display {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_tell_version, is_eager=True),
    ] = False,
) -> None:
    """Typer takes the options that come before a command from here."""


def main() -> None:
    keep_output_readable()
    try:
        with naming_the_extra():
            app()
    except UserError as error:
        sys.exit(f"rohm: {error}")
