"""A run of LEDs that is indexed as a list is."""

from micropython import const

from rohm import _on_first_use
from rohm.checks import integer
from rohm.device import Picture
from rohm.loops import WHOLE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from rohm.hal.bus import Turn

_BYTES = (bytes, bytearray)


class Strip(Picture):
    """Each element is one output, or the three of a pixel.

    Negative indices and slices work as on a list, but a slice cannot change the length. A wrong
    index raises IndexError and a wrong value ValueError, and then nothing changes.
    """

    # A chip need only supply `_send_all`, which sends `_sent` if `_enabled` and darkness if not.
    # Fades and channels write to `_wanted`, and then set the flag in `_touched`. A channel's
    # `frequency` is the chip's own.
    _STEPS = 256
    _WIDTH = 1  # the outputs of one element
    _closings = b""  # once it has been faded, how often each output's Channel has been closed
    _staged: "tuple[memoryview, bytearray] | None" = None  # for frames that come as a memoryview

    def __init__(
        self, name: str, turn: "Turn", n: int, brightness: float, auto_write: bool
    ) -> None:
        super().__init__(name, turn, brightness, auto_write)
        self.n = n
        """The number of elements, as `len()` gives it."""
        self._length = n
        self._size: int = n * self._WIDTH
        self._wanted = bytearray(self._size)  # the level of each output, as set
        self._sent: Any = bytearray(self._size)  # and as last shown, dimmed
        self._all_touched = b"\1" * ((n + 7) // 8)
        self._touched = bytearray(self._all_touched)  # a flag for each 8 elements that may differ

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: "int | slice") -> "Any":
        if isinstance(index, slice):
            return _on_first_use("rohm.slices", "get")(self, index)
        return self._get(self._position(index))

    def __setitem__(self, index: "Any", value: "Any") -> None:
        """Every form. A chip's hot loop takes the usual ones, and leaves the rest to `_assign`."""
        self._check_open()
        if type(index) is slice:
            _on_first_use("rohm.slices", "put")(self, index, value)
        else:
            index = self._position(index)
            self._put(index, self._encode(index, value))
        self._changed()

    _assign = __setitem__

    if TYPE_CHECKING:  # Python iterates by __getitem__, which a type checker does not know

        def __iter__(self) -> "Iterator[Any]": ...

    def fill(self, level: "Any") -> None:
        """Set every output to a level of 0 to 255, or raise ValueError."""
        self._check_open()
        code = self._encode(0, level)
        for index in range(self._length):
            self._put(index, code)
        self._changed()

    def load(self, frame: "Iterable[int]") -> None:
        """Set every output from a flat frame of levels, 0 to 255: a pixel's red, green and blue.

        Bytes are quickest, and take no heap. A wrong length or level raises ValueError.
        """
        self._load(self._frame(frame))
        self._touched[WHOLE] = self._all_touched
        if self.auto_write:
            self.show()

    def _changed(self) -> None:
        if self.auto_write:
            self.show()

    _dim = _changed

    def _locate(self, index: int) -> "tuple[Strip, int]":
        """The strip that holds an element's levels, and its index there."""
        return self, index

    def _get(self, index: int) -> "Any":
        return self._wanted[index]

    def _encode(self, index: int, value: "Any") -> int:
        """Check a value, and pack its levels, with the first output's on top."""
        return integer("level", value, 0, 255)

    def _put(self, index: int, code: int) -> None:
        self._wanted[index] = code

    def _load(self, frame: "bytes | bytearray") -> None:
        self._wanted[WHOLE] = frame

    def _frame(self, frame: "Any") -> "Any":
        """The argument of `load()` as bytes, which it usually is already."""
        if self._is_closed:
            self._check_open()
        if type(frame) in _BYTES and len(frame) == self._size:
            return frame
        return _on_first_use("rohm.lenient", "to_frame")(self, frame)

    def _position(self, index: "Any") -> int:
        try:
            return integer("index", index, -self._length, self._length - 1) % self._length
        except ValueError as error:
            raise IndexError(str(error))

    def _take(self) -> int:
        """Return a true value if anything has changed."""
        changed = False
        for output in range(self._size):
            level = (self._wanted[output] * self._dim_step) >> 8
            changed |= level != self._sent[output]
            self._sent[output] = level
        return changed

    def _send_changes(self) -> None:
        if self._take():
            self._send_all()

    def _state(self) -> str:
        return "%d lit" % sum(map(bool, self._wanted))

    def _shut_down(self) -> None:
        self._wanted[WHOLE] = self._sent[WHOLE] = bytes(self._size)
        self._restore()
