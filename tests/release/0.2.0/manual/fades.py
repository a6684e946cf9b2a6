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


async def main():
    task = asyncio.create_task(fader.run(forever=True))
    await asyncio.sleep(1)
    fader.fade(backlight, 0, 300)  # the task picks it up
    await asyncio.sleep(1)
    task.cancel()


asyncio.run(main())
assert backlight.brightness == 0
# %%
from adafruit_rgbled import RGBLED

lamp = RGBLED(leds.channels[0], leds.channels[1], leds.channels[2])
lamp.color = (255, 128, 0)
assert leds[0:3] == [255, 128, 0]
