"""`rohm.loops.colors` in machine code. A function returns an object, since None is no type here."""

from builtins import int as integer, len, type  # noqa: I001

import micropython
from micropython import const

from rohm.loops import WHOLE

_OUTPUTS = const(24)
_END = const(0xFF)
_LEVELS = const(0x06)
# Objects: casting a long integer would cut it short, so it is tested first.
_EIGHT = 8
_TWENTY_FOUR = 24


@micropython.viper
def set_color(pixels: object, index: object, color: object) -> object:
    if type(index) is integer and not index >> _TWENTY_FOUR:
        code = int(pack(color, pixels._rgb_order))
        if code >= 0 and not pixels._is_closed:
            at = 3 * int(index)
            levels = pixels._wanted
            try:
                levels[at + 2] = code & 255  # as an object, which checks its bounds
            except IndexError:
                return pixels._assign(index, color)
            pixel = ptr8(levels)
            pixel[at + 1] = code >> 8
            pixel[at] = code >> 16
            pixels._touched[int(index) >> 3] = 1
            if pixels.auto_write:
                pixels.show()
            return None
    return pixels._assign(index, color)


@micropython.viper
def pack(color: object, order: object) -> int:
    if type(color) is integer:
        if color >> _TWENTY_FOUR:
            return -1
        rgb = int(color)
    else:
        try:
            red, green, blue = color
            if (red | green | blue) >> _EIGHT:
                return -1
        except Exception:
            return -1
        rgb = (int(red) << 16) | (int(green) << 8) | int(blue)
    red, green, blue = order
    code = ((rgb >> 16) << (16 - 8 * int(red))) | (((rgb >> 8) & 255) << (16 - 8 * int(green)))
    return code | ((rgb & 255) << (16 - 8 * int(blue)))


class Framer:
    def __init__(
        self,
        levels: bytearray,
        sent: "list[bytearray]",
        touched: bytearray,
        addresses: bytes,
        out: bytearray,
    ) -> None:
        self._parts = levels, sent, touched, addresses, out, len(addresses)
        self._step = 0

    @micropython.viper
    def fill(self, code: int) -> object:
        all_levels, _, all_touched, _, _, chips = self._parts
        at = _OUTPUTS * int(chips)
        if at != int(len(all_levels)):  # the user has it as `buf`, and can resize it
            all_levels[WHOLE] = bytes(at)
        levels = ptr8(all_levels)
        touched = ptr8(all_touched)
        while at:
            at -= 3
            levels[at] = code >> 16
            levels[at + 1] = code >> 8
            levels[at + 2] = code
        for chip in range(int(chips)):
            touched[chip] = 1
        return None

    @micropython.viper
    def take(self, step: int) -> int:
        all_levels, all_sent, all_touched, addresses, buffer, chips = self._parts
        if _OUTPUTS * int(chips) != int(len(all_levels)):
            raise ValueError
        touched = ptr8(all_touched)
        levels = uint(ptr8(all_levels))
        start = out = uint(ptr8(buffer))
        if step != int(self._step):
            for chip in range(int(chips)):
                touched[chip] = 1
            self._step = step
        for chip in range(int(chips)):
            if touched[chip]:
                touched[chip] = 0
                row = ptr8(levels + chip * _OUTPUTS)
                sent = ptr8(all_sent[chip])
                output = 0
                end = _OUTPUTS
                while output < end:
                    level = (row[output] * step) >> 8
                    if level - ((level + 1) >> 8) != sent[output]:  # 255 goes out as 254
                        break
                    output += 1
                while output < end:
                    level = (row[end - 1] * step) >> 8
                    if level - ((level + 1) >> 8) != sent[end - 1]:
                        break
                    end -= 1
                if output < end:
                    frame = ptr8(out)
                    frame[0] = _END
                    frame[1] = _END
                    frame[2] = ptr8(addresses)[chip]
                    frame[3] = _LEVELS + output
                    data = ptr8(out + 4 - output)
                    out += end - output + 5
                    while output < end:
                        level = (row[output] * step) >> 8
                        data[output] = sent[output] = level - ((level + 1) >> 8)
                        output += 1
                    data[end] = _END
        return int(out - start)
