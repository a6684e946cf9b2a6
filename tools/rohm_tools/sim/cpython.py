"""Runs a program in this Python, among modules of its own."""

import copy
import sys
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any, TextIO

from rohm_tools.sim import blinka
from rohm_tools.sim.importer import Importer, compile_file, module_of
from rohm_tools.sim.machine import machine_module
from rohm_tools.sim.mcu import Mcu
from rohm_tools.sim.timing import asyncio_module, time_module


class CPython:
    """With `machine`, Blinka, or both. What a runtime lacks cannot be imported."""

    def __init__(self, mcu: Mcu, stdout: TextIO, *, with_machine: bool, with_blinka: bool) -> None:
        self._mcu = mcu
        self._stdout = stdout
        self._with_machine = with_machine
        self._with_blinka = with_blinka
        self.restart()

    def restart(self) -> None:
        mcu = self._mcu
        provided: dict[str, Callable[[], ModuleType] | None] = {
            **dict.fromkeys(("machine", *blinka.MODULES)),
            "sys": self._sys_module,
            "time": lambda: time_module(mcu.clock, micropython=self._with_machine),
            "asyncio": lambda: asyncio_module(mcu.clock),
        }
        if self._with_machine:
            provided["machine"] = lambda: machine_module(mcu)
            provided["utime"] = lambda: self.module("time")
            provided["uasyncio"] = lambda: self.module("asyncio")
        if self._with_blinka:
            provided |= blinka.blinka_modules(mcu)
        else:
            provided["adafruit_bus_device"] = None
        self._importer = importer = Importer(provided)
        importer.builtins["print"] = self._print
        importer.modules["pinmap"] = module_of("pinmap", **copy.deepcopy(mcu.board.pinmap))
        importer.modules["__main__"] = importer.new_module("__main__")
        self.namespace = vars(importer.modules["__main__"])

    def module(self, name: str) -> ModuleType:
        return self._importer.load(name)

    def run(self, source: str) -> None:
        exec(compile(source, "<program>", "exec", dont_inherit=True), self.namespace)

    def run_file(self, path: Path) -> None:
        code = compile_file(str(path))
        if str(path.parent) not in self._importer.path:
            self._importer.path.insert(0, str(path.parent))
        self.namespace["__file__"] = str(path)
        exec(code, self.namespace)

    def eval(self, expression: str) -> Any:
        return eval(expression, self.namespace)

    def close(self) -> None:
        """There is no process to give back."""

    def _print(self, *values: object, file: TextIO | None = None, **options: Any) -> None:
        print(*values, file=file or self.module("sys").stdout, **options)

    def _sys_module(self) -> ModuleType:
        importer, stdout = self._importer, self._stdout
        module = module_of("sys", sys, modules=importer.modules, path=importer.path, stdout=stdout)
        if self._with_machine:
            vars(module)["print_exception"] = partial(traceback.print_exception, file=stdout)
        return module
