"""What a deploy needs of a board, however it is reached."""

from collections.abc import Callable, Iterable
from typing import Protocol

from rohm_tools.payload import Runtime


class Target(Protocol):
    """A board's files. Paths start at its root, without a slash; failures are `OSError`."""

    runtime: Runtime

    def checksums(self, paths: Iterable[str]) -> dict[str, int]:
        """The CRC-32 of each of these files that exists."""

    def names_in(self, folder: str) -> set[str]:
        """The files and folders in a folder, which need not exist."""

    def built_in(self, modules: set[str], *, or_frozen: bool = False) -> set[str]:
        """Those of these top-level modules that are part of the firmware.

        A frozen module is Python inside the firmware, and a file may safely take its place.
        """

    def read(self, path: str) -> bytes: ...

    def write(self, path: str, data: bytes, advance: Callable[[int], None]) -> None:
        """Store `data`, telling `advance` how many bytes each step carried."""

    def rename(self, old: str, new: str) -> None:
        """Move a file, making the folders that it needs and replacing what is there."""

    def remove(self, path: str) -> None:
        """Delete a file, and the folders that this empties: each would hide a module."""

    def start(self) -> str:
        """Have the board run what is now on it; returns what to tell the user."""
