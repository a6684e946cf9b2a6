"""Drivers for five ROHM display chips. Import the module of the chip that you use."""

__version__ = "0.3.0"
"""The release, as `rohm --version` gives it."""
