"""One output of a BD7844 or BD2808, standing in for a `pwmio.PWMOut`."""

from micropython import const

from rohm.bd2808_curve import duty_512ths, nearest_level
from rohm.checks import integer, number, refuse
from rohm.device import Device, Dimmable
from rohm.strip import Strip

_FULL = const(65535)
_PIXEL_HZ = const(250)  # the BD2808's, which is fixed


def duty_of(light: Dimmable, step: int) -> int:
    """The light, from 0 to 65535, of a step of brightness or of a strip's level."""
    if isinstance(light, Strip):
        step = min(step, 255)
        return (duty_512ths(step) * _FULL) >> 9 if light._CURVED else step * 257
    return step if light._STEPS == _FULL else step * _FULL // light._STEPS


def step_of(light: Dimmable, duty: int) -> int:
    """The step or the level whose light is nearest."""
    if isinstance(light, Strip):
        return nearest_level((duty + 64) >> 7) if light._CURVED else (duty + 128) // 257
    return duty if light._STEPS == _FULL else (duty * light._STEPS + _FULL // 2) // _FULL


class Channel(Device):
    """One output, for libraries that expect a `pwmio.PWMOut`. `deinit()` puts only it out.

    strip: a BD7844, a BD2808 or a Chain. Its `auto_write` and `brightness` still apply.
    output: from 0. A BD2808's outputs count R0, G0, B0, R1 and so on.

    Raises ValueError for a wrong argument.
    """

    def __init__(self, strip: Strip, output: int) -> None:
        if not isinstance(strip, Strip):
            raise refuse("strip", "a BD7844 or BD2808", strip)
        output = integer("output", output, 0, strip._length * strip._WIDTH - 1)
        self._chip_name = "output %d of %s" % (output, strip._chip_name)
        self._strip = strip
        self._chip, self._index = strip._locate(output // strip._WIDTH)
        self._output = output
        self._place = self._index * strip._WIDTH + output % strip._WIDTH
        self._duty = 0

    @property
    def duty_cycle(self) -> int:
        """From 0 to 65535, in proportion to the light. The output takes its nearest level."""
        level = self._chip._wanted[self._place]
        return (
            self._duty if step_of(self._chip, self._duty) == level else duty_of(self._chip, level)
        )

    @duty_cycle.setter
    def duty_cycle(self, duty_cycle: int) -> None:
        duty_cycle = integer("duty_cycle", duty_cycle, 0, _FULL)
        level = self._to_level(duty_cycle)
        if duty_cycle != self.duty_cycle:  # a BD2808's 254 and 255 read alike
            self._put(level)
            self._duty = duty_cycle
        if self._strip.auto_write:
            self._strip.show()

    @property
    def frequency(self) -> float:
        """The PWM frequency in Hz, shared by a chip's outputs. It takes the nearest it has."""
        return _PIXEL_HZ if self._chip._WIDTH > 1 else self._chip.frequency  # type: ignore[attr-defined]

    @frequency.setter
    def frequency(self, frequency: float) -> None:
        self._check_open()
        number("frequency", frequency, 1, 1e9)
        if self._chip._WIDTH == 1:
            self._chip.frequency = frequency  # type: ignore[attr-defined]

    def _to_level(self, duty_cycle: int) -> int:
        """The level for a duty cycle, if the output may have it."""
        self._check_open()
        self._chip._check_open()
        level = step_of(self._chip, integer("duty_cycle", duty_cycle, 0, _FULL))
        self._chip._encode(self._index, level)
        return level

    def _put(self, level: int) -> None:
        self._chip._wanted[self._place] = level
        self._chip._touched[self._index >> 3] = 1

    def _state(self) -> str:
        return "duty cycle %d" % self.duty_cycle

    def _shut_down(self) -> None:
        if not self._chip._is_closed:
            if self._chip._closings:  # a fader sees the change, and ends this output's fade
                closings = bytearray(self._chip._closings)
                closings[self._place] = (closings[self._place] + 1) & 255
                self._chip._closings = bytes(closings)
            self._put(0)
            self._duty = 0
            self._chip.show()


class Channels:
    """A strip's `channels`, indexed as a list is. A closed one is replaced by a new one."""

    def __init__(self, strip: Strip) -> None:
        self._strip = strip
        self._channels = [Channel(strip, output) for output in range(strip._length)]

    def __len__(self) -> int:
        return len(self._channels)

    def __getitem__(self, index: int) -> Channel:
        channel = self._channels[index]
        if isinstance(channel, Channel) and channel._is_closed:
            channel = self._channels[index] = Channel(self._strip, channel._output)
        return channel
