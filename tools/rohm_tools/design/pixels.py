"""BD2808: RISET, each colour's DAC code, and the resistors that take heat out of the chip."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf

from rohm_tools.design import resistors
from rohm_tools.design.corners import Tolerances, headroom_v, vf_assumption, worst_headroom_v
from rohm_tools.design.heat import Package
from rohm_tools.design.results import Design, Row, Span, problems, setting

PACKAGE = Package(hottest_c=105, boards={2: (4090, 32.7), 4: (5200, 41.6)})

_ISET_MA_KOHM = 2560
RISET_KOHM = (50, 200)
_STEPS = 64
_CURRENT_MAX_MA = 50
_ACCURACY_PERCENT = 5
_REGULATION_PERCENT_PER_V = 1
_LOGIC_MAX_MW = 5.5 * 5.0
# The lowest pin voltage at which the datasheet specifies the current.
_PIN_MIN_V = 1.0
_COLOURS = ("red", "green", "blue")


@dataclass(frozen=True)
class _Output:
    """One colour's current sink, with its LEDs and its series resistor."""

    wanted_ma: float
    step_ma: float
    spare_v: float
    spare: Span
    tolerances: Tolerances
    ohm: float = 0.0

    @property
    def code(self) -> int:
        """The driver's choice: the highest step at or below the current that is wanted."""
        return max(0, int(self.wanted_ma / self.step_ma + 1e-4) - 1)

    @property
    def ma(self) -> float:
        return (self.code + 1) * self.step_ma

    @property
    def pin_v(self) -> float:
        return self.spare_v - self.ohm * self.ma / 1000

    @property
    def current(self) -> Span:
        return Span(self._specified.low, self._most_ma(self.spare.high, self._kohm.low))

    @property
    def worst_mw(self) -> float:
        kohm = self._kohm.low
        # The sink takes the most power when the resistor drops half of what there is.
        ma = min(
            max(self.spare.high / 2 / kohm if kohm else inf, self.current.low), self.current.high
        )
        return (self.spare.high - kohm * ma) * ma

    def with_middle_resistor(self, pin_max_v: float) -> "_Output":
        """Halfway between too much heat in the chip and too little voltage on its pin."""
        drop_v = (self.spare_v - _PIN_MIN_V + max(0.0, self.spare_v - pin_max_v)) / 2
        return self.with_resistor(drop_v / self.ma * 1000)

    def with_resistor(self, ideal_ohm: float) -> "_Output":
        """With the nearest value that leaves the pin enough voltage at the worst corner."""
        most_ohm = (self.spare.low - _PIN_MIN_V) / self._specified.high * 1000
        most_ohm /= self.tolerances.resistor(1).high
        if most_ohm < 1:
            return self
        return replace(self, ohm=resistors.nearest(min(ideal_ohm, most_ohm), high=most_ohm))

    def rows(self, colour: str) -> list[Row]:
        key, of = (f"{colour}_", f", {colour}") if colour else ("", "")
        both = "--current or --riset-kohm"
        # What the driver accepts as `current_ma`.
        accepted = self.step_ma, min(_CURRENT_MAX_MA, _STEPS * self.step_ma)
        resistor = Span(high=self.current.high**2 * self._kohm.high)
        return [
            setting(f"{key}wanted_ma", f"Current wanted{of}", self.wanted_ma, *accepted, both),
            setting(f"{key}dac_code", f"DAC code{of}", self.code, -inf, _STEPS - 1, both),
            setting(
                f"{key}current_ma",
                f"LED current{of}",
                self.ma,
                -inf,
                _CURRENT_MAX_MA,
                "--current",
                self.current,
            ),
            Row(f"{key}resistor_ohm", f"Series resistor{of}", self.ohm),
            Row(
                f"{key}resistor_mw",
                f"Resistor dissipation{of}",
                self.ma**2 * self.ohm / 1000,
                worst=resistor,
            ),
            setting(
                f"{key}pin_v", f"Pin voltage{of}", self.pin_v, _PIN_MIN_V, inf, "--vled", self._pin
            ),
        ]

    @property
    def _specified(self) -> Span:
        """The current with `_PIN_MIN_V` on the pin."""
        return self.tolerances.current(self.ma, _ACCURACY_PERCENT)

    @property
    def _kohm(self) -> Span:
        return self.tolerances.resistor(self.ohm / 1000)

    @property
    def _pin(self) -> Span:
        return Span(
            self.spare.low - self._kohm.high * self._most_ma(self.spare.low, self._kohm.high),
            self.spare.high - self._kohm.low * self._specified.low,
        )

    def _most_ma(self, spare_v: float, kohm: float) -> float:
        """The current rises with the pin's voltage, which in turn falls with the current."""
        ma = self._specified.high
        ma_per_v = ma * _REGULATION_PERCENT_PER_V / 100
        return ma + ma_per_v * max(0.0, spare_v - kohm * ma - _PIN_MIN_V) / (1 + kohm * ma_per_v)


def design(
    *,
    currents_ma: Sequence[float],
    vfs_v: Sequence[float],
    vfs: Sequence[Span],
    vled_v: float,
    series: int,
    riset_kohm: float | None,
    pixels: int,
    layers: int,
    ambient_c: float,
    tolerances: Tolerances,
) -> Design:
    """`currents_ma`, `vfs_v` and their spans `vfs` are each red, green and blue."""
    if riset_kohm is None:
        # Full scale at the highest current wanted gives the finest steps.
        highest_ma = min(max(currents_ma), _CURRENT_MAX_MA)
        riset_kohm = resistors.at_most(min(_ISET_MA_KOHM / highest_ma, RISET_KOHM[1]))
    step_ma = _ISET_MA_KOHM / riset_kohm / _STEPS
    vled = tolerances.supply(vled_v)
    bare = [
        _Output(
            ma,
            step_ma,
            headroom_v(vled_v, series, vf_v),
            worst_headroom_v(vled, series, vf),
            tolerances,
        )
        for ma, vf_v, vf in zip(currents_ma, vfs_v, vfs, strict=True)
    ]
    alike = len({*zip(currents_ma, vfs_v, vfs, strict=True)}) == 1
    colours = ("",) if alike else _COLOURS

    def judged(outputs: list[_Output]) -> list[Row]:
        return [
            *(
                row
                for name, output in zip(colours, outputs, strict=False)
                for row in output.rows(name)
            ),
            *PACKAGE.rows(
                pixels * sum(output.pin_v * output.ma for output in outputs),
                pixels * sum(output.worst_mw for output in outputs) + _LOGIC_MAX_MW,
                layers,
                ambient_c,
                "lower --current or --pixels",
            ),
        ]

    total_ma = pixels * sum(output.ma for output in bare)
    bare_mw = pixels * sum(output.spare_v * output.ma for output in bare)
    pin_max_v = PACKAGE.allowed_mw(layers, ambient_c) / total_ma
    middle = [output.with_middle_resistor(pin_max_v) for output in bare]
    largest = [output.with_resistor(inf) for output in bare]
    rows = [
        tolerances.supply_row("vled_v", "LED supply", vled_v, Span(high=20), "--vled"),
        setting("pixels", "Pixels lit", pixels, -inf, 8, "--pixels"),
        setting("riset_kohm", "RISET", riset_kohm, *RISET_KOHM, "--riset-kohm"),
        Row("full_scale_ma", "Current at code 63", step_ma * _STEPS),
        *judged(largest if problems(judged(middle)) else middle),
        Row(
            "bare_vled_max_v",
            "Highest supply, no resistors",
            vled_v + pin_max_v - bare_mw / total_ma,
        ),
        Row("bare_dissipation_mw", "Dissipation, no resistors", bare_mw),
        Row(
            "bare_worst_case",
            "Worst case, no resistors",
            "fails" if problems(judged(bare)) else "passes",
        ),
    ]
    assumptions = [
        vf_assumption("--vf-min, --vf-max", *vfs[: len(colours)]),
        *tolerances.assumptions,
        f"The chip's current is within {_ACCURACY_PERCENT} %, and gains "
        f"{_REGULATION_PERCENT_PER_V} % a volt above {_PIN_MIN_V:g} V on the pin.",
    ]
    return Design(rows, assumptions)
