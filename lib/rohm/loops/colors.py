"""The BD2808's loops. `order` gives the place in a pixel of its red, its green and its blue."""

from builtins import int, range, type  # a board finds a global sooner
from struct import pack_into

from micropython import const

from rohm.loops import WHOLE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_OUTPUTS = const(24)
_EACH_OUTPUT = bytes(range(_OUTPUTS))  # quicker to run through than a range
_FULL_STEP = const(256)
_END = const(0xFF)
_LEVELS = const(0x06)
_UNUSUAL = (TypeError, ValueError, IndexError, OverflowError)  # the last is numpy's


def set_color(pixels: "Any", index: "Any", color: "Any") -> None:
    """The driver's `__setitem__`: it leaves all but the usual cases to `pixels.assign`."""
    if type(index) is int and not pixels.closed:
        try:
            if type(color) is int:
                red = color >> 16
                green = color >> 8 & 255
                blue = color & 255
            else:
                red, green, blue = color
            if not (red | green | blue) >> 8:
                levels, order = pixels.levels, pixels.order
                at = 3 * index
                levels[at + order[0]] = red
                levels[at + order[1]] = green
                levels[at + order[2]] = blue
                pixels.touched[index >> 3] = 1
                if pixels.auto_write:
                    pixels.show()
                return
        except _UNUSUAL:
            pass
    pixels.assign(index, color)


def pack(color: "Any", order: bytes) -> int:
    """The levels of 0xRRGGBB or of a tuple of three bytes, the first output's on top; or -1."""
    try:
        if type(color) is int:
            red = color >> 16
            green = color >> 8 & 255
            blue = color & 255
        else:
            red, green, blue = color
        if type(red) is type(green) is type(blue) is int and not (red | green | blue) >> 8:
            return red << 16 - 8 * order[0] | green << 16 - 8 * order[1] | blue << 16 - 8 * order[2]
    except _UNUSUAL:
        pass
    return -1


def put_triples(levels: bytearray, order: bytes, colors: "Any") -> int:
    """Put colours for as long as each is three bytes, and return how many bytes that was."""
    red_at, green_at, blue_at = order
    try:
        for red, green, blue in colors:
            if (red | green | blue) >> 8:
                break
            levels[red_at] = red
            levels[green_at] = green
            levels[blue_at] = blue
            red_at += 3
            green_at += 3
            blue_at += 3
    except _UNUSUAL:
        pass
    return red_at - order[0]


def reorder(levels: bytearray, order: bytes, frame: "Any", size: int) -> None:
    """Copy a frame of `size` bytes, in which each pixel is red, green and blue."""
    for at in range(0, size, 3):
        levels[at + order[0]] = frame[at]
        levels[at + order[1]] = frame[at + 1]
        levels[at + order[2]] = frame[at + 2]


def total_draw(rows: "list[bytearray]", dacs: bytes, step: int) -> int:
    """The current of all these levels at this brightness, in 512ths of a step of the DACs."""
    total = 0
    for color in range(3):
        duty = 0
        for row in rows:
            for output in range(color, len(row), 3):
                level = row[output] * step >> 8
                duty += (
                    level if level < 127 else 2 * level - 126 if level < 190 else 4 * level - 504
                )
                if level == _END:  # it goes out as one less
                    duty -= 4
        total += duty * (dacs[color] + 1)
    return total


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
        view = memoryview(levels)
        rows = [view[at : at + _OUTPUTS] for at in range(0, len(levels), _OUTPUTS)]
        heads = [bytes([_END, _END, address]) for address in addresses]
        self._chips = list(zip(rows, sent, heads))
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
        self._step = 0

    def fill(self, code: int) -> None:
        """Give every pixel the levels that `pack` returned."""
        pattern = self._pattern
        a, b = code >> 8, code & 255
        pack_into(">HBHBHBHBHBHBHBHB", pattern, 0, a, b, a, b, a, b, a, b, a, b, a, b, a, b, a, b)
        for row, _, _ in self._chips:
            row[WHOLE] = pattern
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
        count = 0
        chip = touched.find(b"\1")
        fresh = True
        while chip >= 0:
            touched[chip] = 0
            row, sent, head = chips[chip]
            if fresh or source != row:  # after a fill, the chips are alike
                source[whole] = row
                fresh = False
                if step < _FULL_STEP:
                    for output in _EACH_OUTPUT:
                        data[output] = source[output] * step >> 8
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
                pack_into("3sB24s", out, count, head, _LEVELS + first, tail if first else data)
                sent[whole] = data
                count += end - first + 5
                out[count - 1] = _END
            chip = touched.find(b"\1", chip + 1)
        return count
