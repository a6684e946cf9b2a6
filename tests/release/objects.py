"""Runs after main.py and the reference's imports, and makes one of each documented object."""

# ruff: noqa: F401, F821
from rohm import font

led_chain, pixel_chain, canvas = leds, pixels, matrix
leds, pixels, tile = led_chain.strips[0], pixel_chain.strips[0], canvas.tiles[0]
matrix, spi_matrix = (each.matrix for each in canvas.tiles)
channel = Channel(leds, 0)
eeprom = EEPROM(rig.bus("gamma"))
fader = Fader()
marquee = Marquee(canvas, "Hi")
mono = Mono(canvas)
