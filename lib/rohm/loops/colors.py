"""The BD2808's loops. `order` gives the place in a pixel of its red, its green and its blue."""

from builtins import int, len, range, type  # a board finds a global sooner
from struct import pack_into

from micropython import const

from rohm.loops import WHOLE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    Order = tuple[int, int, int]

_OUTPUTS = const(24)
_EACH_OUTPUT = bytes(range(_OUTPUTS))  # quicker to run through than a range
_FULL_STEP = const(256)
_END = const(0xFF)
_LEVELS = const(0x06)
_UNUSUAL = (TypeError, ValueError, IndexError, OverflowError)  # the last is numpy's


def set_color(pixels: "Any", index: "Any", color: "Any") -> None:
    """The driver's `__setitem__`: it leaves all but the usual cases to `_assign`."""
    if type(index) is int and index >= 0 and not pixels._is_closed:
        try:
            if type(color) is int:
                red = color >> 16
                green = (color >> 8) & 255
                blue = color & 255
            else:
                red, green, blue = color
            if not (red | green | blue) >> 8:
                levels, order = pixels._wanted, pixels._rgb_order
                at = 3 * index
                levels[at + order[0]] = red
                levels[at + order[1]] = green
                levels[at + order[2]] = blue
                pixels._touched[index >> 3] = 1
                if pixels.auto_write:
                    pixels.show()
                return
        except _UNUSUAL:
            pass
    pixels._assign(index, color)


def pack(color: "Any", order: "Order") -> int:
    """The levels of 0xRRGGBB or of a tuple of three bytes, the first output's on top; or -1."""
    try:
        if type(color) is int:
            red = color >> 16
            green = (color >> 8) & 255
            blue = color & 255
        else:
            red, green, blue = color
        if type(red) is type(green) is type(blue) is int and not (red | green | blue) >> 8:
            code = (red << (16 - 8 * order[0])) | (green << (16 - 8 * order[1]))
            return code | (blue << (16 - 8 * order[2]))
    except _UNUSUAL:
        pass
    return -1


class Framer:
    """Fills a strip's `levels`, and turns their changes into frames for its chips, in `out`.

    `sent` has what each chip holds, and `touched` a flag for each whose levels may differ.
    """

    def __init__(
        self,
        levels: bytearray,
        sent: "list[bytearray]",
        touched: bytearray,
        addresses: bytes,
        out: bytearray,
    ) -> None:
        self._levels = levels
        # Rows are views of a copy, since the user has `levels` as `buf`, and can resize it.
        self._copy = view = memoryview(bytearray(levels))
        rows = [view[at : at + _OUTPUTS] for at in range(0, len(levels), _OUTPUTS)]
        self._chips = list(zip(rows, sent, addresses))
        self._pattern = bytearray(_OUTPUTS)
        self._touched = touched
        self._out = out
        self._source = bytearray(_OUTPUTS)
        # Room behind the data, so that a window on it can start at any output.
        view = memoryview(bytearray(2 * _OUTPUTS))
        self._windows = [view[at : at + _OUTPUTS] for at in range(_OUTPUTS)]
        self._data = bytearray(_OUTPUTS)
        self._tail = bytearray(_OUTPUTS)
        self._all_touched = b"\1" * len(touched)
        self._none_touched = bytes(len(touched))
        self._due = bytearray(touched)
        self._step = 0

    def fill(self, code: int) -> None:
        """Give every pixel the levels that `pack` returned."""
        pattern = self._pattern
        a, b = code >> 8, code & 255
        pack_into(">HBHBHBHBHBHBHBHB", pattern, 0, a, b, a, b, a, b, a, b, a, b, a, b, a, b, a, b)
        levels, size = self._levels, len(self._copy)
        if len(levels) != size:
            levels[WHOLE] = bytes(size)
        for at in range(0, size, _OUTPUTS):
            pack_into("24s", levels, at, pattern)
        self._touched[WHOLE] = self._all_touched

    def take(self, step: int) -> int:
        """Bring `sent` up to date at this brightness, and return the length of the frames."""
        touched, source = self._touched, self._source
        data, out = self._data, self._out
        tail = self._tail
        chips, whole = self._chips, WHOLE  # looked up once, and not for each chip
        if step != self._step:
            touched[whole] = self._all_touched
            self._step = step
        # The flags are cleared before the levels are read, so a callback's change is never lost.
        due = self._due
        due[whole] = touched
        touched[whole] = self._none_touched
        self._copy[whole] = self._levels
        count = 0
        chip = due.find(b"\1")
        fresh = True
        while chip >= 0:
            row, sent, address = chips[chip]
            if fresh or source != row:  # after a fill, the chips are alike
                source[whole] = row
                fresh = False
                if step < _FULL_STEP:
                    for output in _EACH_OUTPUT:
                        data[output] = (source[output] * step) >> 8
                else:
                    data[whole] = source
                    while (output := data.find(b"\xff")) >= 0:
                        data[output] = _END - 1
            if data != sent:
                first, end = 0, _OUTPUTS
                while data[first] == sent[first]:
                    first += 1
                while data[end - 1] == sent[end - 1]:
                    end -= 1
                if first:  # pack_into() copies only from the start
                    self._windows[0][whole] = data
                    tail[whole] = self._windows[first]
                run = tail if first else data
                pack_into("4B24s", out, count, _END, _END, address, _LEVELS + first, run)
                sent[whole] = data
                count += end - first + 5
                out[count - 1] = _END
            chip = due.find(b"\1", chip + 1)
        return count
