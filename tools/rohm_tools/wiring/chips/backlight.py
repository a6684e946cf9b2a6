"""The BD6142, its converter and the panel's strings."""

from collections.abc import Iterator

from rohm_tools.design.analog import abc_divider
from rohm_tools.wiring.hookup import Hookup
from rohm_tools.wiring.items import CHIP, COIL, DIODE, capacitor, named, resistor
from rohm_tools.wiring.parts import (
    BULK,
    FAULT_PULL_UP,
    GROUND,
    PAD,
    PULL_DOWN,
    Branch,
    Link,
    Part,
    Wire,
    numbered,
    wire,
)

_PACKAGE = """ENABLE TEST FSET ABC GND PWM CH8 CH7 CH6 CH5 ISET CH4
    CH3 CH2 CH1 OVP PGND PGND LX LX FAULT COMP VIN VDC"""
_SUPPLY, _OUTPUT = "the backlight supply", Link("backlight output")

_DESIGN = "rohm design backlight --series 8 --strings 8 --current 20 --vf 3.5 --vin 12"
_RISET, _RFSET = resistor(36), resistor(56)
_OVP_TOP, _OVP_BOTTOM = resistor(2200), resistor(84.5)
_COIL = named(COIL, "10 µH", "1.4 A, low resistance")
_DIODE = named(DIODE, "Schottky", "60 V, 1 A, such as RB160M-60")
_SMOOTHING = capacitor(2.2, 50)


def parts(chip: Hookup) -> Iterator[Part]:
    abc, abc_notes = _abc(chip)
    yield Part(
        f"{chip.name}: BD6142",
        [named(CHIP, "BD6142AMUV", "VQFN024V4040")],
        _PACKAGE.split(),
        [
            chip.signal("ENABLE", "enable", PULL_DOWN),
            chip.signal("PWM", "pwm", PULL_DOWN),
            chip.signal("FAULT", "fault", FAULT_PULL_UP),
            abc,
            wire("TEST", GROUND),
        ],
        [
            wire("VIN", _SUPPLY, BULK),
            wire(f"GND PGND {PAD}", GROUND),
            wire("VDC", GROUND, through=(_SMOOTHING,)),
            wire("ISET", GROUND, through=(_RISET,)),
            wire("FSET", GROUND, through=(_RFSET,)),
            wire("COMP", GROUND, through=(resistor(1), capacitor(0.022, 50))),
            wire("LX", _SUPPLY, Branch(_DIODE, _OUTPUT), through=(_COIL,)),
            wire("OVP", _OUTPUT, Branch(_OVP_BOTTOM, GROUND), through=(_OVP_TOP,)),
            wire(numbered("CH", 1, 8), "the strings' cathodes"),
        ],
        [
            "VIN takes 4.2 to 27 V, and must take at least 100 µs to rise. It must come up before "
            "ENABLE and PWM go high, and go down after they are low. On 5.5 V or less, join VDC "
            "to VIN.",
            "The diode's anode is on LX, and the output capacitor goes at its cathode. Keep both "
            "close to the coil and to VIN's capacitor, and join PGND to GND only beyond the two "
            "capacitors. Put no capacitor on ISET, and leave an unused CH pin open.",
            *abc_notes,
        ],
    )
    yield Part(
        "Output of the BD6142",
        [],
        [],
        [],
        [wire(["the strings' anodes"], _OUTPUT, Branch(_SMOOTHING, GROUND))],
        [
            f"The values are for 8 strings of 8 LEDs at 20 mA, on a 12 V supply: `{_DESIGN}`. Run "
            "it with the figures of your own panel before you buy, since the divider on OVP and "
            "the ratings depend on them. The diode needs 60 V and the output capacitor 50 V, "
            "because an open string takes the output up to the OVP trip."
        ],
    )


def _abc(chip: Hookup) -> tuple[Wire, list[str]]:
    if "analog" not in chip.entry:
        return wire("ABC", GROUND, through=(capacitor(0.001, 50),)), []
    divider = abc_divider()
    abc = wire(
        "ABC",
        chip.pin("analog"),
        Branch(resistor(divider.bottom_kohm), GROUND),
        Branch(capacitor(divider.capacitor_uf, 25), GROUND),
        through=(resistor(divider.top_kohm),),
    )
    return abc, [
        "Never leave out the divider on ABC: 3.3 V there overdrives the LEDs.",
        *chip.correction(
            "analog_full_scale_v",
            chip.entry.get("analog_full_scale_v", 3.3),
            divider.analog_full_scale_v,
            "the driver would get the current wrong with this divider",
        ),
    ]
