"""One `max_total_ma` for the strips of a chain.

Each strip gets a share, and keeps within it whatever it is asked to do. A share grows only once
those that shrink have reached their chips, so the sum never passes the limit.
"""

from micropython import const

from rohm.loops import WHOLE
from rohm.rgb import fitting_step

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from rohm.bd2808 import BD2808
    from rohm.hal.bus import Job

_FULL_STEP = const(256)


class Supply:
    """Takes over the showing of these strips."""

    def __init__(self, chain: "Any") -> None:
        self._chain = chain
        self._strips: Sequence[BD2808] = chain.strips
        strips = self._strips
        self._wanted_ua = [0] * len(strips)
        for strip in strips:
            strips[0]._turn.join(strip._turn)
            strip._show_job = self._job_for(strip)

    def set_limit(self, limit_ua: "int | None") -> None:
        """Show at once, if what is lit passes the new limit."""

        def job() -> None:
            total_ua = 0
            for strip in self._strips:
                lit_ua = strip._current_ua(strip._sent)
                total_ua += lit_ua
                strip._share_ua, strip._top_step = None if limit_ua is None else lit_ua, _FULL_STEP
                strip.touched[WHOLE] = strip._all_touched
            all_synced = all(strip._synced or strip.closed for strip in self._strips)
            if limit_ua is not None and (total_ua > limit_ua or not all_synced):
                self._show(limit_ua)

        self._strips[0]._turn.run(job)

    def draw_ua(self, step: int) -> int:
        """What the levels as set would draw, if no strip were brighter than this step."""
        total = 0
        for strip in self._strips:
            total += _draw_ua(strip, step)
        return total

    def _job_for(self, strip: "BD2808") -> "Job":
        def show() -> None:
            if self._chain._limit_ua is None:
                strip._share_ua, strip._top_step = None, _FULL_STEP
                strip._show()
            elif self._pending():
                self._show(self._chain._limit_ua)

        return show

    def _pending(self) -> bool:
        for strip in self._strips:  # noqa: SIM110  (a generator would allocate)
            if not strip.closed and (any(strip.touched) or not strip._synced):
                return True
        return False

    def _show(self, limit_ua: int) -> None:
        strips, wanted_ua = self._strips, self._wanted_ua
        step = fitting_step(self, _FULL_STEP, limit_ua)
        left_ua, failure = limit_ua, None
        for index in range(len(strips)):
            strip = strips[index]
            # A callback may have raised a level since the step was found.
            share_ua = min(left_ua, _draw_ua(strip, step))
            wanted_ua[index] = share_ua
            left_ua -= share_ua
            try:
                if strip._share_ua is None or share_ua <= strip._share_ua:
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


def _draw_ua(strip: "BD2808", step: int) -> int:
    draw_ua = 0 if strip.closed else strip.draw_ua(min(step, strip.step))
    return draw_ua if strip._limit_ua is None else min(draw_ua, strip._limit_ua)


def _grant(strip: "BD2808", share_ua: int, step: int) -> None:
    strip._share_ua = share_ua
    strip._top_step = step
    strip._show()
