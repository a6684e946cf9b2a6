"""Blinka's own `busio` and `digitalio`, on simulated hardware."""

import sys
from functools import cache
from types import ModuleType, SimpleNamespace
from typing import Any

from rohm.pinmap import CHIPS
from rohm_tools.sim.blinka.buses import SPIPort, StrictI2C, StrictSPI
from rohm_tools.sim.blinka.pins import Pad, Pin, PWMOut
from rohm_tools.sim.board import first_entry
from rohm_tools.sim.importer import Factories, Importer, module_of
from rohm_tools.sim.mcu import Mcu

MODULES = (
    "bitbangio",
    "board",
    "busio",
    "digitalio",
    "microcontroller",
    "microcontroller.pin",
    "pwmio",
)

_PIN_COUNT = 49


class _Undetected:
    """Blinka's detector, on a board that is none of those it knows, whatever the host is."""

    OS_AGNOSTIC_BOARD = True

    def __getattr__(self, name: str) -> bool:
        return False


@cache
def _blinka() -> tuple[ModuleType, ModuleType]:
    """`busio` and `digitalio`, loaded once and apart from the host's: pins know their own board."""
    detector = SimpleNamespace(board=_Undetected(), chip=_Undetected())
    importer = Importer(
        {
            "adafruit_blinka.agnostic": lambda: module_of(
                "agnostic", detector=detector, board_id=None, chip_id=None
            ),
            "adafruit_blinka.microcontroller.generic_agnostic_board.spi": lambda: module_of(
                "spi", SPI=SPIPort
            ),
        }
    )
    busio, digitalio = (importer.execute(name, sys.path) for name in ("busio", "digitalio"))
    vars(digitalio).update(Pin=Pad)
    vars(busio).update(
        I2C=type("I2C", (StrictI2C, busio.I2C), {"__module__": "busio"}),
        SPI=type("SPI", (StrictSPI, busio.SPI), {"__module__": "busio"}),
    )
    return busio, digitalio


def blinka_modules(mcu: Mcu) -> Factories:
    pins = {f"GPIO{number}": Pin(mcu, number) for number in range(_PIN_COUNT)}
    pin_module = module_of("microcontroller.pin", Pin=Pin, **pins)
    return {
        "bitbangio": lambda: module_of("bitbangio", I2C=_blinka()[0].I2C, SPI=_blinka()[0].SPI),
        "busio": lambda: _blinka()[0],
        "digitalio": lambda: _blinka()[1],
        "pwmio": lambda: module_of("pwmio", PWMOut=PWMOut),
        "board": lambda: _board_module(mcu, list(pins.values())),
        "microcontroller.pin": lambda: pin_module,
        "microcontroller": lambda: module_of(
            "microcontroller", pin=pin_module, Pin=Pin, delay_us=mcu.clock.wait_us
        ),
    }


def _board_module(mcu: Mcu, pins: list[Pin]) -> ModuleType:
    """Pins by each board's spelling and by the map's labels; the default buses are the map's."""

    @cache
    def pin_at(number: int) -> Pin:
        return pins[number] if number < len(pins) else Pin(mcu, number)

    names: dict[str, Any] = {
        f"{prefix}{pin.number}": pin for pin in pins for prefix in ("GP", "IO", "D")
    }
    for chip in reversed(CHIPS):  # the first chip's bus wins
        entry = first_entry(mcu.board.pinmap, chip)
        for key in ("sda", "scl", "sck", "mosi", "miso"):
            if entry.get(key) is not None:
                names[key.upper()] = pin_at(mcu.board.number(entry[key]))
    labels = [pin for pin in ("LED", *mcu.board.pins) if isinstance(pin, str)]
    names |= {label: pin_at(mcu.board.number(label)) for label in labels}
    if "SDA" in names:
        names["I2C"] = cache(lambda: _blinka()[0].I2C(names["SCL"], names["SDA"]))
    if "SCK" in names:
        names["SPI"] = cache(lambda: _blinka()[0].SPI(*map(names.get, ("SCK", "MOSI", "MISO"))))
    return module_of("board", board_id="simulated", **names)
