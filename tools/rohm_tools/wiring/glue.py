"""The parts between the board and the chips: level shifters and OR gates, in whole packages."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from rohm_tools.wiring import i2c
from rohm_tools.wiring.items import CHIP, named
from rohm_tools.wiring.parts import (
    BYPASS,
    FIVE_VOLTS,
    GROUND,
    LOGIC,
    OPEN,
    BoardPin,
    Branch,
    Link,
    Part,
    Wire,
    wire,
)

_T = TypeVar("_T")

_PCA9617A = "VCCA SCLA SDAA GND EN SDAB SCLB VCCB"
_74AHCT125 = "/1OE 1A 1Y /2OE 2A 2Y GND 3Y 3A /3OE 4Y 4A /4OE VCC"
_74HC32 = "1A 1B 1Y 2A 2B 2Y GND 3Y 3A 3B 4Y 4A 4B VCC"
_IN_A_PACKAGE = 4


class Channel(NamedTuple):
    """A board pin with its resistors, and its twin at 5 V."""

    pin: BoardPin
    pulls: tuple[Branch, ...]
    twin: Link

    def near(self, name: str) -> Wire:
        return wire(name, self.pin, *self.pulls)


def i2c_buffers(channels: list[Channel]) -> Iterator[Part]:
    """`channels` has the SDA and then the SCL of each bus.

    The 5 V side is port B, whose lows of 0.55 V are too near the BD81849's limit of 0.66 V.
    """
    pull_up = i2c.PULL_UP_AT_FIVE_VOLTS
    for sda, scl in zip(channels[::2], channels[1::2], strict=True):
        yield Part(
            "Level shifter: PCA9617A",
            [named(CHIP, "PCA9617A", "I2C buffer, 1 MHz")],
            _PCA9617A.split(),
            [sda.near("SDAA"), scl.near("SCLA"), wire("VCCA", LOGIC, BYPASS)],
            [
                wire("SDAB", sda.twin, pull_up),
                wire("SCLB", scl.twin, pull_up),
                wire("VCCB EN", FIVE_VOLTS, BYPASS),
                wire("GND", GROUND),
            ],
            [
                "The 5 V side rises in the BD7844's 120 ns on up to "
                f"{i2c.most_pf(pull_up.item.size, 120)} pF. These pull-ups are too strong for a "
                "MOSFET module, through which the 3.3 V side would have to sink them too."
            ],
        )


def push_pull_buffers(channels: list[Channel]) -> Iterator[Part]:
    for used, spare in _packages(channels):
        yield Part(
            "Level shifter: 74AHCT125",
            [named(CHIP, "74AHCT125", "4 buffers")],
            _74AHCT125.split(),
            [
                *(channel.near(f"{n}A") for n, channel in used),
                wire([f"{n}A" for n in spare], GROUND),
                wire("/1OE /2OE /3OE /4OE", GROUND),
            ],
            [*(wire(f"{n}Y", channel.twin) for n, channel in used), *_rest(spare, FIVE_VOLTS)],
            ["The T in its name matters: an AHC or HC part on 5 V does not take 3.3 V as high."],
        )


def or_gates(miso: BoardPin, sdos: list[Link]) -> Iterator[Part]:
    """The gates form a tree, since a chain of 63 would delay SDO by half a clock."""
    outputs = [*(Link(f"OR {n} for {miso}") for n in range(1, len(sdos) - 1)), miso]
    inputs = [*sdos, *outputs[:-1]]
    for used, spare in _packages(list(zip(inputs[::2], inputs[1::2], outputs, strict=True))):
        yield Part(
            "OR gates: 74HC32",
            [named(CHIP, "74HC32", "4 OR gates")],
            _74HC32.split(),
            [
                *(
                    wire(f"{n}{pin}", to)
                    for n, gate in used
                    for pin, to in zip("ABY", gate, strict=True)
                ),
                wire([f"{n}{pin}" for n in spare for pin in "AB"], GROUND),
            ],
            _rest(spare, LOGIC),
            ["SDO drives both high and low, so never join two of them directly."],
        )


def _packages(gates: Sequence[_T]) -> Iterator[tuple[list[tuple[int, _T]], range]]:
    """For each package, its gates with their numbers, and the numbers that are left over."""
    for first in range(0, len(gates), _IN_A_PACKAGE):
        used = list(enumerate(gates[first : first + _IN_A_PACKAGE], 1))
        yield used, range(len(used) + 1, _IN_A_PACKAGE + 1)


def _rest(spare: range, supply: str) -> list[Wire]:
    return [wire([f"{n}Y" for n in spare], OPEN), wire("VCC", supply, BYPASS), wire("GND", GROUND)]
