"""Lights the backlight with nothing but its own package."""

from machine import PWM, Pin

from rohm.bd6142 import BD6142

pwm = PWM(Pin(12), freq=200, duty_u16=0)
backlight = BD6142(Pin(10), pwm, analog=PWM(Pin(14), freq=100_000, duty_u16=0))
backlight.duty_cycle = 0x8000
print(Pin(10).value(), round(pwm.duty_u16() / 0xFFFF, 2))
