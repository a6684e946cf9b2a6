"""What the drivers share: a life cycle, a turn on the bus, a brightness, and two pictures.

Whatever reaches a chip runs as a job of its `Turn`, and only jobs touch the record of what the
chip holds. A public call checks its arguments, notes what is wanted and asks for a job, so a
timer's callback may make it at any moment.

A name with an underscore is private to the package. A chip supplies the methods that raise
NotImplementedError.
"""

from micropython import const

from rohm.checks import choice, number
from rohm.hal.bus import BusError as BusError

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeVar

    from typing_extensions import Self

    from rohm.hal.bus import Job, Turn
    from rohm.hal.pin import Pin

    Part = TypeVar("Part")


class Device:
    """Anything that `deinit()` or the end of a `with` block leaves safe."""

    _chip_name: str  # the chip and where it is, as errors give them
    _is_closed = False

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return "<%s, %s>" % (self._chip_name, "closed" if self._is_closed else self._state())

    def deinit(self) -> None:
        """Leave the chip dark and safe. The bus and the pins stay yours.

        From then on, whatever would reach the chip raises ValueError. If this raises BusError,
        call it again.
        """
        self._close()

    def _check_open(self) -> None:
        if self._is_closed:
            raise ValueError(self._chip_name + " is closed by deinit()")

    def _close(self) -> None:
        if not self._is_closed:
            self._shut_down()
            self._is_closed = True

    def _wired(self, name: str, part: "Part | None") -> "Part":
        """Return an optional part, or say which argument would have brought it."""
        self._check_open()
        if part is None:
            raise ValueError("%s needs %s=" % (self._chip_name, name))
        return part

    def _state(self) -> str:
        """A few words for `repr()`."""
        raise NotImplementedError

    def _shut_down(self) -> None:
        """Leave the chip safe."""
        raise NotImplementedError


class Driver(Device):
    """A chip, or several that act as one."""

    def __init__(self, name: str, turn: "Turn") -> None:
        self._chip_name = name
        self._is_closed = False  # MicroPython finds it at once here, but only slowly on the class
        self._turn = turn
        self._new_faults: tuple[str, ...] = ()
        self._poll_error: OSError | None = None
        self._poll_job = self._try_poll  # bound once, since binding a method allocates

    def poll(self) -> "tuple[str, ...]":
        """Restore a chip that has lost its state, and return a sentence for each new fault.

        What you have set but not yet shown stays unshown. Raises BusError if the chip is silent.
        """
        self._check_open()
        self._turn.run(self._poll_job)
        if self._poll_error:
            raise self._poll_error
        faults, self._new_faults = self._new_faults, ()
        return faults

    def refresh(self) -> None:
        """Send everything again, settings included. Raises BusError if the chip is silent."""
        self._check_open()
        self._turn.run(self._refresh)

    def deinit(self) -> None:
        self._turn.run(self._close)

    def _command(self, job: "Job") -> None:
        """Ask for a job that no later update makes up for.

        One that must wait has no caller left, so `poll()` tells its error.
        """

        def late() -> None:
            try:
                self._check_open()
                job()
            except (OSError, ValueError) as error:
                self._new_faults += (error.args[-1],)

        self._check_open()
        self._turn.run(late if self._turn.taken else job)

    def _try_poll(self) -> None:
        """The error is kept, so that a `poll()` that must wait takes no silent chip for sound."""
        try:
            self._poll()
            self._poll_error = None
        except OSError as error:
            self._poll_error = error

    def _poll(self) -> None:
        """A job, which adds to `_new_faults`. Like any job, it may come up after `deinit()`."""
        raise NotImplementedError

    def _refresh(self) -> None:
        """A job: send everything."""
        raise NotImplementedError


class Dimmable(Driver):
    """A light that can be dimmed, faded and switched off."""

    # The brightness is an integer step, so that a fade needs no float.
    _STEPS: int  # the step of full brightness
    _CURVED = False  # whether steps and levels give light by the BD2808's curve, or in proportion

    def __init__(self, name: str, turn: "Turn", brightness: float) -> None:
        Driver.__init__(self, name, turn)
        brightness = self._checked_brightness(brightness)
        self._dim_step = self._to_step(brightness)
        self._brightness: float | None = brightness  # None when a fade has set the step instead
        self._enabled = True
        self._switch_job = self._switch

    @property
    def brightness(self) -> float:
        """From 0, dark, to 1. Any other value raises ValueError."""
        return self._dim_step / self._STEPS if self._brightness is None else self._brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        brightness = self._checked_brightness(brightness)
        self._set_step(self._to_step(brightness), brightness)

    @property
    def enabled(self) -> bool:
        """False puts the light out at once. All that is set is kept, and can still be changed."""
        return self._enabled

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self._check_open()
        self._enabled = bool(choice("enabled", enabled))
        self._turn.run(self._switch_job)

    def _checked_brightness(self, brightness: "Any") -> float:
        return number("brightness", brightness, 0, 1)

    def _to_step(self, brightness: float) -> int:
        """Only 0 is dark."""
        return round(brightness * self._STEPS) or int(brightness > 0)

    def _set_step(self, step: int, brightness: "float | None" = None) -> None:
        """Dim to this step; `brightness` is what it is to read as."""
        self._check_open()
        self._dim_step, self._brightness = step, brightness
        self._dim()

    def _least_step(self) -> int:
        """The lowest step, but for 0, that a fade can show now without blocking."""
        return 0

    def _dim(self) -> None:
        """Act on a new `_dim_step`. This is not a job, but may ask for one."""
        raise NotImplementedError

    def _switch(self) -> None:
        """A job: act on `_enabled`."""
        raise NotImplementedError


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

    def show(self) -> None:
        """Send what has changed, and nothing if nothing has.

        Raises BusError if the chip is silent; the changes then stay pending.
        """
        if self._is_closed:
            self._check_open()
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
        self._show_job()

    def _restore(self) -> None:
        """A job: send the settings, and the picture as it was last shown."""
        self._synced = False
        if not self._is_closed:
            self._send_all()
            self._synced = True

    def _poll(self) -> None:
        self._restore()

    _switch = _poll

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
        if common_pin and common_pin.other_drivers(self):
            from rohm.sharing import join

            join(common_pin.other_drivers(self) + [self])  # a job of one may reach them all

    def _take(self) -> object:
        """Make the picture that is set the one that is shown, and send nothing."""
        raise NotImplementedError

    def _send_changes(self) -> None:
        """As `_take`, and send what differs to a chip that holds the picture before."""
        raise NotImplementedError

    def _send_all(self) -> None:
        """Send the settings and the picture that is shown to a chip in any state."""
        raise NotImplementedError
