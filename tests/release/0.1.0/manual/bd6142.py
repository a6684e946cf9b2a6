from machine import PWM, Pin  # or pass a DigitalInOut and a PWMOut

from rohm.bd6142 import BD6142

backlight = BD6142(Pin(10), PWM(Pin(12), freq=200, duty_u16=0), fault=Pin(11))
backlight.brightness = 0.3
backlight.duty_cycle = 1000
assert backlight.poll() == ()
