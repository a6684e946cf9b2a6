"""BD6142: up to half brightness in a second."""

import time

from rohm.fade import Fader
from rohm.rig import Rig

backlight = Rig().backlight
fader = Fader()
fader.fade(backlight, 0.5, 1000)
while fader.step():
    time.sleep(0.02)
