"""`rohm design`: one subcommand a chip, named as the chip is at the REPL."""

import json
from typing import Annotated

import typer

from rohm_tools.design.options import count, number, per_colour
from rohm_tools.design.results import Row

app = typer.Typer(
    help="Work out a chip's external parts, and check the design against its limits.",
    no_args_is_help=True,
)

Current = Annotated[float, number("Current through each lit LED, in mA.")]
HighestVf = Annotated[float, number("Highest forward voltage of one LED, in V.")]
LowestVf = Annotated[float | None, number("Lowest forward voltage, in V; without it, --vf.")]
LedSupply = Annotated[float, number("LED supply, in V.")]
Series = Annotated[int, count("LEDs in series on each output.")]
Layers = Annotated[int, count("Copper layers of the board: the default, or 4.")]
Ambient = Annotated[float, number("Hottest ambient temperature, in °C.", -273, 1000)]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object, not a table.")]


@app.command()
def backlight(
    series: Series,
    strings: Annotated[int, count("Strings in parallel.")],
    current: Current,
    vf: HighestVf,
    vin: Annotated[float, number("Lowest supply, in V.")],
    vf_min: LowestVf = None,
    inductor_uh: Annotated[float, number("Coil.")] = 10,
    capacitor_uf: Annotated[float, number("Output capacitor, as marked.")] = 2.2,
    capacitor_left_percent: Annotated[float, number("What DC bias leaves of it.", 1, 100)] = 50,
    switching_mhz: Annotated[float, number("Switching frequency.")] = 1.25,
    efficiency_percent: Annotated[float, number("Converter efficiency.", 1, 100)] = 88,
    ovp_bottom_kohm: Annotated[float | None, number("Check this value under 2.2 MΩ.")] = None,
    tolerance_percent: Annotated[float, number("Tolerance of the OVP resistors.", 0, 20)] = 1,
    pwm_hz: Annotated[float, number("Dimming frequency.")] = 200,
    start_pulse_us: Annotated[
        float | None, number("PWM high time during soft start; without it, steadily high.")
    ] = None,
    layers: Layers = 1,
    ambient_c: Ambient = 25,
    as_json: AsJson = False,
) -> None:
    """BD6142: RISET, RFSET, over-voltage divider, coil current, ripple and dimming."""
    from rohm_tools.design.backlight import Backlight

    circuit = Backlight(
        series=series,
        strings=strings,
        current_ma=current,
        vf_v=vf,
        vf_min_v=vf_min or vf,
        vin_v=vin,
        inductor_uh=inductor_uh,
        capacitor_uf=capacitor_uf,
        capacitor_left_percent=capacitor_left_percent,
        switching_mhz=switching_mhz,
        efficiency_percent=efficiency_percent,
        ovp_bottom_kohm=ovp_bottom_kohm,
        tolerance_percent=tolerance_percent,
        pwm_hz=pwm_hz,
        start_pulse_us=start_pulse_us,
        layers=layers,
        ambient_c=ambient_c,
    )
    _report("BD6142", circuit.rows(), as_json)


@app.command()
def leds(
    current: Current,
    vf: Annotated[float, number("Forward voltage of one LED, in V.")],
    vled: LedSupply = 5,
    series: Series = 1,
    channels: Annotated[int, count("Outputs lit at once.")] = 16,
    layers: Layers = 1,
    ambient_c: Ambient = 25,
    as_json: AsJson = False,
) -> None:
    """BD7844: series resistor and dissipation."""
    from rohm_tools.design.leds import design

    rows = design(
        current_ma=current,
        vf_v=vf,
        vled_v=vled,
        series=series,
        channels=channels,
        layers=layers,
        ambient_c=ambient_c,
    )
    _report("BD7844", rows, as_json)


@app.command()
def pixels(
    current: Annotated[str, typer.Option(metavar="MA", help="LED current, or red,green,blue.")],
    vf: Annotated[str, typer.Option(metavar="V", help="Forward voltage, or red,green,blue.")],
    vled: LedSupply = 5,
    series: Series = 1,
    riset_kohm: Annotated[float | None, number("Keep this RISET instead of choosing one.")] = None,
    pixels: Annotated[int, count("Pixels lit white at once.")] = 8,
    layers: Layers = 2,
    ambient_c: Ambient = 25,
    as_json: AsJson = False,
) -> None:
    """BD2808: RISET, DAC code, series resistor and dissipation."""
    from rohm_tools.design.pixels import design

    rows = design(
        currents_ma=per_colour("--current", current),
        vfs_v=per_colour("--vf", vf),
        vled_v=vled,
        series=series,
        riset_kohm=riset_kohm,
        pixels=pixels,
        layers=layers,
        ambient_c=ambient_c,
    )
    _report("BD2808", rows, as_json)


@app.command()
def matrix(
    current: Annotated[float, number("Current through a lit dot at level 15, in mA.")],
    vf: HighestVf,
    vf_min: LowestVf = None,
    vinsw: LedSupply = 5,
    vbat: Annotated[float, number("Lowest chip supply, in V.")] = 5,
    columns: Annotated[int, count("Dots lit at once in one row.")] = 16,
    level: Annotated[int, number("Level of the dot to average, 1 to 15.", 1, 15)] = 15,
    pwm: Annotated[int, number("Brightness register, 1 to 63.", 1, 63)] = 63,
    ambient_c: Ambient = 25,
    as_json: AsJson = False,
) -> None:
    """BU16501: RISET, average current, the VINSW window and dissipation."""
    from rohm_tools.design.matrix import design

    rows = design(
        current_ma=current,
        vf_v=vf,
        vf_min_v=vf_min or vf,
        vinsw_v=vinsw,
        vbat_v=vbat,
        columns=columns,
        level=level,
        pwm=pwm,
        ambient_c=ambient_c,
    )
    _report("BU16501", rows, as_json)


@app.command()
def gamma(
    vrefin: Annotated[float, number("Reference wanted, in V: a quarter of full scale.")] = 3.5,
    vcc: Annotated[float, number("Amplifier supply, in V.")] = 15,
    as_json: AsJson = False,
) -> None:
    """BD81849: feedback divider, output range and step."""
    from rohm_tools.design.gamma import design

    _report("BD81849", design(vrefin_v=vrefin, vcc_v=vcc), as_json)


def _report(chip: str, rows: list[Row], as_json: bool) -> None:
    problems = [row.problem for row in rows if row.problem]
    if as_json:
        results = {row.key: row.value for row in rows}
        limits = {row.key: row.bounds for row in rows if row.bounds}
        typer.echo(json.dumps({**results, "limits": limits, "problems": problems}, indent=2))
    else:
        _print_table(chip, rows)
    for problem in problems:
        typer.echo(f"rohm: {problem}", err=True)
    if problems:
        raise typer.Exit(1)


def _print_table(chip: str, rows: list[Row]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    table = Table(chip, Column("Result", justify="right"), "Limit", "", box=box.SIMPLE_HEAD)
    for row in rows:
        verdict = "[bold red]FAIL" if row.problem else "[green]ok" if row.limit else ""
        table.add_row(row.label, row.quantity(row.value), row.limit, verdict)
    Console().print(table)
