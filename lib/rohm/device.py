"""What the drivers share: a life cycle, a turn on the bus, a brightness, and two pictures.

Whatever reaches a chip runs as a job of its `Turn`, and only jobs touch the record of what the
chip holds. A public call checks its arguments, notes what is wanted and asks for a job, so a
timer's callback may make it at any moment.

A docstring that begins "Internal" marks a name for the rest of the library, not for its users.
"""

from micropython import const

from rohm.checks import choice, number
from rohm.hal.bus import BusError as BusError
from rohm.hal.bus import turns

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any, TypeVar

    from typing_extensions import Self

    from rohm.hal.bus import Job, Turn
    from rohm.hal.pin import Pin

    Part = TypeVar("Part")

_FULL = const(65535)


class Device:
    """Anything that `deinit()` or the end of a `with` block leaves safe."""

    name: str
    """Internal: the chip and where it is, as errors give them."""
    closed = False
    """Internal: whether `deinit()` is done."""

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return "<%s, %s>" % (self.name, "closed" if self.closed else self._state())

    def deinit(self) -> None:
        """Leave the chip dark and safe. The bus and the pins stay yours.

        From then on, whatever would reach the chip raises ValueError. If this raises BusError,
        call it again.
        """
        self._close()

    def check_open(self) -> None:
        """Internal: raise ValueError after `deinit()`."""
        if self.closed:
            raise ValueError(self.name + " is closed by deinit()")

    def _close(self) -> None:
        if not self.closed:
            self._park()
            self.closed = True

    def _wired(self, name: str, part: "Part | None") -> "Part":
        """Return an optional part, or say which argument would have brought it."""
        self.check_open()
        if part is None:
            raise ValueError("%s needs %s=" % (self.name, name))
        return part

    if TYPE_CHECKING:

        def _state(self) -> str:
            """For `repr()`."""

        def _park(self) -> None:
            """Leave the chip safe."""


class Driver(Device):
    """A chip, or several that act as one."""

    def __init__(self, name: str, turn: "Turn") -> None:
        self.name = name
        self.closed = False  # MicroPython finds it at once here, but only slowly on the class
        self._turn = turn
        self._news: tuple[str, ...] = ()
        self._silence: OSError | None = None  # how the latest poll failed
        self._poll_job = self._try_poll  # bound once, since binding a method allocates

    def poll(self) -> "tuple[str, ...]":
        """Restore a chip that has lost its state, and return a sentence for each new fault.

        What you have set but not yet shown stays unshown. Raises BusError if the chip is silent.
        """
        self.check_open()
        self._turn.run(self._poll_job)
        if self._silence:
            raise self._silence
        if not self._news:
            return ()
        news, self._news = self._news, ()
        return news

    def refresh(self) -> None:
        """Send everything again, settings included. Raises BusError if the chip is silent."""
        self.check_open()
        self._turn.run(self._refresh)

    def deinit(self) -> None:
        self._turn.run(self._close)

    def own_turn(self) -> "Turn":
        """Internal: the turn that its jobs take."""
        return self._turn

    def _command(self, job: "Job") -> None:
        """Ask for a job that no later update makes up for.

        One that must wait has no caller left, so `poll()` tells its error.
        """

        def late() -> None:
            try:
                self.check_open()
                job()
            except (OSError, ValueError) as error:
                self._news += (error.args[-1],)

        self.check_open()
        self._turn.run(late if self._turn.taken else job)

    def _try_poll(self) -> None:
        """The error is kept, so that a `poll()` that must wait takes no silent chip for sound."""
        try:
            self._poll()
            if self._silence:
                self._silence = None
        except OSError as error:
            self._silence = error

    if TYPE_CHECKING:

        def _poll(self) -> None:
            """A job, which adds to `_news`. Like any job, it may come up after `deinit()`."""

        def _refresh(self) -> None:
            """A job."""


class Dimmable(Driver):
    """A light that can be dimmed, faded and switched off."""

    STEPS: int
    """Internal: the step of full brightness. Steps are integers, so a fade needs no float."""

    def __init__(self, name: str, turn: "Turn", brightness: float) -> None:
        Driver.__init__(self, name, turn)
        self.step = self.to_step(brightness)
        """Internal: the brightness, from 0 to `STEPS`."""
        self._brightness: float | None = brightness  # None when the step was set instead
        self._enabled = True

    @property
    def brightness(self) -> float:
        """From 0, dark, to 1. Any other value raises ValueError."""
        return self.step / self.STEPS if self._brightness is None else self._brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        self.set_step(self.to_step(brightness), brightness)

    @property
    def enabled(self) -> bool:
        """False puts the light out at once. All that is set is kept, and can still be changed."""
        return self._enabled

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self.check_open()
        self._enabled = bool(choice("enabled", enabled))
        self._turn.run(self._switch)

    def to_step(self, brightness: float) -> int:
        """Internal: check a brightness, and return its step. Only 0 is dark."""
        brightness = number("brightness", brightness, 0, 1)
        return round(brightness * self.STEPS) or int(brightness > 0)

    def set_step(self, step: int, brightness: "float | None" = None) -> None:
        """Internal: dim to this step; `brightness` is what it is to read as."""
        self.check_open()
        self.step, self._brightness = step, brightness
        self._dim()

    def least_step(self) -> int:
        """Internal: the lowest step, but for 0, that it can show now without blocking."""
        return 0

    def to_duty(self, step: int) -> int:
        """Internal: the light that a step gives, from 0 to 65535."""
        return step if self.STEPS == _FULL else step * _FULL // self.STEPS

    def from_duty(self, duty: int) -> int:
        """Internal: the step whose light is nearest."""
        return duty if self.STEPS == _FULL else (duty * self.STEPS + _FULL // 2) // _FULL

    if TYPE_CHECKING:

        def _dim(self) -> None:
            """Act on a new `step`. This is not a job, but may ask for one."""

        def _switch(self) -> None:
            """A job: act on `_enabled`."""


class Picture(Dimmable):
    """A light with two pictures: the one that you have set, and the one that the chip holds.

    If anything cuts an update short, the next one sends everything.
    """

    def __init__(self, name: str, turn: "Turn", brightness: float, auto_write: bool) -> None:
        Dimmable.__init__(self, name, turn, brightness)
        self.auto_write = bool(choice("auto_write", auto_write))
        """Whether each change is shown at once. If not, it waits for `show()`."""
        self._synced = False
        self._show_job: Job = self._show
        self.show = self.show  # type: ignore[method-assign]  # a board finds it sooner here

    def show(self) -> None:
        """Send what has changed, and nothing if nothing has.

        Raises BusError if the chip is silent; the changes then stay pending.
        """
        if self.closed:
            self.check_open()
        self._turn.run(self._show_job)

    def _show(self) -> None:
        try:
            if self._synced:
                self._send_changes()
            else:
                self._take()
                self._restore()
        except BaseException:
            self._synced = False
            raise

    def _refresh(self) -> None:
        self._synced = False
        self._take()
        self._restore()

    def _restore(self) -> None:
        """A job: send the settings, and the picture as it was last shown."""
        self._synced = False
        if not self.closed:
            self._send_all()
            self._synced = True

    def _poll(self) -> None:
        self._restore()

    def _switch(self) -> None:
        self._restore()

    def _close(self) -> None:
        Dimmable._close(self)
        self._synced = False  # so that a job that was queued meanwhile sends nothing
        if self in self._turn.drivers:
            self._turn.drivers.remove(self)

    def _enlist(self, address: object, common_pin: "Pin | None") -> None:
        """Let the drivers that share its bus or this pin know of it, in place of an older one."""
        self._address, self._common_pin = address, common_pin
        drivers = self._turn.drivers
        drivers[:] = [driver for driver in drivers if driver._address != address] + [self]
        for driver in self._sharing_its_pin():  # a job of one may reach them all
            self._turn.join(driver._turn)

    def _sharing_its_pin(self) -> "list[Any]":
        """The other open drivers on its reset or enable pin."""
        pin, drivers = self._common_pin, [driver for turn in turns for driver in turn.drivers]
        return [one for one in drivers if one is not self and pin and pin.same(one._common_pin)]

    if TYPE_CHECKING:

        def _take(self) -> None:
            """Make the picture that is set the one that is shown, and send nothing."""

        def _send_changes(self) -> None:
            """As `_take`, and send what differs to a chip that holds the picture before."""

        def _send_all(self) -> None:
            """Send the settings and the picture that is shown to a chip in any state."""


def each(drivers: "Iterable[Any]", action: "Callable[[Any], object]") -> "OSError | None":
    """Call `action` with every open driver, even if one fails. Return the first error."""
    failure = None
    for driver in drivers:
        try:
            if not driver.closed:
                action(driver)
        except OSError as error:
            failure = failure or error
    return failure
