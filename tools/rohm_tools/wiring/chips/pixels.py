"""The BD2808 and its LEDs."""

from collections.abc import Iterator, Sequence
from math import ceil, floor

from rohm_tools.design import pixels, resistors
from rohm_tools.design.corners import Tolerances, vf_around
from rohm_tools.wiring.hookup import Hookup
from rohm_tools.wiring.items import CHIP, LED, capacitor, named, resistor
from rohm_tools.wiring.parts import (
    FAULT_PULL_UP,
    GROUND,
    LOGIC,
    ONE_MICROFARAD,
    PAD,
    PULL_DOWN,
    Branch,
    Part,
    straps,
    wire,
)

_PACKAGE = """A1 A2 SDO PGND OUTR0 OUTG0 OUTB0 PGND OUTR1 OUTG1 OUTB1 OUTR2
    OUTG2 OUTB2 PGND OUTR3 OUTG3 OUTB3 OUTR4 OUTG4 OUTB4 PGND OUTR5 OUTG5
    OUTB5 OUTR6 OUTG6 OUTB6 PGND OUTR7 OUTG7 OUTB7 PGND XERR A3 A4
    A5 SDI TEST3 AGND CLK TEST2 OE ISET AGND VCC TEST1 A0"""
_COLOURS = {"R": "red", "G": "green", "B": "blue"}
_VF_V = (2, 3, 3)
_SUPPLY_V = 5
# Twice the datasheet's minimum, since DC bias takes a part of it.
_RESERVOIR = Branch(capacitor(22, 25), GROUND)


def parts(chip: Hookup) -> Iterator[Part]:
    addresses, order = chip.entry.get("addresses"), chip.entry.get("pixel_order", "RGB")
    stated_kohm = chip.entry.get("riset_kohm", 56)
    riset_kohm = resistors.closest(stated_kohm, *pixels.RISET_KOHM)
    usual_ma = min(20, floor(10 * 2560 / riset_kohm) / 10)
    stated_ma = _per_colour(chip.entry.get("current_ma", usual_ma))
    currents_ma = _passing(stated_ma, riset_kohm)
    notes = [
        "VCC needs at least 1 µF, and must rise and fall in 10 µs to 1 s. No input may be above "
        "VCC, so take it from the board's own 3.3 V. Solder the exposed pad, which cools the chip.",
        "Ground any output that has no LED, and keep its level at 0.",
        *chip.correction("riset_kohm", stated_kohm, riset_kohm, "that is not a standard value"),
        *chip.correction("current_ma", stated_ma, currents_ma, "that fails `rohm design pixels`"),
    ]
    if not addresses:
        notes += ["Any address works. 1 is shown, since on SDO address 0 looks like no chip."]
    for address in addresses or (1,):
        yield Part(
            f"{chip.name}: BD2808 at address {address}",
            [named(CHIP, "BD2808MUV-M", "VQFN48MCV070")],
            _PACKAGE.split(),
            [
                # An ESP32 lets its clock float while it changes speed for a read.
                chip.signal("CLK", "sck", PULL_DOWN),
                chip.signal("SDI", "mosi"),
                wire("SDO", chip.sdo(address)),
                chip.signal("OE", "enable", PULL_DOWN, otherwise=LOGIC),
                chip.signal("XERR", "fault", FAULT_PULL_UP),
                *straps(address, 6, LOGIC),
            ],
            [
                wire("VCC", LOGIC, ONE_MICROFARAD),
                wire(f"AGND PGND {PAD}", GROUND),
                wire("TEST1 TEST2 TEST3", GROUND),
                wire("ISET", GROUND, through=(resistor(riset_kohm),)),
                *(
                    wire([f"OUT{output}{n}" for n in range(8)], f"the {_COLOURS[colour]} cathodes")
                    for output, colour in zip("RGB", order, strict=True)
                ),
            ],
            notes,
        )
        yield Part(
            f"LEDs on the BD2808 at address {address}",
            [named(LED, "RGB, common anode", f"{max(currents_ma):.3g} mA or more")] * 8,
            [],
            [],
            [wire("anodes", "the pixel supply", _RESERVOIR)],
            [
                f"The pixel supply is {_SUPPLY_V} V, and {8 * sum(currents_ma):.0f} mA for each "
                f"chip: `rohm design pixels --current {_listed(currents_ma)} --vf {_listed(_VF_V)} "
                f"--vled {_SUPPLY_V} --riset-kohm {riset_kohm:g}`. Run it for other LEDs, or for "
                "another supply of up to 20 V, at which the capacitor must still have 10 µF.",
                "The chip stays cool enough without the series resistors that the command gives, "
                "but the datasheet advises them in case an output is shorted to ground.",
            ],
        )


def _per_colour(current_ma: float | Sequence[float]) -> tuple[float, ...]:
    return (current_ma,) * 3 if isinstance(current_ma, (int, float)) else tuple(current_ma)


def _listed(values: Sequence[float]) -> str:
    return ",".join(map(str, values))


def _passing(currents_ma: tuple[float, ...], riset_kohm: float) -> tuple[float, ...]:
    """The nearest currents that the chip can give, and can bear with no series resistors."""
    currents_ma = tuple(max(ma, 40 / riset_kohm) for ma in currents_ma)
    design = pixels.design(
        currents_ma=currents_ma,
        vfs_v=_VF_V,
        vfs=[vf_around(vf_v, None, None) for vf_v in _VF_V],
        vled_v=_SUPPLY_V,
        series=1,
        riset_kohm=riset_kohm,
        pixels=8,
        layers=2,
        ambient_c=25,
        tolerances=Tolerances(),
    )
    if design.values["bare_worst_case"] == "passes":
        return currents_ma
    most_ma = ceil(max(currents_ma)) - 1
    return _passing(tuple(min(ma, most_ma) for ma in currents_ma), riset_kohm)
