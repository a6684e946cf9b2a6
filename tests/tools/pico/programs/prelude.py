"""Names for what the tests type afterwards."""

from time import ticks_diff, ticks_us

from machine import I2C, PWM, SPI, Pin, SoftI2C  # noqa: F401


def timed_us(action, *arguments):
    start = ticks_us()
    action(*arguments)
    return ticks_diff(ticks_us(), start)
