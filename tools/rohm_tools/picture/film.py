"""Scenes as an animated GIF."""

from collections.abc import Sequence
from functools import cache
from io import BytesIO
from itertools import compress

from PIL import Image, ImageDraw, ImageFont

from rohm_tools.picture import colours
from rohm_tools.picture.colours import Colour, blend, glow
from rohm_tools.picture.scene import FULL_MA, Gamma, Scene

_WIDTH, _MARGIN, _TITLE = 640, 20, 22
_INNER = _WIDTH - 2 * _MARGIN
_CHART_WIDTH, _CHART_HEIGHT = 264, 160
_CANVAS_MAX_HEIGHT = 400
_DOT = 20
_BACKGROUND: Colour = (16, 18, 23)
_INK: Colour = (150, 158, 175)
_GIF_TICK_MS = 10
_GIF_LONGEST_MS = 0xFFFF * _GIF_TICK_MS
_LAST_FRAME_MS = 1500


class Film:
    def __init__(self) -> None:
        self._scenes: list[Scene] = []
        self._ends_ms: list[int] = []

    def add(self, scene: Scene, until_ms: int) -> None:
        until_ms -= until_ms % _GIF_TICK_MS
        if self._scenes and self._scenes[-1] == scene:
            self._ends_ms[-1] = until_ms
        else:
            self._scenes.append(scene)
            self._ends_ms.append(until_ms)

    def gif(self) -> bytes:
        """The film, resting on its last picture before it plays again."""
        starts_ms = [0, *self._ends_ms[:-1]]
        durations = [end - start for start, end in zip(starts_ms, self._ends_ms, strict=True)]
        durations[-1] += _LAST_FRAME_MS
        frames = map(_frame, compress(self._scenes, durations))
        data = BytesIO()
        next(frames).save(
            data,
            "GIF",
            save_all=True,
            append_images=frames,
            duration=[min(duration, _GIF_LONGEST_MS) for duration in durations if duration],
            loop=0,
        )
        return data.getvalue()


def _frame(scene: Scene) -> Image.Image:
    parts = []
    canvas = _canvas(scene) if scene.dots else None
    chart = _chart(scene.gamma) if scene.gamma else None
    if canvas and chart and canvas.width + chart.width <= _INNER:
        both = _blank(_INNER, max(canvas.height, chart.height))
        both.paste(canvas)
        both.paste(chart, (_INNER - chart.width, 0))
        parts.append(both)
    else:
        parts += filter(None, (canvas, chart))
    if scene.leds:
        parts.append(_lamps("leds  BD7844", [glow(colours.LEDS, duty) for duty in scene.leds], 16))
    if scene.pixels:
        parts.append(_lamps("pixels  BD2808", list(map(colours.mix, scene.pixels)), 32))
    if scene.backlight_ma is not None:
        lamp = glow(colours.BACKLIGHT, scene.backlight_ma / FULL_MA)
        parts.append(_lamps(f"backlight  BD6142  {scene.backlight_ma:.2f} mA", [lamp], 24))

    frame = _blank(_WIDTH, _MARGIN + sum(part.height + _MARGIN for part in parts))
    top = _MARGIN
    for part in parts:
        frame.paste(part, (_MARGIN, top))
        top += part.height + _MARGIN
    # One colour is left free to mark what did not change, which is then not stored again.
    return frame.quantize(255, dither=Image.Dither.NONE)


def _blank(width: int, height: int) -> Image.Image:
    return Image.new("RGB", (width, height), _BACKGROUND)


@cache
def _lettering(text: str) -> Image.Image:
    mask = Image.new("L", (_INNER, _TITLE))
    ImageDraw.Draw(mask).text((2, 0), text, 255, ImageFont.load_default(14))
    return _few_shades(mask)


@cache
def _lamp_shape(width: int, height: int) -> Image.Image:
    scale = 4
    mask = Image.new("L", (width * scale, height * scale))
    gap = min(width, height) // 8 * scale
    box = (gap, gap, mask.width - gap - 1, mask.height - gap - 1)
    draw = ImageDraw.Draw(mask)
    (draw.ellipse if width == height else draw.rectangle)(box, 255)
    return _few_shades(mask.reduce(scale))


def _few_shades(mask: Image.Image) -> Image.Image:
    """Smooth enough edges that still leave the GIF's 256 colours to the LEDs."""
    return mask.point(lambda shade: round(shade / 85) * 85)


def _titled(title: str, width: int, height: int) -> Image.Image:
    image = _blank(width, _TITLE + height)
    image.paste(_INK, (0, 0), _lettering(title))
    return image


def _canvas(scene: Scene) -> Image.Image:
    width, height = scene.canvas_size
    pitch = min(_DOT, _INNER / width, _CANVAS_MAX_HEIGHT / height)
    size = max(1, int(pitch))
    pitch = min(pitch, size)
    image = _titled("matrix  BU16501", max(round(width * pitch), 8 * _DOT), round(height * pitch))
    for (x, y), light in scene.dots.items():
        corner = (int(x * pitch), _TITLE + int(y * pitch))
        image.paste(glow(colours.MATRIX, light), corner, _lamp_shape(size, size))
    return image


def _chart(gamma: Gamma) -> Image.Image:
    title = f"gamma  BD81849  bank {gamma.bank}  0 to {gamma.vcc:g} V"
    image = _titled(title, _CHART_WIDTH, _CHART_HEIGHT)
    pitch, bottom = _CHART_WIDTH // len(gamma.volts), image.height - 2
    for output, volts in enumerate(gamma.volts):
        left, right = output * pitch + 2, (output + 1) * pitch - 2
        top = bottom - round(volts / gamma.vcc * (_CHART_HEIGHT - 4))
        image.paste(blend(_BACKGROUND, colours.UNLIT, 0.5), (left, _TITLE + 2, right, bottom))
        image.paste(colours.GAMMA, (left, top, right, bottom))
    return image


def _lamps(title: str, lamps: Sequence[Colour], height: int) -> Image.Image:
    across = min(len(lamps), 32)
    pitch = _INNER / across
    height = min(height, int(pitch))
    image = _titled(title, _INNER, height * -(-len(lamps) // across))
    for index, colour in enumerate(lamps):
        row, column = divmod(index, across)
        corner = (round(column * pitch), _TITLE + row * height)
        image.paste(colour, corner, _lamp_shape(int(pitch), height))
    return image
