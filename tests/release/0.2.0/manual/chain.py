from rohm.bd7844 import BD7844
from rohm.chain import Chain

leds = Chain([BD7844(i2c, 0x50), BD7844(i2c, 0x51)])
leds[20] = 255  # output 4 of the second chip
