"""A fast timer changes three chips while the program does, and then the heap is counted."""

import gc
import time

from machine import Timer

from rohm.hal.bus import turn_on
from rohm.rig import Rig

rig = Rig()
leds, pixels, matrix = rig.leds, rig.pixels, rig.matrix
ticks = collisions = 0


def tick(_):
    global ticks, collisions
    ticks += 1
    collisions += leds_turn.taken + pixels_turn.taken
    leds[15] = ticks & 255
    pixels[7] = ticks & 127
    matrix.pixel(15, 7, ticks & 15)
    matrix.show()


def draw(frame):
    leds[0] = frame
    pixels[0] = frame
    matrix.hline(0, 0, 8, frame & 15)
    matrix.show()


leds_turn = turn_on(rig.bus("leds"))
pixels_turn = turn_on(rig.bus("pixels"))
draw(1)
tick(None)
frame = allocated = 0
timer = Timer(freq=271, callback=tick)
gc.collect()
allocated = gc.mem_alloc()
while frame < 57:
    frame += 1
    draw(frame)
allocated = gc.mem_alloc() - allocated
timer.deinit()
time.sleep(0.05)  # for the callbacks that are still queued
print(ticks, collisions, allocated)
