"""The `time` and `asyncio` modules of a simulated program."""

import math
import selectors
import time
from collections.abc import Coroutine
from functools import cache
from types import ModuleType
from typing import Any

from rohm_tools.sim.arguments import integer
from rohm_tools.sim.clock import Clock
from rohm_tools.sim.importer import module_of

_TICKS_PERIOD = 1 << 30


def time_module(clock: Clock, *, micropython: bool) -> ModuleType:
    epoch_ns = time.time_ns()

    def sleep(seconds: float, /) -> None:
        if seconds < 0:
            raise ValueError("sleep length must be non-negative")
        clock.wait_us(round(seconds * 1e6))

    def monotonic() -> float:
        return clock.read_ns() / 1e9

    module = module_of(
        "time",
        time,
        sleep=sleep,
        monotonic=monotonic,
        monotonic_ns=clock.read_ns,
        perf_counter=monotonic,
        perf_counter_ns=clock.read_ns,
        time=lambda: (epoch_ns + clock.read_ns()) / 1e9,
        time_ns=lambda: epoch_ns + clock.read_ns(),
    )
    if micropython:
        half = _TICKS_PERIOD // 2
        vars(module).update(
            sleep_ms=lambda ms: clock.wait_us(integer(ms) * 1_000),
            sleep_us=lambda us: clock.wait_us(integer(us)),
            ticks_ms=lambda: clock.read_ns() // 1_000_000 % _TICKS_PERIOD,
            ticks_us=lambda: clock.read_ns() // 1_000 % _TICKS_PERIOD,
            ticks_cpu=lambda: clock.read_ns() % _TICKS_PERIOD,
            ticks_add=lambda ticks, delta: (ticks + delta) % _TICKS_PERIOD,
            ticks_diff=lambda end, start: (end - start + half) % _TICKS_PERIOD - half,
        )
    return module


class _Selector(selectors.SelectSelector):
    """Spends simulated time where an event loop would block."""

    def __init__(self, clock: Clock) -> None:
        super().__init__()
        self._clock = clock

    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        if timeout is None:
            return super().select()
        ready = super().select(0)
        if timeout > 0 and not ready:
            self._clock.wait_us(math.ceil(timeout * 1e6))
        return ready


def asyncio_module(clock: Clock) -> ModuleType:
    # Slow to import, and few programs want it.
    import asyncio

    class Loop(asyncio.SelectorEventLoop):
        def __init__(self) -> None:
            super().__init__(_Selector(clock))

        def time(self) -> float:
            return clock.read_ns() / 1e9

    def run(main: Coroutine[Any, Any, Any]) -> Any:
        loop = Loop()
        try:
            return loop.run_until_complete(main)
        finally:
            try:
                if tasks := asyncio.all_tasks(loop):
                    for task in tasks:
                        task.cancel()
                    loop.run_until_complete(asyncio.gather(*tasks, return_exceptions=True))
            finally:
                loop.close()

    idle_loop = cache(Loop)
    return module_of(
        "asyncio",
        asyncio,
        run=run,
        new_event_loop=Loop,
        get_event_loop=lambda: asyncio._get_running_loop() or idle_loop(),
        sleep_ms=lambda ms: asyncio.sleep(ms / 1_000),
    )
