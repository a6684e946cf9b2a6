"""The interpreters that the programs are measured on."""

import ast
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Protocol

from rohm_tools.errors import UserError
from rohm_tools.pico import VirtualPico
from rohm_tools.sim import find_micropython

_PRELUDE = "from programs import drivers, meter, peers, standins; standins.stand_in_for_digitalio()"
_HOST_HEAP = "heapsize=8M"


class Target(Protocol):
    passes: int
    rounds: int
    batch_us: int
    before_timing: str

    def evaluate(self, *lines: str) -> Any:
        """Run these in a fresh interpreter; the last is an expression with a literal's value."""


def _program(lines: tuple[str, ...]) -> str:
    return "\n".join((_PRELUDE, *lines[:-1], f"print(repr(({lines[-1]})))"))


class Host:
    """MicroPython's unix port."""

    passes = 20
    rounds = 5
    batch_us = 200
    # A host cannot wait the 3 µs that a matrix on SPI asks for: it would sleep twenty times that.
    before_timing = "meter.skip_waits()"

    def __init__(self, executable: str, folder: Path) -> None:
        self._executable = executable
        self._folder = folder

    def evaluate(self, *lines: str) -> Any:
        result = subprocess.run(
            [self._executable, "-X", _HOST_HEAP, "-c", _program(lines)],
            cwd=self._folder,
            env={"MICROPYPATH": "lib"},
            capture_output=True,
            text=True,
        )
        if result.returncode:
            complaint = " ".join((result.stdout + result.stderr).split())
            raise UserError(f"{self._executable} cannot run the benchmark: {complaint}")
        return ast.literal_eval(result.stdout)


class Pico:
    """MicroPython on the virtual Pico. Its times repeat, so one round is enough."""

    passes = rounds = 1
    batch_us = 0
    before_timing = ""

    def __init__(self, virtual: VirtualPico) -> None:
        self.virtual = virtual

    def evaluate(self, *lines: str) -> Any:
        self.virtual.reset()
        return ast.literal_eval(self.virtual.run(_program(lines)))


@contextmanager
def open_host(files: Mapping[str, bytes]) -> Iterator[Host]:
    executable = find_micropython()
    if executable is None:
        raise UserError("the benchmark needs MicroPython's unix port: put `micropython` on PATH")
    with tempfile.TemporaryDirectory() as folder:
        for path, contents in files.items():
            file = Path(folder, path)
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(contents)
        yield Host(executable, Path(folder))
