"""The BD2808 as a NeoPixel strip. tests/pico compares it with the two real ones."""

import pytest

from traffic import sent


@pytest.fixture
def strip(simulate):
    sim = simulate({"pixels": {"sck": 18, "mosi": 19, "addresses": (0, 1), "pixel_order": "GRB"}})
    sim.boot()
    return sim


def drawn_ma(sim):
    return sum(
        duty * chip.currents_ma[output % 3]
        for chip in sim.board.pixels
        for output, duty in enumerate(chip.duties)
    )


@pytest.mark.parametrize(
    ("color", "stored"),
    [
        ("[100.5, 50.9, 0.0]", (100, 50, 0)),
        ("(1, 2, 3, 4)", (1, 2, 3)),
        ("(-1, -2.5, 300.0)", (255, 0, 255)),
        ("0x7F010203", (1, 2, 3)),
        ("-1", (255, 255, 255)),
        ("258.7", (0, 1, 2)),
        ("b'abc'", (97, 98, 99)),
        ("(True, 0, 1 << 40)", (1, 0, 255)),
        ("(n for n in (4, 5, 6))", (4, 5, 6)),
    ],
)
def test_colors_in_every_form(strip, color, stored):
    for setting in "pixels[-1] = %s", "pixels.fill(%s)", "pixels[15:] = [%s]":
        strip.run("pixels.fill(0x090909);" + setting % color)
        assert strip.eval("pixels[15]") == stored


def test_a_slice_may_mix_the_forms(strip):
    strip.run("pixels[:4] = [iter((1, 2, 3)), 0x040506, (300, 0, 0.5), iter((7, 8, 9))]")
    assert strip.eval("pixels[:4]") == [(1, 2, 3), (4, 5, 6), (255, 0, 0), (7, 8, 9)]


def test_whole_frames_come_as_red_green_blue_whatever_the_wiring(strip):
    for setting in (
        "pixels[:] = bytes(range(48))",
        "pixels[:] = list(range(48))",
        "pixels.load(bytes(range(48)))",
        "pixels.load(memoryview(bytearray(range(48))))",
        "pixels.load(range(48))",
    ):
        strip.run("pixels.fill(0);" + setting)
        assert strip.board.pixels[1].levels[:6] == [25, 24, 26, 28, 27, 29]


@pytest.mark.parametrize("count", [15, 17, 5000])
def test_a_sequence_that_belies_its_length_is_refused(strip, count):
    strip.run(
        "class Colors:\n"
        "    def __len__(self): return 16\n"
        f"    def __iter__(self): return iter([(255, 255, 255)] * {count})"
    )
    with pytest.raises(ValueError, match=f"must be 16, not {count}"):
        strip.run("pixels[:] = Colors()")
    assert strip.eval("max(pixels.buf)") == 0


def test_write_sends_what_was_put_straight_into_buf(strip):
    strip.run("pixels.buf[9 * pixels.bpp + pixels.ORDER[0]] = 7; pixels.write()")
    assert strip.board.pixels[1].levels[3:6] == [0, 7, 0]
    assert strip.eval("pixels[9], pixels.byteorder") == ((7, 0, 0), "GRB")


def test_brightness_is_clamped(strip):
    strip.run("pixels.fill(0x646464); pixels.brightness = 50")
    assert (strip.eval("pixels.brightness"), strip.board.pixels[0].levels[0]) == (1, 100)
    strip.run("pixels.brightness = -0.01")
    assert (strip.eval("pixels.brightness"), drawn_ma(strip)) == (0, 0)


@pytest.mark.parametrize("limit_ma", [0, 30, 200, 500, 950])
def test_a_frame_over_the_limit_is_dimmed_no_more_than_it_must_be(strip, limit_ma):
    strip.run(f"pixels.max_total_ma = {limit_ma}; pixels.fill(0xFFFFFF)")
    assert limit_ma - 8 < drawn_ma(strip) <= limit_ma
    assert strip.eval("pixels[0], pixels.brightness") == ((255, 255, 255), 1)


def test_a_frame_within_the_limit_is_left_alone(strip):
    strip.run("pixels.max_total_ma = 200; pixels.fill(0xFFFFFF); pixels[3:] = [0] * 13")
    assert strip.board.pixels[0].levels[:10] == [254] * 9 + [0]
    sent(strip)
    strip.run("pixels.max_total_ma = None")
    assert sent(strip) == []


def test_the_limit_follows_the_current_of_each_color(strip):
    strip.run("pixels.max_total_ma = 200; pixels.current_ma = (5, 40, 5); pixels.fill(0xFF0000)")
    assert drawn_ma(strip) == pytest.approx(80)
    strip.run("pixels.current_ma = (40, 5, 5)")
    assert 195 < drawn_ma(strip) <= 200
