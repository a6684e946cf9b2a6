"""Made-up subclasses that ran on 0.1.0. Each part runs alone, after `buses.py`."""

# %% dashboard
from rohm.bd7844 import BD7844


class Dashboard(BD7844):
    LAMPS = {"oil": 0, "fuel": 1, "door": 2}

    def __init__(self, i2c, ceiling):
        super().__init__(i2c, 0x50, auto_write=False)
        self.ceiling = ceiling
        self.frames = 0

    def __setitem__(self, lamp, level):
        super().__setitem__(self.LAMPS.get(lamp, lamp), min(level, self.ceiling))

    def fill(self, level):
        super().fill(min(level, self.ceiling))

    def show(self):
        self.frames += 1
        super().show()

    def warn(self, lamp):
        self[lamp] = 255
        self.show()


lamps = Dashboard(i2c, 100)
lamps.fill(255)
assert lamps[15] == 100
lamps.fill(0)
lamps.warn("fuel")
lamps[2] = 7
lamps.show()
assert lamps.frames == 2

# %% logged
from rohm.bd7844 import BD7844


class Logged(BD7844):
    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self.log = []

    def poll(self):
        faults = super().poll()
        self.log.append(("poll", faults))
        return faults

    def deinit(self):
        self.log.append("deinit")
        super().deinit()


with Logged(i2c, pwm_hz=2000) as lamps:
    lamps.fill(9)
    assert lamps.poll() == ()
assert lamps.log == [("poll", ()), "deinit"]

# %% ring
from rohm.bd2808 import BD2808


class Ring(BD2808):
    def __init__(self, spi, top):
        super().__init__(spi, auto_write=False, enable=Pin(20))
        self.top = top
        self.frames = 0

    def __setitem__(self, place, color):
        super().__setitem__((place + self.top) % len(self), color)

    def show(self):
        super().show()
        self.frames += 1


ring = Ring(spi, 7)
ring[2] = (10, 20, 30)
ring.show()
assert (ring.frames, ring.poll()) == (1, ())

# %% named colours
from rohm.bd2808 import BD2808


class Mood(BD2808):
    COLORS = {"dusk": (10, 20, 30)}

    def fill(self, color):
        self.mood = color
        super().fill(self.COLORS.get(color, color))


strip = Mood(spi, enable=Pin(20))
strip.fill("dusk")
assert strip.mood == "dusk"

# %% faded
from rohm.bd7844 import BD7844
from rohm.fade import Fader


class Lamps(BD7844):
    def __init__(self, i2c):
        super().__init__(i2c)
        self.label = "hall"


class Scenes(Fader):
    def __init__(self, lamps):
        super().__init__()
        self.lamps = lamps
        self.ticks = 0

    def fade(self, chip, to, duration_ms=100, **options):
        super().fade(chip, to, duration_ms, **options)

    def step(self):
        self.ticks += 1
        return super().step()

    def go(self, scene):
        for index, level in enumerate(scene):
            self.fade(self.lamps, level, index=index)


scenes = Scenes(Lamps(i2c))
scenes.go((255, 0, 40))
asyncio.run(scenes.run())
assert scenes.ticks > 1

# %% mirrored
from rohm.bu16501 import BU16501_I2C


class Mirrored(BU16501_I2C):
    def __init__(self, i2c):
        super().__init__(i2c, width=4, height=8)
        self.frames = 0
        self.background = 0

    def pixel(self, x, y, level=None):
        if level is None:
            return super().pixel(self.width - 1 - x, y)
        super().pixel(self.width - 1 - x, y, level)

    def fill(self, level):
        self.background = level
        super().fill(level)

    def show(self):
        self.frames += 1
        super().show()


panel = Mirrored(i2c)
panel.fill(0)
panel.pixel(0, 0, 9)
panel.hline(0, 1, 2, 3)
panel.show()
assert (panel.pixel(0, 0), panel.frames) == (9, 1)

# %% badge
from rohm.bu16501 import BU16501_SPI


class Badge(BU16501_SPI):
    def __init__(self, spi, ce, owner):
        super().__init__(spi, ce)
        self.owner = owner

    def show(self):
        self.hline(0, 0, len(self.owner), 4)
        super().show()


Badge(spi, Pin(17), "Ada").show()

# %% framed
from rohm.bu16501 import BU16501_I2C
from rohm.canvas import Canvas, Tile


class Panel(BU16501_I2C):
    def __init__(self, i2c, position):
        super().__init__(i2c)
        self.position = position


class Framed(Canvas):
    def __init__(self, panels):
        super().__init__([Tile(panel, panel.position) for panel in panels])
        self.border = 2
        self.polls = 0

    def pixel(self, x, y, level):
        super().pixel(x + 1, y + 1, level)

    def show(self):
        self.hline(0, 0, 3, self.border)
        super().show()

    def poll(self):
        self.polls += 1
        return super().poll()


sign = Framed([Panel(i2c, 0)])
sign.pixel(0, 0, 9)
sign.show()
assert (sign.poll(), sign.polls) == ((), 1)

# %% ticker
from rohm.bu16501 import BU16501_I2C
from rohm.marquee import Marquee


class Underlined(BU16501_I2C):
    def show(self):
        self.hline(0, 7, 4, 1)
        super().show()


class Ticker(Marquee):
    def __init__(self, surface, headlines):
        super().__init__(surface, " ".join(headlines), dots_per_s=200, repeat=False)
        self.headlines = headlines
        self.finished = False

    def step(self):
        self.finished = not super().step()
        return not self.finished


ticker = Ticker(Underlined(i2c), ["a", "b"])
while ticker.step():
    time.sleep(0.02)
assert ticker.finished

# %% night light
from rohm.bd6142 import BD6142


class NightLight(BD6142):
    def __init__(self, enable, pwm):
        super().__init__(enable, pwm, fault=Pin(11))
        self.presets = {"day": 65535, "night": 16384}
        self.history = []

    def choose(self, preset):
        self.duty_cycle = self.presets[preset]

    def poll(self):
        self.history.append(super().poll())
        return self.history[-1]


light = NightLight(Pin(10), PWM(Pin(12), freq=200, duty_u16=0))
light.choose("night")
assert light.poll() == () and light.history == [()]

# %% profiles
from rohm.bd81849 import BD81849


class Profiles(BD81849):
    def __init__(self, i2c, profiles):
        super().__init__(i2c, sel=Pin(8))
        self.profiles = profiles
        self.chosen = None

    def apply(self, profile):
        super().apply(self.profiles[profile])
        self.chosen = profile


gamma = Profiles(gamma_bus, {"day": [950, 820, 740, 680, 620, 540, 482, 402, 342, 282, 202, 72]})
gamma.apply("day")
assert gamma.chosen == "day"

# %% an EEPROM whose write() lifts the protection
from rohm.bd81849 import BD81849
from rohm.eeprom import EEPROM


class Protected(EEPROM):
    def __init__(self, i2c, protect):
        super().__init__(i2c)
        self.protect = protect
        self.written = False

    def write(self, image):
        self.protect.off()
        try:
            super().write(image)
        finally:
            self.protect.on()
        self.written = True


memory = Protected(gamma_bus, Pin(22, Pin.OUT, value=1))
gamma = BD81849(gamma_bus, sel=Pin(8), eeprom=memory)
gamma.apply([950, 820, 740, 680, 620, 540, 482, 402, 342, 282, 202, 72])
gamma.store()
assert memory.written

# %% cluster
from rohm.rig import Rig


class Cluster(Rig):
    def __init__(self):
        super().__init__("simulated")
        self.log = []

    def poll(self):
        faults = super().poll()
        self.log.append(faults)
        self.leds[0] = 255 if faults else 1
        return faults

    def deinit(self):
        self.log.append("deinit")
        super().deinit()


first = Cluster()
first.poll()
first.deinit()
assert first.log == [(), "deinit"]
Cluster().poll()

# %% a method update()
from rohm.bu16501 import BU16501_I2C


class Bar(BU16501_I2C):
    def update(self):
        self.hline(0, 0, 3, 4)
        self.show()


Bar(i2c).update()

# %% a method step()
from rohm.bd7844 import BD7844


class Chaser(BD7844):
    def step(self):
        self[0] += 1


Chaser(i2c).step()

# %% a counter called step
from rohm.bd7844 import BD7844


class Chaser(BD7844):
    def __init__(self, i2c):
        super().__init__(i2c)
        self.step = 0


chaser = Chaser(i2c)
chaser[chaser.step] = 1

# %% presets called levels
from rohm.bd7844 import BD7844


class Dimmer(BD7844):
    def __init__(self, i2c):
        super().__init__(i2c)
        self.levels = {"low": 1, "high": 200}


dimmer = Dimmer(i2c)
dimmer[0] = dimmer.levels["low"]

# %% a choice called pattern
from rohm.bu16501 import BU16501_I2C


class Patterns(BU16501_I2C):
    def __init__(self, i2c):
        super().__init__(i2c)
        self.pattern = 3


panel = Patterns(i2c)
panel.hline(0, 0, panel.pattern, 4)
panel.show()

# %% a method name()
from rohm.bd7844 import BD7844


class Named(BD7844):
    def name(self, output):
        return ("oil", "fuel")[output]


lamps = Named(i2c)
lamps[0] = lamps.name(0) == "oil" and 1

# %% a door that is closed
from rohm.bd7844 import BD7844


class DoorLamp(BD7844):
    def door_moved(self, closed):
        self.closed = closed
        self[0] = 1 if closed else 255


DoorLamp(i2c).door_moved(True)

# %% a canvas with update() and dots
from rohm.bu16501 import BU16501_I2C
from rohm.canvas import Canvas, Tile


class Snake(Canvas):
    def __init__(self, tiles):
        super().__init__(tiles)
        self.dots = [(0, 0), (1, 0), (2, 0)]

    def update(self):
        for x, y in self.dots:
            self.pixel(x, y, 4)
        self.show()


Snake([Tile(BU16501_I2C(i2c))]).update()

# %% pixels with wipe(), order and update()
from rohm.bd2808 import BD2808


class Effects(BD2808):
    def __init__(self, spi):
        super().__init__(spi, auto_write=False, enable=Pin(20))
        self.order = [1]

    def wipe(self, color):
        for place in self.order:
            self[place] = color
            self.update()

    def update(self):
        self.show()


Effects(spi).wipe((10, 20, 30))

# %% a backlight with step()
from rohm.bd6142 import BD6142


class Stepped(BD6142):
    def step(self):
        self.duty_cycle += 16384


Stepped(Pin(10), PWM(Pin(12), freq=200, duty_u16=0)).step()

# %% a gamma chip with tables
from rohm.bd81849 import BD81849


class Profiles(BD81849):
    def __init__(self, i2c):
        super().__init__(i2c, sel=Pin(8))
        self.tables = {"day": [950, 820, 740, 680, 620, 540, 482, 402, 342, 282, 202, 72]}


gamma = Profiles(gamma_bus)
gamma.apply(gamma.tables["day"])
