"""A scene as text that fits an 80 x 24 terminal, and can be read without colour."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil
from typing import TypeVar

from rich.console import Console, ConsoleOptions, RenderResult
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from rohm_tools.picture import colours
from rohm_tools.picture.colours import glow, seen, style
from rohm_tools.picture.dots import draw_dots
from rohm_tools.picture.scene import FULL_MA, Gamma, Light, Scene

_WIDTH = 79
_HEIGHT = 22  # leaves room for a prompt
_FRAME_WIDTH, _FRAME_HEIGHT = 4, 2
_LABEL_WIDTH = 10
_STRIP_WIDTH = 64
_CHART_WIDTH, _CHART_HEIGHT = 39, 6
_FIGURE_LINES = 2
_LEDS_A_CHIP = 16
_MOST_LED_LINES, _MOST_PIXEL_LINES = 4, 8
_BARS = " ▁▂▃▄▅▆▇█"

_Lamp = TypeVar("_Lamp")


@dataclass(frozen=True)
class Picture:
    scene: Scene
    legend: str = ""
    """One more line, under the rest."""

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        scene = self.scene
        coloured = console.color_system is not None and not console.no_color
        strips = _strips(scene, coloured)
        beside_width = _WIDTH - _CHART_WIDTH - 2 * _FRAME_WIDTH
        spare_lines = _HEIGHT - 2 * _FRAME_HEIGHT - len(strips)
        charted = (
            scene.gamma
            and spare_lines >= _CHART_HEIGHT + _FIGURE_LINES
            and (not scene.dots or 2 * scene.canvas_size[0] <= beside_width)
        )
        if scene.gamma and not charted:
            volts = "".join(f"{volts:<5.1f}" for volts in scene.gamma.volts)
            strips += _labelled(f"gamma {scene.gamma.bank}", "", [Text(volts + "V")])
            spare_lines -= 1

        panels = []
        if scene.dots:
            width = beside_width if charted else _WIDTH - _FRAME_WIDTH
            dots = draw_dots(scene, width, spare_lines, coloured)
            panels.append(_panel("matrix BU16501", dots, width))
        if scene.gamma and charted:
            title = f"gamma BD81849, bank {scene.gamma.bank}, volts"
            panels.append(_panel(title, _chart(scene.gamma), _CHART_WIDTH))
        if panels:
            top = Table.grid()
            top.add_row(*panels)
            yield top
        if strips:
            yield _panel("", strips, _WIDTH - _FRAME_WIDTH)
        if self.legend:
            legend = Text(" " + self.legend, no_wrap=True)
            legend.truncate(_WIDTH, overflow="ellipsis")
            yield legend


def _panel(title: str, lines: list[Text], width: int) -> Panel:
    body = Text("\n", no_wrap=True, overflow="crop").join(lines)
    return Panel(
        body,
        title=Text(title, "default not dim") if title else None,
        title_align="left",
        border_style="dim",
        width=width + _FRAME_WIDTH,
    )


def _strips(scene: Scene, coloured: bool) -> list[Text]:
    strips = []
    if scene.leds:
        strips += _labelled(
            "leds", "BD7844 %" if _has_figures(scene.leds) else "BD7844", _leds(scene.leds)
        )
    if scene.pixels:
        strips += _labelled("pixels", "BD2808", _pixels(scene.pixels, coloured))
    if scene.backlight_ma is not None:
        strips += _labelled("backlight", "BD6142", _backlight(scene.backlight_ma))
    return strips


def _labelled(name: str, chip: str, lines: list[Text]) -> list[Text]:
    labels = [(name, "bold"), (chip, "dim"), *[("", "")] * len(lines)]
    return [
        Text.assemble((label.ljust(_LABEL_WIDTH), look), line)
        for (label, look), line in zip(labels, lines, strict=False)
    ]


def _bar(share: float) -> str:
    return _BARS[ceil(min(max(share, 0), 1) * (len(_BARS) - 1))]


def _percent(duty: float) -> str:
    return "<1" if 0 < duty < 0.01 else f"{duty * 100:.0f}"


def _rows(lamps: Sequence[_Lamp], length: int) -> list[Sequence[_Lamp]]:
    return [lamps[start : start + length] for start in range(0, len(lamps), length)]


def _thinned(
    lamps: Sequence[_Lamp], lines: int, brightness: Callable[[_Lamp], float]
) -> list[_Lamp]:
    """Where there are too many for the lines, the brightest stands for its neighbours."""
    neighbours = ceil(len(lamps) / (lines * _STRIP_WIDTH))
    return [max(group, key=brightness) for group in _rows(lamps, neighbours)]


def _has_figures(duties: Sequence[float]) -> bool:
    return 2 * len(duties) <= _MOST_LED_LINES * _LEDS_A_CHIP


def _leds(duties: Sequence[float]) -> list[Text]:
    """A line to a chip, with figures under it if there is room; or else a column to an LED."""
    wide = len(duties) <= _MOST_LED_LINES * _LEDS_A_CHIP

    def lamp(duty: float) -> tuple[str, str]:
        if not duty:
            return " ·  " if wide else "·", "dim"
        bar = _bar(seen(duty))
        return 3 * bar + " " if wide else bar, style(glow(colours.LEDS, duty))

    lines = []
    for row in _rows(
        _thinned(duties, _MOST_LED_LINES, float), _LEDS_A_CHIP if wide else _STRIP_WIDTH
    ):
        lines.append(Text.assemble(*map(lamp, row)))
        if _has_figures(duties):
            lines.append(Text("".join(f"{_percent(duty):^3} " for duty in row), "dim"))
    return lines


def _pixels(lights: Sequence[Light], coloured: bool) -> list[Text]:
    lights = _thinned(lights, _MOST_PIXEL_LINES, max)
    each = max(1, _STRIP_WIDTH // len(lights))
    names = [colours.name(light) for light in lights]
    room_for_names = each > len("magenta")

    def lamp(light: Light, name: str) -> tuple[str, str]:
        look = style(colours.mix(light))
        if not max(light):
            glyph, look = "·", "dim"
        elif coloured:
            glyph = "█"
        else:
            glyph = _bar(seen(max(light))) if room_for_names else name[0].upper()
        return (glyph * max(1, each - 1)).ljust(each), look

    lamps = list(map(lamp, lights, names))
    lines = [Text.assemble(*row) for row in _rows(lamps, _STRIP_WIDTH)]
    if room_for_names:
        lines.append(Text("".join(name.center(each - 1) + " " for name in names), "dim"))
    return lines


def _backlight(average_ma: float) -> list[Text]:
    light, width = average_ma / FULL_MA, _STRIP_WIDTH - 1
    lit = ceil(seen(light) * width)
    bar = Text.assemble(
        ("█" * lit, style(glow(colours.BACKLIGHT, light))),
        ("·" * (width - lit), "dim"),
    )
    return [bar, Text(f"{average_ma:.3g} mA a string, on average", "dim")]


def _chart(gamma: Gamma) -> list[Text]:
    heights = [volts / gamma.vcc * _CHART_HEIGHT for volts in gamma.volts]
    lines = [
        Text(" " + " ".join(2 * _bar(height - line) for height in heights), style(colours.GAMMA))
        for line in reversed(range(_CHART_HEIGHT))
    ]
    # A figure is wider than its bar, so they take turns on two lines.
    for turn in range(_FIGURE_LINES):
        figures = "".join(f"{volts:4.1f}  " for volts in gamma.volts[turn::_FIGURE_LINES])
        lines.append(Text("   " * turn + figures, "dim"))
    return lines
