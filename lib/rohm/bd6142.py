"""BD6142: a boost converter for an LCD backlight of up to 8 strings. It has pins, no registers.

Follows ROHM's datasheet BD6142AMUV, revision 001 of 3 December 2012.

A dark spell calls for a new soft start, so dark is always ENABLE low. The start advances only
during long pulses, and no pin tells when it is over. So the driver counts it by the clock, and
until then keeps the pulses at a floor of 25 µs or more.
"""

from micropython import const

from rohm import lightness
from rohm.checks import choice, integer, number
from rohm.device import Dimmable
from rohm.hal.bus import Turn
from rohm.hal.clock import between_ms, sleep_us, ticks_ms
from rohm.hal.pin import Pin
from rohm.hal.pwm import PWM

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Literal

    from rohm.hal.protocols import DigitalPin, PWMOutput

# Pulses are given as duties, so one of 15.26 µs has the same number as the frequency in Hz.
_FULL = const(65535)
_TIMER_STEP = const(8)  # a 13-bit timer rounds a duty down to a multiple of this

# "How to activate"
_ENABLE_LOW_US = const(50)  # t5
_LEAST_HZ = const(100)  # t11
_MOST_HZ = const(25_000)
# "Soft start", as duty times ms: 4.95 ms, since the stated 4.3 ms is only typical.
_SOFT_START = const(324_400)
_LONGEST_START_MS = const(10_000)  # more than any takes; times a duty, it still needs no heap
# "Analog dimming"
_ABC_LEAST_V = 0.05
_ABC_FULL_V = 0.733
_ABC_MARGIN = const(32)  # one step of an 11-bit timer, kept clear of both limits

_NAP_MS = const(50)  # how soon a callback's change shows while a call waits for the soft start
_RETRIES = const(3)
_REST_MS = const(1000)

_FAULT_LOW = "FAULT low: a shorted or open string, over-voltage, over-current or heat"
_GAVE_UP = "FAULT low after 3 retries: dark until monitor.clear()"


class BD6142(Dimmable):
    """A backlight.

    A call that asks for pulses under 25 µs, from dark or just after it, blocks until the soft start
    is over: up to 2.7 s at 200 Hz. No other call waits for it.

    Args:
        enable: The pin on ENABLE.
        pwm: The PWM on the PWM pin. Its frequency must be 100 Hz to 25 kHz.
        fault: The pin on FAULT, for `poll()` and `monitor`.
        analog: A PWM that drives ABC through a divider and a filter.
        analog_full_scale_v: The volts on ABC while `analog` is steadily high, 0.733 to 5.5.
        dimming: Which dims first, "pwm" or "analog". The other goes on where that one ends.
        on_fault: What `poll()` does when FAULT is low. "retry" puts the light out and tries it
            again up to three times; "report" leaves it on.
        brightness: The brightness to start with, from 0, dark, to 1.

    Raises:
        ValueError: An argument or the frequency is out of range.
    """

    _STEPS = _FULL  # a step is a duty cycle

    _owed: int  # what the soft start still needed at `_counted_at`, as duty times ms
    _gain: int  # what each ms takes off that; 0 only while ENABLE is low
    _held: int  # the pulse, while the soft start keeps it wider than it should be; else 0

    def __init__(
        self,
        enable: "DigitalPin",
        pwm: "PWMOutput",
        *,
        fault: "DigitalPin | None" = None,
        analog: "PWMOutput | None" = None,
        analog_full_scale_v: float = 3.3,
        dimming: "Literal['pwm', 'analog']" = "pwm",
        on_fault: "Literal['retry', 'report']" = "retry",
        brightness: float = 0,
    ) -> None:
        Dimmable.__init__(self, "BD6142", Turn(), brightness)
        self._enable = Pin("enable", enable)
        self._pwm = PWM("pwm", pwm)
        self._frequency_hz()
        self._abc: PWM | None = None
        self._abc_range = 1  # how many times dimmer ABC can make a pulse
        analog_first = choice("dimming", dimming, ("pwm", "analog"))
        if analog is not None or analog_first:
            self._abc = PWM("analog", self._wired("analog", analog))
            per_volt = _FULL / number("analog_full_scale_v", analog_full_scale_v, _ABC_FULL_V, 5.5)
            self._abc_least = int(_ABC_LEAST_V * per_volt) + _ABC_MARGIN
            self._abc_most = int(_ABC_FULL_V * per_volt) - _ABC_MARGIN
            self._abc_range = self._abc_most // self._abc_least
        self._stretch = self._abc_range if analog_first else 1  # a step's pulse, over the step
        self._retries = choice("on_fault", on_fault, ("report", "retry"))
        self.monitor = None if fault is None else Monitor(self, fault)
        """The `Monitor` of the `fault` pin, or None without one."""
        self._tripped = False  # whether a fault keeps it dark
        self._fading = False
        self._counted_at = 0
        self._drive_job = self._drive
        self.refresh()

    @property
    def brightness(self) -> float:
        """From 0, dark, to 1, in steps that look even. Any other value raises ValueError."""
        brightness = self._brightness
        return lightness.from_duty(self._dim_step) / _FULL if brightness is None else brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        brightness = self._checked_brightness(brightness)
        self._request(self._to_step(brightness), brightness, False)

    @property
    def duty_cycle(self) -> int:
        """From 0, dark, to 65535, in proportion to the light. Any other value raises ValueError."""
        return self._dim_step

    @duty_cycle.setter
    def duty_cycle(self, duty_cycle: int) -> None:
        self._request(integer("duty_cycle", duty_cycle, 0, _FULL), None, False)

    def _to_step(self, brightness: float) -> int:
        return lightness.to_duty(round(brightness * _FULL) or int(brightness > 0))

    def _set_step(self, step: int, brightness: "float | None" = None) -> None:
        """A step of a fade. Only the last can block, and only below `_least_step()`."""
        self._request(step, brightness, brightness is None or step >= self._dimmest_start())

    def _least_step(self) -> int:
        starting = self._enabled and not self._tripped and self._start_left()
        return self._dimmest_start() if starting else 0

    def _dimmest_start(self) -> int:
        """The step that pulses at the floor give, with ABC as low as it goes."""
        return -(-_floor(self._frequency_hz()) // self._abc_range)

    def _request(self, step: int, brightness: "float | None", fading: bool) -> None:
        self._check_open()
        if step:
            self._frequency_hz()
        self._fading = fading
        self._dim_step, self._brightness = step, brightness
        self._turn.run(self._drive_job)

    def _poll(self) -> None:
        if self.monitor:
            self.monitor._watch()
        # A rest may be over, Ctrl-C may have cut a start short, or a fade have ended within one.
        if self._held or not self._gain:
            self._drive()

    def _refresh(self) -> None:
        self._shut_down()
        self._drive()

    def _state(self) -> str:
        return "dark after a fault" if self._tripped else "duty cycle %d" % self._dim_step

    # The wire

    def _drive(self) -> None:
        """A job: bring the pins to what is wanted, waiting for the soft start if need be."""
        try:
            # Read once, since a callback may change it.
            while (
                (step := self._dim_step)
                and self._enabled
                and not (self._tripped or self._is_closed)
            ):
                self._light(step)
                if self._fading or not self._held:
                    return
                sleep_us(1000 * min(self._start_left() // self._gain + 1, _NAP_MS))
        except BaseException:  # Ctrl-C must not leave more light than was asked for
            self._shut_down()
            raise
        self._shut_down()

    _switch = _drive

    def _light(self, step: int) -> None:
        """Show a step, as nearly as the soft start allows."""
        frequency_hz = self._frequency_hz()
        pulse = self._pulse_for(step * self._stretch, frequency_hz)
        was_held = self._held
        self._held = 0
        if pulse < _floor(frequency_hz) and self._start_left():
            # What ABC can take away again costs no light, and shortens a caller's wait.
            wide = 0 if self._fading else step * self._abc_range
            pulse = self._held = self._pulse_for(max(wide, _floor(frequency_hz)), frequency_hz)
        if not self._gain:
            sleep_us(_ENABLE_LOW_US)
            self._enable.write(1)
        self._pwm.write(pulse)
        if self._owed:
            self._count(pulse, frequency_hz)
        if self._abc:
            if pulse < was_held:  # ABC stays low until the last wide pulse is over
                sleep_us(1_000_000 // frequency_hz)
            # A quarter at a time, so that the product stays a small integer.
            self._abc.write(max(self._abc_least, ((self._abc_most >> 2) * step // pulse) << 2))

    def _pulse_for(self, duty: int, frequency_hz: int) -> int:
        """The nearest duty that is not dark, and has no high or low time under 5 µs (t8, t10)."""
        least = (frequency_hz * 331 // 1000 + _TIMER_STEP) & -_TIMER_STEP  # with 1 % to spare
        # ABC can only take light away, so with it the pulse is never rounded down.
        if duty > _FULL - (least if self._abc else least // 2):
            return _FULL
        return max(least, min(duty, _FULL - least))

    def _count(self, pulse: int, frequency_hz: int) -> None:
        """Count the soft start up to now, and from now on at the pace of this pulse."""
        now = ticks_ms()
        owed = self._start_left(now)
        gain = max(1, (pulse & -_TIMER_STEP) - frequency_hz)  # a pulse's first 15 µs do not count
        if owed:
            # A wider pulse begins only with the next period, and the clock may be 1 ms behind.
            late_ms = 1000 // frequency_hz + 2
            owed = min(owed + max(0, gain - self._gain) * late_ms, _SOFT_START + gain * late_ms)
        self._counted_at = now  # first, so that a callback never finds the start over too soon
        self._owed = owed
        self._gain = gain

    def _start_left(self, now: "int | None" = None) -> int:
        """What the soft start still needs, as duty times ms: all of it while dark, 0 when over."""
        if not self._owed:
            return 0
        elapsed_ms = between_ms(self._counted_at, ticks_ms() if now is None else now)
        return max(0, self._owed - min(elapsed_ms, _LONGEST_START_MS) * self._gain)

    def _shut_down(self) -> None:
        if self._is_closed:  # by a callback, which may have closed the PWMs too
            return
        self._gain = 0
        self._owed = _SOFT_START
        self._held = 0
        self._enable.write(0)
        self._pwm.write(0)
        if self._abc:
            self._abc.write(self._abc_least)

    def _frequency_hz(self) -> int:
        return integer("the PWM frequency in Hz", self._pwm.frequency_hz(), _LEAST_HZ, _MOST_HZ)


class Monitor:
    """The FAULT pin of a backlight, which makes this object as its `monitor`."""

    def __init__(self, backlight: BD6142, fault: "DigitalPin") -> None:
        self._backlight = backlight
        self._pin = Pin("fault", fault)
        self._pin.listen()
        self._trips = self._tripped_at = 0
        self.faults: tuple[str, ...] = ()
        """All that `poll()` has reported since `clear()`."""

    def read_flags(self) -> "tuple[str, ...]":
        """What FAULT says now, without acting on it.

        It says nothing while the light is out or its soft start runs.
        """
        self._backlight._check_open()
        return () if self._pin.read() or self._backlight._start_left() else (_FAULT_LOW,)

    def clear(self) -> None:
        """Forget the faults, and clear the chip's latch by a new start, with all its retries."""
        self._backlight._check_open()
        self._backlight._turn.run(self._clear)

    def _clear(self) -> None:
        self._trips = 0
        self.faults = ()
        self._backlight._tripped = False
        self._backlight._refresh()

    def _watch(self) -> None:
        backlight = self._backlight
        if backlight._tripped:
            if self._trips <= _RETRIES and between_ms(self._tripped_at, ticks_ms()) >= _REST_MS:
                backlight._tripped = False
        elif not backlight._is_closed and self.read_flags():
            if backlight._retries:
                backlight._tripped = True
                backlight._shut_down()
                self._tripped_at = ticks_ms()
                self._trips += 1
            fault = _GAVE_UP if self._trips > _RETRIES else _FAULT_LOW
            if fault not in self.faults:
                self.faults += (fault,)
                backlight._new_faults += (fault,)


def _floor(frequency_hz: int) -> int:
    """The duty of a pulse of just under 25 µs, the narrowest on which a soft start runs."""
    return frequency_hz * 13 // 8
