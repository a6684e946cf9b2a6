"""Random programs and mishaps on a whole rig, against a reference of what the manual promises.

RANDOM_PROGRAMS=200 in the environment runs that many for each pin map and runtime.
"""

import os

import pytest

from faults import wirings
from faults.machine import Machine
from faults.programs import Writer
from rohm_tools.sim import Simulation

PROGRAMS = int(os.environ.get("RANDOM_PROGRAMS", "15"))
LINES = 100

I2C_0, I2C_1 = {"sda": 4, "scl": 5}, {"sda": 6, "scl": 7}
SPI_0, SPI_1 = {"sck": 18, "mosi": 19}, {"sck": 26, "mosi": 27}
PANEL = {"backlight": wirings.BACKLIGHT, "gamma": wirings.GAMMA}
PINMAPS = {
    "single chips": wirings.board(
        leds={**I2C_0, "address": 0x50, "reset": 2},
        pixels={**wirings.WATCHED_PIXELS, "max_total_ma": 300},
        matrix={**I2C_0, "address": 0x74, "reset": 3},
        **PANEL,
    ),
    "lists that share a bus and pins": wirings.board(
        leds=[{**I2C_0, "address": address, "reset": 2} for address in (0x50, 0x51, 0x52)],
        pixels=[
            {**SPI_0, "addresses": (1, 2), "enable": 20},
            {**SPI_0, "addresses": (5,), "enable": 20},
        ],
        matrix=[
            {**I2C_0, "address": 0x74, "reset": 3},
            {**I2C_0, "address": 0x75, "reset": 3, "x": 16},
        ],
        **PANEL,
    ),
    "lists on two buses": wirings.board(
        leds=[{**I2C_0, "address": 0x54, "reset": 2}, {**I2C_1, "address": 0x5C, "reset": 2}],
        pixels=[
            {**SPI_0, "addresses": (1,), "miso": 16, "enable": 20},
            {**SPI_1, "addresses": (2, 3), "max_total_ma": 500},
        ],
        matrix=[
            {**I2C_0, "address": 0x74, "reset": 3},
            {**SPI_0, "ce": wirings.CE, "reset": 3, "x": 16, "rotation": 180},
        ],
        **PANEL,
    ),
}


def failure(pinmap, runtime, program):
    """The first broken promise, and the steps up to it; or None."""
    with Simulation(pinmap, runtime=runtime) as sim:
        machine = Machine(sim, pinmap)
        for count, (name, *arguments) in enumerate(program, 1):
            try:
                getattr(machine, name)(*arguments)
            except Exception as error:
                sim.board.bench.violations.clear()
                return error, program[:count]
    return None


def shorten(pinmap, runtime, error, program):
    """Leaves out the steps without which it still fails."""
    size = len(program)
    while size := size // 2:
        for start in reversed(range(0, len(program) - 1, size)):
            shorter = program[:start] + program[:-1][start + size :] + program[-1:]
            error, program = failure(pinmap, runtime, shorter) or (error, program)
    return error, program


@pytest.mark.parametrize("runtime", ["rp2", "blinka"])
@pytest.mark.parametrize("wiring", PINMAPS)
def test_the_rig_does_what_the_manual_promises(wiring, runtime):
    pinmap = PINMAPS[wiring]
    for number in range(PROGRAMS):
        program = Writer(pinmap, f"{wiring} {runtime} {number}").program(LINES)
        if found := failure(pinmap, runtime, program):
            error, program = shorten(pinmap, runtime, *found)
            raise AssertionError("\n".join([f"program {number}:", *map(repr, program)])) from error
