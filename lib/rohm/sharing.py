"""Calls that reach several drivers, none of which may suffer for another."""

from micropython import const

from rohm.hal.bus import turns

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import Any


def join(drivers: "Sequence[Any]") -> None:
    """From now on let one job at a time use their buses, and any that those were joined to."""
    first = drivers[0]._turn
    for driver in drivers:
        threads, queue = driver._turn._threads, driver._turn._queue
        if threads is not first._threads:
            first._threads += threads  # a callback may be joining buses that are in use
            first._queue += queue
            for turn in [turn for turn in turns if turn._threads is threads]:
                turn._threads, turn._queue = first._threads, first._queue


def each(drivers: "Iterable[Any]", action: "Callable[[Any], object]") -> None:
    """Call `action` with every open driver, and only then raise the first BusError."""
    failure = None
    for driver in drivers:
        try:
            if not driver._is_closed:
                action(driver)
        except OSError as error:
            failure = failure or error
    if failure:
        raise failure


def reset_together(driver: "Any", pulse: "Callable[[], object]") -> None:
    """A job: `pulse` a reset pin, and give every chip on it what its driver last showed."""
    chips = driver._common_pin.other_drivers(driver) + [driver]
    for chip in chips:
        chip._synced = False
    pulse()
    # A matrix must be made a clock follower with no clock running, and needs one for its picture.
    followers = [chip for chip in chips if getattr(chip, "_clock", None) == "in"]
    each(followers, lambda chip: chip._begin())
    each([chip for chip in chips if chip not in followers], lambda chip: chip._restore())
    if any(getattr(chip, "_clock", None) == "out" for chip in chips):
        each(followers, lambda chip: chip._restore())
