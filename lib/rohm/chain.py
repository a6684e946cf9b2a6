"""Several BD7844, or several BD2808 strips, as one long strip."""

from builtins import int, type  # a board finds a global sooner

from micropython import const

from rohm.checks import integer, refuse
from rohm.device import each
from rohm.hal.bus import Turn
from rohm.loops import WHOLE
from rohm.rgb import RGBStrip
from rohm.strip import Strip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    from rohm.channel import Channels
    from rohm.supply import Supply


def _shared(name: str) -> "Any":
    """A setting that is read from the first open strip and given to them all."""

    def get(chain: "Chain") -> "Any":
        return getattr(min(chain.strips, key=lambda strip: strip.closed), name)

    def give(chain: "Chain", value: object) -> None:
        chain.check_open()
        get(chain)  # a setting of the other kind of chip is an error
        try:
            chain._each(lambda strip: setattr(strip, name, value))
        except KeyboardInterrupt:  # no later show() would bring it to the rest
            chain._each(lambda strip: setattr(strip, name, value))
            raise

    return property(get, give)


class Chain(RGBStrip):
    """One strip made of several, in the order given. They may be on different buses.

    strips: BD7844 objects or BD2808 objects, not a mix. The chain takes them over, and starts
        with the `brightness` and `auto_write` of the first.

    It is set, shown, dimmed and faded as they are, and has their settings too: `pwm_hz`,
    `frequency` and `all_call`, or `current_ma` and `latched`. If a chip fails, the others are
    still done, and then its BusError is raised. A wrong argument raises ValueError.
    """

    def __init__(self, strips: "Iterable[Strip]") -> None:
        self.strips: tuple[Any, ...] = _checked(strips)
        """The strips, for what concerns only one, such as its `monitor`."""
        first = self.strips[0]
        self.WIDTH = self.bpp = first.WIDTH
        self.byteorder = getattr(first, "byteorder", "")
        # Each has a multiple of 8 elements. For each 8: their strip, and where that starts.
        self._owners: list[tuple[Any, int]] = []
        n = sum([strip.n for strip in self.strips])
        self._staged = bytearray(n * self.WIDTH)  # for load(), with each strip's part of it
        self._parts: list[tuple[Any, memoryview]] = []
        self._unused: list[int] = []
        for strip in self.strips:
            start = 8 * len(self._owners)
            self._owners += [(strip, start)] * (strip.n // 8)
            part = memoryview(self._staged)[start * self.WIDTH : (start + strip.n) * self.WIDTH]
            self._parts.append((strip, part))
            self._unused += [start + output for output in getattr(strip, "unused", ())]
        name = " and ".join([strip.name for strip in self.strips])
        self._supply: Supply | None = None
        super().__init__(name, Turn(), n, first.brightness, first.auto_write, None)
        self._channels: Channels | None = None
        self._poll_one_job = self._poll_one
        self._give_step()

    enabled = _shared("enabled")
    pwm_hz = _shared("pwm_hz")
    frequency = _shared("frequency")
    all_call = _shared("all_call")
    current_ma = _shared("current_ma")
    latched = _shared("latched")

    @property
    def auto_write(self) -> bool:
        """Whether each change is shown at once, also one that is made through a strip."""
        return self._auto_write

    @auto_write.setter
    def auto_write(self, auto_write: bool) -> None:
        self._auto_write = auto_write
        for strip in self.strips:
            strip.auto_write = auto_write

    def __setitem__(self, index: "Any", value: "Any") -> None:
        if type(index) is int and -self.n <= index < self.n:
            strip, start = self._owners[index % self.n >> 3]
            strip[index % self.n - start] = value
            self._changed()
        else:
            self.assign(index, value)

    def fill(self, value: "Any") -> None:
        """Set every element to this level or colour."""
        self._fill_and_show(value)

    def write(self) -> None:
        """As `show()`, and it also sends what you have written straight into a strip's `buf`."""
        self._touch()
        self.show()

    def read(self, output: int) -> int:
        """The level that a BD7844 itself holds for this output of the chain."""
        strip, output = self.locate(integer("output", output, 0, self.n - 1))
        return int(strip.read(output))

    def reset(self, **options: bool) -> None:
        """Reset every chip, as its own `reset()` does."""
        self.check_open()
        self._each(lambda strip: strip.reset(**options))

    @property
    def channels(self) -> "Channels":
        """Each output of a chain of BD7844 as a `Channel`."""
        if self._channels is None:
            from rohm.channel import Channels

            self._channels = Channels(self)
        return self._channels

    def locate(self, index: int) -> "tuple[Any, int]":
        """Internal: see `Strip`."""
        strip, start = self._owners[index >> 3]
        return strip, index - start

    def get(self, index: int) -> "Any":
        """Internal: see `Strip`."""
        strip, start = self._owners[index >> 3]
        return strip.get(index - start)

    def encode(self, index: int, value: "Any") -> int:
        """Internal: see `Strip`."""
        strip, start = self._owners[index >> 3]
        return int(strip.encode(index - start, value))

    def put(self, index: int, code: int) -> None:
        """Internal: see `Strip`."""
        strip, start = self._owners[index >> 3]
        strip.put(index - start, code)

    def to_duty(self, step: int) -> int:
        """Internal: see `Dimmable`."""
        return int(self.strips[0].to_duty(step))

    def from_duty(self, duty: int) -> int:
        """Internal: see `Dimmable`."""
        return int(self.strips[0].from_duty(duty))

    def _fill(self, value: "Any") -> None:
        if hasattr(value, "__next__"):  # the first strip would use it up
            value = tuple(value)
        self._write_each(value, _fill)

    def _load(self, frame: "Any") -> None:
        staged = self._staged
        staged[WHOLE] = frame
        for output in self._unused:
            self.encode(output, staged[output])
        self._write_each(self._parts, _load)

    def _write_each(self, value: "Any", write: "Callable[[Any, int, Any], object]") -> None:
        """Through the strips' own methods, which a subclass may override, and showing nothing."""
        for index in range(len(self.strips)):
            strip = self.strips[index]
            auto_write = strip.auto_write
            try:
                strip.auto_write = False
                if not strip.closed:
                    write(strip, index, value)
            finally:
                strip.auto_write = auto_write

    def _set_limit(self, ma: "float | None") -> None:
        if ma is not None and self.WIDTH == 1:
            raise refuse("max_total_ma", "None, since resistors set a BD7844's current", ma)
        if ma is not None and not self._supply:
            from rohm.supply import Supply

            self._supply = Supply(self)
        super()._set_limit(ma)

    def _each(self, action: "Callable[[Any], object]") -> None:
        """Call `action` with every open strip, and only then raise a BusError."""
        if failure := each(self.strips, action):
            raise failure

    def _dim(self) -> None:
        self._give_step()
        self._changed()

    def _give_step(self) -> None:
        for strip in self.strips:
            strip.step, strip._brightness = self.step, self._brightness

    def _touch(self) -> None:
        for strip in self.strips:
            if self.WIDTH > 1:
                strip.touched[WHOLE] = strip._all_touched

    def _enforce_limit(self) -> None:
        if self._supply:
            self._supply.set_limit(self._limit_ua)

    def _show(self) -> None:
        if self._limit_ua is not None:  # a new step, or a closed strip, changes every share
            self._touch()
        self._each(_show)

    def _refresh(self) -> None:
        self._each(lambda strip: strip.refresh())

    def _poll(self) -> None:
        self._each(self._poll_one_job)

    def _poll_one(self, strip: Strip) -> None:
        for fault in strip.poll():
            self._news += (strip.name + ": " + fault,)

    def _state(self) -> str:
        return "a chain of %d" % self.n

    def _close(self) -> None:
        """Every time, since a strip that had to wait for its bus may have failed to close."""
        self._each(lambda strip: strip.deinit())
        self.closed = True


def _fill(strip: "Any", _: int, value: "Any") -> None:
    strip.fill(value)


def _load(strip: "Any", index: int, parts: "Any") -> None:
    strip.load(parts[index][1])


def _show(strip: Strip) -> None:
    strip.show()


def _checked(given: "Iterable[Strip]") -> "tuple[Strip, ...]":
    try:
        strips = tuple(given)
    except TypeError:
        strips = ()
    for strip in strips:
        if (
            not isinstance(strip, Strip)
            or isinstance(strip, Chain)
            or strip.WIDTH != strips[0].WIDTH
        ):
            strips = ()
            break
        strip.check_open()
    if not strips or len(set(strips)) < len(strips):
        raise refuse("strips", "a list of different BD7844 objects, or of BD2808 objects", given)
    return strips
