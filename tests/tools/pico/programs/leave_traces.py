"""Writes to the flash, a chip and two pins."""

from machine import I2C, PWM, Pin

with open("note", "w") as file:
    file.write("kept")
I2C(1, sda=6, scl=7).writeto(0x50, b"\x70\x5a")
Pin(22, Pin.OUT, value=1)
PWM(Pin(26), freq=1000, duty_u16=65535)
