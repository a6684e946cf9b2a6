"""Makes the same seeded calls on a BD2808 and on the firmware's own strip."""

import random

from rohm.rig import Rig

pixels = Rig().pixels
pixels.auto_write = False
try:
    from machine import Pin
    from neopixel import NeoPixel

    theirs = NeoPixel(Pin(22), 8)
except ImportError:
    from adafruit_pixelbuf import PixelBuf

    theirs = PixelBuf(8, byteorder="RGB")


def level():
    """Never above 255, where we saturate and they wrap round."""
    usual = random.randint(0, 255)
    return random.choice((usual, usual, usual, usual * 0.7, -usual, usual * -0.3, usual > 99))


def color():
    levels = [level() for _ in range(random.choice((3, 3, 3, 2, 4, 5)))]
    packed = random.getrandbits(29) - (1 << 27)
    return random.choice((levels, tuple(levels), b"abc", packed, packed & 0xFFFFFF, 66051.5))


def end():
    return random.choice((None, random.randint(-10, 10)))


def call():
    """As a function of the strip."""
    kind, index, value = random.randrange(7), random.randint(-9, 8), color()
    start, stop, step = end(), end(), random.choice((None, 1, 2, 3, -1, -2))
    count = len(list(range(8))[start:stop:step] if step in (None, 1) else range(8)[start:stop:step])
    values = [color() for _ in range(count)] if kind == 3 else [level() for _ in range(3 * count)]

    def make(strip):
        if kind == 0:
            strip.fill(value)
        elif kind < 3:
            strip[index] = value
        elif kind < 5:
            strip[start:stop:step] = values
        elif kind == 5:
            return strip[index], len(strip), strip.bpp
        elif count:  # the pixel buffer cannot make an empty slice that runs backwards
            return list(strip[start:stop:step])
        return None

    return make, (kind, index, value, start, stop, step, values)


def compare(rounds):
    """Return how many calls they accepted, and those of them that came out otherwise here."""
    random.seed(7)
    accepted, differences = 0, []
    for _ in range(rounds):
        make, arguments = call()
        for index in range(8):
            theirs[index] = pixels[index]
        try:
            expected = make(theirs), [theirs[index] for index in range(8)]
        except Exception:
            continue
        accepted += 1
        try:
            found = make(pixels), list(pixels)
        except Exception as error:
            found = repr(error)
        if found != expected:
            differences.append((arguments, expected, found))
    return accepted, differences


def names_we_lack():
    return sorted(name for name in dir(theirs) if not (name[0] == "_" or hasattr(pixels, name)))
