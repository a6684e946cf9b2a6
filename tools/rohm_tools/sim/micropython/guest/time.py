"""`time`, on the host's simulated clock. Runs on MicroPython."""

from link import TIME, call, quick

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PERIOD = 1 << 30


def sleep(seconds: float) -> None:
    quick(TIME, "sleep_us", round(seconds * 1_000_000))


def sleep_ms(ms: int) -> None:
    quick(TIME, "sleep_ms", ms)


def sleep_us(us: int) -> None:
    quick(TIME, "sleep_us", us)


def ticks_ms() -> "Any":
    return quick(TIME, "ticks_ms")


def ticks_us() -> "Any":
    return quick(TIME, "ticks_us")


def ticks_cpu() -> "Any":
    return quick(TIME, "ticks_cpu")


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks + delta) % _PERIOD


def ticks_diff(end: int, start: int) -> int:
    return (end - start + _PERIOD // 2) % _PERIOD - _PERIOD // 2


def time_ns() -> "Any":
    return call(TIME, "time_ns")


def time() -> "Any":
    return time_ns() // 1_000_000_000


def localtime(seconds: "int | None" = None) -> "Any":
    return call(TIME, "localtime", seconds)


gmtime = localtime


def mktime(fields: "tuple[int, ...]") -> "Any":
    return call(TIME, "mktime", fields)
