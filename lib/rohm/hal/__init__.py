"""Buses, pins, PWMs and the clock, with one face for `machine` and for `busio`.

The adapters tell the two apart by what an object offers, never by the platform's name.
"""
