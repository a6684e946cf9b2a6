"""A thermostat. The bar shows the room's temperature, and the matrix the one that a button sets.

Watch it:  rohm demo app.py --voltage 26=0.68
Test it:   pytest
Send it:   rohm deploy app.py
"""

import asyncio

import room
from machine import ADC, Pin, Timer
from main import leds, matrix

TARGETS_C = range(16, 25)
BAR_START_C, LEDS_A_DEGREE = 10, 2
BOUNCE_MS = 30


class Thermostat:
    def __init__(self) -> None:
        self.target_c = 20
        self.sensor = ADC(26)
        self.heater = Pin(16, Pin.OUT, value=0)
        self.button = Pin(15, Pin.IN, Pin.PULL_UP)
        # Callbacks only set these flags, and leave the buses to the tasks.
        self.pressed = asyncio.ThreadSafeFlag()  # type: ignore[attr-defined]
        self.due = asyncio.ThreadSafeFlag()  # type: ignore[attr-defined]

    async def run(self) -> None:
        self.button.irq(lambda _: self.pressed.set(), Pin.IRQ_FALLING)
        timer = Timer(period=500, callback=lambda _: self.due.set())
        self.due.set()
        try:
            await asyncio.gather(self.follow_button(), self.regulate())
        finally:
            timer.deinit()
            self.button.irq(None)
            self.heater.off()

    async def follow_button(self) -> None:
        while True:
            await self.pressed.wait()
            await asyncio.sleep(BOUNCE_MS / 1000)
            self.pressed.clear()
            if not self.button.value():
                self.target_c = self.target_c + 1 if self.target_c < TARGETS_C[-1] else TARGETS_C[0]
                self.due.set()

    async def regulate(self) -> None:
        while True:
            await self.due.wait()
            now_c = room.temperature_c(self.sensor.read_u16())
            self.heater.value(room.needs_heat(now_c, self.target_c, self.heater.value()))
            self.draw(now_c)

    def draw(self, now_c: "float | None") -> None:
        length = 0 if now_c is None else round((now_c - BAR_START_C) * LEDS_A_DEGREE)
        leds[:] = [255 if place < length else 0 for place in range(len(leds))]
        matrix.fill(0)
        matrix.text("--" if now_c is None else "%d°" % self.target_c, 2, 1, 15)
        matrix.show()


thermostat = Thermostat()
asyncio.run(thermostat.run())
