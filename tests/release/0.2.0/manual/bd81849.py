from machine import I2C, Pin  # or pass a busio.I2C

from rohm.bd81849 import BD81849
from rohm.eeprom import EEPROM

i2c = I2C(1, sda=Pin(6), scl=Pin(7))
gamma = BD81849(i2c, 0x74, sel=Pin(8), reload=Pin(13), eeprom=EEPROM(i2c, kbit=2))
codes = [950, 820, 740, 680, 620, 540, 482, 402, 342, 282, 202, 72]  # made up
gamma.apply(codes, both=True)
assert gamma.read(gamma.bank) == codes
gamma.store()
