"""The emulator, the board of chip models and the port, put together and kept running."""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from rohm_tools import pinmaps
from rohm_tools.pico.buses import Buses
from rohm_tools.pico.console import Console
from rohm_tools.pico.emulator import Emulator
from rohm_tools.pico.firmware import flash_contents
from rohm_tools.pico.pins import Pins
from rohm_tools.pico.port import SocketPort
from rohm_tools.pico.repl import Repl
from rohm_tools.sim.board import Board
from rohm_tools.sim.inputs import PRESS_MS, Inputs

_TIMEOUT_S = 300
_SHORTEST_REST_S = 0.02
_IDLE_JUMP_NS = 200_000_000
_KEPT_BYTES = 65536


class VirtualPico:
    """A Pico that runs on a thread of its own inside a `with` block.

    `files` maps a path on the board to its contents. Timeouts are in the host's seconds.
    """

    def __init__(
        self,
        firmware: str = "micropython",
        *,
        pinmap: dict[str, Any] | str = "pico",
        files: Mapping[str, bytes] | None = None,
    ) -> None:
        self.board = Board(pinmap if isinstance(pinmap, dict) else pinmaps.read(pinmap, "rp2"))
        """The `Board`, which has the models. Their clock follows the emulator's."""
        self._circuitpython = firmware == "circuitpython"
        self._emulator = Emulator(flash_contents(firmware, files))
        if self._circuitpython:
            self._emulator.hurry_start_up()
        self._inputs = Inputs(self.board)
        self._pins = Pins(self._emulator, self.board, self._inputs)
        self._buses = Buses(self._emulator, self.board, self._pins)
        self._console = Console(self._emulator)
        self._repl = Repl(self._console, self._step)
        # Locks are not fair: without the turnstile the thread would never let a caller in.
        self._turnstile = threading.RLock()
        self._running = threading.RLock()
        self._closing = False
        self._failure: Exception | None = None
        self._thread = threading.Thread(target=self._serve, name="virtual Pico", daemon=True)

    def __enter__(self) -> VirtualPico:
        self._port = SocketPort()
        self._thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._closing = True
        self._thread.join()
        self._port.close()
        if self._failure and exception[0] is None:
            raise self._failure

    @property
    def port(self) -> str:
        """What to give `mpremote connect`."""
        return self._port.url

    @property
    def bus_time(self) -> bool:
        """Whether I2C and SPI bytes take their time. Clear it to time Python alone."""
        return self._buses.take_time

    @bus_time.setter
    def bus_time(self, take_time: bool) -> None:
        self._buses.take_time = take_time

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Hold the Pico still, to look at the models or change them. Its methods still work."""
        with self._turnstile, self._running:
            if self._failure:
                raise self._failure
            yield

    def run(self, source: str, *, timeout_s: float = _TIMEOUT_S) -> str:
        """Run `source` at the raw prompt and return what it printed, or raise `ReplError`."""
        with self.paused():
            return self._repl.run(source, timeout_s)

    def type(self, line: str, *, timeout_s: float = _TIMEOUT_S) -> str:
        """Type a line at `>>>` and return the reply, be it a traceback."""
        with self.paused():
            return self._repl.type(line, timeout_s)

    def wait_for_prompt(self, *, timeout_s: float = _TIMEOUT_S) -> str:
        """Let the running program, such as `main.py`, finish; return what has been printed."""
        with self.paused():
            return self._repl.wait_for_prompt(timeout_s)

    def interrupt(self, *, timeout_s: float = _TIMEOUT_S) -> str:
        """Press Ctrl-C and return what has been printed."""
        with self.paused():
            return self._repl.interrupt(timeout_s)

    def sleep_ms(self, duration_ms: float) -> None:
        """Let at least this much emulated time pass."""
        with self.paused():
            end_ns = self._emulator.now_ns + duration_ms * 1e6
            while self._emulator.now_ns < end_ns:
                self._step()

    def press(self, pin: int | str, duration_ms: float = PRESS_MS) -> None:
        """Hold a button on this pin down, for 200 ms by default, let go, and wait 200 ms more."""
        with self.paused():
            with self._inputs.pressing(pin):
                self.sleep_ms(duration_ms)
            self.sleep_ms(PRESS_MS)

    def set_voltage(self, pin: int | str, volts: float) -> None:
        """Hold a pin at 0 to 3.3 V, for the ADC or as a level, from now on."""
        with self.paused():
            self._inputs.set_voltage(pin, volts)

    def reset(self) -> None:
        """Press the reset button. The flash and the chips keep their state."""
        with self.paused():
            self._emulator.reset()
            self._console.received.clear()

    def _step(self) -> None:
        self._emulator.step()
        self._pins.catch_up()

    def _serve(self) -> None:
        incoming = b""
        lead_s = 0.0
        try:
            while not self._closing:
                with self._turnstile:
                    pass
                with self._running:
                    started_s, started_ns = time.monotonic(), self._emulator.now_ns
                    outgoing = self._step_for_client(incoming)
                    emulated_s = (self._emulator.now_ns - started_ns) / 1e9
                # Sleeping firmware would race ahead of real time, on a whole core.
                lead_s = max(0.0, lead_s + emulated_s - (time.monotonic() - started_s))
                rest_s = lead_s if lead_s >= _SHORTEST_REST_S else 0.0
                incoming = self._port.exchange(outgoing, rest_s)
                lead_s -= rest_s
        except Exception as error:
            self._failure = error

    def _step_for_client(self, incoming: bytes) -> bytes:
        console = self._console
        if incoming:
            console.received.clear()
            console.send(incoming)
            console.disturbed = True
        del console.received[:-_KEPT_BYTES]
        known = len(console.received)
        if self._circuitpython and console.prompt:
            # It spins at its prompt, where MicroPython sleeps.
            self._emulator.clock.tick(_IDLE_JUMP_NS)
        self._step()
        return bytes(console.received[known:])
