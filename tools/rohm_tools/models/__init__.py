"""Strict models of the chips: they take bytes, edges and time, and report each broken rule."""

from .bd2808 import BD2808Model
from .bd6142 import BD6142Model
from .bd7844 import BD7844Model
from .bd81849 import BD81849Model
from .bench import Bench, Violation
from .bu16501 import BU16501Model
from .eeprom import EEPROMModel
from .i2c import I2CBus
from .model import Model
from .spi import SPIBus
from .wire import Wire

__all__ = [
    "BD2808Model",
    "BD6142Model",
    "BD7844Model",
    "BD81849Model",
    "BU16501Model",
    "Bench",
    "EEPROMModel",
    "I2CBus",
    "Model",
    "SPIBus",
    "Violation",
    "Wire",
]
