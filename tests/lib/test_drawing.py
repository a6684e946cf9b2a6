import random

import numpy
import pytest
from PIL import Image

from rohm import portable_framebuf as portable

FORMATS = ["MONO_VLSB", "MONO_HLSB", "MONO_HMSB", "GS2_HMSB", "GS4_HMSB", "GS8"]
NUMBERS = {"pixel": 2, "fill": 0, "hline": 3, "vline": 3, "line": 4, "rect": 4, "fill_rect": 4}

on_cpython = pytest.mark.parametrize("runtime", ["blinka"], indirect=True)
real_micropython = pytest.mark.parametrize("runtime", ["micropython"], indirect=True)

PLAYER = """
from binascii import crc32

def play(module, shape, calls):
    buffer = bytearray((7 * n + 3) % 251 for n in range(1024))
    frame = module.FrameBuffer(buffer, *shape)
    results = []
    for name, arguments, as_objects in calls:
        if as_objects:
            arguments = [
                module.FrameBuffer(bytearray(a[0]), *a[1:]) if type(a) is tuple else a
                for a in arguments
            ]
        try:
            result = getattr(frame, name)(*arguments)
        except (TypeError, ValueError) as error:
            result = str(error) if "convert" in str(error) else type(error).__name__
        results.append((result, crc32(buffer)))
    return results
"""


def random_shape(rng, layout, longest):
    width, height = rng.randint(1, longest), rng.randint(1, 12)
    stride = rng.choice([(), (width + rng.randint(0, 9),)])
    return (width, height, getattr(portable, layout), *stride)


def random_call(rng, top_color=300):
    def place():
        return rng.choice([rng.randint(0, 12), rng.randint(-9, 40), rng.randint(-300, 300)])

    def near():
        return rng.randint(-10, 14)

    name = rng.choice([*NUMBERS, "line", "line", "read", "scroll", "blit", "blit", "blit"])
    if name == "read":
        return "pixel", [near(), near()], False
    if name == "scroll" and rng.random() < 0.4:
        return name, [rng.choice((-1, 1)), 0], False
    if name == "scroll":
        return name, [near() // 2, near() // 3], False
    if name == "blit":
        source = (rng.randbytes(256), *random_shape(rng, rng.choice(FORMATS), 12))
        palette = (rng.randbytes(256), 256, 1, getattr(portable, rng.choice(FORMATS)))
        options = [rng.randint(-1, 3), rng.choice([palette, palette, None])][: rng.randint(0, 2)]
        return name, [source, near(), near(), *options], rng.random() < 0.5
    arguments = [place() for _ in range(NUMBERS[name])] + [rng.randint(0, top_color)]
    return name, arguments + [True] * (name == "rect" and rng.random() < 0.3), False


def assert_like_framebuf(sim, shape, calls):
    """The portable module runs under both CPython and MicroPython, CircuitPython's kin."""
    names = {}
    exec(PLAYER, names)
    sim.run(PLAYER)
    play = sim.eval("play")
    real = play(sim.module("framebuf"), shape, calls)
    for ours in (
        names["play"](portable, shape, calls),
        play(sim.module("rohm.portable_framebuf"), shape, calls),
    ):
        for call, our_result, real_result in zip(calls, ours, real, strict=True):
            assert our_result == real_result, (shape, call)
    return [result for result, _ in real]


@real_micropython
@pytest.mark.parametrize("layout", FORMATS)
def test_random_calls_give_the_dots_of_the_real_framebuf(sim, layout):
    assert getattr(portable, layout) == getattr(sim.module("framebuf"), layout)
    rng = random.Random(layout)
    for _ in range(6):
        calls = [random_call(rng) for _ in range(120)]
        assert_like_framebuf(sim, random_shape(rng, layout, 40), calls)


@real_micropython
def test_every_short_line_and_thin_rectangle(sim):
    span = range(-4, 5)
    calls = [
        (name, [4, 4, x + offset, y + offset, x * 9 + y], False)
        for name, offset in (("line", 4), ("rect", 0))
        for x in span
        for y in span
    ]
    assert_like_framebuf(sim, (9, 9, portable.GS8), calls)


@real_micropython
@pytest.mark.parametrize("bad", [1.0, "1"])
def test_what_is_not_an_integer_is_a_type_error_and_draws_nothing(sim, bad):
    sprite = (b"\x01", 1, 1, portable.GS8)
    counts = {name: count + 1 for name, count in NUMBERS.items()} | {"scroll": 2, "blit": 3}
    calls = [
        (name, [sprite] * (name == "blit") + [bad if n == at else 2 for n in range(count)], False)
        for name, count in counts.items()
        for at in range(count)
    ]
    calls += [("pixel", [99, bad], False), ("blit", [5, 0, 0], False)]
    calls += [("scroll", [bad, bad], False), ("line", [bad, bad, 2, 2, 2], False)]
    errors = set(assert_like_framebuf(sim, (16, 8, portable.GS8), calls))
    assert errors == {f"can't convert {type(bad).__name__} to int", "TypeError"}


@real_micropython
def test_a_buffer_is_refused_just_when_framebuf_refuses_it(sim):
    rng = random.Random(0)
    shapes = [random_shape(rng, layout, 12) for layout in FORMATS * 2]
    shapes += [(0, 1, 6), (1, 0, 6), (4, 1, 6, 3), (1, 1, 9), (1, 1)]
    results = set()
    for shape in shapes:
        calls = [("blit", [(bytes(size), *shape), 0, 0], False) for size in range(50)]
        results.update(assert_like_framebuf(sim, (1, 1, portable.GS8), calls))
    assert results == {None, "ValueError"}


@pytest.fixture
def matrix(sim):
    matrix = sim.module("rohm.bu16501").BU16501_I2C(sim.i2c("matrix"))
    sim.module("__main__").matrix = matrix
    return matrix


def test_the_chip_shows_the_same_dots_on_every_runtime(sim, matrix):
    rng = random.Random(1)
    dots = bytearray(128)
    expected = portable.FrameBuffer(dots, 16, 8, portable.GS8)
    for _ in range(60):
        name, arguments, _ = random_call(rng, top_color=15)
        getattr(expected, name)(*arguments)
        getattr(matrix, name)(*arguments)
        matrix.show()
        assert sum(sim.board.matrix.levels, []) == [dot & 15 for dot in dots]  # noqa: RUF017


def test_a_glyph_is_blitted_as_writer_does_it(sim, matrix):
    sim.run(
        "from rohm import framebuf\n"
        "assert isinstance(matrix, framebuf.FrameBuffer)\n"
        "glyph = framebuf.FrameBuffer(bytearray(b'\\xe0\\x80'), 3, 2, framebuf.MONO_HLSB)\n"
        "palette = framebuf.FrameBuffer(bytearray((1, 12)), 2, 1, framebuf.GS8)\n"
        "matrix.blit(glyph, matrix.width - 3, matrix.height - 2, -1, palette)\n"
        "matrix.show()"
    )
    assert [row[12:] for row in sim.board.matrix.levels[5:]] == [
        [0, 0, 0, 0],
        [0, 12, 12, 12],
        [0, 12, 1, 1],
    ]


@real_micropython
def test_on_micropython_it_is_a_real_framebuffer(sim, matrix):
    matrix.pixel(3, 2, 9)
    sim.run(
        "import framebuf, sys\n"
        "copy = framebuf.FrameBuffer(bytearray(64), 16, 8, framebuf.GS4_HMSB)\n"
        "copy.blit(matrix, 1, 1)"
    )
    assert sim.eval("isinstance(matrix, framebuf.FrameBuffer), copy.pixel(4, 3)") == (True, 9)
    assert not sim.eval("'rohm.portable_framebuf' in sys.modules")


DRAWING = [
    "pixel(0, 0, 9)",
    "__setitem__((0, 0), 9)",
    "fill(9)",
    "hline(0, 0, 2, 9)",
    "vline(0, 0, 2, 9)",
    "line(0, 0, 2, 2, 9)",
    "rect(0, 0, 2, 2, 9)",
    "fill_rect(0, 0, 2, 2, 9)",
    "scroll(-1, 0)",
    "blit((b'\\x09', 1, 1, 6), 0, 0)",
    "text('H', 0, 0, 9)",
    "load([9] * 128)",
]


@pytest.mark.parametrize("surface", ["BU16501_I2C(i2c, %s)", "Canvas([Tile(matrix)], %s)"])
def test_with_auto_write_every_drawing_call_shows(sim, matrix, surface):
    sim.module("__main__").i2c = sim.i2c("matrix")
    sim.run(
        "from array import array\n"
        "from rohm.bu16501 import BU16501_I2C\n"
        "from rohm.canvas import Canvas, Tile\n"
        "surface = " + surface % "auto_write=True, brightness=1 / 3"
    )
    shapes = ["ellipse(0, 0, 2, 2, 9, True)", "poly(0, 0, array('h', (0, 0, 3, 3)), 9)"]
    for call in DRAWING + shapes * (sim.runtime == "micropython"):
        sim.run("surface.fill(0); surface.pixel(1, 0, 9); surface." + call)
        assert sim.board.matrix.levels[0][0] == 9, call
    assert sim.board.matrix.duty == 1 / 3
    sim.run("surface.auto_write = False; surface.fill(1)")
    assert sim.board.matrix.levels[0][0] == 9


def test_a_dot_by_subscript(sim, matrix):
    sim.run("matrix[3, 2] = 15; matrix[99, 2] = 15; matrix.show()")
    assert sim.board.matrix.levels[2][3] == 15
    assert sim.eval("matrix[3, 2], matrix[2, 3], matrix[-1, 0]") == (15, 0, None)
    for bad in 16, None:
        with pytest.raises(ValueError, match="level must be"):
            sim.run(f"matrix[0, 0] = {bad}")


@on_cpython
@pytest.mark.parametrize("kind", [numpy.uint8, numpy.int8, numpy.uint64])
def test_numpys_integers_mean_their_values(matrix, kind):
    sprite = (b"\x01\x02\x03\x04", kind(2), kind(2), kind(portable.GS8))
    calls = [
        ("pixel", 15, 7, 3),
        ("hline", 9, 1, 127, 4),
        ("vline", 2, 3, 127, 5),
        ("line", 127, 100, 0, 0, 6),
        ("rect", 4, 4, 127, 127, 7),
        ("fill_rect", 12, 5, 127, 127, 8),
        ("blit", sprite, 0, 6, 2),
        ("text", "Wig" * 30, 1, 1, 9),
        ("scroll", 2, 1),
    ]
    pictures = []
    for convert in int, kind:
        matrix.fill(convert(1))
        for name, *arguments in calls:
            getattr(matrix, name)(*(convert(a) if type(a) is int else a for a in arguments))
        pictures.append([matrix[convert(x), convert(y)] for y in range(8) for x in range(16)])
    assert pictures[0] == pictures[1]
    assert len(set(pictures[0])) > 5


@on_cpython
@pytest.mark.parametrize("shape", [(128,), (8, 16)])
def test_load_takes_a_numpy_array_by_its_values(sim, matrix, shape):
    levels = (numpy.arange(128, dtype=numpy.int32) % 15).reshape(shape)
    matrix.load(levels)
    matrix.show()
    assert sim.board.matrix.levels == levels.reshape(8, 16).tolist()
    for bad in levels + 256, levels.reshape(16, 8), levels / 2:
        with pytest.raises(ValueError, match="level"):
            matrix.load(bad)


@on_cpython
@pytest.mark.parametrize(
    ("mode", "color", "level"),
    [
        ("L", 255, 15),
        ("L", 128, 8),
        ("L", 8, 0),
        ("1", 1, 15),
        ("RGB", "white", 15),
        ("RGBA", (255, 255, 255, 85), 5),
    ],
)
def test_a_pillow_image(sim, matrix, mode, color, level):
    picture = Image.new(mode, (16, 8))
    picture.paste(color, (3, 2, 4, 3))
    matrix.fill(1)
    matrix.image(picture)
    matrix.show()
    assert sim.board.matrix.levels == [
        [level * ((x, y) == (3, 2)) for x in range(16)] for y in range(8)
    ]


@on_cpython
def test_a_wrong_image_is_refused(matrix):
    with pytest.raises(ValueError, match=r"size must be \(16, 8\), not \(8, 16\)"):
        matrix.image(Image.new("L", (8, 16)))
    with pytest.raises(ValueError, match="must be a Pillow image"):
        matrix.image("photo.png")


@on_cpython
@pytest.mark.parametrize(
    ("layout", "color", "level"),
    [("MVLSB", 1, 1), ("MHMSB", 1, 1), ("GS2_HMSB", 3, 3), ("RGB888", 0x00C000, 12)],
)
@pytest.mark.parametrize("rotation", [0, 1])
def test_blit_takes_adafruits_frame_buffer(sim, matrix, layout, color, level, rotation):
    sim.run(
        "import adafruit_framebuf as theirs\n"
        f"sprite = theirs.FrameBuffer(bytearray(96), 8, 4, theirs.{layout})\n"
        f"sprite.rotation = {rotation}\n"
        f"sprite.pixel(1, {2 + 4 * rotation}, {color})\n"
        "matrix.fill(7); matrix.blit(sprite, 2, 1, 0); matrix.show()"
    )
    assert sim.board.matrix.levels == [
        [level if (x, y) == (3, 3 + 4 * rotation) else 7 for x in range(16)] for y in range(8)
    ]


def test_blit_takes_a_bitmap_that_is_read_by_subscript_as_displayios_is(sim, matrix):
    sim.run(
        "class Bitmap:\n"
        "    width, height = 3, 2\n"
        "    def __getitem__(self, place): return place[0] + 4 * place[1]\n"
        "matrix.blit(Bitmap(), 1, 0); matrix.show()"
    )
    assert [row[:5] for row in sim.board.matrix.levels[:2]] == [[0, 0, 1, 2, 0], [0, 4, 5, 6, 0]]


def test_what_cannot_be_blitted_is_named():
    frame = portable.FrameBuffer(bytearray(1), 1, 1, portable.GS8)
    with pytest.raises(TypeError, match="source must be a FrameBuffer or a tuple, not 5"):
        frame.blit(5, 0, 0)
