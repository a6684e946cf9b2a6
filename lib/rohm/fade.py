"""Fades that look even, for anything that can be dimmed."""

from array import array
from collections import namedtuple

from micropython import const

from rohm.channel import Channel, duty_of, step_of
from rohm.checks import choice, integer, number, refuse
from rohm.device import Dimmable
from rohm.hal.bus import Turn
from rohm.hal.clock import between_ms, ticks_ms
from rohm.lightness import from_duty, to_duty
from rohm.strip import Strip

try:
    from rohm.loops.fades_viper import move
except Exception:
    from rohm.loops.fades import move

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

_FULL = const(65535)
_LONGEST_MS = const(86_400_000)
_PROGRESS_BITS = const(14)  # times 16 bits, still an integer that needs no heap
_CURVE_TOP = const(1023)

# The fade of one element or output. `lines` is an array of four 16-bit numbers for each output: the
# output, where it starts and ends on the curve, and its last level.
Fade = namedtuple("Fade", ("began", "duration_ms", "lines"))

_curves: "dict[bool, tuple[bytearray, list[int]]]" = {}  # for strips with and without a curve


class Fader:
    """Runs any number of fades, each a straight line in CIE lightness, which looks even.

    Call `step()` from your loop or from a timer, or await `run()`.
    """

    def __init__(self) -> None:
        self._dimmings: Sequence[_Dimming] = ()
        self._outputs: Sequence[_Outputs] = ()
        self._busy = False
        self._turn = Turn()  # a callback may start a fade, or step, in the middle of either
        self._step_job = self._step

    def fade(
        self,
        chip: "Dimmable | Channel",
        to: "float | Sequence[float]",
        duration_ms: int,
        *,
        index: "int | None" = None,
    ) -> None:
        """Start a fade from where the light is now. It replaces any other fade of that light.

        chip: with `index`, a strip, whose element goes to the level or colour `to`. Without it,
            anything with a `brightness`, which goes to `to`; or a Channel, for its `duty_cycle`.
        duration_ms: 0 up to a day.

        Raises ValueError for a wrong argument.
        """
        duration_ms = integer("duration_ms", duration_ms, 0, _LONGEST_MS)
        target: Any = to
        if index is None and isinstance(chip, Dimmable):
            chip._check_open()
            dimming = _Dimming(chip, target, duration_ms)
            self._turn.run(lambda: self._add_dimming(dimming))
            return
        if index is None and isinstance(chip, Channel):
            strip, first, levels = chip._strip, chip._output, [chip._to_level(target)]
        elif index is not None and isinstance(chip, Strip):
            chip._check_open()
            index = integer("index", index, -chip._length, chip._length - 1) % chip._length
            chip._locate(index)[0]._check_open()
            strip, first = chip, index * chip._WIDTH
            levels = list(chip._encode(index, target).to_bytes(chip._WIDTH, "big"))
        else:
            raise refuse("chip", "a Channel, one with a brightness, or a strip with index=", chip)
        self._turn.run(lambda: self._add_outputs(strip, first, levels, duration_ms))

    def step(self) -> bool:
        """Bring every fade up to date by the clock, and return whether any still runs.

        Each chip gets one update, whatever its `auto_write`. If one fails, the others go on, and
        then its BusError is raised.
        """
        self._turn.run(self._step_job)
        return self._busy

    async def run(self, *, interval_ms: int = 20, forever: bool = False) -> None:
        """Step every `interval_ms`, until every fade has ended.

        With `forever` it goes on, as a task that also moves the fades that you start later. That
        task outlasts a silent chip too, and keeps trying it.
        """
        import asyncio

        interval_ms = integer("interval_ms", interval_ms, 0, _LONGEST_MS)
        choice("forever", forever)
        sleep_ms = getattr(asyncio, "sleep_ms", None)  # needs no float, where there is one
        while True:
            try:
                if not (self.step() or forever):
                    return
            except OSError:
                if not forever:
                    raise
            await (sleep_ms(interval_ms) if sleep_ms else asyncio.sleep(interval_ms / 1000))

    def _add_dimming(self, dimming: "_Dimming") -> None:
        others = [old for old in self._dimmings if old.due and old.chip is not dimming.chip]
        dimming.began = ticks_ms()
        self._dimmings = others + [dimming]
        self._busy = True

    def _add_outputs(self, strip: Strip, first: int, levels: "list[int]", duration_ms: int) -> None:
        chip, index = strip._locate(first // strip._WIDTH)
        due = [outputs for outputs in self._outputs if outputs.due]
        ours = [outputs for outputs in due if outputs.chip is chip] or [_Outputs(chip, strip)]
        self._outputs = due if ours[0] in due else due + ours
        ours[0].add(index * strip._WIDTH + first % strip._WIDTH, levels, duration_ms)
        self._busy = True

    def _step(self) -> None:
        now = ticks_ms()
        for outputs in self._outputs:  # all before any is shown, so that a chip gets one update
            outputs.move(now)
        self._busy = False
        failure = self._update(self._dimmings, now) if self._dimmings else None
        failure = self._update(self._outputs, now) or failure
        if not self._busy:
            self._dimmings = self._outputs = ()  # so that a closed chip can be freed
        if failure:
            raise failure

    def _update(self, parts: "Sequence[_Dimming | _Outputs]", now: int) -> "OSError | None":
        failure = None
        for part in parts:
            try:
                # It stays due if this raises, so that a last step that failed is made again.
                part.due = part.due and not part.chip._is_closed and part.update(now)
            except OSError as error:
                failure = error
            except ValueError:
                if not part.chip._is_closed:  # by a callback, just now
                    raise
            if part.due:
                self._busy = True
        return failure


class _Dimming:
    """The fade of a chip's brightness."""

    def __init__(self, chip: Dimmable, brightness: float, duration_ms: int) -> None:
        self.chip = chip
        self.due = True
        self.began = 0
        self._brightness = brightness
        self._last = chip._to_step(number("brightness", brightness, 0, 1))
        self._start = from_duty(duty_of(chip, chip._dim_step))
        self._rise = from_duty(duty_of(chip, self._last)) - self._start
        self._duration_ms = duration_ms
        self._tick_ms = duration_ms // _FULL + 1

    def update(self, now: int) -> bool:
        chip = self.chip
        elapsed_ms = between_ms(self.began, now)
        least = chip._least_step() if self._last else 0
        running = elapsed_ms < self._duration_ms
        if running:
            ticks = elapsed_ms // self._tick_ms
            progress = (ticks << _PROGRESS_BITS) // (self._duration_ms // self._tick_ms)
            step = step_of(chip, to_duty(self._start + ((self._rise * progress) >> _PROGRESS_BITS)))
            if self._rise > 0:
                step = min(max(step, chip._dim_step), self._last)  # never back down from a floor
            step = max(step, least)
            if step != chip._dim_step:
                chip._set_step(step)
        elif self._last < least:  # a backlight's soft start is still running
            chip._set_step(least)
            running = True
        else:
            chip._set_step(self._last, self._brightness)
        if isinstance(chip, Strip):
            chip.show()
        return running


class _Outputs:
    """The fades of one chip's outputs, as `rohm.loops.fades` takes them. `strip` shows them."""

    def __init__(self, chip: Strip, strip: Strip) -> None:
        self.chip = chip
        self.due = True
        self._strip = strip
        self._fades: list[Fade | None] = []
        self._running = 0
        self._span = 8 * chip._WIDTH  # the outputs that share a flag in `_touched`
        self._closings = chip._closings = chip._closings or bytes(chip._size)
        if chip._CURVED not in _curves:
            _curves[chip._CURVED] = _curve_of(chip)
        self._curve, self._places = _curves[chip._CURVED]

    def add(self, first: int, levels: "list[int]", duration_ms: int) -> None:
        outputs = range(first, first + len(levels))
        self._end_closed()
        self._end(outputs)
        lines, places = [], self._places
        for output, level in zip(outputs, levels):
            lines += [output, places[self.chip._wanted[output]], places[level], level]
        self._fades = [fade for fade in self._fades if fade]
        self._fades.append(Fade(ticks_ms(), duration_ms, array("H", lines)))

    def _end_closed(self) -> "list[int]":
        """End the fades of the channels that have been closed since, and return their outputs."""
        now, before = self.chip._closings, self._closings
        closed = [] if now is before else [at for at in range(len(now)) if now[at] != before[at]]
        for output in closed:
            self._end(range(output, output + 1))
        self._closings = now
        return closed

    def _end(self, outputs: range) -> None:
        width = self.chip._WIDTH
        for index, fade in enumerate(self._fades):
            if fade and fade.lines[0] // width == outputs[0] // width:
                old = fade.lines
                kept = [word for at, word in enumerate(old) if old[at - at % 4] not in outputs]
                rest = Fade(fade.began, fade.duration_ms, array("H", kept))
                self._fades[index] = rest if kept else None

    def move(self, now: int) -> None:
        chip = self.chip
        if self.due and not chip._is_closed:
            if chip._closings is not self._closings:
                self._end_closed()
            self._running = move(
                self._fades, now, self._curve, chip._wanted, chip._touched, self._span
            )
            if chip._closings is not self._closings:  # by a callback, just now
                for output in self._end_closed():
                    chip._wanted[output] = 0

    def update(self, now: int) -> bool:
        self._strip.show()
        return self._running > 0


def _curve_of(chip: Strip) -> "tuple[bytearray, list[int]]":
    """The level at each even step of lightness, and each level's place among those steps."""
    curve = bytearray(_CURVE_TOP + 1)
    places = [0] + [_CURVE_TOP] * 255
    first = 0
    for place in range(1, _CURVE_TOP + 1):
        level = curve[place] = step_of(chip, to_duty(place * _FULL // _CURVE_TOP))
        if level != curve[place - 1]:
            first = place
        if 0 < level < 255:
            places[level] = (first + place) >> 1  # the middle of its stretch
    return curve, places
