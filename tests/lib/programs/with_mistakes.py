"""A user's program. A type checker must object to each line that is marked, and to no other."""

import busio
import digitalio
import microcontroller
import pwmio

from rohm.bd2808 import BD2808
from rohm.bd6142 import BD6142
from rohm.bd7844 import BD7844
from rohm.bd81849 import BD81849
from rohm.bitbang import OneWayI2C
from rohm.bu16501 import BU16501_I2C, BU16501_SPI
from rohm.canvas import Canvas, Tile
from rohm.chain import Chain
from rohm.channel import Channel
from rohm.fade import Fader
from rohm.rig import Rig

any_pin = microcontroller.Pin()
i2c = busio.I2C(any_pin, any_pin)
spi = busio.SPI(any_pin, any_pin)
pin = digitalio.DigitalInOut(any_pin)
pwm = pwmio.PWMOut(any_pin)

leds = BD7844(i2c, reset=pin, unused=(14, 15))
pixels = BD2808(spi, (0, 1), current_ma=(20, 10, 10), enable=pin)
matrix = BU16501_SPI(spi, pin, width=8)
backlight = BD6142(pin, pwm)
gamma = BD81849(i2c, sel=pin)
both = Chain([leds, BD7844(OneWayI2C(pin, pin))])
canvas = Canvas([Tile(matrix, rotation=180)])
rig = Rig()

leds[0] = leds[1] + sum(leds[2:4]) + max(leds)
leds[4:6] = (1, 2)
pixels[0] = pixels[1]
pixels[:] = [0xFF0000, (1, 2.5, 3)] * 8
pixels.brightness = 1
rig.leds.channels[0].duty_cycle = 1000
rig.matrix.text("Hi", 0, 0)
rig.gamma.apply(gamma.read("A"), both=True)
Fader().fade(pixels, (255, 40, 0), 500, index=0)
Fader().fade(Channel(both, 17), 65535, 500)
with BU16501_I2C(i2c) as panel:
    panel.fill(1)

rig.matrix.shwo()  # mistake
rig.leds.fill("full")  # mistake
rig.pixels.brigthness = 0.5  # mistake
rig.backlight.brightness = "half"  # mistake
BD2808("not a bus")  # mistake
BD2808(i2c)  # mistake
BD7844(spi)  # mistake
BD7844(i2c, reset=2)  # mistake
BD6142(pin, pin)  # mistake
BU16501_I2C(i2c, widht=8)  # mistake
BU16501_I2C(i2c, clock="external")  # mistake
leds[0] = (1, 2, 3)  # mistake
pixels[0] = "red"  # mistake
red, green = pixels[0]  # mistake
pixels.monitor.read_flags()  # mistake
gamma.write("C", [0] * 12)  # mistake
canvas.pixel(0.5, 0, 15)  # mistake
Canvas([matrix])  # mistake
Fader().fade(gamma, 1, 500)  # mistake
