from machine import I2C, Pin  # or pass a busio.I2C

from rohm.bu16501 import BU16501_I2C

matrix = BU16501_I2C(I2C(0, sda=Pin(4), scl=Pin(5)), 0x74)
matrix.text("Hi", 0, 0, 15)
matrix.pixel(15, 7, 4)
matrix.show()
matrix.brightness = 0.5
