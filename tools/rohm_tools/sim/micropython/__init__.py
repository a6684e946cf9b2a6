"""Runs a program on real MicroPython, in a process whose `machine` and `time` are the host's."""

import builtins
import os
from functools import partial
from pathlib import Path
from typing import Any, TextIO

from rohm_tools.payload.source import read_text
from rohm_tools.sim.files import Files
from rohm_tools.sim.identity import identity
from rohm_tools.sim.importer import is_installed, search_path
from rohm_tools.sim.inputs import Inputs
from rohm_tools.sim.limits import NO_THREADS, Notes
from rohm_tools.sim.loops import TURN, TURNS_IN_A_SPIN, with_timed_loops
from rohm_tools.sim.mcu import Mcu
from rohm_tools.sim.micropython.guest import codec
from rohm_tools.sim.micropython.hardware import Hardware
from rohm_tools.sim.micropython.process import Process, QuickCall, find_micropython
from rohm_tools.sim.micropython.proxy import Proxies
from rohm_tools.sim.micropython.storage import Storage

__all__ = ["MicroPython", "find_micropython"]

_idle: list[Process] = []
# Names that a program interned outlive it, and in time they cut the heap into small pieces.
_MOST_STARTS = 20


class MicroPythonTraceback(Exception):
    """Shown as the cause of an exception that was raised in MicroPython."""


class MicroPython:
    """A heap of a given size gets a new process, so that its figures owe nothing to the past."""

    def __init__(
        self,
        mcu: Mcu,
        inputs: Inputs,
        files: Files,
        notes: Notes,
        stdout: TextIO,
        heap_bytes: int | None,
    ) -> None:
        self._mcu = mcu
        self._inputs = inputs
        self._stdout = stdout
        uname = identity(mcu.board.pinmap["mcu"], mcu.port, micropython=True)["uname"]
        self._storage = Storage(files, notes, uname)
        self._reusable = heap_bytes is None
        self._process = _idle.pop() if self._reusable and _idle else Process(heap_bytes)
        self._closed = False
        self._open_requests = 0
        mcu.clock.scheduler.report = self._report
        self.restart()

    def restart(self) -> None:
        self._process.starts += 1
        self._proxies = Proxies(self._ask)
        self._hardware = Hardware(
            self._mcu, self._inputs, self._storage, self._process, partial(self._ask, "call back")
        )
        library, firmware, *others = search_path()
        folders = [library, firmware, *(p for p in others if not is_installed(p))]
        path = [".frozen", *map(os.path.abspath, folders)]
        pinmap, constants = self._mcu.board.pinmap, self._hardware.constants
        self._ask(
            "start", path, pinmap, constants, TURN, TURNS_IN_A_SPIN, self._mcu.port, NO_THREADS
        )
        if self._mcu.port == "rp2":
            self.run("import machine")  # A Pico's own start-up leaves it in scope.

    def module(self, name: str) -> Any:
        return self._ask("import", name)

    def run(self, source: str) -> None:
        self._ask("run", with_timed_loops(source), "<program>")

    def run_file(self, path: Path) -> None:
        path.stat()  # a missing file is an OSError, as on the other runtimes
        self.run(f"__file__ = {str(path)!r}")
        self._ask("run", with_timed_loops(read_text(path)), str(path))

    def search_first(self, folders: list[str], stand_ins: list[str]) -> None:
        self._ask("search first", folders, stand_ins)

    def eval(self, expression: str) -> Any:
        return self._ask("eval", expression)

    def close(self) -> None:
        self._closed = True
        idle = self._process.alive and not self._open_requests
        if self._reusable and idle and self._process.starts < _MOST_STARTS:
            _idle.append(self._process)
        else:
            self._process.kill()

    def _ask(self, operation: str, /, *args: Any, **kwargs: Any) -> Any:
        if self._closed or not self._process.alive:
            raise ReferenceError("this simulation has ended")
        arguments = codec.encode((args, kwargs), self._proxies.refer)
        self._open_requests += 1
        try:
            self._process.send([operation, arguments, self._proxies.take_unused()], codec.REQUEST)
            outcome, body = self._serve_hardware()
        except BaseException:
            # The two ends are out of step for good.
            self._process.kill()
            raise
        self._open_requests -= 1
        if outcome == "raise":
            raise self._error(*body)
        value, filled = codec.decode(body, self._proxies.resolve)
        for index, content in filled:
            if args[index] != content:
                args[index][:] = content
        return value

    def _report(self, heading: str, error: BaseException) -> None:
        if not isinstance(error.__cause__, MicroPythonTraceback):
            raise error
        lines = str(error.__cause__).lstrip().splitlines(keepends=True)
        guest = os.path.dirname(codec.__file__)
        self._stdout.write(heading + "".join(line for line in lines if guest not in line))

    def _serve_hardware(self) -> list[Any]:
        """Until the guest answers."""
        while True:
            frame = self._process.receive(self._stdout)
            if isinstance(frame, QuickCall):
                self._hardware.serve_quick(frame)
            elif frame[0] == "call":
                self._hardware.serve(frame[1])
            else:
                return frame

    def _error(self, name: str, text: str, number: int | None, trace: str) -> BaseException:
        if name == "HostError":
            return self._hardware.kept_error
        error: BaseException = getattr(builtins, name)(text)
        if isinstance(error, OSError):
            error.errno = number
        elif isinstance(error, SystemExit):
            error.code = (text or None) if number is None else number
        error.__cause__ = MicroPythonTraceback("\n" + trace)
        return error
