"""The program's own pins: shown under the picture, and worked by keys or by flags."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from rohm_tools.errors import UserError
from rohm_tools.models.bench import MS, SECOND, Alarm
from rohm_tools.sim import Simulation
from rohm_tools.sim.gpio import Gpio
from rohm_tools.sim.inputs import PRESS_MS, SUPPLY_V, check_volts

_BUTTON_KEYS = "123456789"
_STEPS_V = {"+": 0.1, "=": 0.1, "-": -0.1, ">": 0.01, "<": -0.01}
_NUMBER = r"(\d+\.?\d*|\.\d+)"
_PRESS = re.compile(rf"(\w+)@{_NUMBER}(?:-{_NUMBER})?")
_VOLTAGE = re.compile(rf"(\w+)={_NUMBER}(?:@{_NUMBER})?")


class Controls:
    """`presses` and `voltages` are the texts of the two flags."""

    def __init__(self, sim: Simulation, presses: Sequence[str], voltages: Sequence[str]) -> None:
        self._sim = sim
        self._bench = sim.board.bench
        self._releases: dict[int, Alarm] = {}
        self._chosen = 0
        self._planned: list[tuple[float, Callable[[], None]]] = []
        for flag, texts, plan in (
            ("--voltage", voltages, self._plan_voltage),
            ("--press", presses, self._plan_press),
        ):
            for text in texts:
                try:
                    plan(text)
                except ValueError as error:
                    raise UserError(f"{flag} {text}: {error}") from None

    def start(self) -> None:
        """The flags' times count from now."""
        for at_s, action in self._planned:
            self._bench.schedule(self._bench.now_ns + round(at_s * SECOND), action)
        self._bench.advance(0)

    @property
    def take_keys(self) -> bool:
        return bool(self._own("input", "analog"))

    def on_key(self, key: str) -> None:
        buttons, knobs = dict(zip(_BUTTON_KEYS, self._own("input"), strict=False)), self._knobs()
        inputs = self._sim.inputs
        if key in buttons:
            self._press(buttons[key].number, PRESS_MS * MS)
        elif key == "\t":
            self._chosen += 1
        elif key in _STEPS_V and knobs:
            volts = round(inputs.volts(knobs[0].number) + _STEPS_V[key], 3)
            inputs.set_voltage(knobs[0].number, min(max(volts, 0), SUPPLY_V))

    def legend(self, *, with_keys: bool) -> str:
        """Empty if the program uses no pin of its own."""
        keys = dict(zip(self._own("input"), _BUTTON_KEYS, strict=False))
        if knobs := self._knobs():
            keys[knobs[0]] = "+ - > <" if len(knobs) == 1 else "+ - > < Tab"
        gpios = self._own("input", "analog") + self._own("output", "open drain", "pwm")
        return "   ".join(
            (f"[{keys[gpio]}] " if with_keys and gpio in keys else "") + self._state(gpio)
            for gpio in gpios
        )

    def _state(self, gpio: Gpio) -> str:
        if gpio.role == "analog":
            return f"{gpio.wire.name} {self._sim.inputs.volts(gpio.number):.2f} V"
        if gpio.role == "pwm":
            return f"{gpio.wire.name} {gpio.wire.mean:.0%}"
        return f"{gpio.wire.name} {'high' if gpio.wire.level else 'low'}"

    def _own(self, *roles: str) -> list[Gpio]:
        return [gpio for gpio in self._sim.spare_gpios if gpio.role in roles]

    def _knobs(self) -> list[Gpio]:
        """The analog inputs, from the chosen one on."""
        knobs = self._own("analog")
        first = self._chosen % (len(knobs) or 1)
        return knobs[first:] + knobs[:first]

    def _press(self, pin: int, duration_ns: int) -> None:
        """A key that repeats holds its button down."""
        inputs = self._sim.inputs
        inputs.push(pin)
        release = self._releases.setdefault(pin, Alarm(self._bench, partial(inputs.release, pin)))
        release.set(self._bench.now_ns + duration_ns)

    def _plan_press(self, text: str) -> None:
        if not (match := _PRESS.fullmatch(text)):
            raise ValueError("give a pin and a time in seconds, as in 15@1.5, or 15@1-3 to hold it")
        start_s = float(match[2])
        duration_s = float(match[3]) - start_s if match[3] else PRESS_MS / 1000
        if duration_s <= 0:
            raise ValueError("the press must end after it starts")
        pin = self._sim.inputs.number(_pin(match[1]))
        self._planned.append((start_s, partial(self._press, pin, round(duration_s * SECOND))))

    def _plan_voltage(self, text: str) -> None:
        if not (match := _VOLTAGE.fullmatch(text)):
            raise ValueError("give a pin and volts, as in 26=1.2, or 26=1.2@5 for 5 seconds in")
        pin, volts = _pin(match[1]), float(match[2])
        self._sim.inputs.wire(pin)
        check_volts(volts)
        self._planned.append((float(match[3] or 0), partial(self._sim.set_voltage, pin, volts)))


def _pin(text: str) -> int | str:
    return int(text) if text.isdigit() else text
