"""Leaves a timer that prints over whatever the board is asked, even after Ctrl-C."""

import time

from machine import Timer

timer = Timer(freq=20, callback=lambda _: print("tick"))
while True:
    time.sleep(0.2)
