"""One `max_total_ma` for the strips of a chain.

Each strip gets a share, and keeps within it whatever it is asked to do. A share grows only once
those that shrink have reached their chips, so the sum never passes the limit.
"""

from micropython import const

from rohm.rgb import fitting_step

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from rohm.bd2808 import BD2808
    from rohm.hal.bus import Job

_FULL_STEP = const(256)


class Supply:
    """Takes over the showing of these strips. With no limit, it hands that back to them."""

    def __init__(self, strips: "Sequence[BD2808]", limit_ua: "int | None") -> None:
        self._strips = strips
        self._wanted_ua = [0] * len(strips)
        turn = strips[0]._turn
        if limit_ua is None:
            turn.run(self._release)
            return
        self._limit_ua = limit_ua
        for strip in strips:
            turn.join(strip._turn)
        turn.run(self._take_over)

    def draw_ua(self, step: int) -> int:
        """What the levels as set would draw, if no strip were brighter than this step."""
        total = 0
        for strip in self._strips:
            if not strip.closed:
                total += strip.draw_ua(min(step, strip.step))
        return total

    def _release(self) -> None:
        for strip in self._strips:
            strip._show_job, strip._share_ua, strip._top_step = strip._show, None, _FULL_STEP

    def _take_over(self) -> None:
        for strip in self._strips:
            strip._share_ua = strip._current_ua(strip._sent)
            strip._show_job = self._job_for(strip)
        if sum([strip._share_ua or 0 for strip in self._strips]) > self._limit_ua:
            self._show()

    def _job_for(self, strip: "BD2808") -> "Job":
        def show() -> None:
            if not strip.closed and (any(strip.touched) or not strip._synced):
                self._show()

        return show

    def _show(self) -> None:
        strips, wanted_ua = self._strips, self._wanted_ua
        step = fitting_step(self, _FULL_STEP, self._limit_ua)
        left_ua, failure = self._limit_ua, None
        for index in range(len(strips)):
            strip = strips[index]
            # A callback may have raised a level since the step was found.
            share_ua = 0 if strip.closed else min(left_ua, strip.draw_ua(min(step, strip.step)))
            wanted_ua[index] = share_ua
            left_ua -= share_ua
            try:
                if share_ua <= (strip._share_ua or 0):
                    _grant(strip, share_ua, step)
                elif not strip._synced:  # its chips may still hold more than its share
                    strip._restore()
            except OSError as error:
                failure = failure or error
        for index in range(0 if failure else len(strips)):
            try:
                if wanted_ua[index] > (strips[index]._share_ua or 0):
                    _grant(strips[index], wanted_ua[index], step)
            except OSError as error:
                failure = failure or error
        if failure:
            raise failure


def _grant(strip: "BD2808", share_ua: int, step: int) -> None:
    strip._share_ua = share_ua
    strip._top_step = step
    strip._show()
