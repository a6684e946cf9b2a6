"""How much heat a package may give off, by board and ambient temperature."""

from dataclasses import dataclass

from rohm_tools.design.results import Row, Span, setting
from rohm_tools.errors import UserError


@dataclass(frozen=True)
class Package:
    hottest_c: float
    boards: dict[int, tuple[float, float]]
    """By copper layers: the mW allowed up to 25 °C, and the mW lost for each degree above."""

    def allowed_mw(self, layers: int, ambient_c: float) -> float:
        if layers not in self.boards:
            rated = " or ".join(map(str, self.boards))
            raise UserError(f"--layers must be {rated}: the datasheet rates no other board")
        rating_mw, mw_per_c = self.boards[layers]
        return max(0.0, rating_mw - mw_per_c * max(0.0, ambient_c - 25))

    def rows(
        self, heat_mw: float, worst_mw: float, layers: int, ambient_c: float, remedy: str
    ) -> list[Row]:
        if layers < max(self.boards):
            remedy += f", or build on --layers {max(self.boards)}"
        allowed_mw = self.allowed_mw(layers, ambient_c)
        return [
            setting("ambient_c", "Ambient", ambient_c, -40, self.hottest_c, "--ambient-c"),
            Row(
                "dissipation_mw",
                "Chip dissipation",
                heat_mw,
                high=allowed_mw,
                too_high=remedy,
                worst=Span(high=worst_mw),
            ),
        ]
