"""Runs a program in this Python, among modules of its own."""

import _thread
import copy
import sys
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, TextIO, cast

from rohm_tools.sim import blinka
from rohm_tools.sim.analogio import AnalogIn, with_analog_pins
from rohm_tools.sim.importer import Factories, Importer, compile_file, module_of
from rohm_tools.sim.inputs import Inputs
from rohm_tools.sim.loops import TURN, turn_counter, with_timed_loops
from rohm_tools.sim.machine import machine_module, schedule
from rohm_tools.sim.mcu import Mcu
from rohm_tools.sim.pausable import thread_number
from rohm_tools.sim.timing import time_module
from rohm_tools.sim.tracebacks import board_traceback

_BUILT_IN = str(Path(__file__).with_name("built_in"))
# MicroPython also knows these with a "u" in front.
_ALIASED = "array asyncio binascii collections errno io json machine os random re struct sys time"


class CPython:
    """With `machine`, Blinka, or both. What a runtime lacks cannot be imported."""

    def __init__(
        self, mcu: Mcu, inputs: Inputs, stdout: TextIO, *, with_machine: bool, with_blinka: bool
    ) -> None:
        self._mcu = mcu
        self._inputs = inputs
        self._stdout = stdout
        self._with_machine = with_machine
        self._with_blinka = with_blinka
        self._leaving = ExitStack()
        mcu.clock.scheduler.report = self._report
        self.restart()

    def restart(self) -> None:
        self.close()
        mcu = self._mcu
        provided: dict[str, Callable[[], ModuleType] | None] = {
            **dict.fromkeys(("machine", "analogio", *blinka.MODULES)),
            "sys": self._sys_module,
            "_thread": lambda: module_of("_thread", _thread, get_ident=thread_number),
            "time": lambda: time_module(mcu.clock, micropython=self._with_machine),
            "asyncio": self._asyncio_module,
        }
        if self._with_machine:
            provided |= self._micropython_modules()
        if self._with_blinka:
            provided |= self._blinka_modules()
        else:
            provided["adafruit_bus_device"] = None
        self._importer = importer = Importer(provided)
        importer.builtins |= {"print": self._print, TURN: turn_counter(mcu.clock)}
        if self._with_machine:
            importer.builtins["const"] = lambda value: value
        importer.modules["pinmap"] = module_of("pinmap", **copy.deepcopy(mcu.board.pinmap))
        importer.modules["__main__"] = importer.new_module("__main__")
        self.namespace = vars(importer.modules["__main__"])
        if self._with_machine and mcu.port == "rp2":
            self.run("import machine")  # A Pico's own start-up leaves it in scope.

    def module(self, name: str) -> ModuleType:
        return self._importer.load(name)

    def run(self, source: str) -> None:
        code = compile(with_timed_loops(source), "<program>", "exec", dont_inherit=True)
        exec(code, self.namespace)

    def run_file(self, path: Path) -> None:
        code = compile_file(str(path), timed_loops=True)
        if str(path.parent) not in self._importer.path:
            self._importer.path.insert(0, str(path.parent))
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
        }

    def _micropython_modules(self) -> Factories:
        return {
            **{"u" + name: partial(self.module, name) for name in _ALIASED.split()},
            "machine": lambda: machine_module(self._mcu, self._inputs),
            "framebuf": lambda: self._importer.execute("framebuf", [_BUILT_IN]),
            "micropython": lambda: module_of(
                "micropython",
                import_module("micropython"),  # Blinka's
                schedule=partial(schedule, self._mcu.clock),
                alloc_emergency_exception_buf=lambda size: None,
            ),
        }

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
