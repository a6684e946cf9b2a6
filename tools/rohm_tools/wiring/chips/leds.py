"""The BD7844 and its LEDs."""

from collections.abc import Iterator

from rohm.pinmap.chips import acknowledges
from rohm_tools.wiring.hookup import Hookup
from rohm_tools.wiring.items import CHIP, LED, named, resistor
from rohm_tools.wiring.parts import BULK, BYPASS, FIVE_VOLTS, GROUND, PAD, Part, straps, wire

_PACKAGE = """I2CSEL A0 A1 A2 A3 OUT0 OUT1 OUT2 OUT3 GND OUT4 OUT5 OUT6 OUT7
    OUT8 OUT9 OUT10 OUT11 GND OUT12 OUT13 OUT14 OUT15 GND RESETB SCL SDA VDD"""
_DESIGN = "rohm design leds --current 10 --vf 2 --vled 5"
_SERIES = resistor(0.3)


def parts(chip: Hookup) -> Iterator[Part]:
    address, unused = chip.entry.get("address", 0x50), chip.entry.get("unused", ())
    two_way = acknowledges(chip.entry)
    lit = [f"OUT{n}" for n in range(16) if n not in unused]
    notes = [
        "VDD takes 4.5 to 5.5 V. No other chip goes on the 5 V side of the level shifter.",
        "Ground any output that has no LED, and list it in `unused`.",
    ]
    if two_way:
        # The buffer needs a low under 0.4 V, and the chip's own output may have 13 Ω.
        notes += ["If SDA undershoots, put a resistor of at most 22 Ω in series at pin 27."]
    yield Part(
        f"{chip.name}: BD7844 at {address:#x}" + ("" if two_way else ", one-way"),
        [named(CHIP, "BD7844AEFV-LB", "HTSSOP-B28")],
        _PACKAGE.split(),
        [
            *chip.i2c_at_five_volts(),
            wire(
                "RESETB",
                chip.output_at_five_volts("reset") if "reset" in chip.entry else FIVE_VOLTS,
            ),
            wire("I2CSEL", FIVE_VOLTS if two_way else GROUND),
            *straps(address, 4, FIVE_VOLTS),
        ],
        [
            wire("VDD", FIVE_VOLTS, BYPASS),
            wire(f"GND {PAD}", GROUND),
            wire(lit, "the LEDs' cathodes", through=(_SERIES,), each=True),
            wire([f"OUT{n}" for n in range(16) if n in unused], GROUND),
        ],
        notes,
    )
    yield Part(
        f"LEDs on the BD7844 at {address:#x}",
        [named(LED, "single", "10 mA, 2 V")] * len(lit),
        [],
        [],
        [wire("anodes", "the LED supply", BULK)],
        [
            f"The resistors are for 10 mA from 5 V: `{_DESIGN}`. Run it with the figures of your "
            "own LEDs. An output takes 20 V and 80 mA at most.",
            "The LED supply should be separate from VDD. If one supply feeds both, give each its "
            "own wire from it.",
        ],
    )
