"""The table of chips: each one's package, and where each of its pins goes.

The pins and the rules for unused ones are from the datasheets' "Pin Descriptions". So are the
capacitors, but for the 100 nF of a chip whose datasheet gives no value.
"""

from collections.abc import Callable, Iterator

from rohm.pinmap.chips import CHIPS, I2C, acknowledges, pick
from rohm_tools.design import gamma as gamma_design
from rohm_tools.design.analog import abc_divider
from rohm_tools.design.corners import Tolerances
from rohm_tools.wiring.hookup import Hookup
from rohm_tools.wiring.parts import FIVE_VOLTS, GROUND, LOGIC, OPEN, Branch, Link, Part, Wire, wire

_PAD = "pad"
_BYPASS = Branch("100 nF", GROUND)
_BULK = Branch("10 µF", GROUND)
# An RP2350's input can stay high against more than 8.2 kΩ (erratum E9).
_PULL_DOWN = Branch("4.7 kΩ", GROUND)
_PULL_UP = Branch("10 kΩ", LOGIC)
_FAULT_PULL_UP = Branch("47 kΩ", LOGIC)
_COLOURS = {"R": "red", "G": "green", "B": "blue"}

_BD7844 = """I2CSEL A0 A1 A2 A3 OUT0 OUT1 OUT2 OUT3 GND OUT4 OUT5 OUT6 OUT7
    OUT8 OUT9 OUT10 OUT11 GND OUT12 OUT13 OUT14 OUT15 GND RESETB SCL SDA VDD"""
_BD2808 = """A1 A2 SDO PGND OUTR0 OUTG0 OUTB0 PGND OUTR1 OUTG1 OUTB1 OUTR2
    OUTG2 OUTB2 PGND OUTR3 OUTG3 OUTB3 OUTR4 OUTG4 OUTB4 PGND OUTR5 OUTG5
    OUTB5 OUTR6 OUTG6 OUTB6 PGND OUTR7 OUTG7 OUTB7 PGND XERR A3 A4
    A5 SDI TEST3 AGND CLK TEST2 OE ISET AGND VCC TEST1 A0"""
_BU16501 = """LEDGND1 SW1 SW2 SW3 VINSW1 VINSW2 SW4 SW5 SW6 SW7 SW8 NC GND1
    SYNC VBAT2 VBAT3 IFMODE GND2 RESETB VIO SCL GND3 CE SDA TESTO CLKIO
    TEST1 NC LED16 LED15 LED14 LEDGND2 LED13 LED12 LED11 LED10 VBAT1 GND4 GND5
    NC ISET LED9 LED8 LED7 LED6 LED5 LEDGND3 NC LED4 LED3 LED2 LED1"""
_BD6142 = """ENABLE TEST FSET ABC GND PWM CH8 CH7 CH6 CH5 ISET CH4
    CH3 CH2 CH1 OVP PGND PGND LX LX FAULT COMP VIN VDC"""
_BD81849 = """GND A0 A1 A2 SDA SCL EN EN_AR VDD SLAVE/AR SEL TEST DACGND AGND OUT11 OUT10
    OUT9 OUT8 OUT7 OUT6 OUT5 OUT4 OUT3 OUT2 OUT1 OUT0 NC VCC NC REFIN VDAC FB"""
_EEPROM = "A0 A1 A2 GND SDA SCL WP VCC"


def _leds(chip: Hookup) -> Iterator[Part]:
    address, unused = chip.entry.get("address", 0x50), chip.entry.get("unused", ())
    two_way = acknowledges(chip.entry)
    yield Part(
        f"{chip.name}: BD7844 at {address:#x}" + ("" if two_way else ", one-way"),
        _BD7844.split(),
        [
            *chip.i2c_at_five_volts(),
            wire("RESETB", chip.at_five_volts("reset", _PULL_UP) or FIVE_VOLTS),
            wire("I2CSEL", FIVE_VOLTS if two_way else GROUND),
            *_straps(address, 4, FIVE_VOLTS),
        ],
        [
            wire("VDD", FIVE_VOLTS, _BYPASS),
            wire(f"GND {_PAD}", GROUND),
            wire([f"OUT{n}" for n in range(16) if n not in unused], "the LEDs' cathodes"),
            wire([f"OUT{n}" for n in range(16) if n in unused], GROUND),
        ],
        [
            "Each LED needs a series resistor to the LED supply: `rohm design leds` gives it.",
            "Ground any output that has no LED, and list it in `unused`.",
        ],
    )


def _pixels(chip: Hookup) -> Iterator[Part]:
    addresses, order = chip.entry.get("addresses"), chip.entry.get("pixel_order", "RGB")
    notes = [
        "The anodes go to the LED supply, which `rohm design pixels` checks. "
        "Ground any output that has no LED, and keep its level at 0."
    ]
    if not addresses:
        notes += ["Any address works. 1 is shown, since on SDO address 0 looks like no chip."]
    for place, address in enumerate(addresses or (1,)):
        yield Part(
            f"{chip.name}: BD2808 at address {address}",
            _BD2808.split(),
            [
                # An ESP32 lets its clock float while it changes speed for a read.
                chip.signal("CLK", "sck", _PULL_DOWN),
                chip.signal("SDI", "mosi"),
                wire("SDO", chip.sdo(address)),
                chip.signal("OE", "enable", _PULL_DOWN, otherwise=LOGIC),
                chip.signal("XERR", "fault", _FAULT_PULL_UP),
                *_straps(address, 6, LOGIC),
            ],
            [
                wire("VCC", LOGIC, _BYPASS),
                wire("AGND PGND", GROUND),
                wire("TEST1 TEST2 TEST3", GROUND),
                wire("ISET", GROUND, through=(f"{chip.entry.get('riset_kohm', 56):g} kΩ",)),
                *(
                    wire([f"OUT{output}{n}" for n in range(8)], f"the {_COLOURS[colour]} cathodes")
                    for output, colour in zip("RGB", order, strict=True)
                ),
            ],
            [] if place else notes,
        )


def _matrix(chip: Hookup) -> Iterator[Part]:
    address, on_spi = chip.entry.get("address", 0x74), "ce" in chip.entry
    columns, rows = _numbered("LED", 1, 16), _numbered("SW", 1, 8)
    width, height = chip.entry.get("width", 16), chip.entry.get("height", 8)
    role = {"out": ", clock leader", "in": ", clock follower"}.get(chip.entry.get("clock", ""), "")
    sync = chip.entry.get("sync")
    bus = [chip.signal("SCL", "sck"), chip.signal("SDA", "mosi")] if on_spi else chip.i2c()
    yield Part(
        f"{chip.name}: BU16501 " + ("on SPI" if on_spi else f"at {address:#x}") + role,
        _BU16501.split(),
        [
            *bus,
            chip.signal("CE", "ce", _PULL_DOWN, otherwise=LOGIC if address & 1 else GROUND),
            chip.signal("RESETB", "reset", _PULL_UP, otherwise=LOGIC),
            wire("IFMODE", LOGIC if on_spi else GROUND),
            wire("SYNC", "your sync signal" if sync else GROUND),
            wire("CLKIO", chip.clock()),
            wire("TEST1", GROUND),
            wire("TESTO NC", OPEN),
        ],
        [
            wire("VIO", LOGIC, _BYPASS),
            wire(_numbered("VBAT", 1, 3), FIVE_VOLTS, _BYPASS),
            wire("VINSW1 VINSW2", "the matrix supply", _BYPASS),
            wire(_numbered("GND", 1, 5), GROUND),
            wire(_numbered("LEDGND", 1, 3), GROUND),
            wire("ISET", GROUND, through=("100 kΩ",)),
            wire(columns[:width], "column cathodes, from x = 0"),
            wire(columns[width:], GROUND),
            wire(rows[:height], "row anodes, from y = 0"),
            wire(rows[height:], "the matrix supply"),
        ],
        [
            "100 kΩ on ISET gives 20 mA. "
            "`rohm design matrix` gives the matrix supply, which lies between 2.7 and 5.5 V."
        ],
    )


def _backlight(chip: Hookup) -> Iterator[Part]:
    abc = wire("ABC", GROUND, through=("1 nF",))
    notes = [
        "36 kΩ on ISET gives 20 mA a string, and 56 kΩ on FSET gives 1.25 MHz. "
        "`rohm design backlight` gives the coil, the diode, the output capacitor and the divider "
        "on OVP for your panel.",
        "The strings' anodes and the output capacitor go to the diode's cathode. "
        "Leave an unused CH pin open. On a supply of 5.5 V or less, join VDC to VIN.",
    ]
    if "analog" in chip.entry:
        divider = abc_divider()
        abc = wire(
            "ABC",
            chip.pin("analog"),
            Branch(f"{divider.bottom_kohm:g} kΩ", GROUND),
            Branch(f"{divider.capacitor_uf:g} µF", GROUND),
            through=(f"{divider.top_kohm:g} kΩ",),
        )
        notes += ["Never leave out the divider on ABC: 3.3 V there overdrives the LEDs."]
        stated_v, fitted_v = chip.entry.get("analog_full_scale_v", 3.3), divider.analog_full_scale_v
        if stated_v != fitted_v:
            notes[-1] += (
                f' With this one fitted, put "analog_full_scale_v": {fitted_v:g} in your own pin '
                f"map. This map has {stated_v:g}, which would give another current."
            )
    yield Part(
        f"{chip.name}: BD6142",
        _BD6142.split(),
        [
            chip.signal("ENABLE", "enable", _PULL_DOWN),
            chip.signal("PWM", "pwm", _PULL_DOWN),
            chip.signal("FAULT", "fault", _FAULT_PULL_UP),
            abc,
            wire("TEST", GROUND),
        ],
        [
            wire("VIN", "4.2 to 27 V", _BULK),
            wire(f"GND PGND {_PAD}", GROUND),
            wire("VDC", GROUND, through=("2.2 µF",)),
            wire("ISET", GROUND, through=("36 kΩ",)),
            wire("FSET", GROUND, through=("56 kΩ",)),
            wire("COMP", GROUND, through=("1 kΩ", "22 nF")),
            wire("LX", "coil to VIN, and diode's anode"),
            wire("OVP", "divider from diode's cathode"),
            wire(_numbered("CH", 1, 8), "the strings' cathodes"),
        ],
        notes,
    )


def _gamma(chip: Hookup) -> Iterator[Part]:
    address, vcc_v = chip.entry.get("address", 0x74), chip.entry.get("vcc", 15)
    kbit, slot = chip.entry.get("eeprom_kbit"), chip.entry.get("eeprom_slot", 0)
    design = gamma_design.design(
        vrefin_v=chip.entry.get("vrefin", 3.5), vcc_v=vcc_v, tolerances=Tolerances()
    )
    reference = Link("gamma reference")
    values = {row.key: row.value for row in design.rows}
    yield Part(
        f"{chip.name}: BD81849 at {address:#x}",
        _BD81849.split(),
        [
            *chip.i2c(),
            chip.signal("SEL", "sel", _PULL_DOWN, otherwise=GROUND),
            chip.signal("EN", "enable", _PULL_UP, otherwise=LOGIC),
            chip.signal("EN_AR", "reload", _PULL_UP, otherwise=LOGIC),
            wire("SLAVE/AR", LOGIC if kbit else GROUND),
            *_straps(slot << 1 | address & 1, 3, LOGIC),
        ],
        [
            wire("VDD", LOGIC, _BULK),
            wire("VCC", f"{vcc_v:g} V", _BULK),
            wire("GND DACGND AGND", GROUND),
            wire("TEST", GROUND),
            wire("NC", OPEN),
            wire("VDAC", reference, Branch("1 µF", GROUND)),
            wire("REFIN", reference, Branch("1 µF", GROUND)),
            wire(
                "FB",
                reference,
                Branch(f"{values['rdown_kohm']:g} kΩ", GROUND),
                through=(f"{values['rup_kohm']:g} kΩ",),
            ),
            wire(_numbered("OUT", 0, 11), "the panel's gamma inputs"),
        ],
        [
            "Its inputs take 4.5 V at most, so keep it on the 3.3 V side of any level shifter.",
            "VDD must come up before VCC, and go down after it. The datasheet's example adds "
            "100 Ω and 4.7 nF at each output, and 10 nF at FB.",
        ],
    )
    if kbit:
        # A 4 kbit part takes that bit of its address as the page, and has no pin for it.
        device = 0 if kbit == 4 else slot >> 1
        yield Part(
            f"{chip.name}.eeprom: 24C0{kbit}, with the tables in slot {slot}",
            _EEPROM.split(),
            [*chip.i2c(), *_straps(device, 3, LOGIC)],
            [wire("VCC", LOGIC, _BYPASS), wire("GND", GROUND), wire("WP", GROUND)],
            [
                "The numbers are those of the 8-pin packages. Store a table before you connect "
                "the panel, since a blank EEPROM drives every output to full scale."
            ],
        )


def other_chip(kind: str, chip: Hookup) -> Iterator[Part]:
    """A chip that `PARTS` lacks, with only the pins that the map gives it."""
    pins = pick(chip.entry, CHIPS[kind].pins)
    bus = chip.i2c() if "sda" in pins else []
    yield Part(
        chip.name,
        [],
        bus + [chip.signal(key.upper(), key) for key in pins if key not in I2C],
        [],
        ["Only the map's pins are known. Take its supplies, straps and levels from its datasheet."],
    )


def _numbered(prefix: str, first: int, last: int) -> list[str]:
    return [f"{prefix}{n}" for n in range(first, last + 1)]


def _straps(value: int, bits: int, high: str) -> list[Wire]:
    """The pins from A0 up that give this value."""
    return [
        wire([f"A{bit}" for bit in range(bits) if value >> bit & 1 == level], to)
        for level, to in ((1, high), (0, GROUND))
    ]


PARTS: dict[str, Callable[[Hookup], Iterator[Part]]] = {
    "leds": _leds,
    "pixels": _pixels,
    "matrix": _matrix,
    "backlight": _backlight,
    "gamma": _gamma,
}
"""For each key of a pin map, the parts that one of its entries stands for."""
