"""Runs after main.py: imports each documented path, and makes one of each documented object."""

# ruff: noqa: F401, F821
from rohm import font, framebuf
from rohm.bd2808 import BD2808
from rohm.bd2808_curve import duty_512ths
from rohm.bd6142 import BD6142
from rohm.bd7844 import BD7844
from rohm.bd81849 import BD81849
from rohm.bitbang import OneWayI2C
from rohm.bu16501 import BU16501_I2C, BU16501_SPI
from rohm.canvas import Canvas, Tile
from rohm.channel import Channel
from rohm.device import BusError
from rohm.eeprom import EEPROM
from rohm.fade import Fader
from rohm.marquee import Marquee
from rohm.rig import Rig

canvas = Canvas([Tile(matrix)])
channel = Channel(leds, 0)
eeprom = EEPROM(rig.bus("gamma"))
fader = Fader()
marquee = Marquee(matrix, "Hi")
