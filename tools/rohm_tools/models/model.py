"""What every chip model has: a supply, rules, a trace and onlookers."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from random import Random
from typing import ClassVar

from .bench import LONG_AGO, US, Bench, Violation


class Model(ABC):
    """A new model is powered and ready, with its registers at their defaults."""

    RULES: ClassVar[dict[str, str]]
    _POWER_ON_NS: ClassVar[int] = 0

    def __init__(self, bench: Bench, name: str) -> None:
        self.name = name
        """What traces and violations call the chip."""
        self.powered = True
        """Whether the chip has its supply."""
        self.trace: Callable[[str], None] | None = None
        """Called with a line of text for each register access and pin change."""
        self.unknown: set[int] = set()
        """The registers whose values are only assumed, since `forget()`."""
        self._bench = bench
        self._listeners: list[Callable[[], None]] = []
        self._seen: object = None
        self._ready_ns = LONG_AGO
        self._wait_rule = ""

    def __repr__(self) -> str:
        return f"<{self.name}>"

    def listen(self, callback: Callable[[], None]) -> None:
        """Call back whenever what a person would see or measure changes."""
        self._seen = self._appearance()
        self._listeners.append(callback)

    def randomize(self, seed: int) -> None:
        """Take on some state that an earlier program could have left. Off or in reset, none."""
        if self._awake():
            self._scramble(Random(seed))
            self._update()

    def forget(self) -> None:
        """Be a chip that is found running: no rule rests on a register until that is set."""
        self._assume()
        self._update()

    def power_off(self) -> None:
        """Lose all state, and stay silent until `power_on()`."""
        self._log("power off")
        self.powered = False
        self._reset()
        self._update()

    def power_on(self) -> None:
        """Power up afresh. The program must then keep the datasheet's waits."""
        self._power_up()
        self._start_wait("power-on wait", self._POWER_ON_NS)

    def brown_out(self) -> None:
        """Lose all state and come back ready, since no program can know when that was."""
        self._power_up()
        self._ready_ns = LONG_AGO

    @abstractmethod
    def _reset(self) -> None:
        """Go to the power-on state."""

    @abstractmethod
    def _scramble(self, random: Random) -> None:
        """Go to a random state that breaks no rule."""

    @abstractmethod
    def _assume(self) -> None:
        """Go to the likeliest state of a running chip that shows nothing, and fill `unknown`."""

    @abstractmethod
    def _appearance(self) -> object:
        """A snapshot of all that can be seen or measured."""

    def _awake(self) -> bool:
        return self.powered

    def _power_up(self) -> None:
        if self.powered:
            self.power_off()
        self._log("power on")
        self.powered = True
        self._update()

    def _update(self) -> None:
        """Pass a change of state on to the outside."""
        if self._listeners and (appearance := self._appearance()) != self._seen:
            self._seen = appearance
            for listener in self._listeners:
                listener()

    def _start_wait(self, rule: str, wait_ns: int) -> None:
        self._wait_rule = rule
        self._ready_ns = self._bench.now_ns + wait_ns

    def _check_wait(self) -> None:
        if self._bench.too_early(self._ready_ns):
            early_ns = self._ready_ns - self._bench.now_ns
            self._ready_ns = LONG_AGO
            self._violate(self._wait_rule, f"accessed {early_ns / US:g} µs too early")

    def _violate(self, rule: str, detail: str) -> None:
        detail = f"{detail}. {self.RULES[rule]}"
        self._bench.violations.append(Violation(self.name, rule, detail, self._bench.now_ns))

    def _log(self, line: str) -> None:
        if self.trace:
            self.trace(f"{self.name}: {line}")

    def _log_pin(self, pin: str, level: bool) -> None:
        self._log(f"{pin} {'high' if level else 'low'}")
