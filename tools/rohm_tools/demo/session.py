"""A simulated board that runs code while it is watched."""

import sys
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from functools import partial
from math import inf
from pathlib import Path
from threading import current_thread, main_thread
from types import ModuleType
from typing import TYPE_CHECKING, Any

from rohm.pinmap import CHIPS
from rohm_tools.demo.controls import Controls
from rohm_tools.demo.pace import FRAME_NS, Pace
from rohm_tools.demo.typos import TypoWatch
from rohm_tools.picture.scene import Scene, observe
from rohm_tools.picture.screen import Screen
from rohm_tools.sim import Restart, Simulation
from rohm_tools.sim.clock import NEVER_NS

if TYPE_CHECKING:
    from rohm_tools.picture.film import Film

# A new PWM duty shows from the next period, and the slowest is 10 ms.
_SETTLE_MS = 20
_IDLE_NS = 1_000_000_000


@dataclass(frozen=True)
class Outcome:
    scene: Scene
    """What the chips showed at the end; at the time limit, before the program cleaned up."""
    legend: str
    error: BaseException | None
    stopped_at_s: float | None


class Session:
    def __init__(
        self,
        pinmap: dict[str, Any],
        folder: Path | None,
        *,
        trace: bool,
        presses: Sequence[str],
        voltages: Sequence[str],
    ) -> None:
        self._folder = folder
        self.screen = Screen()
        self.sim = Simulation(pinmap, with_machine=True, stdout=self.screen, record=False)
        self._controls = Controls(self.sim, presses, voltages)
        self._typos = TypoWatch()
        self._violations_told = 0
        if trace:
            for model in self.sim.board.models:
                model.trace = self._trace

    def boot(self) -> None:
        while True:
            self.sim.namespace["__builtins__"].update(
                input=self.screen.input, __build_class__=self._typos.build_class
            )
            try:
                self.sim.boot(self._folder)
                break
            except Restart:  # from the user's boot.py
                self.sim.restart(hard=True)
        # `from main import leds` then gives the chips that are in scope, not a second set.
        main = ModuleType("main")
        vars(main).update(self.sim.namespace, __name__="main")
        vars(main)["__getattr__"] = partial(getattr, self.sim.module("__main__"))
        self.sim.module("sys").modules["main"] = main

    def reboot(self) -> None:
        """After the program's `machine.reset()` or deep sleep."""
        self.sim.restart(hard=True)
        self.boot()

    def run(self, program: Path) -> None:
        """As on a board, a reset starts it again, and its callbacks outlast its last line."""
        self._controls.start()
        while True:
            try:
                self.sim.run(program)
                return self._serve_callbacks()
            except Restart:
                self.reboot()

    def pass_time(self, ms: float) -> None:
        """At once, and unwatched."""
        try:
            self.sim.sleep_ms(ms)
        except Restart:
            self.reboot()

    def look(self) -> tuple[Scene, str]:
        """The chips, and the program's own pins."""
        return observe(self.sim.board), self._controls.legend(with_keys=False)

    def show(self) -> None:
        self.screen.print(*self.look())

    def adopt_rig(self) -> None:
        """A program's own `Rig()` releases main.py's chips: give their names to the new ones."""
        names, modules = self.sim.namespace, self.sim.module("sys").modules
        rig, booted = modules["rohm.rig"].Rig._latest, vars(modules["main"])
        for name in ("rig", *CHIPS):
            if rig and names.get(name) is booted.get(name):
                names[name] = rig if name == "rig" else getattr(rig, name)

    def watch(
        self,
        action: Callable[[], object],
        *,
        limit_s: float = inf,
        film: "Film | None" = None,
        keys: bool = False,
    ) -> Outcome:
        board, screen, controls = self.sim.board, self.screen, self._controls
        scene, legend = self.look()

        def on_frame(elapsed_ns: int) -> None:
            nonlocal scene, legend
            scene, legend = self.look()
            screen.redraw(scene, controls.legend(with_keys=keys))
            if film:
                film.add(scene, elapsed_ns // 1_000_000)
            # A stalled program's frames come from another thread, which must leave the pins alone.
            if keys and controls.take_keys and current_thread() is main_thread():
                for key in screen.typed_keys():
                    controls.on_key(key)

        pace = Pace(board.bench.now_ns, on_frame, real_time=screen.is_terminal, limit_s=limit_s)
        error = None
        with screen.moving(), redirect_stdout(screen):
            self.sim.on_time = pace.on_time
            self.sim.clock.longest_step_ns = FRAME_NS if screen.is_terminal else NEVER_NS
            try:
                with pace.running():
                    action()
            except BaseException as raised:
                error = raised
            self.sim.on_time, self.sim.clock.longest_step_ns = None, NEVER_NS
        if pace.expired:
            error = None if isinstance(error, KeyboardInterrupt) else error
            return Outcome(scene, legend, error, pace.elapsed_ns / 1e9)
        self.pass_time(_SETTLE_MS)
        on_frame(pace.elapsed_ns)
        return Outcome(scene, legend, error, None)

    def tell_violations(self) -> None:
        """Name each rule broken since the last call, once."""
        violations = self.sim.board.bench.violations[self._violations_told :]
        self._violations_told += len(violations)
        counts = Counter((violation.chip, violation.rule) for violation in violations)
        for violation in violations:
            if count := counts.pop((violation.chip, violation.rule), 0):
                times = f" ({count} times)" if count > 1 else ""
                print(f"rule broken at {violation}{times}", file=sys.stderr)

    def _serve_callbacks(self) -> None:
        clock = self.sim.clock
        if clock.scheduler.live and self.screen.is_terminal:
            print("The program has ended, and its callbacks run on. Ctrl-C gives the prompt.")
        while clock.scheduler.live:
            clock.idle(_IDLE_NS)

    def _trace(self, line: str) -> None:
        self.screen.write(f"{self.sim.board.bench.now_ns / 1e6:10.3f} ms  {line}\n")
