"""`machine.RTC`."""

import time
from collections.abc import Sequence

from rohm_tools.sim.arguments import OMITTED, integer
from rohm_tools.sim.mcu import Mcu

_MEMORY_BYTES = 2048


class Rp2RTC:
    _mcu: Mcu
    _counts_us = False

    def __init__(self, id: int = 0, /) -> None:
        self._calendar = self._mcu.calendar

    def datetime(self, fields: Sequence[int] = OMITTED, /) -> tuple[int, ...] | None:
        """The weekday comes fourth, and follows from the date."""
        if fields is OMITTED:
            seconds, us = divmod(self._calendar.now_ns() // 1_000, 1_000_000)
            now = time.gmtime(seconds)
            return *now[:3], now.tm_wday, *now[3:6], us if self._counts_us else 0
        if len(fields) != 8:
            raise ValueError(f"requested length 8 but object has length {len(fields)}")
        self._calendar.set((*fields[:3], *fields[4:7]), integer(fields[7]) * self._counts_us)
        return None


class Esp32RTC(Rp2RTC):
    _counts_us = True

    def memory(self, data: bytes | str = OMITTED, /) -> bytes | None:
        if data is OMITTED:
            return self._calendar.memory
        data = data.encode() if isinstance(data, str) else bytes(memoryview(data))
        if len(data) > _MEMORY_BYTES:
            raise ValueError("buffer too long")
        self._calendar.memory = data
        return None
