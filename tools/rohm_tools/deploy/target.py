"""What a deploy needs of a board, however it is reached."""

from collections.abc import Callable, Iterable
from typing import Protocol

from rohm_tools.payload import Runtime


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
