"""A run of LEDs that is indexed as a list is."""

from micropython import const

from rohm.checks import integer, length, listed, refuse
from rohm.device import Picture

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from rohm.hal.bus import Turn

BYTES = (bytes, bytearray)


class Strip(Picture):
    """Each element is one output, or the three of a pixel.

    Negative indices and slices work as on a list, but a slice cannot change the length. A wrong
    index raises IndexError and a wrong value ValueError, and then nothing changes.
    """

    STEPS = 256
    WIDTH: int
    """Internal: the outputs of one element."""
    levels: bytearray
    """Internal: the level of each output, as set."""

    def __init__(
        self, name: str, turn: "Turn", n: int, brightness: float, auto_write: bool
    ) -> None:
        super().__init__(name, turn, brightness, auto_write)
        self.n = n
        """The number of elements, as `len()` gives it."""
        self.touched = bytearray(n // 8)
        """Internal: a flag for each 8 elements. Whoever writes to `levels` sets it afterwards."""
        self._fades: tuple[Any, ...] = ()  # of each Fader that is moving its outputs

    def __len__(self) -> int:
        return self.n

    def __getitem__(self, index: "int | slice") -> "Any":
        if isinstance(index, slice):
            return [self.get(position) for position in self._positions(index)]
        return self.get(self._position(index))

    def assign(self, index: "Any", value: "Any") -> None:
        """Internal: `self[index] = value` in every form. The hot loops take only the usual ones."""
        if self.closed:
            self.check_open()
        if type(index) is slice:
            self._put_all(self._positions(index), value)
        else:
            index = self._position(index)
            self.put(index, self.encode(index, value))
        self._changed()

    def _fill_and_show(self, value: "Any") -> None:
        if self.closed:
            self.check_open()
        self._fill(value)
        if self.auto_write:
            self.show()

    def load(self, frame: "Iterable[int]") -> None:
        """Set every output from a flat frame of levels, 0 to 255: a pixel's red, green and blue.

        Bytes are quickest, and take no heap. A wrong length or level raises ValueError.
        """
        self._load(self._frame(frame))
        if self.auto_write:
            self.show()

    def locate(self, index: int) -> "tuple[Strip, int]":
        """Internal: the strip whose `levels` hold an element, and its index there."""
        return self, index

    def _changed(self) -> None:
        if self.auto_write:
            self.show()

    _dim = _changed

    def _frame(self, frame: "Any") -> "Any":
        """The argument of `load()` as bytes, which it usually is already."""
        self.check_open()
        kind, size = type(frame), self.n * self.WIDTH
        is_bytes = kind in BYTES or (kind is memoryview and getattr(frame, "itemsize", 1) == 1)
        if is_bytes and len(frame) == size:
            return frame
        if getattr(frame, "shape", None) == (self.n, self.WIDTH):  # numpy's or ulab's
            frame = frame.flatten()
        return bytes([integer("level", level, 0, 255) for level in listed("levels", frame, size)])

    def _put_all(self, positions: range, values: "Any") -> None:
        """Set all of them or, at a bad value, none."""
        count, width = len(positions), self.WIDTH
        if width > 1 and length(values) == width * count:
            flat = list(values)
            values = [flat[at : at + width] for at in range(0, len(flat), width)]
        values = listed("values", values, count)
        codes = [self.encode(index, value) for index, value in zip(positions, values)]
        for index, code in zip(positions, codes):
            self.put(index, code)

    def _position(self, index: "Any") -> int:
        try:
            return integer("index", index, -self.n, self.n - 1) % self.n
        except ValueError as error:
            raise IndexError(str(error))

    def _positions(self, index: slice) -> range:
        try:
            return range(*index.indices(self.n))
        except (TypeError, ValueError):
            raise refuse("a slice", "of integers, with a step other than 0", index)

    if TYPE_CHECKING:

        def __iter__(self) -> "Iterator[Any]": ...

        def _fill(self, value: "Any") -> None: ...

        def _load(self, frame: "Any") -> None: ...

        def get(self, index: int) -> "Any":
            """Internal: an element, as the user reads it."""

        def encode(self, index: int, value: "Any") -> int:
            """Internal: check a value, and pack its levels, with the first output's on top."""

        def put(self, index: int, code: int) -> None:
            """Internal: set an element to what `encode` gave, and show nothing."""
