"""A simulated board that runs code while it is watched."""

import sys
import traceback
from collections import Counter
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import dataclass
from math import inf
from pathlib import Path
from types import ModuleType
from typing import Any

from rohm.pinmap import CHIPS
from rohm_tools import paths
from rohm_tools.demo.pace import Pace
from rohm_tools.picture.film import Film
from rohm_tools.picture.scene import Scene, observe
from rohm_tools.picture.screen import Screen
from rohm_tools.sim import Simulation

_TOOLS = Path(__file__).parent.parent
# A new PWM duty shows from the next period, and the slowest is 10 ms.
_SETTLE_MS = 20


@dataclass(frozen=True)
class Outcome:
    scene: Scene
    """What the chips showed at the end; at the time limit, before the program cleaned up."""
    error: BaseException | None
    stopped_at_s: float | None


class Session:
    def __init__(self, pinmap: dict[str, Any], *, trace: bool) -> None:
        self.screen = Screen()
        self.sim = Simulation(pinmap, with_machine=True, stdout=self.screen, record=False)
        self.sim.namespace["__builtins__"]["input"] = self.screen.input
        self._violations_told = 0
        if trace:
            for model in self.sim.board.models:
                model.trace = self._trace

    def boot(self) -> None:
        self.sim.boot()
        # `from main import leds` then gives the chips that are in scope, not a second set.
        main = ModuleType("main")
        vars(main).update(self.sim.namespace, __name__="main")
        self.sim.module("sys").modules["main"] = main

    def adopt_rig(self) -> None:
        """A program's own `Rig()` releases main.py's chips: give their names to the new ones."""
        names, modules = self.sim.namespace, self.sim.module("sys").modules
        rig, booted = modules["rohm.rig"].Rig._running, vars(modules["main"])
        for name in ("rig", *CHIPS):
            if rig and names.get(name) is booted.get(name):
                names[name] = rig if name == "rig" else getattr(rig, name)

    def watch(
        self, action: Callable[[], object], *, limit_s: float = inf, film: Film | None = None
    ) -> Outcome:
        board, screen = self.sim.board, self.screen
        scene = observe(board)

        def on_frame(elapsed_ns: int) -> None:
            nonlocal scene
            scene = observe(board)
            screen.redraw(scene)
            if film:
                film.add(scene, elapsed_ns // 1_000_000)

        pace = Pace(board.bench.now_ns, on_frame, real_time=screen.is_terminal, limit_s=limit_s)
        error = None
        with screen.moving(), redirect_stdout(screen):
            self.sim.on_time = pace.on_time
            try:
                with pace.running():
                    action()
            except BaseException as raised:
                error = raised
            self.sim.on_time = None
        if pace.expired:
            error = None if isinstance(error, KeyboardInterrupt) else error
            return Outcome(scene, error, pace.elapsed_ns / 1e9)
        self.sim.sleep_ms(_SETTLE_MS)
        on_frame(pace.elapsed_ns)
        return Outcome(scene, error, None)

    def tell_violations(self) -> None:
        """Name each rule broken since the last call, once."""
        violations = self.sim.board.bench.violations[self._violations_told :]
        self._violations_told += len(violations)
        counts = Counter((violation.chip, violation.rule) for violation in violations)
        for violation in violations:
            if count := counts.pop((violation.chip, violation.rule), 0):
                times = f" ({count} times)" if count > 1 else ""
                print(f"datasheet rule broken at {violation}{times}", file=sys.stderr)

    def _trace(self, line: str) -> None:
        self.screen.write(f"{self.sim.board.bench.now_ns / 1e6:10.3f} ms  {line}\n")


def tell_error(error: BaseException) -> None:
    """Print the traceback that a board would: the program's and the drivers' frames only."""
    report = traceback.TracebackException.from_exception(error)
    link: traceback.TracebackException | None = report
    while link:
        link.stack[:] = [frame for frame in link.stack if not _is_ours(Path(frame.filename))]
        # MicroPython has no `raise ... from None`, so the drivers cannot hide what they caught.
        caught = link.__context__.stack if link.__context__ else None
        if caught and Path(caught[0].filename).is_relative_to(paths.LIBRARY):
            link.__suppress_context__ = True
        link = link.__cause__ or link.__context__
    sys.stderr.writelines(report.format())


def _is_ours(path: Path) -> bool:
    return path.is_relative_to(_TOOLS) and path.name not in ("boot.py", "main.py", "show.py")
