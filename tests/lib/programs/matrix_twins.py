"""Gives a module of loops seeded work, and returns a checksum of all that came of it."""

import random
from binascii import crc32


def _picture(size, one_in):
    return bytearray(random.getrandbits(8) * (random.randrange(one_in) == 0) for _ in range(size))


def _panel(left, stride):
    """Any way round, within 16 x 16 dots."""
    width, height = random.randint(1, 16), random.randint(1, 8)
    right, down = random.choice(((1, stride), (stride, 1)))
    if random.getrandbits(1):
        left, right = left + right * (width - 1), -right
    if random.getrandbits(1):
        left, down = left + down * (height - 1), -down
    return bytearray(64), left, right, down, width, height


def pattern(loops):
    dots, panel = _picture(256, random.choice((1, 2, 9, 30))), _panel(0, 16)
    loops.pack(dots, *panel)
    wanted, sent, out = panel[0], bytearray(64), bytearray(random.choice((2, 65)))
    if not random.randrange(9):
        sent = _picture(64, 1)
    runs, start = [], 0
    while wanted != sent:
        length = loops.take_run(wanted, sent, out, start)
        start = out[0] - 1 + length
        runs.append(bytes(out[: length + 1]))
    levels = bytearray(random.randrange(17) for _ in range(9))
    return wanted, runs, loops.are_levels(levels), loops.are_levels(bytes(levels))


def routing(loops):
    stride = random.randint(48, 51)
    dots, copy = bytearray(16 * stride), bytearray(16 * stride)
    panels = [_panel(left, stride) for left in (0, 16, 32)]
    planned, results = loops.plan(copy, panels), []
    for changes in 400, 0, 1, 9, 30:
        for _ in range(changes):
            dots[random.randrange(len(dots))] = random.getrandbits(8)
        pending = bytearray(3)
        loops.route(dots, copy, planned, pending)
        results.append((pending, bytes(copy), [bytes(panel[0]) for panel in panels]))
    return results


def glyph(loops):
    width, height = random.randint(1, 12), random.randint(1, 12)
    dots = bytearray(width * height)
    columns = bytes(random.choice((random.getrandbits(7),) * 9 + (0x80,)) for _ in range(9))
    start, end = random.randrange(3), random.randrange(10)
    x, y = random.randint(-6, 12), random.randint(-9, 13)
    return loops.stamp(columns, start, end, dots, width, x, y, random.randint(1, 15)), dots


def outcomes(work, loops):
    random.seed(3)
    return [crc32(repr(work(loops)).encode()) for _ in range(200)]
