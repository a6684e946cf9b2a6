"""What is measured, as code for MicroPython and CircuitPython. It is installed as `programs`.

A scenario imports its driver only when it is built, so that what the driver loads can be counted.
"""
