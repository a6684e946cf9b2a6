"""From the models to a scene, and from a scene to text and to a film."""

import io
from dataclasses import replace

import pytest
from PIL import Image
from rich.console import Console

from rohm_tools.demo.picture import picture
from rohm_tools.picture.film import Film
from rohm_tools.picture.panels import Picture
from rohm_tools.picture.scene import observe
from rohm_tools.sim import Board, Simulation

LETTER_F = {(1, 1), (2, 1), (3, 1), (1, 2), (1, 3), (2, 3), (1, 4), (1, 5)}


def text(renderable, color_system=None):
    console = Console(file=io.StringIO(), width=200, color_system=color_system, no_color=False)
    console.print(renderable)
    return console.file.getvalue()


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("mirror", [False, True])
def test_what_is_drawn_on_a_canvas_is_seen_upright(rotation, mirror):
    turned = {"rotation": rotation, "mirror": mirror, "width": 12, "height": 7}
    tiles = [
        {"sda": 4, "scl": 5, "address": 0x74, "x": 18, "y": 2, **turned},
        {"sda": 4, "scl": 5, "address": 0x75, "x": 0, "y": 0},
    ]
    drawn = LETTER_F | {(x + 18, y + 2) for x, y in LETTER_F}
    with Simulation({"matrix": tiles}) as sim:
        sim.boot()
        sim.run(f"for x, y in {drawn}: matrix.pixel(x, y, 15)\nmatrix.show()")
        assert {place for place, light in observe(sim.board).dots.items() if light} == drawn


@pytest.mark.parametrize("led_chips", [1, 2, 3, 4, 5, 14, 28])
@pytest.mark.parametrize("pixel_chips", [1, 2, 64, 128])
def test_long_strips_fit_a_terminal_and_lose_no_light(led_chips, pixel_chips):
    dark = replace(
        observe(Board()), leds=(0.0,) * 16 * led_chips, pixels=((0.0, 0.0, 0.0),) * 8 * pixel_chips
    )
    last_led = replace(dark, leds=(*dark.leds[1:], 0.01))
    last_pixel = replace(dark, pixels=(*dark.pixels[1:], (0.0, 0.01, 0.0)))
    assert len({text(Picture(scene)) for scene in (dark, last_led, last_pixel)}) == 3
    lines = text(Picture(last_led, "a legend " * 20)).splitlines()
    assert len(lines) <= 23
    assert max(map(len, lines)) < 80


def test_colour_follows_duty_and_current():
    with Simulation() as sim:
        sim.boot()
        sim.run("pixels[0] = 0xFF0000; pixels[1] = 0xFFFFFF; pixels.current_ma = (20, 10, 20)")
        assert observe(sim.board).pixels[1] == pytest.approx((1, 0.5, 1))
        assert "\x1b[38;2;255;0;0m███████" in text(picture(sim.board), "truecolor")
        sim.run("pixels.enabled = False")
        assert text(picture(sim.board)).count("off") == 8


@pytest.mark.parametrize("size", [(1, 1), (16, 8), (32, 8), (8, 16), (64, 16), (128, 32), (900, 8)])
@pytest.mark.parametrize("chips", [1, 3, 64])
def test_any_board_fits_a_terminal_and_a_film(size, chips):
    width, height = size
    dark = replace(
        observe(Board()),
        dots={(x, y): 0.0 for x in range(width) for y in range(height)},
        pixels=((0.0, 0.0, 0.0),) * 8 * chips,
    )
    last_dot = replace(dark, dots=dark.dots | {(width - 1, height - 1): 0.01})
    last_pixel = replace(dark, pixels=(*dark.pixels[1:], (0.0, 0.01, 0.0)))
    scenes = (dark, last_dot, last_pixel)
    assert len({text(Picture(scene)) for scene in scenes}) == 3
    lines = text(Picture(last_dot)).splitlines()
    assert len(lines) <= 22
    assert max(map(len, lines)) < 80

    film = Film()
    for index, scene in enumerate((dark, last_pixel), 1):
        film.add(scene, index * 100)
    with Image.open(io.BytesIO(film.gif())) as gif:
        assert gif.n_frames == 2
