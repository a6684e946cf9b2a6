"""One pin of the microcontroller, whichever Python drives it."""

from rohm_tools.models import Wire


class Gpio:
    """A pad that is released, a plain pin, a PWM output, an analog input or part of a bus."""

    def __init__(self, number: int, wire: Wire) -> None:
        self.number = number
        self.wire = wire
        self.latch = False
        self.role = "released"
        self.pulled: bool | None = None
        self._own_pull = False

    @property
    def is_plain(self) -> bool:
        return self.role in ("input", "output", "open drain")

    def become(self, role: str) -> None:
        was_pwm, self.role = self.role == "pwm", role
        self._drive()
        if was_pwm:
            self.wire.stop_pwm()

    def write(self, level: bool) -> None:
        self.latch = level
        if self.is_plain:
            self._drive()

    def pull(self, level: bool | None) -> None:
        """The pad's own pull is weak: a resistor on the board wins."""
        self.pulled = level
        if self._own_pull or self.wire.pull is None:
            self.wire.pull = level
            self._own_pull = level is not None

    def pwm(self, frequency_hz: float, duty: float) -> None:
        self.wire.pwm(frequency_hz, duty)
        self.role = "pwm"
        self._drive()

    def stop_pwm(self, *, freeze: bool) -> None:
        """An RP2040's counter halts with the pin as it is; the others leave it low."""
        if self.role == "pwm":
            self.latch = freeze and self.wire.level
            self.become("output")

    def release(self) -> None:
        self.become("released")
        self.latch = False
        self.pull(None)

    def _drive(self) -> None:
        driven = self.role == "output" or (self.role == "open drain" and not self.latch)
        self.wire.drive(self, self.latch if driven else None)
