"""Gives the lights' public attributes and methods odd values, and prints what comes of each.

Its arguments are the folder that holds the library, a seed, and the number of rounds.
"""

import gc
import random
import sys
from array import array
from binascii import crc32

sys.path.insert(0, sys.argv[1])
random.seed(int(sys.argv[2]))

from rohm import fade, marquee  # noqa: E402
from rohm.bd2808 import BD2808  # noqa: E402
from rohm.bd7844 import BD7844  # noqa: E402
from rohm.bu16501 import BU16501_I2C  # noqa: E402
from rohm.canvas import Canvas, Tile  # noqa: E402
from rohm.chain import Chain  # noqa: E402
from rohm.hal.bus import turns  # noqa: E402
from rohm.mono import Mono  # noqa: E402

NUMBERS = (0, 1, 2, 3, 7, 15, 16, 32, 60, 255, 256, -1, -9, 0.5, True, None)
HUGE = (1 << 24, (1 << 31) - 1, -(1 << 31), (1 << 32) + 3, 3 - (1 << 64), (1 << 64) + 3)
STRIP_CALLS = ("load", "fill", "index", "slice", "fade", "buf")
SURFACE_CALLS = ("load", "fill", "text", "marquee")


class Bus:
    """Keeps a checksum of all that is sent."""

    sent = 0

    def write(self, data):
        Bus.sent = crc32(data, Bus.sent)

    def writeto(self, address, data):
        self.write(data)
        return len(data)

    write_readinto = write


class Font:
    """Its sizes and its glyph need not agree."""

    def __init__(self):
        self.glyph = buffer(16), random.randint(-1, 20), random.randint(-1, 9)
        self.rows, self.by_rows = random.choice((self.glyph[1], 8)), random.getrandbits(1)

    def get_ch(self, _):
        return self.glyph

    def height(self):
        return self.rows

    def hmap(self):
        return self.by_rows

    reverse = hmap


def number():
    return random.choice(HUGE if random.randrange(5) == 0 else NUMBERS)


def buffer(size):
    size = random.choice((size, size, size, size // 2, size // 4, size + 1, 0))
    top = random.choice((15, 15, 255))
    levels = [random.randint(0, top) for _ in range(size)]
    kind = random.choice("BbHif*=s")
    if kind == "s":
        return "\1" * size
    data = bytes(levels) if kind == "*" else bytearray(levels)
    if kind not in "*=":
        data = array(kind, levels)
    return memoryview(data) if random.getrandbits(1) else data


def value():
    return random.choice((number(), number(), (number(), 9, number()), buffer(3)))


def leds(address=0x50):
    return BD7844(Bus(), address)


def pixels():
    order, limit = random.choice(("RGB", "GBR")), random.choice((None, 50))
    return BD2808(Bus(), (0, 1), pixel_order=order, max_total_ma=limit)


def matrix():
    return BU16501_I2C(Bus(), width=random.choice((5, 16)), height=random.choice((3, 8)))


def canvas():
    return Canvas([Tile(matrix(), rotation=90), Tile(matrix(), x=9, y=1)])


LIGHTS = (
    leds,
    pixels,
    lambda: Chain([leds(), leds(0x51)]),
    lambda: Chain([pixels(), pixels()]),
    matrix,
    canvas,
    lambda: Mono(canvas()),
)


def call(light, name, size):
    if name == "load":
        light.load(buffer(size))
    elif name == "fill":
        light.fill(value())
    elif name == "index":
        light[number()] = value()
    elif name == "slice":
        start = number()
        light[start:] = random.choice((buffer(size), [value()] * len(light[start:])))
    elif name == "fade":
        fader.fade(light, value(), random.choice((0, 100)), index=number())
    elif name == "buf":
        getattr(light, "strips", [light])[0].buf[:] = bytes(buffer(48))
    elif name == "text":
        light.text("Wé", number(), number(), number(), font=random.choice((None, Font())))
    elif name == "marquee":
        text = marquee.Marquee(light, "Wé", y=number(), font=random.choice((None, Font())))
        text.step()
    else:
        setattr(light, name, value())


def outcome(action, *arguments):
    try:
        action(*arguments)
    except Exception as error:
        return type(error).__name__
    return "done"


fade.ticks_ms = marquee.ticks_ms = lambda: now
for _ in range(int(sys.argv[3])):
    turns.clear()
    now, light, fader = 0, random.choice(LIGHTS)(), fade.Fader()
    is_strip = hasattr(light, "n")
    size = len(light) * getattr(light, "bpp", 1) if is_strip else light.width * light.height
    names = [name for name in dir(light) if name[0] != "_"]
    names = sorted(name for name in names if not callable(getattr(type(light), name, None)))
    names += ["pattern", "step"]
    for _ in range(40):
        now += 10
        calls = STRIP_CALLS if is_strip else SURFACE_CALLS
        name = random.choice(calls if random.randrange(6) else names)
        results = outcome(call, light, name, size), outcome(fader.step), outcome(light.show)
        print(type(light).__name__, name, *results, Bus.sent)
    gc.collect()  # a damaged heap shows here
