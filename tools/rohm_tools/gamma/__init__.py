"""Gamma calibration for the BD81849: from a panel's measured curve to codes on a board."""
