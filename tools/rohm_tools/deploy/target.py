"""What a deploy needs of a board, however it is reached."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Protocol


@dataclass(frozen=True)
class Runtime:
    """The Python on a board, in the terms of its `sys.implementation`."""

    circuitpython: bool
    machine: str
    mpy: int = 0

    def __str__(self) -> str:
        name = "CircuitPython" if self.circuitpython else "MicroPython"
        return f"{name} on {self.machine or 'an unknown board'}"


class Target(Protocol):
    """A board's files. Paths start at its root, without a slash; failures are `OSError`."""

    runtime: Runtime

    def checksums(self, paths: Iterable[str]) -> dict[str, int]:
        """The CRC-32 of each of these files that exists."""

    def read(self, path: str) -> bytes: ...

    def write(self, path: str, data: bytes, advance: Callable[[int], None]) -> None:
        """Store `data`, telling `advance` how many bytes each step carried."""

    def rename(self, old: str, new: str) -> None:
        """Move a file, making the folders that it needs and replacing what is there."""

    def remove(self, path: str) -> None: ...

    def start(self) -> str:
        """Have the board run what is now on it; returns what to tell the user."""
