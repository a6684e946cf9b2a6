"""Starts fades long after the fader's task has begun. The matrix may be unplugged."""

import asyncio

from rohm.fade import Fader


async def main(leds, matrix):
    fader = Fader()
    task = asyncio.create_task(fader.run(forever=True))
    await asyncio.sleep(0.5)
    fader.fade(leds, 90, 100, index=0)
    fader.fade(matrix, 0, 100)
    await asyncio.sleep(0.5)
    fader.fade(leds, 70, 100, index=1)
    await asyncio.sleep(0.5)
    task.cancel()
