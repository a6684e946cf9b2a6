"""BD81849: a new table, in one step. It is made up: `rohm gamma fit` gives a panel's own."""

from rohm.rig import Rig

gamma = Rig().gamma
gamma.apply((950, 820, 740, 680, 620, 540, 482, 402, 342, 282, 202, 72), both=True)
print(gamma.read_volts(gamma.bank))
