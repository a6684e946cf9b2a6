"""The edges of what a simulated board passes on as whole bytes, or only describes."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from rohm_tools.models.i2c import I2CStep
from rohm_tools.models.wire import Waveform

Edge = tuple[float, int, int]
"""A time in ns, a GPIO and its level from then on."""


class I2CEvent(NamedTuple):
    end_ns: float
    bit_ns: float
    step: I2CStep


class SPIEvent(NamedTuple):
    end_ns: float
    bit_ns: float
    mode: int
    byte: int
    answer: int


class PinEvent(NamedTuple):
    time_ns: int
    level: bool
    waveform: Waveform | None


def i2c_edges(events: list[I2CEvent], sda: int, scl: int) -> Iterator[Edge]:
    """The shares of a bit keep every chip's timing table at its highest clock."""
    for place, (end_ns, bit_ns, (kind, byte, acknowledged)) in enumerate(events, 1):
        if kind == "stop":
            # A STOP that follows no transfer would be drawn as a START.
            if place > 1 and events[place - 2].step.kind != "stop":
                shape = (0.1, sda, 0), (0.5, scl, 1), (0.9, sda, 1)
                yield from _shaped(shape, end_ns - bit_ns, bit_ns)
            continue
        if kind == "start":
            shape_of_start = (0.1, sda, 1), (0.43, scl, 1), (0.7, sda, 0), (0.97, scl, 0)
            yield from _shaped(shape_of_start, end_ns - 10 * bit_ns, bit_ns)
        elif kind == "read":
            # The controller acknowledges each byte but the last.
            acknowledged = place < len(events) and events[place].step.kind == "read"
        bits = byte << 1 | (not acknowledged)
        for left in range(9, 0, -1):
            shape = (0.1, sda, bits >> left - 1 & 1), (0.5, scl, 1), (0.9, scl, 0)
            yield from _shaped(shape, end_ns - left * bit_ns, bit_ns)


def spi_edges(events: list[SPIEvent], sck: int, mosi: int, miso: int | None) -> Iterator[Edge]:
    for end_ns, bit_ns, mode, byte, answer in events:
        rest, late = divmod(mode, 2)
        for left in range(8, 0, -1):
            start_ns = end_ns - left * bit_ns
            yield start_ns, sck, rest ^ late
            yield start_ns, mosi, byte >> left - 1 & 1
            if miso is not None:
                yield start_ns, miso, answer >> left - 1 & 1
            yield start_ns + bit_ns / 2, sck, rest ^ late ^ 1
        yield end_ns, sck, rest


def pin_edges(events: list[PinEvent], gpio: int, end_ns: int, tick_ns: int) -> Iterator[Edge]:
    """What a pulse loses by being rounded to ticks goes to the next, so that the duty is kept."""
    for (time_ns, level, waveform), after in pairwise([*events, PinEvent(end_ns, False, None)]):
        yield time_ns, gpio, level
        owed_ns = 0
        while waveform and waveform.pulses:
            time_ns = waveform.next_edge_ns(time_ns)
            if time_ns >= after.time_ns:
                break
            if waveform.level(time_ns):
                yield time_ns, gpio, 1
            else:
                ticks, owed_ns = divmod(waveform.high_ns + owed_ns, tick_ns)
                yield time_ns - waveform.high_ns + ticks * tick_ns, gpio, 0


def _shaped(shape: tuple[Edge, ...], start_ns: float, bit_ns: float) -> Iterator[Edge]:
    return ((start_ns + share * bit_ns, gpio, level) for share, gpio, level in shape)
