"""The chip models, wired as a pin map says."""

import struct
from pathlib import Path
from typing import Any

from rohm.pinmap.chips import CHIPS, entries, pick
from rohm.pinmap.pins import by_spelling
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
PinId = int | str

# A label whose GPIO only the real board knows gets a number from here up, past every GPIO.
_FIRST_LABEL = 100
_PICO_LABELS = {"LED": 25, "A0": 26, "A1": 27, "A2": 28}
_MODELLED = ("leds", "pixels", "matrix", "backlight", "gamma")
_UP, _DOWN = True, False
# Made up: falling, and clear of both rails at the default supplies.
_STORED_GAMMA = (960, 850, 770, 700, 640, 570, 490, 420, 360, 290, 210, 100)


class Board:
    """Every chip that `pinmap` lists; a `seed` starts them as an earlier program might leave them.

    `pinmap` is a shipped map's name, a file, or a dict. A dict is taken unchecked, so that a
    program can be tried against a wrong one.

    `all_leds`, `pixels` and `matrices` list their models in the map's order. `leds` and `matrix`
    are the first of theirs. `backlight`, `gamma` and `eeprom` are the other models, and one that
    the map leaves out is None. `models` lists them all, and `bench` has their time and their rules.
    """

    def __init__(
        self, pinmap: dict[str, Any] | str | Path = "simulated", *, seed: int | None = None
    ) -> None:
        if not isinstance(pinmap, dict):
            pinmap = pinmaps.read(str(pinmap))
        self.pinmap: dict[str, Any] = {**pinmap, "mcu": pinmap.get("mcu") or "rp2"}
        self.bench = Bench()
        self._wires: dict[int, Wire] = {}
        self._numbers: dict[str, int] = {}
        self._i2c: dict[tuple[int, int], I2CBus] = {}
        self._spi: dict[tuple[int, int], SPIBus] = {}
        self._clkio = Wire(self.bench, "CLKIO")

        self.pins = [
            by_spelling(self.pinmap["mcu"], pin)
            for kind, _, entry in entries(pinmap)
            for pin in pick(entry, CHIPS[kind].pins).values()
        ]
        self.has_labels = any(self.number(pin) >= _FIRST_LABEL for pin in self.pins)

        backlight, gamma = pinmap.get("backlight"), pinmap.get("gamma")
        self.all_leds = [self._leds(entry) for entry in _listed(pinmap, "leds")]
        self.leds = self.all_leds[0] if self.all_leds else None
        self.pixels = [chip for entry in _listed(pinmap, "pixels") for chip in self._pixels(entry)]
        self.matrices = [self._matrix(entry) for entry in _listed(pinmap, "matrix")]
        self.matrix = self.matrices[0] if self.matrices else None
        self.backlight = self._backlight(backlight) if backlight else None
        self.eeprom = self._eeprom(gamma, seed) if gamma and gamma.get("eeprom_kbit") else None
        self.gamma = self._gamma(gamma) if gamma else None

        lists = (*self.all_leds, *self.pixels, *self.matrices)
        listed = (*lists, self.backlight, self.gamma, self.eeprom)
        self.models = [model for model in listed if model is not None]
        if seed is not None:
            for place, model in enumerate(self.models):
                if model is not self.eeprom:
                    model.randomize(seed * len(self.models) + place)

    def number(self, pin: PinId) -> int:
        """The GPIO number of a pin. "GP4" is 4, while "SDA" or "D5" is a pin of its own."""
        pin = by_spelling(self.pinmap["mcu"], pin)
        if not isinstance(pin, str):
            return pin
        on_pico = _PICO_LABELS.get(pin) if self.pinmap["mcu"] == "rp2" else None
        if on_pico and on_pico not in self.pins:
            return on_pico
        return self._numbers.setdefault(pin, _FIRST_LABEL + len(self._numbers))

    def wire(self, number: PinId) -> Wire:
        """The wire on a pin, given by its GPIO number or by its name."""
        if (number := self.number(number)) not in self._wires:
            labels = {number: label for label, number in self._numbers.items()}
            self._wires[number] = Wire(self.bench, labels.get(number, f"GPIO{number}"))
        return self._wires[number]

    def i2c_on(self, sda: PinId, scl: PinId) -> I2CBus:
        """The I2C bus on these pins; an empty one if no chip is there."""
        if (pins := (self.number(sda), self.number(scl))) not in self._i2c:
            self._i2c[pins] = I2CBus(self.bench, self._pulled(sda, _UP), self._pulled(scl, _UP))
        return self._i2c[pins]

    def spi_on(self, sck: PinId, mosi: PinId) -> SPIBus:
        """The SPI bus on these pins; an empty one if no chip is there."""
        if (pins := (self.number(sck), self.number(mosi))) not in self._spi:
            self._spi[pins] = SPIBus(self.bench)
        return self._spi[pins]

    def _pulled(self, pin: PinId, pull: bool) -> Wire:
        wire = self.wire(pin)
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
            auto_read=self.eeprom is not None or entry.get("reload") is not None,
            slot=entry.get("eeprom_slot", 0),
            **_options(entry, "address", "vrefin", "vcc"),
            **self._optional(entry, sel=_DOWN, enable=_UP, reload=_UP),
        )
        if entry.get("reload") is not None:
            gamma.start_loaded()
        return gamma


def _options(entry: Entry, *keys: str) -> dict[str, Any]:
    return {key: entry[key] for key in keys if key in entry}


def unmodelled(pinmap: dict[str, Any]) -> list[str]:
    """The map's chips that a `Board` has no model of. Nothing answers in their place."""
    return [kind for kind in pick(pinmap, tuple(CHIPS)) if kind not in _MODELLED]


def first_entry(pinmap: dict[str, Any], chip: str) -> Entry:
    """A chip's entry, or the first of its list; empty when the map does not list it."""
    return next(iter(_listed(pinmap, chip)), {})


def _listed(pinmap: dict[str, Any], chip: str) -> list[Entry]:
    return [entry for kind, _, entry in entries(pinmap) if kind == chip and entry]
