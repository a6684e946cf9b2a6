"""What I2C and SPI share: their error, and the turns that chips take on a bus."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    Job = Callable[[], object]

# Some buses, such as adafruit_bitbangio's, report a missing chip as RuntimeError.
FAILURES = (OSError, RuntimeError)
QUIET = const(2)

_EIO = const(5)
_EBUSY = const(16)


class BusError(OSError):
    """A chip did not take or give what it should. The text names it and the likely cause."""


def failure(name: str, cause: str) -> BusError:
    """The error to raise when the chip of this name fails."""
    return BusError(_EIO, "%s: %s" % (name, cause))


def busy(name: str) -> BusError:
    """The error to raise for a read, which cannot be put off as a job can."""
    return BusError(_EBUSY, name + ": a callback cannot read it while its bus is in use")


class Turn:
    """Lets one job at a time use a bus, though a timer's callback may start another at any line.

    A callback cannot wait for the code that it interrupted. So its job is queued, and the
    interrupted call runs it before returning.
    """

    def __init__(self) -> None:
        self.taken: int = False  # a job sets this to QUIET while not even a read may happen
        self._waiting: list[Job] = []

    def run(self, job: "Job") -> None:
        """Do the job now, or as soon as the one that is running has ended."""
        if self.taken:
            if job not in self._waiting:
                self._waiting.append(job)
            return
        try:
            self.taken = True
            job()
        finally:
            self.taken = False
            if self._waiting:
                self._catch_up()

    def _catch_up(self) -> None:
        while self._waiting:
            try:
                self.taken = True
                if self._waiting:  # a callback may have come first, and done them all
                    self._waiting.pop(0)()
            except OSError:
                pass  # its caller is gone: the change stays pending, and the next call will raise
            finally:
                self.taken = False


_turns: "dict[int, Turn]" = {}


def turn_on(bus: object) -> Turn:
    """The turn that all the chips on this bus share."""
    return _turns.setdefault(id(bus), Turn())
