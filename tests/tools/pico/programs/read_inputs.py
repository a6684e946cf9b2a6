"""Reads a voltage and a level, on CircuitPython."""

from analogio import AnalogIn
from digitalio import DigitalInOut
from microcontroller import pin

print(AnalogIn(pin.GPIO26).value, DigitalInOut(pin.GPIO15).value)
