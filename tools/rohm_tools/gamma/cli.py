"""`rohm gamma`."""

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from rohm_tools.gamma import files
from rohm_tools.gamma.supply import OUTPUTS, Supply

app = typer.Typer(help="Fit, export and send BD81849 gamma tables.", no_args_is_help=True)

Tables = Annotated[
    list[Path],
    typer.Argument(
        metavar="TABLES...",
        help="A table from `fit`, two (banks A and B), or an EEPROM image (.bin, .hex).",
    ),
]
Slot = Annotated[
    int | None,
    typer.Option(min=0, max=3, help="The image's place in the EEPROM: 2 x A2 + A1, as strapped."),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON instead of a table.")]
ColumnName = Annotated[
    str | None,
    typer.Option(
        metavar="NAME_OR_NUMBER", help="The column's heading, or its number from 1, if unclear."
    ),
]
TableVolts = Annotated[
    float | None, typer.Option(help="In volts.", show_default="the table's, else as for `fit`")
]


@app.command()
def fit(
    panel_file: Annotated[
        Path,
        typer.Argument(metavar="PANEL.csv", help="Volts across the cell against luminance."),
    ],
    vcom: Annotated[float, typer.Option(help="The panel's common voltage, in volts.")],
    vrefin: Annotated[float, typer.Option(help="The chip's REFIN, in volts.")] = Supply.vrefin,
    vcc: Annotated[float, typer.Option(help="The chip's VCC, in volts.")] = Supply.vcc,
    gamma: Annotated[str, typer.Option(help="The target: an exponent, or srgb.")] = "2.2",
    taps: Annotated[
        str, typer.Option(help="The six greys at which the source driver takes its references.")
    ] = "0,16,64,128,192,255",
    ladder_file: Annotated[
        Path | None,
        typer.Option(
            "--ladder", help="The source driver's ladder: grey level against position or volts."
        ),
    ] = None,
    volts_column: ColumnName = None,
    luminance_column: ColumnName = None,
    clip: Annotated[
        bool, typer.Option("--clip", help="Accept the best table that a short supply can give.")
    ] = False,
    as_json: Json = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Also save the table, as JSON.")
    ] = None,
    plot_file: Annotated[
        Path | None,
        typer.Option("--plot", help="Draw target, result and error (.png, .svg, .pdf)."),
    ] = None,
) -> None:
    """Find the twelve codes with the least worst lightness error."""
    # The matrices are so small that threads only wait for each other. Read as numpy loads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from rohm_tools.gamma import ladder, lightness, panel, report, tables
    from rohm_tools.gamma.fit import Pairs, solve
    from rohm_tools.gamma.search import Problem

    files.check_outputs([output, plot_file], [panel_file, ladder_file])
    if output:
        tables.check_json_name(output)
    pairs = Pairs(Supply(vrefin, vcc), vcom)
    response = lightness.response(gamma)
    driver = ladder.build(taps, ladder_file)
    curve = panel.read(panel_file, volts_column, luminance_column)
    result = solve(Problem(curve, driver, curve.target(response)), pairs, clip=clip)

    table = json.dumps(report.as_json(result), indent=2)
    if plot_file:
        from rohm_tools.gamma.plot import draw

        files.write(plot_file, draw(result, plot_file))
    if output:
        files.write(output, f"{table}\n".encode())
    print(table if as_json else report.as_text(result))
    _warn(result.warnings)


@app.command()
def export(
    paths: Tables,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", help="An EEPROM image (.bin, .hex) or a module (.py)."),
    ],
    slot: Slot = None,
) -> None:
    """Turn one or two tables into an EEPROM image or a module for the board."""
    from rohm_tools.gamma import tables

    files.check_outputs([output], paths)
    banks = tables.read(paths, slot)
    for table in banks:
        table.check(table.supply)
    files.write(output, tables.encode(banks, output, slot or 0))
    print(f"Wrote {output}")


@app.command()
def show(
    paths: Tables,
    vrefin: TableVolts = None,
    vcc: TableVolts = None,
    slot: Slot = None,
    as_json: Json = False,
) -> None:
    """Show an EEPROM image or a table as codes and volts."""
    from rohm_tools.gamma import tables

    read = tables.read(paths, slot)
    stated = read[0].supply or read[-1].supply or Supply()
    supply = Supply(stated.vrefin if vrefin is None else vrefin, stated.vcc if vcc is None else vcc)
    banks = {bank: table.codes for bank, table in zip(tables.BANKS, read, strict=False)}
    if as_json:
        shown = {
            bank: {"codes": codes, "volts": [round(supply.volts(code), 4) for code in codes]}
            for bank, codes in banks.items()
        }
        print(json.dumps({"vrefin": supply.vrefin, "vcc": supply.vcc, "banks": shown}, indent=2))
    else:
        print(f"{supply}\n\nOutput" + "".join(f"  Code {bank}  Volts {bank}" for bank in banks))
        for output in range(OUTPUTS):
            cells = (
                f"{codes[output]:8}{supply.volts(codes[output]):9.3f}" for codes in banks.values()
            )
            print(f"OUT{output:<3}" + "".join(cells))
    _warn(f"{table.source}: {fault}" for table in read for fault in table.faults(supply))


@app.command()
def send(
    paths: Tables,
    port: Annotated[
        str | None,
        typer.Option(help="As for `rohm repl`.", show_default="the one board on USB"),
    ] = None,
    eeprom: Annotated[
        bool, typer.Option("--eeprom", help="Write the EEPROM instead of the running chip.")
    ] = False,
    backup: Annotated[
        Path | None,
        typer.Option(
            help="A new .bin file for the old contents.",
            show_default="gamma-live-N.bin or gamma-eeprom-N.bin",
        ),
    ] = None,
    slot: Slot = None,
    force: Annotated[
        bool, typer.Option("--force", help="Send even codes that do not fall, or lack headroom.")
    ] = False,
) -> None:
    """Send tables to a connected board, saving what was there first."""
    from rohm_tools.connection import connect
    from rohm_tools.gamma import board, tables

    banks = tables.read(paths, slot)
    backup = board.backup_path(backup, eeprom=eeprom)
    with connect(port) as connection:
        board.send(connection, banks, backup, eeprom=eeprom, force=force)


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        typer.echo(f"rohm: warning: {warning}", err=True)
