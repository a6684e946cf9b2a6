"""The rows of the benchmark."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Subject:
    name: str
    module: str
    scenario: str
    """A function of `programs`."""
    elements: int
    busio: bool = False
    """Whether its bus has to be locked, as CircuitPython's has."""
    partial: bool = True
    """Whether the scenario can change only some of the elements."""

    # These three give expressions, for a board to evaluate.

    def build(self, parts: str) -> str:
        return f"{self.scenario}({parts})"

    def step(self, update: str, count: int) -> str:
        return f"meter.changing({update}, {self.elements}, {count})"

    def stand_ins(self, *, counting: bool = False) -> str:
        return f"standins.StandIns(busio={self.busio}, counting={counting})"


def _peer(name: str, module: str, scenario: str, elements: int) -> Subject:
    return Subject(name, f"adafruit_{module}", f"peers.{scenario}", elements, busio=True)


BD7844 = Subject("BD7844", "rohm.bd7844", "drivers.bd7844", 16)
BD2808 = Subject("BD2808", "rohm.bd2808", "drivers.bd2808", 8)
BU16501_I2C = Subject("BU16501, I2C", "rohm.bu16501", "drivers.bu16501_i2c", 128)
BU16501_SPI = Subject("BU16501, SPI", "rohm.bu16501", "drivers.bu16501_spi", 128)
BU16501_LOAD = Subject(
    "BU16501, I2C, load()", "rohm.bu16501", "drivers.bu16501_load", 128, partial=False
)
BD6142 = Subject("BD6142", "rohm.bd6142", "drivers.bd6142", 1, partial=False)
BD81849 = Subject("BD81849", "rohm.bd81849", "drivers.bd81849", 12, partial=False)

PEERS = {
    BD7844: (
        _peer("TLC5947", "tlc5947", "tlc5947", 24),
        _peer("TLC5947, 16 of 24", "tlc5947", "tlc5947", 16),
        _peer("PCA9685", "pca9685", "pca9685", 16),
    ),
    BD2808: (
        _peer("TLC59711", "tlc59711", "tlc59711", 8),
        _peer("TLC59711, unchecked", "tlc59711", "tlc59711_unchecked", 8),
    ),
    BU16501_I2C: (
        _peer("HT16K33", "ht16k33.matrix", "ht16k33", 128),
        _peer("MAX7219", "max7219.matrices", "max7219", 128),
        _peer("IS31FL3731", "is31fl3731.matrix", "is31fl3731", 128),
    ),
}

ON_BUSIO = {ours: replace(ours, name=f"{ours.name}, busio", busio=True) for ours in PEERS}
"""Ours on the very bus that the peers have."""

RIGS = {
    Subject("14 BD7844", "rohm.bd7844", "drivers.bd7844_rig", 14 * 16): BD7844,
    Subject("14 BD7844 in a chain", "rohm.chain", "drivers.bd7844_chain", 14 * 16): BD7844,
    Subject("64 BD2808", "rohm.bd2808", "drivers.bd2808_rig", 64 * 8): BD2808,
    Subject("16 BU16501, SPI", "rohm.canvas", "drivers.bu16501_rig", 16 * 128): BU16501_SPI,
}
"""The largest rigs, each with the single chip that it is made of."""

WIRED = (BD7844, BD2808, BU16501_I2C, BU16501_LOAD, BU16501_SPI)
"""Those that run on `Wired` parts too."""

SUBJECTS = (
    *(row for ours, peers in PEERS.items() for row in (ours, ON_BUSIO[ours], *peers)),
    BU16501_LOAD,
    BU16501_SPI,
    BD6142,
    BD81849,
    *RIGS,
)

FRAMES = {
    "set_each": "Set each of 64 pixels",
    "fill": "`fill()` of 64 pixels",
    "brightness": "Change their `brightness`",
    "set_slice": "`pixels[:] =` 64 tuples",
    "load": "`load()` of 64 pixels",
    "fade": "One step of 64 pixel fades",
    "canvas_text": "Canvas: `fill()` and 8 characters",
    "canvas_load": "Canvas: `load()`",
    "canvas_scroll": "Canvas: `scroll()`",
    "poll": "`rig.poll()`, with 16 LEDs lit",
    # Late, since this strip stays in RAM, and would leave CircuitPython too little for the rest.
    "load_64_chips": "`load()` of 512 pixels",
    "peer_set_each": "NeoPixel: set each of 64, and send nothing",
    "peer_fill": "NeoPixel: `fill()` of 64, and send nothing",
}
"""The workloads of `programs.frames`, each with its title."""
