"""What the manual promises of a rig, in plain Python that has no bus and uses nothing of `lib/`.

It has the library's public names, so one line of a program runs on both. Where the manual leaves
a choice, it keeps a range for each output. Where the manual is silent, it raises `Unspecified`.
"""

WAIT_MS = 3_600_000  # so long that the time which calls take does not count in a fade
FADE_TOLERANCE = 0.04  # in lightness


class Unspecified(Exception):
    """The manual does not say what this call does."""


def lightness(duty):
    return 1.16 * duty ** (1 / 3) - 0.16 if duty > 0.008856 else 9.033 * duty


def luminance(lightness):
    return ((lightness + 0.16) / 1.16) ** 3 if lightness > 0.08 else lightness / 9.033


def setting(name):
    return property(lambda light: light.settings[name], lambda light, to: light.set(name, to))


class Light:
    """Whatever has a brightness. `path` is what a program calls it, and `chips` are its parts."""

    brightness, enabled, standby = map(setting, ("brightness", "enabled", "standby"))
    pwm_hz, all_call = map(setting, ("pwm_hz", "all_call"))
    current_ma, latched, max_total_ma = map(setting, ("current_ma", "latched", "max_total_ma"))
    closed = False

    @property
    def open_chips(self):
        return [chip for chip in self.chips if not chip.closed]

    def check_open(self):
        if self.closed:
            raise ValueError("closed")

    def show(self):
        self.check_open()
        for chip in self.open_chips:
            chip.take()

    def refresh(self):
        self.check_open()
        for chip in self.open_chips:
            chip.bypassed = False
        self.show()
        self.poll()

    def poll(self):
        self.check_open()
        for chip in self.open_chips:
            chip.restore()

    def deinit(self):
        for chip in self.open_chips:
            chip.blank()
            chip.closed = True
        self.closed = True

    def readings(self):
        """What a program reads back, by the expression that reads it."""
        return {f"{self.path}.{name}": value for name, value in self.settings.items()}


class Chip(Light):
    """One driver. Each output shows a level from its `low` to its `high`, which are mostly one."""

    whole = None  # the chain or canvas that it is part of
    lost = False  # it browned out, and needs a poll() or a refresh()
    owed = False  # a transfer failed, and a show() will do as well
    bypassed = False  # it was written behind the back of show(), which may then miss outputs
    # These three are about the latest call.
    reached = blinked = dimmed = False

    def __init__(self, path, entry, outputs, **settings):
        self.path, self.entry, self.chips = path, entry, [self]
        self.settings = {"brightness": 1, "enabled": True, **settings}
        self.levels = self.low = self.high = [0] * outputs
        self.levels = list(self.levels)

    @property
    def known(self):
        return not (self.lost or self.owed)

    @property
    def lit(self):
        return self.enabled and not self.closed

    def frame(self):
        return list(self.levels)

    def take(self, *, maybe=False):
        """The levels as set become those that are shown."""
        frame = self.frame()
        if maybe or self.bypassed:
            self.allow(frame, frame)
        else:
            self.low = self.high = frame
        self.reached, self.owed = True, self.owed and maybe

    def allow(self, low, high):
        self.low, self.high = list(map(min, self.low, low)), list(map(max, self.high, high))

    def restore(self):
        self.reached, self.lost, self.owed = True, False, False

    def blank(self):
        self.levels = [0] * len(self.levels)
        self.low = self.high = list(self.levels)
        self.restore()

    def set(self, name, value):
        self.check_open()
        self.settings[name], self.reached = value, True

    def reset(self, hard=False):
        self.check_open()
        if hard and "reset" not in self.entry:
            raise ValueError("no pin")
        self.blank()
        self.blinked = True
        for other in self.whole.chips if hard and self.whole else ():
            if other.entry.get("reset") == self.entry["reset"]:
                other.reached = other.blinked = True

    def deinit(self):
        if self.whole and self.whole.open_chips == [self]:
            raise Unspecified
        super().deinit()


class Elements:
    """What a strip and a chain share. `outputs` has a chip and a place for each output."""

    def __setitem__(self, index, value):
        self.check_open()
        if isinstance(index, slice):
            for position, element in zip(range(self.n)[index], value, strict=True):
                self.put(position, element)
        else:
            self.element(index)[0][0].check_open()
            self.put(index, value)
        self.changed()

    def fill(self, value):
        self[:] = [value] * self.n

    def load(self, frame):
        self.check_open()
        for (chip, place), level in zip(self.outputs, frame, strict=True):
            chip.levels[place] = level
        self.changed()

    def element(self, index):
        return self.outputs[index % self.n * self.width :][: self.width]

    def put(self, index, value):
        levels = value if self.width > 1 else [value]
        for (chip, place), level in zip(self.element(index), levels, strict=True):
            chip.levels[place] = level

    @property
    def channels(self):
        return {output: Channel(self, output) for output in range(self.n)}

    def draw_ma(self, levels_of):
        return sum(chip.chip_ma(levels_of(chip)) for chip in self.open_chips)

    def set_limit(self, limit_ma):
        self.check_open()
        self.settings["max_total_ma"] = limit_ma
        self.changed()
        if limit_ma is None:
            return
        if self.draw_ma(lambda chip: chip.low if chip.lit and chip.known else []) > limit_ma:
            self.show()
        elif self.draw_ma(lambda chip: chip.high) > 0.99 * limit_ma or not all(
            chip.known for chip in self.open_chips
        ):
            self.open_chips[0].maybe_show()


class Strip(Elements, Chip):
    def __init__(self, path, entry, n, **settings):
        super().__init__(path, entry, n * self.width, **settings)
        self.n, self.auto_write = n, True
        self.outputs = [(self, place) for place in range(n * self.width)]

    def frame(self):
        return [min(self.top, level * round(256 * self.brightness) >> 8) for level in self.levels]

    def limiters(self):
        """Those of itself and its chain that have a limit."""
        lights = [self, self.whole] if self.whole else [self]
        return [light for light in lights if light.settings.get("max_total_ma") is not None]

    def take(self, *, maybe=False):
        super().take(maybe=maybe)
        for light in self.limiters():
            bypassed = any(chip.bypassed for chip in light.open_chips)
            if bypassed or light.draw_ma(Strip.frame) > 0.995 * light.max_total_ma:
                self.low, self.dimmed = [0] * len(self.low), not (maybe or bypassed)

    def show(self):
        super().show()
        if self.whole in self.limiters():
            self.whole.show()

    def maybe_show(self):
        """What is pending, here and in the rest of its chain, may show or may go on waiting."""
        for chip in (self.whole or self).open_chips:
            chip.take(maybe=True)

    def changed(self):
        if (self.whole or self).auto_write:
            self.maybe_show()
            self.show()

    def set(self, name, value):
        if name == "max_total_ma":
            return self.set_limit(value)
        super().set(name, value)
        if name == "brightness":
            self.changed()
        elif name == "current_ma" and self.limiters():
            self.show()

    def reset(self, **options):
        super().reset(**options)
        if self.limiters():
            self.maybe_show()

    def readings(self):
        triples = list(zip(*[iter(self.levels)] * 3, strict=False))
        return super().readings() | {f"{self.path}[:]": triples if self.width > 1 else self.levels}


class Leds(Strip):
    width, top = 1, 255

    def __init__(self, path, entry):
        super().__init__(path, entry, 16, pwm_hz=60000, all_call=True)

    @staticmethod
    def duty(level):
        return level / 255


class Pixels(Strip):
    width, top = 3, 254

    def __init__(self, path, entry):
        n, limit_ma = 8 * len(entry.get("addresses", [0])), entry.get("max_total_ma")
        super().__init__(path, entry, n, current_ma=None, latched=True, max_total_ma=limit_ma)

    @staticmethod
    def duty(level):
        return min(512, max(level, 2 * level - 126, 4 * level - 504)) / 512

    @property
    def currents_ma(self):
        each = self.current_ma or 20
        return each if isinstance(each, tuple) else (each,) * 3

    def chip_ma(self, levels):
        return sum(ma * sum(map(self.duty, levels[n::3])) for n, ma in enumerate(self.currents_ma))

    @property
    def buf(self):
        if self.closed:
            raise Unspecified
        self.bypassed = True
        return self.levels

    def write(self):
        self.bypassed = False
        self.show()


class Chain(Elements, Light):
    def __init__(self, path, strips):
        self.path, self.auto_write = path, True
        self.chips = self.strips = strips
        self.outputs = [output for strip in strips for output in strip.outputs]
        self.width, self.n = strips[0].width, sum(strip.n for strip in strips)
        self.settings = {"brightness": 1, "max_total_ma": None}
        for strip in strips:
            strip.whole = self

    def changed(self):
        if self.auto_write:
            self.show()

    def set(self, name, value):
        if name == "max_total_ma":
            return self.set_limit(value)
        self.check_open()
        if name == "brightness":
            self.settings[name] = value
        for strip in self.open_chips:  # all before any is shown
            Chip.set(strip, name, value)
        for strip in self.open_chips:
            strip.set(name, value)

    def reset(self, **options):
        self.check_open()
        for strip in self.open_chips:
            strip.reset(**options)

    def readings(self):
        settings = self.open_chips[0].settings | self.settings
        return {f"{self.path}.{name}": value for name, value in settings.items()}


class Channel:
    def __init__(self, strip, output):
        if strip.closed:
            raise Unspecified
        self.strip, (self.chip, self.place) = strip, strip.outputs[output]

    def level(self, duty_cycle):
        self.chip.check_open()
        return min(range(255, -1, -1), key=lambda n: abs(self.chip.duty(n) - duty_cycle / 65535))

    def _set(self, duty_cycle):
        level = self.level(duty_cycle)
        if self.chip.duty(level) != self.chip.duty(self.chip.levels[self.place]):
            self.chip.levels[self.place] = level
        self.chip.changed()

    duty_cycle = property(fset=_set)

    def deinit(self):
        chip = self.chip
        if not chip.closed:
            if chip.fader.fades.pop((chip, self.place), None):
                chip.fader.ended.append(chip)
            chip.levels[self.place] = 0
            chip.maybe_show()
            chip.low[self.place] = chip.high[self.place] = 0


class Panel(Chip):
    """A BU16501, as a tile. A lone matrix is a canvas of one."""

    def __init__(self, path, entry):
        super().__init__(path, entry, 128, standby=False)
        self.matrix = self

    @property
    def lit(self):
        return super().lit and self.brightness > 0 and not self.standby

    def frame(self):
        x, width, dots = self.entry.get("x", 0), self.whole.width, self.whole.dots
        frame = [dot for y in range(8) for dot in dots[y * width + x :][:16]]
        return frame[::-1] if self.entry.get("rotation") == 180 else frame

    def reset(self, **options):
        super().reset(**options)
        self.bypassed = True

    def take(self, **options):
        if self.bypassed:
            self.low = [0] * 128
        super().take(**options)

    def readings(self):
        return {}


class Canvas(Light):
    def __init__(self, path, tiles):
        self.path, self.auto_write, self.width = path, False, 16 * len(tiles)
        self.chips = self.tiles = tiles
        self.dots = [0] * 8 * self.width
        self.settings = dict(tiles[0].settings)
        for tile in tiles:
            tile.whole = self

    def set(self, name, value):
        self.check_open()
        self.settings[name] = value
        for tile in self.open_chips:
            tile.set(name, value)

    def fill_rect(self, left, top, width, height, level):
        self.check_open()
        for y in range(top, min(top + height, 8)):
            for x in range(left, min(left + width, self.width)):
                self.dots[y * self.width + x] = level
        if self.auto_write:
            self.show()

    def pixel(self, x, y, level):
        self.fill_rect(x, y, 1, 1, level)

    def fill(self, level):
        self.fill_rect(0, 0, self.width, 8, level)

    def clear(self):
        self.fill(0)
        self.show()

    def reset(self, **options):
        self.tiles[0].reset(**options)
        self.tiles[0].bypassed = False
        self.clear()

    def readings(self):
        dots = f"[matrix[x, y] for y in range(8) for x in range({self.width})]"
        return super().readings() | {dots: self.dots}


class Backlight(Chip):
    def __init__(self, path, entry):
        super().__init__(path, entry, 0, brightness=0)


class Fade:
    """Of the output at `place`, or of the brightness if that is None."""

    def __init__(self, light, place, target, duration_ms):
        self.light, self.place, self.target, self.duration_ms = light, place, target, duration_ms
        self.start = self.latest = self.value
        self.elapsed_ms, self.disturbed = 0, False

    @property
    def value(self):
        return self.light.brightness if self.place is None else self.light.levels[self.place]

    def lightness(self, value):
        light = self.light.chips[0]
        if isinstance(light, Strip):
            return lightness(light.duty(value if self.place is not None else 256 * value))
        return value if isinstance(light, Backlight) else lightness(value)

    def move(self, read):
        """On its way, the library's own value is taken, if that is near the straight line."""
        light, place, value = self.light, self.place, self.target
        self.disturbed |= self.value != self.latest
        if self.elapsed_ms < self.duration_ms and not read:
            value = 0.123 if place is None else 123  # a rehearsal needs only some new value
        elif self.elapsed_ms < self.duration_ms:
            if place is None:
                value = read(f"{light.path}.brightness")
            else:
                value = read(f"{light.path}[{place // light.width}]")
                value = value[place % 3] if light.width > 1 else value
            start, end = self.lightness(self.start), self.lightness(self.target)
            line = start + (end - start) * self.elapsed_ms / self.duration_ms
            # One step of a matrix is a long way in the dark, and a backlight has its floor.
            slack = FADE_TOLERANCE + (0.07 if line < 0.25 and place is None else 0)
            assert self.disturbed or abs(self.lightness(value) - line) < slack, (
                f"the fade of {light.path} from {self.start} to {self.target} is at {value}"
            )
        self.latest = value
        if place is not None:
            light.levels[place] = value
        elif value != light.brightness or self.elapsed_ms >= self.duration_ms:
            light.brightness = value


class Fader:
    read = None  # evaluates an expression in the real program

    def __init__(self):
        self.fades = {}
        self.ended = []  # the chips that may get one more update, though their fade was ended

    def fade(self, light, to, duration_ms, index=None):
        if isinstance(light, Channel):
            targets = {(light.chip, light.place): light.level(to)}
        elif index is not None:
            levels = to if light.width > 1 else [to]
            targets = dict(zip(light.element(index), levels, strict=True))
            if light.element(index)[0][0].closed and not light.closed:
                raise Unspecified
        else:
            targets = {(light, None): to}
            others = [other for other, place in self.fades if place is None and other is not light]
            if any(set(other.chips) & set(light.chips) for other in others):
                raise Unspecified  # the brightness of both a chain and its member
        for (owner, place), target in targets.items():
            owner.check_open()
            self.fades[owner, place] = Fade(owner, place, target, duration_ms)

    def step(self):
        fades = [fade for fade in self.fades.values() if not fade.light.closed]
        for fade in fades:
            fade.move(self.read)
        strips = [fade.light for fade in fades if isinstance(fade.light, Elements)]
        for chip in self.ended + [strip.chips[0] for strip in strips]:
            chip.maybe_show()
        for strip in strips:
            strip.show()
        self.ended = []
        self.fades = {(f.light, f.place): f for f in fades if f.elapsed_ms < f.duration_ms}

    def wait(self):
        for fade in self.fades.values():
            fade.elapsed_ms += WAIT_MS


class Rig(Light):
    def __init__(self, pinmap):
        def build(kind, name, path):
            entries = pinmap[name]
            if isinstance(entries, dict):
                return [kind(name, entries)]
            return [kind(path.format(name, n), entry) for n, entry in enumerate(entries)]

        self.lights, self.fader = {}, Fader()
        for name, kind in ("leds", Leds), ("pixels", Pixels):
            strips = build(kind, name, "{}.strips[{}]")
            self.lights[name] = Chain(name, strips) if len(strips) > 1 else strips[0]
        self.lights["matrix"] = Canvas("matrix", build(Panel, "matrix", "{}.tiles[{}].matrix"))
        self.lights["backlight"] = Backlight("backlight", pinmap["backlight"])
        self.chips = [chip for light in self.lights.values() for chip in light.chips]
        for chip in self.chips:
            chip.fader = self.fader

    def run(self, line):
        """Returns whether the line is refused."""
        names = {"rig": self, "fader": self.fader, "Channel": Channel, "selftest": self.selftest}
        try:
            exec(line, names | self.lights)
        except ValueError:
            return True
        return False

    def selftest(self):
        self.check_open()
        for chip in self.open_chips:
            chip.reached = chip.blinked = True

    def deinit(self):
        for light in self.lights.values():
            Light.deinit(light)
        self.closed = True

    def open_lights(self):
        lights = dict.fromkeys([*self.lights.values(), *self.chips])
        return [light for light in lights if not light.closed]

    def limits_ma(self):
        limits = {light.path: light.settings.get("max_total_ma") for light in self.open_lights()}
        return {path: ma for path, ma in limits.items() if ma is not None}

    def readings(self):
        return {name: to for light in self.open_lights() for name, to in light.readings().items()}
