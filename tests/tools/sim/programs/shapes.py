"""Prints the bytes of pictures that use what the library's portable framebuf leaves out."""

from array import array
from binascii import hexlify

import framebuf


def picture(name, format, draw):
    data = bytearray(2 * 24 * 24)
    draw(framebuf.FrameBuffer(data, 24, 24, format))
    print(name, hexlify(data).decode())


def in_colour(frame):
    frame.fill(0x1234)
    frame.line(0, 0, 9, 5, 0xF800)
    frame.rect(2, 3, 30, 4, 0x107E0)
    frame.scroll(1, 2)
    letter = (bytearray(b"\xa5\x5a"), 8, 2, framebuf.MONO_HLSB)
    frame.blit(letter, 3, 9, 0x0102, (bytearray(b"\2\1\4\3"), 2, 1, framebuf.RGB565))
    frame.pixel(0, 0, frame.pixel(3, 9))


picture("colour", framebuf.RGB565, in_colour)
for a in range(11):
    for b in range(11):
        fill, mask = (a + b) % 2, 15 if a % 3 else a + b
        picture((a, b), framebuf.MONO_HLSB, lambda f: f.ellipse(9, 14, a, b, 1, fill, mask))  # noqa: B023
for corners in (
    [],
    [3, 3],
    [0, 0, 20, 4, 7, 18],
    [0, 0, 16, 16, 16, 0, 0, 16],
    [1, 1, 9, 1, 9, 30, 5, 4, 1, 9],
):
    for fill in (False, True):
        picture(corners, framebuf.GS8, lambda f: f.poly(2, -1, array("h", corners), 7, fill))  # noqa: B023
