"""A program that never ends, with the name that most programs have."""

import time

import main
from levels import BRIGHT

if __name__ == "__main__":
    print("counting as", __name__, "with the same chips:", main.leds is leds)  # noqa: F821
    main.leds[3] = BRIGHT
    while True:
        time.sleep(0.1)
