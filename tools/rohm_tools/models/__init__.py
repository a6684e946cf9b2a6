"""Strict models of the chips: they take bytes, edges and time, and report each broken rule."""

from .bench import Bench, Violation
from .i2c import I2CBus
from .model import Model
from .spi import SPIBus
from .wire import Wire

__all__ = ["Bench", "I2CBus", "Model", "SPIBus", "Violation", "Wire"]
