"""The Python that a board runs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Runtime:
    """The Python on a board, in the terms of its `sys.implementation`."""

    circuitpython: bool
    machine: str
    mpy: int = 0

    def __str__(self) -> str:
        name = "CircuitPython" if self.circuitpython else "MicroPython"
        return f"{name} on {self.machine or 'an unknown board'}"
