"""The `asyncio` of a simulated program on CPython, with MicroPython's ways and extras."""

import asyncio
import math
import selectors
from collections.abc import Awaitable, Coroutine
from contextlib import suppress
from types import ModuleType
from typing import Any

from rohm_tools.sim.clock import Clock
from rohm_tools.sim.importer import module_of

# How often a loop with nothing to time looks at the host's sockets and threads.
_IDLE_NS = 50_000_000


class _Selector(selectors.SelectSelector):
    """Spends simulated time where an event loop would block."""

    def __init__(self, clock: Clock) -> None:
        super().__init__()
        self._clock = clock

    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        ready = super().select(0)
        if ready or timeout == 0:
            self._clock.attend()
        elif timeout is None:
            self._clock.idle(_IDLE_NS)
        else:
            self._clock.wait_us(math.ceil(timeout * 1e6), wakeable=True)
        return ready


class _Loop(asyncio.SelectorEventLoop):
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._unfinished: set[asyncio.Task[Any]] = set()
        super().__init__(_Selector(clock))

    def time(self) -> float:
        # A callback here could wake a task after the loop has decided to wait.
        return self._clock.read_ns(interruptible=False) / 1e9

    def create_task(self, coro: Any, **options: Any) -> "asyncio.Task[Any]":
        task = super().create_task(coro, **options)
        self._unfinished.add(task)
        task.add_done_callback(self._unfinished.discard)
        task.add_done_callback(lambda _: self.call_soon(self._tell_if_unheard, task))
        return task

    def default_exception_handler(self, context: dict[str, Any]) -> None:
        if isinstance(error := context.get("exception"), Exception):
            self._clock.scheduler.report(context["message"] + "\n", error)

    def run(self, main: Coroutine[Any, Any, Any]) -> Any:
        try:
            return self.run_until_complete(main)
        finally:
            if self._unfinished and not self._clock.halted:
                for task in self._unfinished:
                    task.cancel()
                self.run_until_complete(asyncio.gather(*self._unfinished, return_exceptions=True))

    def abandon(self) -> None:
        """End each task now, or the garbage collector would run its clean-up at any time."""
        for task in self._unfinished:
            with suppress(BaseException):
                task.get_coro().close()
        if not self.is_running():
            self.close()

    def _tell_if_unheard(self, task: "asyncio.Task[Any]") -> None:
        """MicroPython tells of a task that failed at once; CPython, when it is collected."""
        if task._log_traceback:
            message = "Task exception wasn't retrieved"
            context = {"message": message, "exception": task.exception(), "future": task}
            self.call_exception_handler(context)


class _ThreadSafeFlag(asyncio.Event):
    """An event that clears itself when a wait ends."""

    async def wait(self) -> None:  # type: ignore[override]
        await super().wait()
        self.clear()


class Asyncio:
    """Both MicroPython and CircuitPython have one loop, which takes tasks before it runs."""

    def __init__(self, clock: Clock, *, micropython: bool) -> None:
        self._clock = clock
        self._loops: list[_Loop] = []
        self.module: ModuleType = module_of(
            "asyncio",
            asyncio,
            run=lambda main: self._loop().run(main),
            create_task=lambda coro, **options: self._loop().create_task(coro, **options),
            new_event_loop=self._new_loop,
            get_event_loop=lambda *_queue_lengths: self._loop(),
            sleep_ms=lambda ms: asyncio.sleep(ms / 1_000),
            wait_for_ms=_wait_for_ms,
        )
        if micropython:
            vars(self.module)["ThreadSafeFlag"] = _ThreadSafeFlag

    def close(self) -> None:
        was_halted, self._clock.halted = self._clock.halted, True
        while self._loops:
            self._loops.pop().abandon()
        self._clock.halted = was_halted

    def _loop(self) -> _Loop:
        if isinstance(running := asyncio._get_running_loop(), _Loop):
            return running
        usable = self._loops and not self._loops[-1].is_closed()
        return self._loops[-1] if usable else self._new_loop()

    def _new_loop(self) -> _Loop:
        self._loops.append(_Loop(self._clock))
        return self._loops[-1]


def _wait_for_ms(awaitable: Awaitable[Any], ms: int) -> Awaitable[Any]:
    return asyncio.wait_for(awaitable, ms / 1_000)
