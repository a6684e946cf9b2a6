"""The BU16501 and its LEDs."""

from collections.abc import Iterator

from rohm_tools.wiring.hookup import Hookup
from rohm_tools.wiring.items import CHIP, LED, named, resistor
from rohm_tools.wiring.parts import (
    BULK,
    BYPASS,
    FIVE_VOLTS,
    GROUND,
    LOGIC,
    OPEN,
    PULL_DOWN,
    PULL_UP,
    Part,
    numbered,
    wire,
)

_PACKAGE = """LEDGND1 SW1 SW2 SW3 VINSW1 VINSW2 SW4 SW5 SW6 SW7 SW8 NC GND1
    SYNC VBAT2 VBAT3 IFMODE GND2 RESETB VIO SCL GND3 CE SDA TESTO CLKIO
    TEST1 NC LED16 LED15 LED14 LEDGND2 LED13 LED12 LED11 LED10 VBAT1 GND4 GND5
    NC ISET LED9 LED8 LED7 LED6 LED5 LEDGND3 NC LED4 LED3 LED2 LED1"""
_DESIGN = "rohm design matrix --current 20 --vf 2.2 --vinsw 5"
_RISET = resistor(100)
_SUPPLY = "the matrix supply"


def parts(chip: Hookup) -> Iterator[Part]:
    address, on_spi = chip.entry.get("address", 0x74), "ce" in chip.entry
    columns, rows = numbered("LED", 1, 16), numbered("SW", 1, 8)
    width, height = chip.entry.get("width", 16), chip.entry.get("height", 8)
    role = {"out": ", clock leader", "in": ", clock follower"}.get(chip.entry.get("clock", ""), "")
    sync = chip.entry.get("sync")
    bus = [chip.signal("SCL", "sck"), chip.signal("SDA", "mosi")] if on_spi else chip.i2c()
    yield Part(
        f"{chip.name}: BU16501 " + ("on SPI" if on_spi else f"at {address:#x}") + role,
        [named(CHIP, "BU16501KS2", "SQFP-T52")]
        + [named(LED, "matrix dot", "20 mA, 2.2 V")] * width * height,
        _PACKAGE.split(),
        [
            *bus,
            chip.signal("CE", "ce", PULL_DOWN, otherwise=LOGIC if address & 1 else GROUND),
            chip.signal("RESETB", "reset", PULL_UP, otherwise=LOGIC),
            wire("IFMODE", LOGIC if on_spi else GROUND),
            wire("SYNC", "your 3.3 V sync signal" if sync else GROUND),
            wire("CLKIO", chip.clock()),
            wire("TEST1", GROUND),
            wire("TESTO NC", OPEN),
        ],
        [
            wire("VIO", LOGIC, BYPASS),
            # These lie on different sides of the package, so each side has a capacitor.
            wire("VBAT1", FIVE_VOLTS, BYPASS),
            wire("VBAT2 VBAT3", FIVE_VOLTS, BYPASS),
            wire("VINSW1 VINSW2", _SUPPLY, BULK),
            wire(numbered("GND", 1, 5), GROUND),
            wire(numbered("LEDGND", 1, 3), GROUND),
            wire("ISET", GROUND, through=(_RISET,)),
            wire(columns[:width], "column cathodes, from x = 0"),
            wire(columns[width:], GROUND),
            wire(rows[:height], "row anodes, from y = 0"),
            wire(rows[height:], _SUPPLY),
        ],
        [
            f"ISET gives 20 mA a column, and the matrix supply is 5 V: `{_DESIGN}`. Run it with "
            "the figures of your own LEDs. VBAT and the matrix supply take 2.7 to 5.5 V.",
            "VIO has a diode to VBAT, so VBAT must come up no later than VIO, and go down no "
            "sooner.",
        ],
    )
