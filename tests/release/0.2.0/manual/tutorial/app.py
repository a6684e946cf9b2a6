import time

from machine import Pin

COLORS = [(255, 0, 0), (0, 255, 0), (0, 0, 255)]

button = Pin(15, Pin.IN, Pin.PULL_UP)
pixels.auto_write = False  # changes now wait for show()
choice = position = 0
was_down = False

while True:
    down = not button.value()
    if down and not was_down:
        choice = (choice + 1) % len(COLORS)
    was_down = down

    position = (position + 1) % len(pixels)
    pixels.fill(0)
    pixels[position] = COLORS[choice]
    pixels.show()
    time.sleep(0.1)
