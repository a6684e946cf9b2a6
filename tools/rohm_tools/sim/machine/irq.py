"""What `Pin.irq()` returns."""

from collections.abc import Callable

from rohm_tools.models import Wire
from rohm_tools.sim.arguments import OMITTED, integer
from rohm_tools.sim.scheduler import Scheduler


class Irq:
    """A source of interrupts. `falling` and `rising` are the port's bits for the two edges."""

    def __init__(self, scheduler: Scheduler, wire: Wire, falling: int, rising: int) -> None:
        self.hard = False
        self._scheduler = scheduler
        self._edges = falling, rising
        self._callback: Callable[[], object] | None = None
        self._trigger = self._flags = 0
        wire.listen(self._on_edge)

    def flags(self) -> int:
        return self._flags

    def trigger(self, trigger: int = OMITTED, /) -> int:
        before = self._trigger
        if trigger is not OMITTED:
            self.start(self._callback, trigger, self.hard)
        return before

    def start(self, callback: Callable[[], object] | None, trigger: int, hard: bool) -> None:
        if integer(trigger) & ~sum(self._edges):
            raise NotImplementedError("only Pin.IRQ_FALLING and Pin.IRQ_RISING are simulated")
        self._callback, self._trigger, self._flags, self.hard = callback, trigger, 0, hard
        if callback and trigger:
            self._scheduler.sources.add(self)
        else:
            self._scheduler.sources.discard(self)

    def callback(self) -> Callable[[], object] | None:
        return self._callback

    def stop(self) -> None:
        self.start(None, 0, False)

    def _on_edge(self, level: bool) -> None:
        if self._callback and self._trigger & self._edges[level]:
            self._flags = self._edges[level]
            self._scheduler.interrupt(self, merge=True)
