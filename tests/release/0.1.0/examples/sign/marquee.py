"""A message that scrolls across two matrices. `pinmap.py`, beside this, makes them one canvas."""

import time

from rohm.marquee import Marquee
from rohm.rig import Rig

marquee = Marquee(Rig().matrix, "Platform 2: on time, 21°C", dots_per_s=25, repeat=False)
while marquee.step():
    time.sleep(0.01)
