"""One output of a BD7844 or BD2808, standing in for a `pwmio.PWMOut`."""

from micropython import const

from rohm.bd2808_curve import duty_512ths, nearest_level
from rohm.checks import integer, refuse
from rohm.device import Device
from rohm.strip import Strip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_FULL = const(65535)


class Channel(Device):
    """On a BD2808, outputs count R0, G0, B0, R1 and so on. The strip's `auto_write` applies."""

    def __init__(self, strip: "Any", output: int) -> None:
        if not isinstance(strip, Strip):
            raise refuse("strip", "a BD7844 or BD2808", strip)
        self._strip: Any = strip
        self._output = integer("output", output, 0, len(strip._levels) - 1)
        self._in_pixel = len(strip._levels) > len(strip)
        self.name = "output %d of %s" % (output, strip.name)

    @property
    def duty_cycle(self) -> int:
        """From 0 to 65535; the output takes the nearest level that it has."""
        return self._to_duty(self._strip._levels[self._output])

    @duty_cycle.setter
    def duty_cycle(self, duty_cycle: int) -> None:
        self.check_open()
        self._strip.check_open()
        duty_cycle = integer("duty_cycle", duty_cycle, 0, _FULL)
        if duty_cycle != self.duty_cycle:  # a BD2808's 254 and 255 read alike
            self._put(self._to_level(duty_cycle))
        if self._strip.auto_write:
            self._strip.show()

    def _to_duty(self, level: int) -> int:
        return duty_512ths(level) * _FULL >> 9 if self._in_pixel else level * 257

    def _to_level(self, duty: int) -> int:
        return nearest_level(duty + 64 >> 7) if self._in_pixel else (duty + 128) // 257

    def _put(self, level: int) -> None:
        if self._in_pixel:
            self._strip._levels[self._output] = level
            self._strip._touched[self._output // 24] = 1
        else:
            self._strip._put(self._output, level)

    def _state(self) -> str:
        return "duty cycle %d" % self.duty_cycle

    def _park(self) -> None:
        if not self._strip.closed:
            self._put(0)
            self._strip.show()
