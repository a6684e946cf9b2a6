"""Fades that look even, for anything that can be dimmed."""

from micropython import const

from rohm.channel import Channel
from rohm.checks import integer, refuse
from rohm.hal.clock import between_ms, ticks_ms
from rohm.lightness import from_duty, to_duty
from rohm.strip import Strip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_FULL = const(65535)
_LONGEST_MS = const(86_400_000)
_PROGRESS_BITS = const(14)  # times 16 bits, still an integer that needs no heap


class Fader:
    """Runs any number of fades. Call `step()` in a loop, or await `run()`."""

    def __init__(self) -> None:
        self._by_chip: list[list[_Fade]] = []

    def fade(self, chip: "Any", to: "Any", duration_ms: int, *, index: "int | None" = None) -> None:
        """Fade `chip[index]`, or with no index its `brightness` (a Channel's `duty_cycle`).

        It starts from where that is now, and replaces any fade of the same thing.
        """
        integer("duration_ms", duration_ms, 0, _LONGEST_MS)
        fades = _plan(chip, to, index)
        for fade in fades:
            fade.begin(ticks_ms(), duration_ms)
        replaced = [fade.output for fade in fades]
        others = []
        for group in self._by_chip:
            running = [fade for fade in group if fade.running]
            if group[0].chip is fades[0].chip:
                fades += [fade for fade in running if fade.output not in replaced]
            elif running:
                others.append(running)
        self._by_chip = others + [fades]

    def step(self) -> bool:
        """Bring every fade up to date, with one update a chip. Return whether any still runs."""
        now = ticks_ms()
        busy = False
        failure = None  # raised last, so that one silent chip does not stop the others
        for fades in self._by_chip:
            try:
                busy = _advance(fades, now) or busy
            except OSError as error:
                failure = error
        if failure:
            raise failure
        return busy

    async def run(self, *, interval_ms: int = 20) -> None:
        """Step until every fade has ended."""
        import asyncio

        integer("interval_ms", interval_ms, 0, _LONGEST_MS)
        sleep_ms = getattr(asyncio, "sleep_ms", None)  # needs no float, where there is one
        while self.step():
            await (sleep_ms(interval_ms) if sleep_ms else asyncio.sleep(interval_ms / 1000))


def _advance(fades: "list[_Fade]", now: int) -> bool:
    """Move the fades of one chip; return whether any still runs."""
    chip = fades[0].chip
    if chip.closed:
        return False
    moved = busy = False
    for fade in fades:
        if fade.running:
            fade.move(now)
            moved = True
    if moved and isinstance(chip, Strip):
        chip.show()
    # Only now, so that a last step that failed on the bus is made again.
    for fade in fades:
        fade.running = fade.running and not fade.is_over(now)
        busy = busy or fade.running
    return busy


class _Fade:
    """A straight line in lightness, from one duty to another."""

    def __init__(self, chip: "Any", output: "int | None", start: int, end: int) -> None:
        self.chip = chip
        self.output = output  # None for the brightness
        self._start = from_duty(start)
        self._rise = from_duty(end) - self._start

    def begin(self, now: int, duration_ms: int) -> None:
        self.running = True
        self._began = now
        self._duration_ms = duration_ms
        self._tick_ms = duration_ms // _FULL + 1

    def is_over(self, now: int) -> bool:
        return between_ms(self._began, now) >= self._duration_ms

    def move(self, now: int) -> None:
        if self.is_over(now):
            self._finish()
        else:
            ticks = between_ms(self._began, now) // self._tick_ms
            progress = (ticks << _PROGRESS_BITS) // (self._duration_ms // self._tick_ms)
            self._set(to_duty(self._start + (self._rise * progress >> _PROGRESS_BITS)))

    if TYPE_CHECKING:

        def _set(self, duty: int) -> None: ...
        def _finish(self) -> None: ...


class _OutputFade(_Fade):
    def __init__(self, channel: Channel, level: int) -> None:
        end = channel._to_duty(level)
        super().__init__(channel._strip, channel._output, channel.duty_cycle, end)
        self._channel = channel
        self._level = level

    def _set(self, duty: int) -> None:
        self._channel._put(self._channel._to_level(duty))

    def _finish(self) -> None:
        self._channel._put(self._level)


class _BrightnessFade(_Fade):
    def __init__(self, chip: "Any", brightness: float) -> None:
        self._brightness = brightness
        self._step = chip._to_step(brightness)
        # A BD2808's brightness goes through the chip's curve, as the level of a full colour does.
        self._curve = Channel(chip, 0) if isinstance(chip, Strip) else None
        start, end = (
            self._curve._to_duty(min(step, 255)) if self._curve else step * _FULL // chip._STEPS
            for step in (chip._step, self._step)
        )
        super().__init__(chip, None, start, end)

    def _set(self, duty: int) -> None:
        steps = self.chip._STEPS
        if self._curve:
            step = self._curve._to_level(duty)
        else:
            step = duty if steps == _FULL else (duty * steps + _FULL // 2) // _FULL
        if step != self.chip._step:
            self._dim(step, None)

    def _finish(self) -> None:
        self._dim(self._step, self._brightness)

    def _dim(self, step: int, brightness: "float | None") -> None:
        chip = self.chip
        if not self._curve:
            chip._dim(step, brightness)
            return
        # The fader shows a strip once, when all of its fades have moved.
        auto_write, chip.auto_write = chip.auto_write, False
        try:
            chip._dim(step, brightness)
        finally:
            chip.auto_write = auto_write


def _plan(chip: "Any", to: "Any", index: "int | None") -> "list[_Fade]":
    if index is None and isinstance(chip, Channel):
        return _plan_channel(chip, to)
    if index is None and hasattr(chip, "_dim"):
        chip.check_open()
        return [_BrightnessFade(chip, to)]
    if index is None or not isinstance(chip, Strip):
        raise refuse("chip", "a Channel, one with a brightness, or a strip with index=", chip)
    chip.check_open()
    integer("index", index, -len(chip), len(chip) - 1)
    index %= len(chip)
    width = len(chip._levels) // len(chip)
    outputs = range(index * width, (index + 1) * width)
    # The driver itself checks the target and turns it into levels.
    before = chip._get(index)
    chip._put(index, to)
    levels = [chip._levels[output] for output in outputs]
    chip._put(index, before)
    return [_OutputFade(Channel(chip, output), level) for output, level in zip(outputs, levels)]


def _plan_channel(channel: Channel, duty_cycle: int) -> "list[_Fade]":
    channel.check_open()
    strip = channel._strip
    level = channel._to_level(integer("duty_cycle", duty_cycle, 0, _FULL))
    if not channel._in_pixel:
        return _plan(strip, level, channel._output)
    strip.check_open()
    return [_OutputFade(channel, level)]
