"""A run of LEDs that is indexed as a list is."""

from micropython import const

from rohm.device import Device

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class Strip(Device):
    auto_write: bool
    n: int
    _levels: bytearray  # one for each output, as set

    def __len__(self) -> int:
        return self.n

    def __getitem__(self, index: "int | slice") -> "Any":
        if type(index) is int and -self.n <= index < self.n:
            return self._get(index % self.n)
        from rohm.slices import get

        return get(self, index)

    def __setitem__(self, index: "int | slice", value: "Any") -> None:
        if type(index) is int and -self.n <= index < self.n and not self._closed:
            self._put(index % self.n, value)
        else:
            from rohm.slices import put

            put(self, index, value)
        if self.auto_write:
            self.show()

    if TYPE_CHECKING:

        def show(self) -> None: ...
        def _get(self, index: int) -> "Any": ...
        def _put(self, index: int, value: "Any") -> None: ...
