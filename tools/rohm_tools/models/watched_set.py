"""A set that tells its owner when it changes."""

from collections.abc import Callable, Iterable, Iterator, MutableSet
from typing import Any


class WatchedSet(MutableSet[int]):
    def __init__(self, changed: Callable[[], None]) -> None:
        self._items: set[int] = set()
        self._changed = changed

    def __contains__(self, item: object) -> bool:
        return item in self._items

    def __iter__(self) -> Iterator[int]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)

    def add(self, value: int) -> None:
        self.replace(self._items | {value})

    def discard(self, value: int) -> None:
        self.replace(self._items - {value})

    def replace(self, items: Iterable[int]) -> None:
        self._items = set(items)
        self._changed()

    @classmethod
    def _from_iterable(cls, items: Iterable[Any]) -> set[Any]:
        """What the operators of `MutableSet` build their results with."""
        return set(items)
