"""One of Adafruit's LED animations on a BD2808. The library needs CircuitPython or Blinka."""

import time

from adafruit_led_animation.animation.rainbowcomet import RainbowComet

from rohm.rig import Rig

comet = RainbowComet(Rig().pixels, speed=0.08, tail_length=5, bounce=True)
while comet.cycle_count < 2:
    comet.animate()
    time.sleep(0.01)
