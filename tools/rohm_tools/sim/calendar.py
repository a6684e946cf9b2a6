"""The date and the time of day, which a board keeps without a time zone."""

import time
from calendar import timegm
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from rohm_tools.models import Bench
from rohm_tools.sim.arguments import integer
from rohm_tools.sim.clock import Clock

_SECOND_NS = 1_000_000_000
_YEAR_2000_S, _YEAR_2021_S = 946_684_800, 1_609_459_200


class _NamedFields(NamedTuple):
    tm_year: int
    tm_mon: int
    tm_mday: int
    tm_hour: int
    tm_min: int
    tm_sec: int
    tm_wday: int
    tm_yday: int

    def __repr__(self) -> str:
        return repr(tuple(self))


class Calendar:
    def __init__(self, bench: Bench, clock: Clock, port: str) -> None:
        self._bench = bench
        self._clock = clock
        self._port = port
        self.power_up()

    def power_up(self) -> None:
        self._set_at_ns = self._bench.now_ns
        self._set_to_ns: int | None = None
        self.memory = b""

    def set(self, fields: Sequence[int], us: int = 0) -> None:
        """From the year to the second."""
        self._clock.spend()
        self._set_at_ns = self._bench.now_ns
        self._set_to_ns = _seconds(fields) * _SECOND_NS + us * 1_000

    def now_ns(self, *, micropython: bool = True) -> int:
        """Since 1970."""
        self._clock.read_ns()
        unset_s = _YEAR_2021_S if micropython and self._port == "rp2" else _YEAR_2000_S
        start_ns = unset_s * _SECOND_NS if self._set_to_ns is None else self._set_to_ns
        return start_ns + self._bench.now_ns - self._set_at_ns

    def functions(self, is_micropython: Callable[[], bool], *, named: bool) -> dict[str, Any]:
        """For `time`. With `named`, MicroPython's eight fields have CircuitPython's names too."""

        def epoch_s() -> int:
            return _YEAR_2000_S if self._port == "esp32" and is_micropython() else 0

        def time_ns() -> int:
            return self.now_ns(micropython=is_micropython()) - epoch_s() * _SECOND_NS

        def localtime(seconds: Any = None, /) -> tuple[int, ...]:
            if seconds is None:
                seconds = time_ns() // _SECOND_NS
            if not is_micropython():
                return time.struct_time((*time.gmtime(seconds)[:8], -1))
            if named:
                return _NamedFields(*time.gmtime(seconds + epoch_s())[:8])
            return time.gmtime(integer(seconds) + epoch_s())[:8]

        def mktime(fields: Sequence[int], /) -> int:
            if len(fields) != 9 and not (len(fields) == 8 and is_micropython()):
                lengths = "8 or 9" if is_micropython() else "9"
                raise TypeError(f"mktime needs a tuple of length {lengths}")
            return _seconds(fields) - epoch_s()

        def nine_fields(fields: Sequence[int] | None) -> Any:
            return (*(fields or localtime()), -1)[:9]

        return {
            "time": lambda: time_ns() // _SECOND_NS,
            "time_ns": time_ns,
            "localtime": localtime,
            "gmtime": localtime,
            "mktime": mktime,
            "strftime": lambda form, fields=None: time.strftime(form, nine_fields(fields)),
            "asctime": lambda fields=None: time.asctime(nine_fields(fields)),
            "ctime": lambda seconds=None: time.asctime(nine_fields(localtime(seconds))),
        }


class CircuitPythonRTC:
    _calendar: Calendar

    @property
    def datetime(self) -> time.struct_time:
        return time.struct_time(self._calendar.functions(lambda: False, named=True)["localtime"]())

    @datetime.setter
    def datetime(self, fields: Sequence[int]) -> None:
        self._calendar.set(fields)


def _seconds(fields: Sequence[int]) -> int:
    """As on a board, a field that is out of range carries into the next."""
    year, month, day, hour, minute, second = map(integer, fields[:6])
    years, month = divmod(month - 1, 12)
    return timegm((year + years, month + 1, 1, (day - 1) * 24 + hour, minute, second))
