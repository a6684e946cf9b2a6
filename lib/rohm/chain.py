"""Several BD7844, or several BD2808 strips, as one long strip."""

from micropython import const

from rohm.checks import integer, refuse
from rohm.hal.bus import Turn
from rohm.loops import WHOLE
from rohm.sharing import each
from rohm.strip import Strip

try:
    from rohm.loops.levels_viper import set_level
except Exception:
    from rohm.loops.levels import set_level

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    from rohm.channel import Channels
    from rohm.limit import ChainLimit


def _shared(name: str) -> "Any":
    """A setting that is read from the first open strip and given to them all."""

    def get(chain: "Chain") -> "Any":
        return getattr(min(chain._members, key=lambda strip: strip._is_closed), name)

    def give(chain: "Chain", value: object) -> None:
        chain._check_open()
        get(chain)  # a setting of the other kind of chip is an error
        try:
            each(chain._members, lambda strip: setattr(strip, name, value))
        except KeyboardInterrupt:  # no later show() would bring it to the rest
            each(chain._members, lambda strip: setattr(strip, name, value))
            raise

    return property(get, give)


class Chain(Strip):
    """One strip made of several, in the order given. They may be on different buses.

    strips: BD7844 objects or BD2808 objects, not a mix. The chain takes them over, and starts
        with the `brightness` and `auto_write` of the first.

    It is set, shown, dimmed and faded as they are, and has what belongs to their kind: `pwm_hz`,
    `frequency`, `all_call`, `read` and `channels`; or `current_ma`, `latched`, `max_total_ma`,
    `bpp` and `byteorder`. If a chip fails, the others are still done, and then its BusError is
    raised. A wrong argument raises ValueError.
    """

    def __init__(self, strips: "Iterable[Strip]") -> None:
        self._members: tuple[Any, ...] = _checked(strips)
        self.strips = self._members
        """The strips, for what concerns only one, such as its `monitor`."""
        first: Any = self._members[0]
        self._WIDTH, self._CURVED = first._WIDTH, first._CURVED
        self.bpp, self.byteorder = first._WIDTH, getattr(first, "byteorder", "")
        name = " and ".join([strip._chip_name for strip in self._members])
        n = sum([strip._length for strip in self._members])
        super().__init__(name, Turn(), n, first.brightness, first.auto_write)
        # For each element its strip's number; for each strip its first element, and for load()
        # its part of the chain's frame and room for a copy of that.
        self._owners, self._starts, self._parts = bytearray(), [], []
        for number, strip in enumerate(self._members):
            self._starts.append(len(self._owners))
            self._owners.extend(bytes([number]) * strip._length)
            part = memoryview(self._wanted)[self._starts[-1] * self._WIDTH :][: strip._size]
            self._parts.append((part, bytearray(strip._size)))
        # The hot loop sets a BD7844 itself, unless a subclass has its own way.
        plain = all(type(strip).__setitem__ is set_level for strip in self._members)
        self._chips = self._members if plain else ()
        self._channels: Channels | None = None
        self._limit: ChainLimit | None = None
        self._poll_strip = self._gather_faults  # bound once, since binding a method allocates
        self._give_step()

    enabled = _shared("enabled")
    pwm_hz = _shared("pwm_hz")
    frequency = _shared("frequency")
    all_call = _shared("all_call")
    current_ma = _shared("current_ma")
    latched = _shared("latched")

    if not TYPE_CHECKING:
        __setitem__ = set_level

    @property
    def auto_write(self) -> bool:
        """Whether each change is shown at once, also one that is made through a strip."""
        return self._auto_write

    @auto_write.setter
    def auto_write(self, auto_write: bool) -> None:
        self._auto_write = auto_write
        for strip in self._members:
            strip.auto_write = auto_write

    @property
    def max_total_ma(self) -> "float | None":
        """As a BD2808's, for all the strips together. For BD7844 it can only be None."""
        return self._limit.ma if self._limit else None

    @max_total_ma.setter
    def max_total_ma(self, max_total_ma: "float | None") -> None:
        self._check_open()
        if self._WIDTH > 1:
            from rohm.limit import ChainLimit

            self._limit = self._limit or ChainLimit(self._members)
            self._limit.set(max_total_ma)
            self._members[0]._turn.run(self._limit.enforce)
            self._changed()
        elif max_total_ma is not None:
            raise refuse(
                "max_total_ma", "None, since resistors set a BD7844's current", max_total_ma
            )

    @property
    def channels(self) -> "Channels":
        """Each output of a chain of BD7844 as a `Channel`."""
        if self._WIDTH > 1:
            raise AttributeError("a chain of pixels has no channels: make a Channel")
        if self._channels is None:
            from rohm.channel import Channels

            self._channels = Channels(self)
        return self._channels

    def fill(self, value: "Any") -> None:
        """Set every element to this level or colour."""
        self._check_open()
        # The first strip would use an iterator up.
        self._write_each(_fill, tuple(value) if hasattr(value, "__next__") else value)
        self._changed()

    def write(self) -> None:
        """As `show()`, and it also sends what you have written straight into a strip's `buf`."""
        self._touch()
        self.show()

    def read(self, output: int) -> int:
        """The level that a BD7844 itself holds for this output of the chain."""
        strip, output = self._locate(integer("output", output, 0, self._length - 1))
        return int(strip.read(output))

    def reset(self, **options: bool) -> None:
        """Reset every chip, as its own `reset()` does."""
        self._check_open()
        each(self._members, lambda strip: strip.reset(**options))

    def _assign(self, index: "Any", value: "Any") -> None:
        if type(index) is int and -self._length <= index < self._length:
            owner = self._owners[index]
            self._members[owner][index % self._length - self._starts[owner]] = value
            if self._auto_write:
                self.show()
        else:
            super()._assign(index, value)

    def _checked_brightness(self, brightness: "Any") -> float:
        return self._members[0]._checked_brightness(brightness)  # type: ignore[no-any-return]

    def _locate(self, index: int) -> "tuple[Any, int]":
        owner = self._owners[index]
        return self._members[owner], index - self._starts[owner]

    def _get(self, index: int) -> "Any":
        owner = self._owners[index]
        return self._members[owner]._get(index - self._starts[owner])

    def _encode(self, index: int, value: "Any") -> int:
        owner = self._owners[index]
        return int(self._members[owner]._encode(index - self._starts[owner], value))

    def _put(self, index: int, code: int) -> None:
        owner = self._owners[index]
        self._members[owner]._put(index - self._starts[owner], code)

    def _load(self, frame: "bytes | bytearray") -> None:
        self._wanted[WHOLE] = frame
        for number in range(len(self._members)):
            strip, (part, copy) = self._members[number], self._parts[number]
            copy[WHOLE] = part
            for output in getattr(strip, "_unused", ()):  # before any strip has changed
                strip._encode(output, copy[output])
        self._write_each(_load, self._parts)

    def _write_each(self, write: "Callable[[Any, int, Any], object]", value: "Any") -> None:
        """Through the strips' own methods, which a subclass may override, and showing nothing."""
        for number in range(len(self._members)):
            strip = self._members[number]
            auto_write = strip.auto_write
            try:
                strip.auto_write = False
                if not strip._is_closed:
                    write(strip, number, value)
            finally:
                strip.auto_write = auto_write

    def _dim(self) -> None:
        self._give_step()
        self._touch()  # under a limit, a strip's show() does nothing unless a flag is set
        self._changed()

    def _give_step(self) -> None:
        for strip in self._members:
            strip._dim_step, strip._brightness = self._dim_step, self._brightness

    def _touch(self) -> None:
        for strip in self._members:
            strip._touched[WHOLE] = strip._all_touched

    def _show(self) -> None:
        if self._limit:  # a strip that has been closed leaves its share to the others
            self._touch()
        each(self._members, _show)

    def _refresh(self) -> None:
        each(self._members, lambda strip: strip.refresh())

    def _poll(self) -> None:
        each(self._members, self._poll_strip)

    def _gather_faults(self, strip: Strip) -> None:
        for fault in strip.poll():
            self._new_faults += (strip._chip_name + ": " + fault,)

    def _state(self) -> str:
        return "a chain of %d" % self._length

    def _close(self) -> None:
        """Every time, since a strip that had to wait for its bus may have failed to close."""
        each(self._members, lambda strip: strip.deinit())
        self._is_closed = True


def _show(strip: Strip) -> None:
    strip.show()


def _fill(strip: Strip, _: int, value: "Any") -> None:
    strip.fill(value)


def _load(strip: Strip, number: int, parts: "Any") -> None:
    strip.load(parts[number][1])


def _checked(given: "Iterable[Strip]") -> "tuple[Strip, ...]":
    try:
        strips = tuple(given)
    except TypeError:
        strips = ()
    chips = [strip for strip in strips if isinstance(strip, Strip) and not isinstance(strip, Chain)]
    if len({strip._WIDTH for strip in chips}) != 1 or len(set(chips)) < len(strips):
        raise refuse("strips", "a list of different BD7844 objects, or of BD2808 objects", given)
    integer("the number of strips", len(strips), 1, 256)
    for strip in strips:
        strip._check_open()
    return strips
