"""Every question that the datasheets leave open, with the check that puts it to a chip."""

from collections.abc import Callable
from typing import NamedTuple

from rohm_tools.bringup.checks import backlight, gamma, matrix, strips
from rohm_tools.bringup.findings import Finding
from rohm_tools.bringup.trial import Trial


class Question(NamedTuple):
    kind: str
    """The chip's key in a pin map."""
    title: str
    """As docs/hardware/bringup.md has it."""
    check: Callable[[Trial], Finding]


QUESTIONS = [
    Question("leds", "How is a register read?", strips.register_read),
    Question("pixels", "Which address byte reaches one chip?", strips.address_byte),
    Question("pixels", "How long does SDO hold each bit?", strips.read_timing),
    Question("matrix", "How long must a reset take?", matrix.reset_waits),
    Question("matrix", "Can an update tear?", matrix.tearing),
    Question("matrix", "What is a dot's level after a reset?", matrix.level_after_reset),
    Question("matrix", "Does I2C need a pause after each pattern write?", matrix.i2c_pause),
    Question("matrix", "Does a clock follower need its oscillator?", matrix.follower_oscillator),
    Question("backlight", "Is FAULT low or high on a fault?", backlight.fault_polarity),
    Question("backlight", "Do unused strings latch FAULT?", backlight.unused_strings),
    Question("backlight", "How long can the soft start take?", backlight.soft_start),
    Question("backlight", "Is the current in proportion to ABC?", backlight.abc_curve),
    Question("gamma", "Does a burst run on from bank A into bank B?", gamma.burst),
    Question("gamma", "How long does a load from the EEPROM take?", gamma.load_time),
]
