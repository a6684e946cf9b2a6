import time

from rohm.fade import Fader

fader = Fader()
fader.fade(leds, 255, 500, index=3)
fader.fade(pixels, (255, 40, 0), 500, index=0)
fader.fade(matrix, 0.2, 800)
fader.fade(backlight, 0.6, 800)
while fader.step():
    time.sleep(0.02)  # or any other work
assert (leds[3], backlight.brightness) == (255, 0.6)

# %%
import asyncio

fader.fade(backlight, 0, 300)
asyncio.run(fader.run())

# %%
from adafruit_rgbled import RGBLED

from rohm.channel import Channel

lamp = RGBLED(Channel(leds, 0), Channel(leds, 1), Channel(leds, 2))
lamp.color = (255, 128, 0)
assert leds[0:3] == [255, 128, 0]
