"""BD2808: amber, with a blue pixel at the end."""

from rohm.rig import Rig

pixels = Rig().pixels
pixels.fill((255, 120, 0))
pixels[-1] = 0x0020FF
