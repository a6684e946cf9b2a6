"""BD7844: a ramp of levels across the sixteen outputs."""

from rohm.rig import Rig

leds = Rig().leds
leds[:] = [output * output for output in range(16)]
