"""Filled with the simulation's pin map: MicroPython can make a module only from a file."""
