"""A run of LEDs that is indexed as a list is."""

from micropython import const

from rohm.device import Device

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class Strip(Device):
    """For speed each chip has its own `__setitem__`, which leaves the rare cases to `slices`."""

    auto_write: bool
    n: int
    _levels: bytearray  # one for each output, as set

    def __len__(self) -> int:
        return self.n

    def __getitem__(self, index: "int | slice") -> "Any":
        if type(index) is int and -self.n <= index < self.n:
            return self._get(index)
        from rohm.slices import get

        return get(self, index)

    if TYPE_CHECKING:

        def show(self) -> None: ...
        def _get(self, index: int) -> "Any": ...
        def _put(self, index: int, value: "Any") -> None: ...
