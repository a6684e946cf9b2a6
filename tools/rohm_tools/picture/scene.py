"""What a person would see of a board at one instant, taken from the chip models alone."""

from dataclasses import dataclass
from typing import Any

from rohm_tools.models import BD2808Model, BU16501Model
from rohm_tools.sim import Board

Light = tuple[float, float, float]
"""Red, green and blue, each a linear share of full light."""

FULL_MA = 20.0
"""The LED current that is drawn as full light."""

_TOP_LEVEL = 15


@dataclass(frozen=True)
class Gamma:
    bank: str
    volts: tuple[float, ...]
    vcc: float


@dataclass(frozen=True)
class Scene:
    """A chip that the board lacks is empty, or None."""

    leds: tuple[float, ...]
    pixels: tuple[Light, ...]
    dots: dict[tuple[int, int], float]
    """Light by (x, y) on the canvas; a gap between matrices has no entry."""
    backlight_ma: float | None
    gamma: Gamma | None

    @property
    def canvas_size(self) -> tuple[int, int]:
        return max(x for x, _ in self.dots) + 1, max(y for _, y in self.dots) + 1


def observe(board: Board) -> Scene:
    tiles = board.pinmap.get("matrix", [])
    dots: dict[tuple[int, int], float] = {}
    for tile, model in zip(
        [tiles] if isinstance(tiles, dict) else tiles, board.matrices, strict=True
    ):
        dots |= _placed(model, tile)
    gamma = board.gamma
    return Scene(
        leds=tuple(duty for chip in board.all_leds for duty in chip.duties),
        pixels=tuple(light for chip in board.pixels for light in _lights(chip)),
        dots=dots,
        backlight_ma=board.backlight.average_ma if board.backlight else None,
        gamma=Gamma(gamma.bank, tuple(gamma.volts), board.pinmap["gamma"].get("vcc", 15.0))
        if gamma
        else None,
    )


def _lights(chip: BD2808Model) -> list[Light]:
    full_ma = max(FULL_MA, *chip.currents_ma)
    red, green, blue = (
        [duty * current_ma / full_ma for duty in chip.duties[colour::3]]
        for colour, current_ma in enumerate(chip.currents_ma)
    )
    return list(zip(red, green, blue, strict=True))


def _placed(model: BU16501Model, tile: dict[str, Any]) -> dict[tuple[int, int], float]:
    duty = model.duty
    width, height = tile.get("width", 16), tile.get("height", 8)
    rows = [list(row[:width]) for row in model.levels[:height]]
    if tile.get("mirror"):
        rows = [row[::-1] for row in rows]
    for _ in range(tile.get("rotation", 0) // 90):
        rows = [list(column) for column in zip(*rows[::-1], strict=True)]
    return {
        (tile.get("x", 0) + x, tile.get("y", 0) + y): level / _TOP_LEVEL * duty
        for y, row in enumerate(rows)
        for x, level in enumerate(row)
    }
