"""`rohm design`: one subcommand a chip, named as the chip is at the REPL."""

import json
from typing import Annotated

import typer

from rohm_tools.design.corners import VF_TOLERANCE_V, Tolerances, vf_around
from rohm_tools.design.options import count, number, per_colour
from rohm_tools.design.results import Design, problems

app = typer.Typer(
    help="Work out a chip's external parts, and check the design against its limits.",
    no_args_is_help=True,
)

_VF_MIN = f"Lowest forward voltage, in V; without it, {VF_TOLERANCE_V} V under --vf."
_VF_MAX = f"Highest forward voltage, in V; without it, {VF_TOLERANCE_V} V over --vf."

Current = Annotated[float, number("Current through each lit LED, in mA.")]
HighestVf = Annotated[float, number("Highest forward voltage of one LED, in V.")]
LowestVf = Annotated[
    float | None,
    number(
        f"Lowest forward voltage, in V; without it, {2 * VF_TOLERANCE_V} V under --vf at worst."
    ),
]
Tolerance = Annotated[float, number("Tolerance of the resistors.", 0, 20)]
SupplyTolerance = Annotated[float, number("Tolerance of the supplies.", 0, 50)]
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
    vin_max: Annotated[
        float | None, number("Highest supply, in V; without it, --vin plus its tolerance.")
    ] = None,
    inductor_uh: Annotated[float, number("Coil.")] = 10,
    capacitor_uf: Annotated[float, number("Output capacitor, as marked.")] = 2.2,
    capacitor_left_percent: Annotated[float, number("What DC bias leaves of it.", 1, 100)] = 50,
    switching_mhz: Annotated[float, number("Switching frequency.")] = 1.25,
    efficiency_percent: Annotated[float, number("Converter efficiency.", 1, 100)] = 88,
    ovp_bottom_kohm: Annotated[float | None, number("Check this value under 2.2 MΩ.")] = None,
    tolerance_percent: Tolerance = Tolerances.resistor_percent,
    supply_tolerance_percent: SupplyTolerance = Tolerances.supply_percent,
    logic_v: Annotated[float, number("High level of the pin that drives ABC.", 1.5, 5.5)] = 3.3,
    pwm_hz: Annotated[float, number("Dimming frequency.")] = 200,
    start_pulse_us: Annotated[
        float | None, number("PWM high time during soft start; without it, steadily high.")
    ] = None,
    layers: Layers = 1,
    ambient_c: Ambient = 25,
    as_json: AsJson = False,
) -> None:
    """BD6142: RISET, RFSET, the OVP and ABC dividers, the parts' ratings, ripple and dimming."""
    from rohm_tools.design.backlight import Backlight

    circuit = Backlight(
        series=series,
        strings=strings,
        current_ma=current,
        vf_v=vf,
        vf_min_v=vf_min,
        vin_v=vin,
        vin_max_v=vin_max,
        inductor_uh=inductor_uh,
        capacitor_uf=capacitor_uf,
        capacitor_left_percent=capacitor_left_percent,
        switching_mhz=switching_mhz,
        efficiency_percent=efficiency_percent,
        ovp_bottom_kohm=ovp_bottom_kohm,
        tolerances=Tolerances(tolerance_percent, supply_tolerance_percent),
        logic_v=logic_v,
        pwm_hz=pwm_hz,
        start_pulse_us=start_pulse_us,
        layers=layers,
        ambient_c=ambient_c,
    )
    _report("BD6142", circuit.design(), as_json)


@app.command()
def leds(
    current: Current,
    vf: Annotated[float, number("Typical forward voltage of one LED, in V.")],
    vf_min: Annotated[float | None, number(_VF_MIN)] = None,
    vf_max: Annotated[float | None, number(_VF_MAX)] = None,
    vled: LedSupply = 5,
    series: Series = 1,
    channels: Annotated[int, count("Outputs lit at once.")] = 16,
    tolerance_percent: Tolerance = Tolerances.resistor_percent,
    supply_tolerance_percent: SupplyTolerance = Tolerances.supply_percent,
    layers: Layers = 1,
    ambient_c: Ambient = 25,
    as_json: AsJson = False,
) -> None:
    """BD7844: series resistor and dissipation."""
    from rohm_tools.design.leds import design

    circuit = design(
        current_ma=current,
        vf_v=vf,
        vf=vf_around(vf, vf_min, vf_max),
        vled_v=vled,
        series=series,
        channels=channels,
        layers=layers,
        ambient_c=ambient_c,
        tolerances=Tolerances(tolerance_percent, supply_tolerance_percent),
    )
    _report("BD7844", circuit, as_json)


@app.command()
def pixels(
    current: Annotated[str, typer.Option(metavar="MA", help="LED current, or red,green,blue.")],
    vf: Annotated[
        str, typer.Option(metavar="V", help="Typical forward voltage, or red,green,blue.")
    ],
    vf_min: Annotated[str | None, typer.Option(metavar="V", help=_VF_MIN)] = None,
    vf_max: Annotated[str | None, typer.Option(metavar="V", help=_VF_MAX)] = None,
    vled: LedSupply = 5,
    series: Series = 1,
    riset_kohm: Annotated[float | None, number("Keep this RISET instead of choosing one.")] = None,
    pixels: Annotated[int, count("Pixels lit white at once.")] = 8,
    tolerance_percent: Tolerance = Tolerances.resistor_percent,
    supply_tolerance_percent: SupplyTolerance = Tolerances.supply_percent,
    layers: Layers = 2,
    ambient_c: Ambient = 25,
    as_json: AsJson = False,
) -> None:
    """BD2808: RISET, DAC code, series resistor and dissipation."""
    from rohm_tools.design.pixels import design

    vfs_v = per_colour("--vf", vf)
    lowest = [None] * 3 if vf_min is None else per_colour("--vf-min", vf_min)
    highest = [None] * 3 if vf_max is None else per_colour("--vf-max", vf_max)
    circuit = design(
        currents_ma=per_colour("--current", current),
        vfs_v=vfs_v,
        vfs=list(map(vf_around, vfs_v, lowest, highest)),
        vled_v=vled,
        series=series,
        riset_kohm=riset_kohm,
        pixels=pixels,
        layers=layers,
        ambient_c=ambient_c,
        tolerances=Tolerances(tolerance_percent, supply_tolerance_percent),
    )
    _report("BD2808", circuit, as_json)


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
    tolerance_percent: Tolerance = Tolerances.resistor_percent,
    supply_tolerance_percent: SupplyTolerance = Tolerances.supply_percent,
    ambient_c: Ambient = 25,
    as_json: AsJson = False,
) -> None:
    """BU16501: RISET, average current, the VINSW window and dissipation."""
    from rohm_tools.design.matrix import design

    circuit = design(
        current_ma=current,
        vf_v=vf,
        vf_min_v=vf_min,
        vinsw_v=vinsw,
        vbat_v=vbat,
        columns=columns,
        level=level,
        pwm=pwm,
        ambient_c=ambient_c,
        tolerances=Tolerances(tolerance_percent, supply_tolerance_percent),
    )
    _report("BU16501", circuit, as_json)


@app.command()
def gamma(
    vrefin: Annotated[float, number("Reference wanted, in V: a quarter of full scale.")] = 3.5,
    vcc: Annotated[float, number("Amplifier supply, in V.")] = 15,
    tolerance_percent: Tolerance = Tolerances.resistor_percent,
    supply_tolerance_percent: SupplyTolerance = Tolerances.supply_percent,
    as_json: AsJson = False,
) -> None:
    """BD81849: feedback divider, output range and step."""
    from rohm_tools.design.gamma import design

    tolerances = Tolerances(tolerance_percent, supply_tolerance_percent)
    _report("BD81849", design(vrefin_v=vrefin, vcc_v=vcc, tolerances=tolerances), as_json)


def _report(chip: str, design: Design, as_json: bool) -> None:
    found = problems(design.rows)
    if as_json:
        report = {
            **design.values,
            "worst_case": {row.key: row.worst.ends for row in design.rows if row.worst.ends},
            "limits": {row.key: row.bounds.ends for row in design.rows if row.bounds.ends},
            "assumptions": design.assumptions,
            "warnings": design.warnings,
            "problems": found,
        }
        typer.echo(json.dumps(report, indent=2))
    else:
        _print_table(chip, design)
    for warning in design.warnings:
        typer.echo(f"rohm: warning: {warning}", err=True)
    for problem in found:
        typer.echo(f"rohm: {problem}", err=True)
    if found:
        raise typer.Exit(1)


def _print_table(chip: str, design: Design) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    columns = chip, Column("Result", justify="right"), "Worst case", "Limit", ""
    table = Table(
        *columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True
    )
    for row in design.rows:
        verdict = "[bold red]FAIL" if row.problem else "[green]ok" if row.limit else ""
        worst = row.worst.text("down to", "up to")
        table.add_row(row.label, row.quantity(row.value), worst, row.limit, verdict)
    Console().print(table)
    typer.echo("\n  ".join(["\nThe worst case assumes:", *design.assumptions]))
