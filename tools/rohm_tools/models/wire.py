"""A wire, which carries either a steady level or the description of a pulse train."""

from collections.abc import Callable

from .bench import SECOND, Alarm, Bench


class Waveform:
    """A pulse train whose periods start high, the first at `origin_ns`."""

    def __init__(self, origin_ns: int, frequency_hz: float, duty: float) -> None:
        self.origin_ns = origin_ns
        self.frequency_hz = frequency_hz
        self.duty = duty
        self.period_ns = max(1, round(SECOND / frequency_hz))
        self.high_ns = round(duty * self.period_ns)
        self.pulses = 0 < self.high_ns < self.period_ns

    def level(self, time_ns: int) -> bool:
        return (time_ns - self.origin_ns) % self.period_ns < self.high_ns

    def next_period_ns(self, time_ns: int) -> int:
        return time_ns + self.period_ns - (time_ns - self.origin_ns) % self.period_ns

    def next_edge_ns(self, time_ns: int) -> int:
        rise_ns = self.next_period_ns(time_ns)
        return rise_ns - self.period_ns + self.high_ns if self.level(time_ns) else rise_ns


class Wire:
    """Low wins among its drivers. Undriven, it follows `pull`, then a chip's resistor, then low."""

    def __init__(self, bench: Bench, name: str, pull: bool | None = None) -> None:
        self.name = name
        self.waveform: Waveform | None = None
        self._measured_mean: float | None = None
        self._bench = bench
        self._pull = pull
        self._bias = False
        self._steady = bool(pull)
        self._drivers: dict[object, bool] = {}
        self._pulsers: dict[object, Waveform] = {}
        self._listeners: list[Callable[[bool], None]] = []
        self._watchers: list[Callable[[], None]] = []
        self._next: Waveform | None = None
        self._next_period = Alarm(bench, lambda: self.carry(self._next))

    def __repr__(self) -> str:
        return f"<Wire {self.name} {self.mean:g}>"

    @property
    def level(self) -> bool:
        """Whether it is high now."""
        now_ns = self._bench.now_ns
        level = self.waveform.level(now_ns) if self.waveform else self._steady
        if level and self._pulsers:
            return all(waveform.level(now_ns) for waveform in self._pulsers.values())
        return level

    @property
    def mean(self) -> float:
        """The average level, 0..1: what an RC filter makes of it."""
        if self._measured_mean is not None:
            return self._measured_mean
        mean = self.waveform.duty if self.waveform else float(self._steady)
        return min([mean, *(waveform.duty for waveform in self._pulsers.values())])

    @property
    def pull(self) -> bool | None:
        """The level that a resistor on the board gives it, or None."""
        return self._pull

    @pull.setter
    def pull(self, level: bool | None) -> None:
        self._pull = level
        self._settle()

    def bias(self, level: bool) -> None:
        """Add a resistor on the chip's side, which counts when `pull` is None."""
        self._bias = level
        self._settle()

    def drive(self, owner: object, level: bool | None) -> None:
        """Drive the wire on behalf of `owner`; None lets go."""
        if level is None:
            self._drivers.pop(owner, None)
        else:
            self._drivers[owner] = bool(level)
        self._settle()

    def sink(self, owner: object, waveform: Waveform | None) -> None:
        """Pull the wire low whenever `waveform` is low, as a pulsing open drain does."""
        if waveform:
            self._pulsers[owner] = waveform
        else:
            self._pulsers.pop(owner, None)

    def listen(self, callback: Callable[[bool], None]) -> None:
        """Call back with the new level on each edge, except those inside a pulse train."""
        self._listeners.append(callback)

    def watch(self, callback: Callable[[], None]) -> None:
        """Call back whenever the level or the pulse train changes."""
        self._watchers.append(callback)

    def pwm(self, frequency_hz: float, duty: float) -> None:
        """Start a PWM, which overrides the drivers, or change it from its next period on."""
        if not frequency_hz > 0 or not 0 <= duty <= 1:
            raise ValueError(
                f"a PWM needs a frequency above 0 and a duty of 0..1, not {frequency_hz} and {duty}"
            )
        now_ns = self._bench.now_ns
        if self.waveform is None:
            self.carry(Waveform(now_ns, frequency_hz, duty))
        else:
            self._next = Waveform(self.waveform.next_period_ns(now_ns), frequency_hz, duty)
            self._next_period.set(self._next.origin_ns)

    def average(self, mean: float | None) -> None:
        """Give the `mean` of pulses that are driven edge by edge; None when they are over."""
        self._measured_mean = mean
        self._settle(reshaped=True)

    def stop_pwm(self) -> None:
        """Hand the wire back to its drivers at once, even in mid-pulse."""
        self.carry(None)

    def carry(self, waveform: Waveform | None) -> None:
        """Replace the pulse train at once."""
        self._next_period.cancel()
        if waveform is not self.waveform:
            self.waveform = waveform
            self._settle(reshaped=True)

    def _settle(self, reshaped: bool = False) -> None:
        if self.waveform:
            level = self._steady if self.waveform.pulses else self.waveform.high_ns > 0
        elif self._drivers:
            level = all(self._drivers.values())
        else:
            level = self._bias if self._pull is None else bool(self._pull)
        edge = level != self._steady
        self._steady = level
        if edge or reshaped:
            for watcher in self._watchers:
                watcher()
        if edge:
            for listener in self._listeners:
                listener(level)
