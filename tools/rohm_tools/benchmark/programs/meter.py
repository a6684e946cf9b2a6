"""Measures a `step(frame)`: its heap, its bus traffic and its time."""

import gc
import sys
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .drivers import Update

    Step = Callable[[int], object]
    Loaded = tuple[int, list[str]]

LAST_FRAME = 3

_gc: "Any" = gc
# CircuitPython's clock moves in steps of 30.5 µs.
_ticks_us: "Callable[[], int]" = getattr(time, "ticks_us", lambda: time.monotonic_ns() // 1000)


def changing(update: "Update", elements: int, count: int) -> "Step":
    """A step that changes `count` elements, in the middle of them all."""
    first = (elements - count) // 2
    changed = range(first, first + count)
    return lambda frame: update(frame, changed)


def warmed(step: "Step") -> "Step":
    """A first call may import a module, or give an object an attribute."""
    step(0)
    return step


def run(step: "Step") -> None:
    for frame in range(1, LAST_FRAME + 1):
        step(frame)


def allocated_bytes(step: "Step") -> int:
    """What a frame leaves to the collector, rounded up."""
    gc.disable()
    try:
        before: int = _gc.mem_alloc()
        run(step)
        after: int = _gc.mem_alloc()
    finally:
        gc.enable()
    return -((before - after) // LAST_FRAME)


def run_without_heap(step: "Step") -> None:
    """Stricter, where the heap can be locked: even a block that is given back at once fails."""
    if sys.implementation.name == "circuitpython":
        if taken := allocated_bytes(step):
            raise MemoryError("%d bytes a frame" % taken)  # noqa: UP031
        return
    micropython: Any = __import__("micropython")
    micropython.heap_lock()
    try:
        run(step)
    finally:
        micropython.heap_unlock()


def traffic(step: "Step", bus: "Any") -> "tuple[int, int]":
    """The transfers and bytes of one frame, on a counting bus."""
    step(0)
    bus.transfers = bus.sent_bytes = 0
    step(1)
    return bus.transfers, bus.sent_bytes


def used_bytes() -> int:
    gc.collect()
    used: int = _gc.mem_alloc()
    return used


def footprint(module: str, build: "Callable[[], Update]") -> "tuple[Update, list[Loaded]]":
    """What `build` returns, and the RAM and modules taken: by the import, and then in all."""
    known = set(sys.modules)
    before = used_bytes()
    __import__(module)
    imported_bytes = used_bytes() - before
    imported = list(set(sys.modules) - known)
    before = used_bytes()
    update = build()
    update(1, range(1))
    built_bytes = imported_bytes + used_bytes() - before
    return update, [(imported_bytes, imported), (built_bytes, list(set(sys.modules) - known))]


def best_us(step: "Step", rounds: int = 1, batch_us: int = 0, frames: int = 1) -> float:
    """A frame's time in the best of these rounds, each of them at least `batch_us` long.

    The unix port's CPU clock counts whole milliseconds, so this is elapsed time, over batches so
    short that some of them run without losing the processor.
    """
    while batch_us and _frame_us(step, frames) * frames < batch_us:
        frames *= 2
    return min([_frame_us(step, frames) for _ in range(rounds)])


def skip_waits() -> None:
    for name, module in sys.modules.items():
        if name.startswith("rohm.") and hasattr(module, "sleep_us"):
            module.sleep_us = lambda delay_us: None  # type: ignore[attr-defined]


def show_us(matrix: "Any") -> float:
    """A `show()` of a picture that has changed in every dot, without the drawing."""
    times = []
    for level in (1, 2, 3):
        matrix.fill(level)
        start = _ticks_us()
        matrix.show()
        times.append(_since_us(start))
    return min(times)


def _frame_us(step: "Step", frames: int) -> float:
    step(0)
    start = _ticks_us()
    for frame in range(1, frames + 1):
        step(frame)
    return _since_us(start) / frames


def _since_us(start: int) -> int:
    return (_ticks_us() - start) & 0x3FFFFFFF
