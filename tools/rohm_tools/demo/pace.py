"""Follows a program's simulated time: takes frames, keeps to real time, and stops it."""

import _thread
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from types import FrameType
from typing import Any, NoReturn

FRAME_NS = 40_000_000
_CLEAN_UP_NS = 2_000_000_000
_WATCH_S = 0.1
_STALL_S = 5.0


class Pace:
    """One run of a program, which at its limit is stopped as Ctrl-C would stop it on a board.

    `on_frame` gets the time since the start; what the chips show has lasted until then.
    """

    def __init__(
        self, start_ns: int, on_frame: Callable[[int], None], *, real_time: bool, limit_s: float
    ) -> None:
        self.elapsed_ns = 0
        self.expired = False
        self._start_ns = start_ns
        self._on_frame = on_frame
        self._real_time = real_time
        self._limit_ns = limit_s * 1e9
        self._frame_ns = 0
        self._wall_start_s = time.monotonic()
        self._signs_of_life = 0
        self._stop_wanted = False
        self._stopped_at_limit = False

    def on_time(self, now_ns: int) -> None:
        """For the simulation to call whenever the program has spent some time."""
        self._signs_of_life += 1
        now_ns -= self._start_ns
        if not self.expired:
            self._follow(now_ns)
        elif now_ns > self._frame_ns + _CLEAN_UP_NS:
            self._stop_wanted = True
        if self._stop_wanted:
            self._stop()

    @contextmanager
    def running(self) -> Iterator[None]:
        done = threading.Event()
        watcher = threading.Thread(target=self._watch, args=(done,), daemon=True)
        handler = signal.signal(signal.SIGINT, self._on_signal)
        watcher.start()
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, lambda *_: None)
            done.set()
            watcher.join()
            signal.signal(signal.SIGINT, handler)

    def _follow(self, now_ns: int) -> None:
        self.elapsed_ns = int(min(now_ns, self._limit_ns))
        due = now_ns >= self._limit_ns
        if due or now_ns - self._frame_ns >= FRAME_NS:
            self._frame_ns = now_ns
            self._on_frame(self.elapsed_ns)
            if self._real_time:
                self._wait_for_the_wall_clock()
        if due:
            self.expired = self._stop_wanted = True

    def _wait_for_the_wall_clock(self) -> None:
        while not self._stop_wanted:
            ahead_s = self._wall_start_s + self.elapsed_ns / 1e9 - time.monotonic()
            if ahead_s <= 0:
                # After a slow stretch, carry on from here instead of racing to make it up.
                self._wall_start_s -= min(0, ahead_s + _WATCH_S)
                return
            self._signs_of_life += 1
            time.sleep(min(ahead_s, FRAME_NS / 1e9))

    def _on_signal(self, number: int, frame: FrameType | None) -> None:
        # The first is held for `on_time`, so as not to leave a model half way through a byte.
        if self._stop_wanted:
            self._stop()
        self._stop_wanted = True

    def _stop(self) -> NoReturn:
        self._stop_wanted = False
        if self._stopped_at_limit:
            _interrupt_the_handler_too()
        self._stopped_at_limit = self.expired
        raise KeyboardInterrupt

    def _watch(self, done: threading.Event) -> None:
        """Stands in for `on_time` while a program neither waits nor touches a chip."""
        stalled_s, seen = 0.0, self._signs_of_life
        while not done.wait(_WATCH_S):
            if seen != self._signs_of_life:
                stalled_s, seen = 0.0, self._signs_of_life
                continue
            if not self.expired:
                self._on_frame(self.elapsed_ns)
            stalled_s += _WATCH_S
            if stalled_s >= _STALL_S and self._limit_ns < inf:
                self.expired = self._stop_wanted = True
                stalled_s = 0.0
            if self._stop_wanted:
                _signal_main_thread()


def _signal_main_thread() -> None:
    if sys.platform == "win32":
        _thread.interrupt_main()
    else:
        # A real signal also ends a blocking call.
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)


def _interrupt_the_handler_too() -> None:
    """A loop round a bare `except:` swallows every interrupt but one raised in its handler."""

    def interrupt(frame: FrameType, event: str, argument: object) -> Any:
        if event == "line":
            raise KeyboardInterrupt
        return interrupt

    frame: FrameType | None = sys._getframe()
    while frame:
        # Only the simulated program's modules have builtins of their own.
        if frame.f_builtins is not globals()["__builtins__"]:
            frame.f_trace = interrupt
        frame = frame.f_back
    sys.settrace(lambda *_: None)
