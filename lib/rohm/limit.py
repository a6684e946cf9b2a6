"""`max_total_ma`, of one BD2808 driver and of a chain of them. Loaded when a limit is set.

In a chain each strip gets a share, and keeps within it whatever it is asked to do. A share grows
only once those that shrink have reached their chips, so the sum never passes the limit.
"""

from micropython import const

from rohm.checks import number
from rohm.loops import WHOLE
from rohm.sharing import join

try:
    from rohm.loops.draw_viper import total_draw
except Exception:
    from rohm.loops.draw import total_draw

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from rohm.hal.bus import Job

_FULL_STEP = const(256)


class _Limit:
    ma: "float | None" = None  # as it was set
    ua: "int | None" = None

    def set(self, ma: "float | None") -> None:
        ua = None if ma is None else int(1000 * number("max_total_ma", ma, 0, 1_000_000))
        self.ma, self.ua = ma, ua

    def draw_ua(self, step: int) -> int:
        """What the levels as set would draw at this step of brightness."""
        raise NotImplementedError

    def fitting_step(self, step: int, most_ua: int) -> int:
        """The highest step, up to this one, that draws no more."""
        fits, too_high = 0, step
        if self.draw_ua(step) <= most_ua:
            return step
        while too_high - fits > 1:
            step = (fits + too_high) >> 1
            if self.draw_ua(step) <= most_ua:
                fits = step
            else:
                too_high = step
        return fits


class StripLimit(_Limit):
    """A strip's own limit, and what a chain grants it."""

    def __init__(self, strip: "Any") -> None:
        self.strip = strip
        self.share_ua: int | None = None
        self.top_step = _FULL_STEP
        self._wanted = [strip._wanted]
        self._dac_ua: int = round(1000 * strip._dac_ma + 0.499)  # never too low

    def most_ua(self) -> "int | None":
        own, share = self.ua, self.share_ua
        return own if share is None else share if own is None else min(own, share)

    def step(self) -> int:
        """The step at which to show the levels as set."""
        step: int = min(self.strip._dim_step, self.top_step)
        most_ua = self.most_ua()
        return step if most_ua is None else self.fitting_step(step, most_ua)

    def is_passed(self) -> bool:
        """Whether the levels as last shown draw too much."""
        most_ua = self.most_ua()
        return most_ua is not None and self.current_ua(self.strip._sent) > most_ua

    def enforce(self) -> None:
        """A job: show at once, if what is lit may pass a new limit."""
        strip = self.strip
        strip._touched[WHOLE] = strip._all_touched
        if self.ua is not None and (self.is_passed() or not strip._synced):
            strip._show_job()

    def draw_ua(self, step: int) -> int:
        return self.current_ua(self._wanted, step)

    def current_ua(self, rows: "list[bytearray]", step: int = _FULL_STEP) -> int:
        eighths: int = (total_draw(rows, self.strip._dacs, step) + 63) >> 6  # of a step of the DACs
        return (eighths * self._dac_ua + 7) >> 3  # in two goes, to stay a small integer

    def wish_ua(self, step: int) -> int:
        """The share that it would use, if it were no brighter than this step."""
        ua = 0 if self.strip._is_closed else self.draw_ua(min(step, self.strip._dim_step))
        return ua if self.ua is None else min(ua, self.ua)

    def show(self, share_ua: "int | None", top_step: int) -> None:
        self.share_ua, self.top_step = share_ua, top_step
        self.strip._show()


def limit_of(strip: "Any") -> StripLimit:
    """The strip's, which is made if it has had none."""
    limit: StripLimit = strip._limit or StripLimit(strip)
    strip._limit = limit
    return limit


class ChainLimit(_Limit):
    """Takes over the showing of these strips."""

    def __init__(self, strips: "Sequence[Any]") -> None:
        self._members = [limit_of(strip) for strip in strips]
        self._wishes_ua = [0] * len(strips)
        join(strips)
        for member in self._members:
            member.strip._show_job = self._job_for(member)

    def enforce(self) -> None:
        """A job: show at once, if what is lit may pass a new limit."""
        total_ua, known = 0, True
        for member in self._members:
            strip = member.strip
            member.share_ua = member.current_ua(strip._sent)
            strip._touched[WHOLE] = strip._all_touched
            total_ua += member.share_ua
            known = known and (strip._synced or strip._is_closed)
            if self.ua is None:
                member.share_ua, member.top_step = None, _FULL_STEP
        if self.ua is not None and (total_ua > self.ua or not known):
            self._show(self.ua)

    def draw_ua(self, step: int) -> int:
        total = 0
        for member in self._members:
            total += member.wish_ua(step)
        return total

    def _job_for(self, member: StripLimit) -> "Job":
        def show() -> None:
            limit_ua = self.ua
            if limit_ua is None:
                member.show(None, _FULL_STEP)
                return
            for other in self._members:
                strip = other.strip
                if not strip._is_closed and (any(strip._touched) or not strip._synced):
                    self._show(limit_ua)
                    return

        return show

    def _show(self, left_ua: int) -> None:
        members, wishes_ua, failure = self._members, self._wishes_ua, None
        step = self.fitting_step(_FULL_STEP, left_ua)
        for index in range(len(members)):
            member = members[index]
            # A callback may have raised a level since the step was found.
            wishes_ua[index] = min(left_ua, member.wish_ua(step))
            left_ua -= wishes_ua[index]
            try:
                if member.share_ua is None or wishes_ua[index] <= member.share_ua:
                    member.show(wishes_ua[index], step)
                elif not member.strip._synced:  # its chips may still hold more than its share
                    member.strip._restore()
            except OSError as error:
                failure = failure or error
        for index in range(0 if failure else len(members)):
            try:
                if wishes_ua[index] != members[index].share_ua:
                    members[index].show(wishes_ua[index], step)
            except OSError as error:
                failure = failure or error
        if failure:
            raise failure
