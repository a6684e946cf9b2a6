"""Runs a program in this Python, among modules of its own."""

import _thread
import copy
import gc
import io
import os
import sys
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn, TextIO, cast

from rohm_tools.sim import blinka
from rohm_tools.sim.analogio import AnalogIn, with_analog_pins
from rohm_tools.sim.calendar import CircuitPythonRTC
from rohm_tools.sim.files import Files
from rohm_tools.sim.identity import identity
from rohm_tools.sim.importer import (
    Factories,
    Importer,
    compile_file,
    compile_source,
    is_users,
    module_of,
)
from rohm_tools.sim.inputs import Inputs
from rohm_tools.sim.limits import HOSTS_HARDWARE, NO_THREADS, Notes, board_modules
from rohm_tools.sim.loops import TURN, turn_counter
from rohm_tools.sim.machine import machine_module, schedule
from rohm_tools.sim.mcu import Mcu
from rohm_tools.sim.pausable import thread_number
from rohm_tools.sim.timing import time_module
from rohm_tools.sim.tracebacks import board_traceback

_BUILT_IN = str(Path(__file__).with_name("built_in"))
# MicroPython also knows these with a "u" in front.
_ALIASED = (
    "array asyncio binascii collections errno hashlib heapq io json machine os random re select "
    "socket struct sys time"
)
_CIRCUITPYTHONS = ("analogio", "rtc", *blinka.MODULES)
_MADE_UP_FREE_BYTES, _MADE_UP_USED_BYTES = 100_000, 50_000


class CPython:
    """With `machine`, Blinka, or both. What a runtime lacks cannot be imported."""

    def __init__(
        self,
        mcu: Mcu,
        inputs: Inputs,
        files: Files,
        notes: Notes,
        stdout: TextIO,
        *,
        with_machine: bool,
        with_blinka: bool,
    ) -> None:
        self._mcu = mcu
        self._inputs = inputs
        self._files = files
        self._notes = notes
        self._stdout = stdout
        self._with_machine = with_machine
        self._with_blinka = with_blinka
        self._leaving = ExitStack()
        mcu.clock.scheduler.report = self._report
        self.restart()

    def restart(self) -> None:
        self.close()
        mcu = self._mcu
        self._asked_for: set[str] = set()
        provided: dict[str, Callable[[], ModuleType] | None] = {
            **dict.fromkeys(("machine", *_CIRCUITPYTHONS, *HOSTS_HARDWARE)),
            "sys": self._sys_module,
            "_thread": lambda: module_of(
                "_thread", _thread, get_ident=thread_number, start_new_thread=_refuse_thread
            ),
            "time": self._time_module,
            "io": lambda: module_of("io", io, open=self._files.open),
            "os": self._os_module,
            "os.path": lambda: self.module("os").path,
            "asyncio": self._asyncio_module,
        }
        if self._with_machine:
            provided |= self._micropython_modules()
        if self._with_blinka:
            provided |= self._blinka_modules()
        else:
            provided["adafruit_bus_device"] = None
        self._importer = importer = Importer(provided)
        importer.locate, importer.for_program = self._files.locate, self._for_program
        self.search_first = importer.search_first
        importer.builtins |= {
            "print": self._print,
            "open": self._files.open,
            TURN: turn_counter(mcu.clock),
        }
        if self._with_machine:
            importer.builtins["const"] = lambda value: value
        importer.modules["pinmap"] = module_of("pinmap", **copy.deepcopy(mcu.board.pinmap))
        importer.modules["__main__"] = importer.new_module("__main__")
        self.namespace = vars(importer.modules["__main__"])
        if self._with_machine and mcu.port == "rp2":
            # A Pico's own start-up leaves it in scope.
            self.namespace["machine"] = self.module("machine")

    def module(self, name: str) -> ModuleType:
        return self._importer.load(name)

    def run(self, source: str) -> None:
        exec(compile_source(source, "<program>", timed_loops=True), self.namespace)

    def run_file(self, path: Path) -> None:
        code = compile_file(str(path), timed_loops=True)
        self.namespace["__file__"] = str(path)
        exec(code, self.namespace)

    def eval(self, expression: str) -> Any:
        return eval(expression, self.namespace)

    def close(self) -> None:
        self._leaving.close()

    def _print(self, *values: object, file: TextIO | None = None, **options: Any) -> None:
        print(*values, file=file or self.module("sys").stdout, **options)

    def _report(self, heading: str, error: BaseException) -> None:
        self._stdout.write(heading + board_traceback(error))

    def _blinka_modules(self) -> Factories:
        modules = blinka.blinka_modules(self._mcu)
        board = cast(Callable[[], ModuleType], modules["board"])
        analog_in = type("AnalogIn", (AnalogIn,), {"_inputs": self._inputs})
        return {
            **modules,
            "board": lambda: with_analog_pins(board(), self._mcu),
            "analogio": lambda: module_of("analogio", AnalogIn=analog_in),
            "rtc": lambda: module_of(
                "rtc", RTC=type("RTC", (CircuitPythonRTC,), {"_calendar": self._mcu.calendar})
            ),
        }

    def _micropython_modules(self) -> Factories:
        return {
            **{"u" + name: partial(self._simulated, name) for name in _ALIASED.split()},
            "machine": lambda: machine_module(self._mcu, self._inputs),
            "framebuf": lambda: self._importer.execute("framebuf", [_BUILT_IN]),
            "micropython": lambda: module_of(
                "micropython",
                import_module("micropython"),  # Blinka's
                schedule=partial(schedule, self._mcu.clock),
                alloc_emergency_exception_buf=lambda size: None,
            ),
        }

    def _simulated(self, name: str) -> ModuleType:
        return self._importer.simulated(name)

    def _is_micropython(self) -> bool:
        """With both Pythons' modules at hand, the program's imports say which it is meant for."""
        asked = self._asked_for
        circuitpython = self._with_blinka and not asked.isdisjoint(_CIRCUITPYTHONS)
        return self._with_machine and ("machine" in asked or not circuitpython)

    def _identity(self) -> dict[str, Any]:
        if self._is_on_a_pi():
            return {}
        mcu = self._mcu.board.pinmap["mcu"]
        return identity(mcu, self._mcu.port, micropython=self._is_micropython())

    def _is_on_a_pi(self) -> bool:
        """There a program does run on CPython."""
        return self._mcu.board.pinmap["mcu"] == "raspberry_pi" and not self._is_micropython()

    def _for_program(self, name: str, module: ModuleType) -> ModuleType:
        """A library must know that it is on CPython, so only a program gets a board's answers."""
        folder = self._files.folder
        if folder and name in board_modules() and (own := folder.module(name)):
            if (file := vars(module).get("__file__")) and is_users(file):
                return module
            if own.suffix == ".py":
                self._notes.say(f"the built-in {name} hides your {folder.board_path(own)} here")
        self._asked_for.add(name)
        if module is gc:
            return module_of(
                "gc",
                gc,
                mem_free=partial(self._made_up, _MADE_UP_FREE_BYTES),
                mem_alloc=partial(self._made_up, _MADE_UP_USED_BYTES),
                threshold=lambda amount=None: -1 if amount is None else None,
            )
        if name in ("sys", "usys"):
            return _BoardsSys(module, self._identity)
        if module is sys.modules.get(plain := getattr(module, "__name__", name)):
            self._notes.on_host_module(plain)
        return module

    def _made_up(self, figure: int) -> int:
        self._notes.say("gc's figures are made up here, and never change; `rohm pico` measures RAM")
        return figure

    def _time_module(self) -> ModuleType:
        module = time_module(self._mcu.clock, micropython=self._with_machine)
        vars(module).update(
            self._mcu.calendar.functions(self._is_micropython, named=self._with_blinka)
        )
        whole_s = module.time
        vars(module)["time"] = lambda: module.time_ns() / 1e9 if self._is_on_a_pi() else whole_s()
        return module

    def _os_module(self) -> ModuleType:
        tests = ("exists", "isfile", "isdir", "getsize", "getmtime", "abspath")
        path = {name: self._files.taking_path(getattr(os.path, name), True) for name in tests}
        return module_of(
            "os",
            os,
            path=module_of("os.path", os.path, **path),
            uname=lambda: self._identity().get("uname") or os.uname(),
            getenv=self._files.setting,
            **self._files.os_functions(),
        )

    def _asyncio_module(self) -> ModuleType:
        # Slow to import, and few programs want it.
        from rohm_tools.sim.event_loop import Asyncio

        asyncio = Asyncio(self._mcu.clock, micropython=self._with_machine)
        self._leaving.callback(asyncio.close)
        return asyncio.module

    def _sys_module(self) -> ModuleType:
        importer, stdout = self._importer, self._stdout
        module = module_of("sys", sys, modules=importer.modules, path=importer.path, stdout=stdout)
        if self._with_machine:
            vars(module)["print_exception"] = lambda error, file=None: self._print(
                board_traceback(error), end="", file=file
            )
        return module


class _BoardsSys(ModuleType):
    """The simulation's `sys`, but for what names the board."""

    def __init__(self, plain: ModuleType, identity: Callable[[], dict[str, Any]]) -> None:
        super().__init__("sys")
        vars(self).update(_plain=plain, _identity=identity)

    def __getattr__(self, name: str) -> Any:
        return self._identity().get(name) or getattr(self._plain, name)

    def __setattr__(self, name: str, value: object) -> None:
        setattr(self._plain, name, value)


def _refuse_thread(*arguments: object) -> NoReturn:
    raise NotImplementedError(NO_THREADS)
