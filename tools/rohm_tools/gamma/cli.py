"""`rohm gamma`."""

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal

import typer

from rohm_tools.errors import UserError
from rohm_tools.gamma import files
from rohm_tools.gamma.supply import OUTPUTS, Supply

app = typer.Typer(help="Fit, check, export and send BD81849 gamma tables.", no_args_is_help=True)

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
Port = Annotated[
    str | None, typer.Option(help="As for `rohm repl`.", show_default="the one board on USB")
]
Gamma = Annotated[str, typer.Option(help="The target: an exponent, srgb, bt1886 or gsdf.")]
WhiteNits = Annotated[
    float | None,
    typer.Option(help="For gsdf: the luminance of white in cd/m2.", show_default="the file's"),
]
Plot = Annotated[
    Path | None, typer.Option("--plot", help="Draw target, result and error (.png, .svg, .pdf).")
]

_RAMP, _CURVE, _DRIVER = "From a grey ramp", "From a voltage curve", "The source driver"
_BOARD = Path("board")


@app.command()
def fit(
    readings_file: Annotated[
        Path,
        typer.Argument(metavar="READINGS", help="Luminance against grey level or against volts."),
    ],
    measured_with: Annotated[
        Path | None,
        typer.Option(
            help="The table or image under which the ramp was measured, or `board` to read it.",
            rich_help_panel=_RAMP,
        ),
    ] = None,
    normally: Annotated[
        Literal["black", "white"] | None,
        typer.Option(help="The panel with no voltage across it.", rich_help_panel=_RAMP),
    ] = None,
    bank: Annotated[
        Literal["A", "B"] | None,
        typer.Option(
            help="The bank that was on the outputs.", case_sensitive=False, rich_help_panel=_RAMP
        ),
    ] = None,
    slot: Slot = None,
    port: Port = None,
    vcom: Annotated[
        float | None,
        typer.Option(help="The panel's common voltage, in volts.", rich_help_panel=_CURVE),
    ] = None,
    volts_are: Annotated[
        Literal["cell", "pp", "source"] | None,
        typer.Option(
            help="Across the cell, peak to peak or on the source line.", rich_help_panel=_CURVE
        ),
    ] = None,
    vrefin: Annotated[
        float | None,
        typer.Option(
            help="The chip's REFIN, in volts.", show_default=f"the table's, else {Supply.vrefin:g}"
        ),
    ] = None,
    vcc: Annotated[
        float | None,
        typer.Option(
            help="The chip's VCC, in volts.", show_default=f"the table's, else {Supply.vcc:g}"
        ),
    ] = None,
    gamma: Gamma = "2.2",
    white_nits: WhiteNits = None,
    hold_ends: Annotated[
        bool | None,
        typer.Option(
            "--hold-ends/--free-ends",
            help="Keep black and white, or let them give way for a smaller error.",
            show_default="held for a ramp, free for a curve",
        ),
    ] = None,
    taps: Annotated[
        str | None,
        typer.Option(
            help="The greys, up to six, at which it takes its references.",
            show_default="the table's, else 0,16,64,128,192,255",
            rich_help_panel=_DRIVER,
        ),
    ] = None,
    bits: Annotated[
        int | None,
        typer.Option(help="6, 8 or 10, if no other option tells.", rich_help_panel=_DRIVER),
    ] = None,
    ladder_file: Annotated[
        Path | None,
        typer.Option(
            "--ladder",
            help="Its ladder: grey level against position or volts.",
            rich_help_panel=_DRIVER,
        ),
    ] = None,
    outputs: Annotated[
        str | None,
        typer.Option(
            help="With fewer than six taps, the outputs that drive them.", rich_help_panel=_DRIVER
        ),
    ] = None,
    centres: Annotated[
        str | None,
        typer.Option(
            help="Each tap's centre in volts, from black to white.",
            show_default="as loaded, else VCOM",
            rich_help_panel=_DRIVER,
        ),
    ] = None,
    grey_column: ColumnName = None,
    volts_column: ColumnName = None,
    luminance_column: ColumnName = None,
    clip: Annotated[
        bool, typer.Option("--clip", help="Accept the best table that a short supply can give.")
    ] = False,
    as_json: Json = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Also save the table, as JSON.")
    ] = None,
    plot_file: Plot = None,
) -> None:
    """Find the twelve codes with the least worst lightness error."""
    # The matrices are so small that threads only wait for each other. Read as numpy loads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from rohm_tools.gamma import calibrate, ramp, report, tables

    files.check_outputs([output, plot_file], [readings_file, ladder_file, measured_with])
    if output:
        tables.check_json_name(output)
    options = calibrate.Options(
        vcom=vcom,
        vrefin=vrefin,
        vcc=vcc,
        gamma=gamma,
        white_nits=white_nits,
        taps=taps,
        bits=bits,
        ladder_file=ladder_file,
        outputs=outputs,
        centres=centres,
        normally=normally,
        hold_ends=hold_ends,
        clip=clip,
    )
    if measured_with is None:
        if grey_column or port or bank:
            raise UserError("--grey-column, --port and --bank are for a ramp: give --measured-with")
        result = calibrate.from_curve(
            readings_file, (volts_column, luminance_column), volts_are, options
        )
    else:
        if volts_column or volts_are:
            raise UserError("--volts-column and --volts-are are for a curve: drop --measured-with")
        measured = ramp.read(readings_file, grey_column, luminance_column)
        if measured_with == _BOARD:
            from rohm_tools.connection import connect
            from rohm_tools.gamma import board

            with connect(port) as connection:
                loaded = board.read_bank(connection, bank)
        else:
            loaded = tables.read_bank(measured_with, slot, bank)
        result = calibrate.from_ramp(measured, loaded, options)

    table = json.dumps(report.as_json(result), indent=2)
    if plot_file:
        from rohm_tools.gamma.plot import draw_fit

        files.write(plot_file, draw_fit(result, plot_file))
    if output:
        files.write(output, f"{table}\n".encode())
    print(table if as_json else report.as_text(result))
    _warn(result.warnings)


@app.command()
def check(
    ramp_file: Annotated[
        Path, typer.Argument(metavar="RAMP", help="Luminance against grey level.")
    ],
    gamma: Gamma = "2.2",
    white_nits: WhiteNits = None,
    tolerance: Annotated[float, typer.Option(help="The worst error that passes, in L*.")] = 3.0,
    grey_column: ColumnName = None,
    luminance_column: ColumnName = None,
    as_json: Json = False,
    plot_file: Plot = None,
) -> None:
    """Judge a measured grey ramp, and exit with 1 if it is past the tolerance."""
    from rohm_tools.gamma import ramp
    from rohm_tools.gamma.check import Check
    from rohm_tools.gamma.targets import Target

    files.check_outputs([plot_file], [ramp_file])
    if not 0 <= tolerance <= 100:
        raise UserError(f"--tolerance is from 0 to 100 L*: not {tolerance:g}")
    measured = ramp.read(ramp_file, grey_column, luminance_column)
    target = Target(gamma, white_nits or measured.white_nits, measured.ambient_nits)
    result = Check(measured, target, tolerance)
    if plot_file:
        from rohm_tools.gamma.plot import draw_check

        files.write(plot_file, draw_check(result, plot_file))
    print(json.dumps(result.as_json(), indent=2) if as_json else result.as_text())
    if not result.passed:
        raise typer.Exit(1)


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
    supply = (read[0].supply or read[-1].supply or Supply()).replaced(vrefin, vcc)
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
    port: Port = None,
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
