"""BD81849 gamma codes, OUT0 first, written by `rohm gamma export`."""

VREFIN = 3.5
BANK_A = (881, 778, 717, 660, 616, 599, 423, 406, 362, 305, 244, 141)
BANK_B = (880, 776, 716, 662, 623, 608, 414, 399, 360, 306, 246, 142)
