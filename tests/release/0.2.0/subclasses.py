"""Made-up subclasses that ran on 0.2.0. Each part runs alone, after `buses.py`."""

# %% bar graph
from rohm.bd7844 import BD7844
from rohm.chain import Chain


class BarGraph(Chain):
    def __init__(self, i2c, addresses, ceiling):
        super().__init__([BD7844(i2c, address, auto_write=False) for address in addresses])
        self.ceiling = ceiling
        self.frames = 0

    def __setitem__(self, index, level):
        super().__setitem__(index, min(level, self.ceiling))

    def fill(self, level):
        super().fill(min(level, self.ceiling))

    def show(self):
        self.frames += 1
        super().show()

    def plot(self, length):
        self.fill(0)
        for index in range(length):
            self[index] = 255
        self.show()


bar = BarGraph(i2c, [0x50], 100)
bar.pwm_hz = 2000
bar.plot(3)
assert isinstance(bar, Chain) and type(bar) is BarGraph
assert (bar.frames, bar.read(2), bar.strips[0].pwm_hz, len(bar.channels)) == (1, 100, 2000, 16)

# %% garland
from rohm.bd2808 import BD2808
from rohm.chain import Chain


class Garland(Chain):
    def __init__(self, *strips):
        super().__init__(strips)
        self.max_total_ma = 200
        self.log = []

    def __setitem__(self, index, color):
        super().__setitem__(len(self) - 1 - index, color)

    def poll(self):
        self.log.append("poll")
        return super().poll()

    def deinit(self):
        self.log.append("deinit")
        super().deinit()


with Garland(BD2808(spi)) as first:
    first.fill(0xFFFFFF)
    assert first.poll() == ()
assert first.log == ["poll", "deinit"]
garland = Garland(BD2808(spi, enable=Pin(20)))
garland[6] = (10, 20, 30)
assert (garland.bpp, garland.byteorder, garland.max_total_ma) == (3, "RGB", 200)

# %% one class for either kind of chain
from rohm.bd2808 import BD2808
from rohm.bd7844 import BD7844
from rohm.chain import Chain


class Spot(Chain):
    def spot(self, index, value):
        self.fill(0)
        self[index] = value


Spot([BD7844(i2c)]).spot(0, 1)
Spot(strips=[BD2808(spi, enable=Pin(20))]).spot(1, (10, 20, 30))

# %% a subclass in a chain
from rohm.bd7844 import BD7844
from rohm.chain import Chain


class Watched(BD7844):
    def __init__(self, i2c):
        super().__init__(i2c, brightness=0.5)
        self.log = []

    def poll(self):
        return super().poll() + ("fan stopped",)

    def deinit(self):
        self.log.append("deinit")
        super().deinit()


member = Watched(i2c)
with Chain([member]) as chain:
    chain.fill(200)
    (fault,) = chain.poll()
assert "fan stopped" in fault and member.log == ["deinit"]

# %% show() under auto_write
from rohm.bd2808 import BD2808
from rohm.bd7844 import BD7844


def counted(driver):
    class Counted(driver):
        frames = 0

        def show(self):
            self.frames += 1
            super().show()

    return Counted


lamps = counted(BD7844)(i2c)
strip = counted(BD2808)(spi, enable=Pin(20))
lamps.frames = strip.frames = 0
lamps[0] = 1
strip[1] = (10, 20, 30)
assert (lamps.frames, strip.frames) == (1, 1)

# %% neopixel
from rohm.bd2808 import BD2808


class Raw(BD2808):
    def __init__(self, spi):
        super().__init__(spi, auto_write=False, max_total_ma=200, enable=Pin(20))
        self.sent = 0

    def paint(self, place, color):
        for offset, level in zip(self.ORDER, color):
            self.buf[place * self.bpp + offset] = level

    def write(self):
        self.sent += 1
        super().write()


strip = Raw(spi)
strip.paint(1, (10, 20, 30))
strip.write()
assert strip.sent == 1

# %% scoreboard
from rohm.bu16501 import BU16501_I2C
from rohm.mono import Mono


class Scoreboard(Mono):
    def __init__(self, matrix):
        super().__init__(matrix, 4, auto_write=False)
        self.score = 0
        self.log = []

    def pixel(self, x, y, color=1):
        super().pixel(x, y, color)

    def fill(self, color):
        self.score = 0
        super().fill(color)

    def show(self):
        self.log.append(self.score)
        super().show()

    def deinit(self):
        self.log.append("deinit")
        super().deinit()

    def goal(self):
        self.pixel(self.score, 0)
        self.score += 1
        self.show()


with Scoreboard(BU16501_I2C(i2c)) as first:
    first.goal()
assert first.log == [1, "deinit"]
board = Scoreboard(BU16501_I2C(i2c))
board.fill(0)
for _ in range(3):
    board.goal()
assert board.log == [1, 2, 3]

# %% plot
from rohm.bu16501 import BU16501_I2C
from rohm.canvas import Canvas, Tile


class Plot(Canvas):
    def __init__(self, matrix):
        super().__init__([Tile(matrix)], brightness=0.5, auto_write=True)
        self.samples = []

    def __setitem__(self, place, level):
        self.samples.append(place)
        super().__setitem__(place, level)


plot = Plot(BU16501_I2C(i2c))
for x in range(3):
    plot[x, 0] = 4
assert len(plot.samples) == 3 and plot[2, 0] == 4

# %% room lamps
from rohm.bd7844 import BD7844
from rohm.channel import Channel
from rohm.fade import Fader


class Lamp(Channel):
    def __init__(self, strip, output, room):
        super().__init__(strip, output)
        self.room = room

    def on(self):
        self.duty_cycle = 65535


class Slow(Fader):
    def fade(self, chip, to, duration_ms, *, index=None):
        super().fade(chip, to, 2 * duration_ms, index=index)

    async def run(self):
        await super().run(interval_ms=50)
        self.done = True


lamps = BD7844(i2c)
Lamp(lamps, 0, "hall").on()
fader = Slow()
fader.fade(Lamp(lamps, 2, "stairs"), 40 * 256, 50)
asyncio.run(fader.run())
assert fader.done

# %% rig from a map
from rohm.rig import Rig


class Product(Rig):
    PINS = {"leds": [{"sda": 4, "scl": 5, "address": 0x50}]}

    def __init__(self, serial):
        super().__init__(self.PINS)
        self.serial = serial
        self.notes = list(self.notes) + ["serial %d" % serial]

    def bus(self, name="leds", index=0):
        return super().bus(name, index)


product = Product(7)
product.leds[0] = 1
assert 0x50 in product.bus().scan() and product.notes[-1] == "serial 7"
