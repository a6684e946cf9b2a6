"""The chip models, wired as a pin map says."""

import struct
from pathlib import Path
from typing import Any

from rohm_tools import pinmaps
from rohm_tools.models import (
    BD2808Model,
    BD6142Model,
    BD7844Model,
    BD81849Model,
    Bench,
    BU16501Model,
    EEPROMModel,
    I2CBus,
    SPIBus,
    Wire,
)

Entry = dict[str, Any]

_UP, _DOWN = True, False
# Made up: falling, and clear of both rails at the default supplies.
_STORED_GAMMA = (960, 850, 770, 700, 640, 570, 490, 420, 360, 290, 210, 100)


class Board:
    """Every chip that `pinmap` lists; a `seed` starts them as an earlier program might leave them.

    `pinmap` is a shipped board's name, a file, or a dict. A dict is taken unchecked, so that a
    program can be tried against a wrong one.
    """

    def __init__(
        self, pinmap: dict[str, Any] | str | Path = "simulated", *, seed: int | None = None
    ) -> None:
        if not isinstance(pinmap, dict):
            pinmap = pinmaps.read(str(pinmap))
        self.pinmap: dict[str, Any] = {**pinmap, "mcu": pinmap.get("mcu") or "rp2"}
        self.bench = Bench()
        self._wires: dict[int, Wire] = {}
        self._i2c: dict[tuple[int, int], I2CBus] = {}
        self._spi: dict[tuple[int, int], SPIBus] = {}
        self._clkio = Wire(self.bench, "CLKIO")

        leds, pixels, matrix, backlight, gamma = map(
            pinmap.get, ("leds", "pixels", "matrix", "backlight", "gamma")
        )
        tiles = [matrix] if isinstance(matrix, dict) else matrix or []
        self.leds = self._leds(leds) if leds else None
        self.pixels = self._pixels(pixels) if pixels else []
        self.matrices = [self._matrix(tile) for tile in tiles]
        self.matrix = self.matrices[0] if self.matrices else None
        self.backlight = self._backlight(backlight) if backlight else None
        self.eeprom = self._eeprom(gamma, seed) if gamma and gamma.get("eeprom_kbit") else None
        self.gamma = self._gamma(gamma) if gamma else None

        listed = (self.leds, *self.pixels, *self.matrices, self.backlight, self.gamma, self.eeprom)
        self.models = [model for model in listed if model is not None]
        if seed is not None:
            for place, model in enumerate(self.models):
                if model is not self.eeprom:
                    model.randomize(seed * len(self.models) + place)

    def wire(self, number: int) -> Wire:
        """The wire on this GPIO."""
        if number not in self._wires:
            self._wires[number] = Wire(self.bench, f"GPIO{number}")
        return self._wires[number]

    def i2c_on(self, sda: int, scl: int) -> I2CBus:
        """The I2C bus on these pins; an empty one if no chip is there."""
        if (sda, scl) not in self._i2c:
            self.wire(sda).pull = self.wire(scl).pull = _UP
            self._i2c[sda, scl] = I2CBus(self.bench, self.wire(sda), self.wire(scl))
        return self._i2c[sda, scl]

    def spi_on(self, sck: int, mosi: int) -> SPIBus:
        """The SPI bus on these pins; an empty one if no chip is there."""
        if (sck, mosi) not in self._spi:
            self._spi[sck, mosi] = SPIBus(self.bench)
        return self._spi[sck, mosi]

    def _pulled(self, number: int, pull: bool) -> Wire:
        wire = self.wire(number)
        wire.pull = pull
        return wire

    def _optional(self, entry: Entry, **pulls: bool) -> dict[str, Any]:
        """The wires of those pins that the entry lists, by key."""
        return {
            key: self._pulled(entry[key], pull)
            for key, pull in pulls.items()
            if entry.get(key) is not None
        }

    def _leds(self, entry: Entry) -> BD7844Model:
        return BD7844Model(
            self.bench,
            self.i2c_on(entry["sda"], entry["scl"]),
            **_options(entry, "address", "acknowledge", "unused"),
            **self._optional(entry, reset=_UP),
        )

    def _pixels(self, entry: Entry) -> list[BD2808Model]:
        spi = self.spi_on(entry["sck"], entry["mosi"])
        options = _options(entry, "riset_kohm") | self._optional(entry, enable=_DOWN, fault=_UP)
        return [
            BD2808Model(self.bench, spi, straps, sdo=entry.get("miso") is not None, **options)
            for straps in entry.get("addresses") or (0,)
        ]

    def _matrix(self, entry: Entry) -> BU16501Model:
        options = _options(entry, "address", "width", "height")
        options |= self._optional(entry, ce=_DOWN, reset=_UP)
        if entry.get("clock", "internal") != "internal":
            options["clkio"] = self._clkio
        if "sda" in entry:
            return BU16501Model(self.bench, self.i2c_on(entry["sda"], entry["scl"]), **options)
        return BU16501Model(self.bench, self.spi_on(entry["sck"], entry["mosi"]), **options)

    def _backlight(self, entry: Entry) -> BD6142Model:
        return BD6142Model(
            self.bench,
            self._pulled(entry["enable"], _DOWN),
            self._pulled(entry["pwm"], _DOWN),
            **_options(entry, "analog_full_scale_v"),
            **self._optional(entry, fault=_UP, analog=_DOWN),
        )

    def _eeprom(self, entry: Entry, seed: int | None) -> EEPROMModel:
        kbit, slot = entry["eeprom_kbit"], entry.get("eeprom_slot", 0)
        # A2 picks the device, except on a 4 kbit part, where it picks the upper half.
        device, block = (0, slot) if kbit == 4 else divmod(slot, 2)
        i2c = self.i2c_on(entry["sda"], entry["scl"])
        eeprom = EEPROMModel(self.bench, i2c, kbit, address=0x50 | device)
        if seed is not None:
            eeprom.randomize(seed)
        image, start = struct.pack(">24H", *_STORED_GAMMA * 2), block * 128
        if entry.get("reload") is not None and start < len(eeprom.memory):
            eeprom.memory[start : start + len(image)] = image
        return eeprom

    def _gamma(self, entry: Entry) -> BD81849Model:
        gamma = BD81849Model(
            self.bench,
            self.i2c_on(entry["sda"], entry["scl"]),
            auto_read=entry.get("reload") is not None,
            slot=entry.get("eeprom_slot", 0),
            **_options(entry, "address", "vrefin", "vcc"),
            **self._optional(entry, sel=_DOWN, enable=_UP, reload=_UP),
        )
        if entry.get("reload") is not None:
            gamma.start_loaded()
        return gamma


def _options(entry: Entry, *keys: str) -> dict[str, Any]:
    return {key: entry[key] for key in keys if key in entry}


def first_entry(pinmap: dict[str, Any], chip: str) -> Entry:
    """A chip's entry, or its first tile's; empty when the map does not list it."""
    entry = pinmap.get(chip) or {}
    return entry if isinstance(entry, dict) else dict(entry[0])
