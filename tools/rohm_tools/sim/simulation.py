"""A simulated board with a Python running on it."""

import io
import os
from collections.abc import Callable
from contextlib import ExitStack
from functools import cached_property, partial
from math import inf
from pathlib import Path
from typing import Any, TextIO

from rohm.hal import clock as portable_clock
from rohm_tools import paths
from rohm_tools.payload.folder import STAND_INS, Folder
from rohm_tools.sim.board import Board, Entry, first_entry
from rohm_tools.sim.cpython import CPython
from rohm_tools.sim.faults import KINDS, Fault
from rohm_tools.sim.files import Files
from rohm_tools.sim.gpio import Gpio
from rohm_tools.sim.inputs import ANALOG_LABELS, GPIOS, PRESS_MS, Inputs
from rohm_tools.sim.limits import Notes
from rohm_tools.sim.mcu import Mcu, Transfer
from rohm_tools.sim.micropython import MicroPython
from rohm_tools.sim.pausable import Pausable
from rohm_tools.sim.timing import time_module

RUNTIMES = ("blinka", "rp2", "esp32", "micropython")
"""The Pythons that a simulation can run: "blinka", "rp2", "esp32" and "micropython"."""

# The chips' start-up, the gamma chip's auto-read included, ends before a real board has booted.
_POWER_UP_NS = 20_000_000
# As on a board, `from main import leds` then builds no second set of drivers.
_BE_MAIN = '__import__("sys").modules.setdefault("main", __import__("__main__"))'


class Simulation:
    """A board and one of `RUNTIMES`. Leaving its `with` block fails if a chip's rule was broken.

    pinmap: a shipped map's name, your own file, or a dict, which is not checked.
    runtime: one of `RUNTIMES`.
    seed: a number starts the chips as an earlier program might have left them.
    with_machine: gives "blinka" the `machine` module and MicroPython's `time` functions as well.
    heap_bytes: the heap of "micropython".
    stdout: a stream that gets what is printed, in place of `output`.
    on_time: called with the bench's time in ns whenever the program has spent some. It may raise
        to end the program.
    record: False leaves `transfers` and `waits` empty, for long runs.
    """

    def __init__(
        self,
        pinmap: dict[str, Any] | str | Path = "simulated",
        *,
        runtime: str = "blinka",
        seed: int | None = None,
        with_machine: bool = False,
        heap_bytes: int | None = None,
        stdout: TextIO | None = None,
        on_time: Callable[[int], None] | None = None,
        record: bool = True,
    ) -> None:
        if runtime not in RUNTIMES:
            raise ValueError(f"runtime must be one of {', '.join(RUNTIMES)}, not {runtime!r}")
        if heap_bytes is not None and runtime != "micropython":
            raise ValueError('heap_bytes needs runtime="micropython"')
        self.runtime = runtime
        self.board = Board(pinmap, seed=seed)
        """The `Board`, which has the models."""
        self.board.bench.advance(_POWER_UP_NS)
        self.transfers: list[Transfer] = []
        """A `Transfer` for each bus call but `scan()`."""
        self.waits: list[int] = []
        """The length of each sleep, in µs."""
        self._mcu = mcu = Mcu(self.board, _port(runtime, self.board.pinmap["mcu"]))
        self.clock = mcu.clock
        """Internal: for the demo."""
        self.inputs = Inputs(self.board)
        """Internal: for the demo."""
        self._program: Pausable | None = None
        if record:
            mcu.transfers, mcu.clock.waits = self.transfers, self.waits
        self.on_time = on_time
        self._made: dict[tuple[object, ...], Any] = {}
        self._output = io.StringIO()
        stdout = stdout or self._output
        notes = Notes()
        self._files = files = Files(notes)
        self._folder_was_named = False
        self._boots_run: set[Path] | None = None  # None until boot()
        self._python: CPython | MicroPython
        if runtime == "micropython":
            self._python = MicroPython(mcu, self.inputs, files, notes, stdout, heap_bytes)
        else:
            blinka = runtime == "blinka"
            with_machine = with_machine or not blinka
            self._python = CPython(
                mcu,
                self.inputs,
                files,
                notes,
                stdout,
                with_machine=with_machine,
                with_blinka=blinka,
            )
        self._leaving = ExitStack()
        self._leaving.callback(self._python.close)
        self._leaving.callback(self._stop)

    def __enter__(self) -> "Simulation":
        # A driver that the test itself imported must keep simulated time too.
        names = vars(portable_clock)
        self._leaving.callback(names.update, time=names["time"])
        names["time"] = time_module(self.clock, micropython=False)
        return self

    def __exit__(self, error_type: type[BaseException] | None, *details: object) -> None:
        self._leaving.close()
        if error_type is None:
            self.board.bench.check()

    def module(self, name: str) -> Any:
        """Import a module in the runtime."""
        return self._python.module(name)

    def run(self, program: str | Path, *, limit_s: float | None = None) -> None:
        """Execute source text, or the file at a Path, in the runtime's `__main__`.

        The file's folder becomes the board's root, unless `boot()` was given one.
        With a limit, this returns after that much simulated time, or sooner if nothing is left to
        run. A program that has not ended is paused, and runs on in `sleep_ms()` and `press()`.
        """
        if not isinstance(program, str):
            execute = partial(self._run_file, program.parent.resolve() / program.name)
        elif program.endswith(".py") and os.path.isfile(program):
            raise ValueError(f"a str is source text: to run that file, pass Path({program!r})")
        else:
            execute = partial(self._python.run, program)
        if limit_s is None:
            execute()
            self.clock.attend()
            return
        if not 0 <= limit_s < inf:
            raise ValueError(f"limit_s must be 0 or more, and finite, not {limit_s}")
        if self._program and not self._program.ended:
            raise RuntimeError("a program is paused: sleep_ms() lets it run on, restart() ends it")
        bench = self.board.bench
        end_ns = bench.now_ns + round(limit_s * 1e9)
        self._program = Pausable(execute, self.clock, bench)
        self._program.run_until(end_ns)
        while self._program.ended and self.clock.scheduler.live and bench.now_ns < end_ns:
            self.clock.advance(end_ns - bench.now_ns, wakeable=True)

    def eval(self, expression: str) -> Any:
        """The value of an expression in the runtime's `__main__`."""
        return self._python.eval(expression)

    def boot(self, folder: str | Path | None = None) -> None:
        """Run the project's boot.py, then the one in the program's folder, then main.py.

        Without a `folder`, yours waits until `run()` is given a file beside it.
        """
        if folder is not None:
            if not os.path.isdir(folder):
                raise ValueError(f"there is no folder {folder}")
            self._folder_was_named = True
            self._enter(Folder(Path(folder).resolve()))
        self.run(paths.FIRMWARE / "boot.py")
        self._boots_run = set()
        self._run_users_boot()
        self.run(paths.FIRMWARE / "main.py")

    def restart(self, hard: bool = False) -> None:
        """Start the microcontroller again while the chips keep their state.

        A soft restart keeps pin levels and stops PWMs; a hard one releases every pin.
        """
        self._stop()
        self._made.clear()
        if not self.clock.halted:
            self.clock.reset_cause = "PWRON_RESET" if hard else "SOFT_RESET"
        self._mcu.restart(hard)
        self._python.restart()
        self._boots_run, self._files.cwd = None, "/"
        if self._files.folder:
            self._enter(self._files.folder)

    @property
    def output(self) -> str:
        """All that has been printed."""
        return self._output.getvalue()

    @property
    def namespace(self) -> dict[str, Any]:
        """The globals of `__main__`, for a console."""
        if isinstance(self._python, MicroPython):
            raise AttributeError(
                "MicroPython's globals are in another process: use eval() or run()"
            )
        return self._python.namespace

    def i2c(self, chip: str) -> Any:
        """The I2C bus of a chip, by its key in the pin map."""
        entry = self._entry(chip, "sda")
        sda, scl = map(self.board.number, (entry["sda"], entry["scl"]))
        bus_hz = entry.get("bus_hz", 400_000)
        if (key := ("i2c", sda, scl)) not in self._made:
            pins = {"scl": self._pad(scl), "sda": self._pad(sda)}
            if self.runtime == "blinka":
                bus = self.module("busio").I2C(**pins, frequency=bus_hz)
            else:
                unit = (
                    sda >> 1 & 1
                    if self.board.pinmap["mcu"].startswith("rp2")
                    else self._count("i2c")
                )
                bus = self.module("machine").I2C(unit, **pins, freq=bus_hz)
            self._made[key] = bus
        return self._made[key]

    def spi(self, chip: str) -> Any:
        """The SPI bus of a chip, by its key in the pin map."""
        entry = self._entry(chip, "sck")
        sck, mosi = map(self.board.number, (entry["sck"], entry["mosi"]))
        bus_hz = entry.get("bus_hz", 4_000_000)
        if (key := ("spi", sck, mosi)) not in self._made:
            pixels = first_entry(self.board.pinmap, "pixels")
            miso = pixels.get("miso") if pixels.get("sck") == entry["sck"] else None
            pins = {"sck": self._pad(sck), "mosi": self._pad(mosi), "miso": self._pad(miso)}
            if self.runtime == "blinka":
                bus = self.module("busio").SPI(*pins.values())
            else:
                unit = (
                    sck >> 3 & 1
                    if self.board.pinmap["mcu"].startswith("rp2")
                    else self._count("spi")
                )
                first_unit = 1 if self.board.pinmap["mcu"].startswith("esp32") else 0
                bus = self.module("machine").SPI(first_unit + unit, baudrate=bus_hz, **pins)
            self._made[key] = bus
        return self._made[key]

    def pin(self, number: int | str) -> Any:
        """A new `digitalio.DigitalInOut` or `machine.Pin`, with no mode given."""
        pad = self._pad(number)
        return self.module("digitalio").DigitalInOut(pad) if self.runtime == "blinka" else pad

    def pwm(self, number: int | str, frequency_hz: int) -> Any:
        """A new `pwmio.PWMOut` or `machine.PWM`, at duty 0."""
        if self.runtime == "blinka":
            return self.module("pwmio").PWMOut(self._pad(number), frequency=frequency_hz)
        return self.module("machine").PWM(self._pad(number), freq=frequency_hz, duty_u16=0)

    @cached_property
    def spare_gpios(self) -> list[Gpio]:
        """Internal: the pins that the map leaves to a program."""
        taken = set(map(self.board.number, self.board.pins))
        numbers = set(map(self.board.number, (*GPIOS, "LED", *ANALOG_LABELS)))
        return [self._mcu.gpio(number) for number in sorted(numbers - taken)]

    @property
    def locked(self) -> bool:
        """Whether any bus's lock is held."""
        return bool(self._mcu.locks)

    @property
    def on_time(self) -> Callable[[int], None] | None:
        return self.clock.on_time

    @on_time.setter
    def on_time(self, hook: Callable[[int], None] | None) -> None:
        self.clock.on_time = hook

    def sleep_ms(self, ms: float) -> None:
        """Let time pass, in which callbacks run, and so does a paused program."""
        ns = round(ms * 1_000_000)
        if self._program and self._program.paused and ns >= 0:
            end_ns = self.board.bench.now_ns + ns
            self._program.run_until(end_ns)
            if self._program.paused:
                return
            ns = max(end_ns - self.board.bench.now_ns, 0)
        self.clock.advance(ns)

    def press(self, pin: int | str, duration_ms: float = PRESS_MS) -> None:
        """Hold a button on this pin down, for 200 ms by default, let go, and wait 200 ms more."""
        with self.inputs.pressing(pin):
            self.sleep_ms(duration_ms)
        self.sleep_ms(PRESS_MS)

    def set_voltage(self, pin: int | str, volts: float) -> None:
        """Hold a pin at 0 to 3.3 V, for an ADC or as a level, from now on."""
        self.inputs.set_voltage(pin, volts)

    def set_ticks_ms(self, ticks_ms: int) -> None:
        """Set what the program's clock reads, say to just before it wraps."""
        self.clock.set_uptime_ns(ticks_ms * 1_000_000)

    def fail(self, kind: str, *, transfer: int = 0, byte: int = 0) -> None:
        """Make a later transfer (0 is the next) fail once, after `byte` bytes got through."""
        if kind not in KINDS:
            raise ValueError(f"kind must be one of {', '.join(KINDS)}, not {kind!r}")
        if byte < 0:
            raise ValueError(f"byte must be 0 or more, not {byte}")
        self._mcu.faults.plan(transfer, Fault(kind, byte))

    def interrupt_wait(self, wait: int = 0) -> None:
        """Press Ctrl-C half way through a later wait (0 is the next)."""
        self.clock.interrupts.plan(wait, True)

    def _run_file(self, file: Path) -> None:
        ours = file.is_relative_to(Path(__file__).resolve().parent.parent) or (
            file.parent == paths.FIRMWARE.resolve() and file.name in ("boot.py", "main.py")
        )
        if not ours:
            if not self._folder_was_named and Folder(file.parent) != self._files.folder:
                self._enter(Folder(file.parent))
            if file.name != "boot.py":
                self._run_users_boot()
            if self._boots_run is not None:
                self._python.run(_BE_MAIN)
            if file.is_symlink():  # it may import what is beside its target
                self._python.run(f"__import__('sys').path.append({str(file.resolve().parent)!r})")
        self._python.run_file(file)

    def _enter(self, folder: Folder) -> None:
        self._files.folder, self._files.cwd = folder, "/"
        stand_ins = folder.root / STAND_INS
        names = [entry.stem for entry in stand_ins.glob("*") if entry.suffix in ("", ".py")]
        if folder.module("rtc"):  # only CircuitPython has one, and other clocks bring their own
            names.append("rtc")
        self._python.search_first([str(path) for path in (stand_ins, *folder.search_path)], names)

    def _run_users_boot(self) -> None:
        """Once in each start. As on a board, its failure does not stop the start."""
        boot = self._files.folder and self._files.folder.boot
        if boot and self._boots_run is not None and boot not in self._boots_run:
            self._boots_run.add(boot)
            try:
                self._python.run_file(boot)
            except Exception as error:
                self.clock.scheduler.report("", error)

    def _stop(self) -> None:
        if self._program:
            self._program.stop()
            self._program = None
        self.clock.scheduler.reset()

    def _entry(self, chip: str, pin: str) -> Entry:
        entry = first_entry(self.board.pinmap, chip)
        if pin not in entry:
            raise ValueError(f"the pin map gives {chip!r} no {pin} pin")
        return entry

    def _count(self, kind: str) -> int:
        return sum(key[0] == kind for key in self._made)

    def _pad(self, pin: int | str | None) -> Any:
        if pin is None:
            return None
        number = self.inputs.number(pin) if isinstance(pin, str) else pin
        if self.runtime != "blinka":
            return self.module("machine").Pin(number)
        pins = self.module("microcontroller.pin")
        return getattr(pins, f"GPIO{number}") if number in GPIOS else pins.Pin(self._mcu, number)


def _port(runtime: str, mcu: str) -> str:
    """Whose `machine` module a runtime has: its own, or else the one that suits the map."""
    if runtime in ("rp2", "esp32"):
        return runtime
    return "esp32" if mcu.startswith("esp32") else "rp2"
