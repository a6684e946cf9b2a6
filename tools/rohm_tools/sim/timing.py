"""The `time` module of a simulated program."""

import time
from types import ModuleType

from rohm_tools.sim.arguments import integer
from rohm_tools.sim.clock import Clock
from rohm_tools.sim.importer import module_of

_TICKS_PERIOD = 1 << 30


def time_module(clock: Clock, *, micropython: bool) -> ModuleType:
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
