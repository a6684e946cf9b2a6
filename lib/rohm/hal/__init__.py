"""Buses, pins, PWMs and the clock, with one face for `machine` and for `busio`.

The adapters tell the two apart by what an object offers, never by the platform's name.

A transfer uses no "except ... as" and few variables. Past 11 words, MicroPython borrows a call's
frame from the heap, and on a used heap the search for room takes longer than a short transfer.
"""
