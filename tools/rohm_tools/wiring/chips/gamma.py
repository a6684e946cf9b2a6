"""The BD81849, the panel's inputs and the EEPROM."""

from collections.abc import Iterator
from math import copysign

from rohm_tools.design import gamma
from rohm_tools.design.corners import Tolerances
from rohm_tools.design.results import Design, problems
from rohm_tools.wiring.hookup import Hookup
from rohm_tools.wiring.items import CHIP, capacitor, named, resistor
from rohm_tools.wiring.parts import (
    BULK,
    BYPASS,
    GROUND,
    LOGIC,
    ONE_MICROFARAD,
    OPEN,
    PAD,
    PULL_DOWN,
    PULL_UP,
    Branch,
    Link,
    Part,
    numbered,
    straps,
    wire,
)

_PACKAGE = """GND A0 A1 A2 SDA SCL EN EN_AR VDD SLAVE/AR SEL TEST DACGND AGND OUT11 OUT10
    OUT9 OUT8 OUT7 OUT6 OUT5 OUT4 OUT3 OUT2 OUT1 OUT0 NC VCC NC REFIN VDAC FB"""
_EEPROM = "A0 A1 A2 GND SDA SCL WP VCC"
_USUAL_V = {"vrefin": 3.5, "vcc": 15}
_REFERENCE, _OUTPUTS = Link("gamma reference"), Link("gamma outputs 0 to 11")


def parts(chip: Hookup) -> Iterator[Part]:
    address = chip.entry.get("address", 0x74)
    kbit, slot = chip.entry.get("eeprom_kbit"), chip.entry.get("eeprom_slot", 0)
    stated = {key: chip.entry.get(key, usual) for key, usual in _USUAL_V.items()}
    drawn = {key: _passing(key, volts) for key, volts in stated.items()}
    values = _design(**drawn).values
    reason = "tolerances could take that past the chip's limit"
    yield Part(
        f"{chip.name}: BD81849 at {address:#x}",
        [named(CHIP, "BD81849MUV-C", "VQFN32SV5050")],
        _PACKAGE.split(),
        [
            *chip.i2c(),
            chip.signal("SEL", "sel", PULL_DOWN, otherwise=GROUND),
            chip.signal("EN", "enable", PULL_UP, otherwise=LOGIC),
            chip.signal("EN_AR", "reload", PULL_UP, otherwise=LOGIC),
            wire("SLAVE/AR", LOGIC if kbit else GROUND),
            *straps(slot << 1 | address & 1, 3, LOGIC),
        ],
        [
            wire("VDD", LOGIC, BULK),
            wire("VCC", f"{drawn['vcc']:g} V", BULK),
            wire(f"GND DACGND AGND {PAD}", GROUND),
            wire("TEST", GROUND),
            wire("NC", OPEN),
            wire("VDAC", _REFERENCE, ONE_MICROFARAD),
            wire("REFIN", _REFERENCE, ONE_MICROFARAD),
            wire(
                "FB",
                _REFERENCE,
                Branch(resistor(values["rdown_kohm"]), GROUND),
                Branch(capacitor(0.01, 50), _REFERENCE),
                through=(resistor(values["rup_kohm"]),),
            ),
            wire(numbered("OUT", 0, 11), _OUTPUTS),
        ],
        [
            "VDD must take at least 1 ms to rise. VCC must come up after it, and take at least "
            "3 ms, as must REFIN. Switch VCC off before VDD.",
            "Its inputs work up to 3.6 V, and more than 4.5 V damages them, so keep it on the "
            "3.3 V side of any level shifter.",
            "The divider on FB is from `rohm design gamma --vrefin {vrefin:g} --vcc {vcc:g}`. Keep "
            "its wires short, since FB picks up noise.".format_map(drawn),
            *(
                note
                for key in stated
                for note in chip.correction(key, stated[key], drawn[key], reason)
            ),
        ],
    )
    yield Part(
        "Panel on the BD81849",
        [],
        [],
        [],
        [
            wire(
                numbered("GMA", 0, 11),
                _OUTPUTS,
                Branch(capacitor(0.0047, 50), GROUND),
                through=(resistor(0.1),),
                each=True,
            )
        ],
        [
            "GMA stands for the source driver's gamma inputs. Each mA that one takes drops 0.1 V "
            "in its resistor, so use smaller ones if the panel loads them. OUT0 may source 40 mA, "
            "OUT11 may sink 40 mA, OUT6 may do either, and the others are rated for 20 mA."
        ],
    )
    if kbit:
        # A 4 kbit part takes that bit of its address as the page, and has no pin for it.
        device = 0 if kbit == 4 else slot >> 1
        yield Part(
            f"{chip.name}.eeprom: 24C0{kbit}, with the tables in slot {slot}",
            [named(CHIP, f"24C0{kbit}", "EEPROM, 400 kHz at 3.3 V, 8 pins")],
            _EEPROM.split(),
            [*chip.i2c(), *straps(device, 3, LOGIC)],
            [wire("VCC", LOGIC, BYPASS), wire("GND", GROUND), wire("WP", GROUND)],
            [
                "Store a table before you connect the panel, since a blank EEPROM drives every "
                "output to full scale."
            ],
        )


def _design(vrefin: float, vcc: float) -> Design:
    return gamma.design(vrefin_v=vrefin, vcc_v=vcc, tolerances=Tolerances())


def _passing(key: str, volts: float) -> float:
    """The nearest voltage that passes, in steps of 0.1 V towards the usual one."""
    while problems(_design(**_USUAL_V | {key: volts}).rows):
        volts = round(volts + copysign(0.1, _USUAL_V[key] - volts), 1)
    return volts
