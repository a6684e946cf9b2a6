"""What I2C and SPI share: their error, and the turns that chips take on a bus."""

from micropython import const

from rohm.hal.clock import sleep_us

try:
    from _thread import get_ident
except ImportError:
    get_ident = int  # with no threads, every caller is number 0

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeVar

    Job = Callable[[], object]
    Result = TypeVar("Result")

# Some buses, such as adafruit_bitbangio's, report a missing chip as RuntimeError.
FAILURES = (OSError, RuntimeError)

_EIO = const(5)
_EBUSY = const(16)
_THREAD_WAIT_MS = const(10_000)  # longer than any job


class BusError(OSError):
    """A chip did not take or give what it should. The text names it and the likely cause."""


def failure(name: str, cause: str) -> BusError:
    """The error to raise when the chip of this name fails."""
    return BusError(_EIO, "%s: %s" % (name, cause))


def busy(name: str) -> BusError:
    """The error to raise for a read, which cannot be put off as a job can."""
    return BusError(_EBUSY, name + ": a callback cannot read it while its bus is in use")


class Turn:
    """Lets one job at a time use a bus. Another thread waits until its job can run.

    A timer's callback may come at any line, and cannot wait for the code that it interrupted. So
    its job is queued, and the interrupted call runs it before returning.
    """

    quiet = False  # a job sets this while not even a callback's read may happen

    def __init__(self, bus: object = None) -> None:
        self.bus: Any = bus
        self.drivers: list[Any] = []  # the latest open driver of each LED chip on the bus
        self.apart: dict[int, int] = {}  # by address, the mode of a chip that takes no broadcasts
        self._threads: list[int] = []  # the one whose job runs, then those that wait
        self._queue: list[Job] = []
        self._queue_job = self._run_queue  # bound once, since binding a method allocates

    @property
    def taken(self) -> bool:
        """Whether this thread is in a job already, as when a callback has interrupted one."""
        return get_ident() in self._threads

    def run(self, job: "Callable[[], Result]") -> "Result":
        """Do the job and return its result; or queue it, if this thread is in a job already."""
        if get_ident() in self._threads:
            if job not in self._queue:
                self._queue.append(job)
            return None  # type: ignore[return-value]
        try:
            # Ctrl-C arrives at a branch, so there is none around the taking and the giving back.
            self._threads.append(get_ident())
            if len(self._threads) > 1:
                self._await_turn()
            return job()
        finally:
            self._threads.remove(get_ident())
            if self._queue and not self._threads:
                self.run(self._queue_job)

    def _await_turn(self) -> None:
        for _ in range(_THREAD_WAIT_MS):
            if self._threads[0] == get_ident():
                return
            sleep_us(1000)
        raise BusError(_EBUSY, "another thread has kept the bus for 10 s")

    def _run_queue(self) -> None:
        while self._queue:
            try:
                self._queue.pop(0)()
            except OSError:
                pass  # its caller is gone: the change stays pending, and the next call will raise


turns: "list[Turn]" = []  # of every bus that is in use


def turn_on(bus: object) -> Turn:
    """The turn that all the chips on this bus share."""
    for turn in turns:
        if turn.bus is bus:
            return turn
    turn = Turn(bus)
    turns.append(turn)
    return turn
