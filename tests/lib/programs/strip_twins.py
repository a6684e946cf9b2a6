"""Puts a module of the strips' loops through seeded cases, and lists what comes of each."""

import gc
import random
from array import array

ODD = (-1, 256, 1 << 24, (1 << 32) + 5, 1 << 70, 1.5, "1", None)


def level():
    return random.choice((0, 0, 254, 255, random.getrandbits(8), random.getrandbits(8)))


def levels(count):
    return bytearray([level() for _ in range(count)])


def odd_or(usual):
    return random.choice(ODD) if random.randrange(8) == 0 else usual


def color():
    triple = (odd_or(level()), level(), odd_or(level()))
    return odd_or(random.choice((random.getrandbits(24), triple, list(triple), triple[:2])))


def order():
    return random.choice(((0, 1, 2), (1, 0, 2), (2, 0, 1)))


def step():
    return random.choice((0, 256, 256, random.randint(1, 255)))


class Strip:
    """What a `__setitem__` loop sees of its driver."""

    def __init__(self, n, width):
        self.n, self._wanted, self._touched = n, bytearray(n * width), bytearray(n // 8)
        self._rgb_order, self._chips = order(), (self,)
        self._max_levels = bytearray([random.choice((0, 255, 255)) for _ in range(n)])
        self._is_closed, self.auto_write = random.randrange(9) == 0, random.randrange(2)
        self.calls = []

    def show(self):
        self.calls.append("show")

    def _assign(self, index, value):
        self.calls.append("assign")


def setting(loop, strip, value):
    loop(strip, odd_or(random.randrange(strip.n + 2)) if strip.n == 16 else 30, value)
    return bytes(strip._wanted), bytes(strip._touched), strip.calls


def levels_case(loops):
    wanted, out, dimming, runs = levels(16), bytearray(17), step(), []
    sent = bytearray([each if random.randrange(4) else level() for each in wanted])
    while length := loops.take_run(wanted, sent, out, dimming):
        runs.append(bytes(out[: length + 1]))
    return runs, sent, setting(loops.set_level, Strip(16, 1), odd_or(level()))


def colors_case(loops):
    chips = random.randint(1, 4)
    picture, touched = bytearray(24 * chips), bytearray(chips)
    sent, out = [levels(24) for _ in range(chips)], bytearray(29 * chips)
    framer = loops.Framer(picture, sent, touched, bytes(range(64, 64 + chips)), out)
    found, dimming = [], step()
    for _ in range(4):
        kind = random.randrange(4)
        if kind == 0:
            framer.fill(random.getrandbits(24) | random.choice((0, 0xFF)))
        elif kind == 1:
            dimming = step()
        else:
            output = random.randrange(24 * chips)
            picture[output], touched[output // 24] = level(), 1
        found.append(bytes(out[: framer.take(dimming)]))
    changed = setting(loops.set_color, Strip(random.choice((24, 32, 64)), 3), color())
    return found, sent, picture, loops.pack(color(), order()), changed


def triples_case(loops):
    picture, staged = bytearray(24), bytearray(6)
    loops.reorder(picture, order(), levels(24))
    return picture, staged[: loops.put_triples(staged, order(), [color(), color()])]


def draw_case(loops):
    dacs = bytes([random.randrange(64) for _ in range(3)])
    return loops.total_draw([levels(24), levels(48)], dacs, random.randint(1, 256))


def fades_case(loops):
    picture, touched, fades = bytearray(12), bytearray(2), []
    began = random.choice((0, (1 << 29) - 50, (1 << 30) - 50))
    for first in range(0, 12, 3):
        duration = random.choice((0, 100, 500_000, 86_400_000))
        lines = []
        for output in range(first, first + 3):
            lines += [output, random.randrange(1024), random.randrange(1024), level()]
        fades.append((began, duration, array("H", lines)))
    now = (began + random.choice((0, 70, 400_000, 50_000_000))) % (1 << 30)
    curve = bytearray([place >> 2 for place in range(1024)])
    return loops.move(fades, now, curve, picture, touched, 6), picture, touched, fades


def outcomes(case, loops):
    random.seed(5)
    results = []
    for _ in range(300):
        results.append(repr(case(loops)))
        gc.collect()  # or the results would lie all over the heap, and leave no large block
    return results
