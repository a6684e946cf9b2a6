"""The BD6142's step-up converter at one operating point, in SI units."""

from dataclasses import dataclass
from math import sqrt


@dataclass(frozen=True)
class Boost:
    vin_v: float
    vout_v: float
    load_a: float
    inductor_h: float
    switching_hz: float
    efficiency: float

    @property
    def average_a(self) -> float:
        return self.vout_v * self.load_a / self.vin_v / self.efficiency

    @property
    def continuous(self) -> bool:
        return self._pulse_s > self._continuous_on_s

    @property
    def on_s(self) -> float:
        return min(self._pulse_s, self._continuous_on_s)

    @property
    def duty(self) -> float:
        return self.on_s * self.switching_hz

    @property
    def duty_with_losses(self) -> float:
        """The datasheet's duty counts the losses only while the coil empties in every cycle."""
        return 1 - self.efficiency * self.vin_v / self.vout_v if self.continuous else self.duty

    @property
    def peak_a(self) -> float:
        return self.average_a + self._swing_a / 2 if self.continuous else self._swing_a

    @property
    def switch_rms_a(self) -> float:
        middle_a = self.peak_a - self._swing_a / 2
        return sqrt((middle_a**2 + self._swing_a**2 / 12) * self.duty_with_losses)

    @property
    def boundary_h(self) -> float:
        """The inductance above which a converter without losses conducts continuously."""
        return self.vin_v**2 / self.vout_v * self._continuous_on_s / (2 * self.load_a)

    def ripple_v(self, capacitor_f: float) -> float:
        # The capacitor alone feeds the LEDs whenever the diode does not conduct.
        diode_s = self.on_s * self.vin_v / (self.vout_v - self.vin_v)
        return self.load_a * (1 / self.switching_hz - diode_s) / capacitor_f

    @property
    def _swing_a(self) -> float:
        return self.vin_v / self.inductor_h * self.on_s

    @property
    def _continuous_on_s(self) -> float:
        return (1 - self.vin_v / self.vout_v) / self.switching_hz

    @property
    def _pulse_s(self) -> float:
        """The on-time that would carry the load if the coil emptied in every cycle."""
        return sqrt(2 * self.average_a * self._continuous_on_s * self.inductor_h / self.vin_v)
