from machine import I2C, Pin  # or pass a busio.I2C

from rohm.bd7844 import BD7844

leds = BD7844(I2C(0, sda=Pin(4), scl=Pin(5)), 0x50)
leds[3] = 200
leds[4:8] = (1, 2, 3, 4)
assert leds.read(3) == 200

# %%
from rohm.bitbang import OneWayI2C

listening_only = BD7844(OneWayI2C(scl=Pin(1), sda=Pin(0)))
