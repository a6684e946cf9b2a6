import inspect
from types import SimpleNamespace

import pytest

from lettering import text_rows
from rohm import font
from rohm.font import glyphs

ASCII = "".join(map(chr, range(0x20, 0x7F)))
LATIN_1 = "".join(map(chr, range(0xA0, 0x100)))
CHARACTERS = ASCII + "€\N{SNOWMAN}" + LATIN_1


def rendered(text):
    rows = text_rows(text, font.width(text), font.HEIGHT, level=1)
    return tuple("".join(".@"[level] for level in row) for row in rows)


def pictures():
    """The glyphs as the comments in the source draw them."""
    lines = inspect.getsource(glyphs).splitlines()
    rows = [line.split()[1:] for line in lines if line.startswith("    # ")]
    bands = [rows[start : start + font.HEIGHT] for start in range(0, len(rows), font.HEIGHT)]
    return [picture for band in bands for picture in zip(*band, strict=True)]


def test_each_glyph_is_its_picture_in_the_source():
    for character, picture in zip(CHARACTERS, pictures(), strict=True):
        columns = [
            sum(1 << y for y, dot in enumerate(column) if dot == "@")
            for column in zip(*picture, strict=True)
        ]
        literal = "".join(f"\\x{byte:02x}" for byte in bytes(columns).ljust(5, b"\x80"))
        assert rendered(character) == picture, f"the bytes for {character!r} are {literal}"


def test_no_two_glyphs_are_alike():
    visible = CHARACTERS.replace("\N{NO-BREAK SPACE}", "")
    assert len(set(map(rendered, visible))) == len(visible)


def test_typographic_signs_are_drawn_as_their_plain_kin():
    assert rendered("‘it’s’ “5 μs” –—−") == rendered('`it´s´ "5 µs" ---')


def test_digits_are_equally_wide_and_four_fit_a_matrix():
    assert {font.width(digit * 4) for digit in "0123456789"} == {15}


def test_any_other_character_is_one_placeholder():
    assert len(set(map(rendered, "\0\n\x7f\x9f\u0100\N{SNOWMAN}\N{GRINNING FACE}"))) == 1


def test_text_is_clipped_at_every_edge():
    picture = rendered("Wg")
    for left in range(-12, 8):
        for top in range(-9, 7):
            rows = text_rows("Wg", 6, 5, left, top)
            lit = {(x, y) for x in range(6) for y in range(5) if rows[y][x]}
            assert lit == {
                (x, y)
                for y, row in enumerate(picture, top)
                for x, dot in enumerate(row, left)
                if dot == "@" and 0 <= x < 6 and 0 <= y < 5
            }


def test_the_chip_shows_the_same_text_on_every_runtime(sim):
    matrix = sim.module("rohm.bu16501").BU16501_I2C(sim.i2c("matrix"))
    matrix.fill(1)
    matrix.text("7°j☃", 0, 1, 2)
    matrix.show()
    assert ["".join(" .@"[level] for level in row) for row in sim.board.matrix.levels] == [
        "................",
        "@@@..@...@.@@@@@",
        "..@.@.@....@...@",
        "..@..@...@.@@.@@",
        ".@.......@.@.@.@",
        ".@.......@.@@.@@",
        ".@.......@.@...@",
        "........@..@@@@@",
    ]
    assert [sim.module("rohm.font").width(text) for text in ("7°j☃", "i", "")] == [16, 1, 0]


def test_bad_arguments_draw_nothing(sim):
    matrix = sim.module("rohm.bu16501").BU16501_I2C(sim.i2c("matrix"))
    sim.transfers.clear()
    for bad in 42, None, b"Hi", ["H"]:
        with pytest.raises(ValueError, match="text must be a string, not"):
            matrix.text(bad, 0, 0)
        with pytest.raises(ValueError, match="text must be a string, not"):
            sim.module("rohm.font").width(bad)
    with pytest.raises(ValueError, match="level must be"):
        matrix.text("Hi", 0, 0, 16)
    for x, y in (0.5, 0), (0, 1.0), (None, 0):
        with pytest.raises(TypeError, match=r"can't convert \w+ to int"):
            matrix.text("Hi", x, y)
    matrix.show()
    assert sim.transfers == []


# A made-up glyph of 9 x 9 dots, with a top row, a left column and a dot at the bottom right, in
# each of font_to_py's layouts: whether it is by rows, whether it is reversed, and the bytes.
CORNER = [[15] * 9] + [[15] + [0] * 8] * 7 + [[15] + [0] * 7 + [15]]
HIGH_FIRST = b"\xff\x80" + b"\x80\x00" * 7 + b"\x80\x80"
LOW_FIRST = b"\xff\x01" + b"\x01\x00" * 7 + b"\x01\x01"
LAYOUTS = [
    (True, False, HIGH_FIRST),
    (True, True, LOW_FIRST),
    (False, False, LOW_FIRST),
    (False, True, HIGH_FIRST),
]


@pytest.mark.parametrize(("by_rows", "reverse", "data"), LAYOUTS)
def test_a_font_of_ones_own_in_each_layout(by_rows, reverse, data):
    notched = bytes([data[0] & 0xE7]) + data[1:]  # tells the first row from the first column
    own = SimpleNamespace(
        height=lambda: 9,
        hmap=lambda: by_rows,
        reverse=lambda: reverse,
        get_ch=lambda character: (memoryview(data if character == "Ж" else notched), 9, 9),
    )
    assert text_rows("ЖЖ", 18, 9, own_font=own) == [row * 2 for row in CORNER]
    assert text_rows("Ж", 4, 3, -6, -7, own_font=own) == [[0] * 4, [0, 0, 15, 0], [0] * 4]
    assert text_rows("?", 9, 9, own_font=own)[0][3] == (0 if by_rows else 15)
    assert font.width("ЖЖ", own) == 18


def test_text_and_the_marquee_take_a_font_on_every_runtime(sim):
    sim.boot()
    sim.run(
        "from rohm.marquee import Marquee\n"
        "class Bar:\n"
        "    def height(self): return 8\n"
        "    def hmap(self): return True\n"
        "    def reverse(self): return False\n"
        "    def get_ch(self, character): return memoryview(b'\\x80' * 8), 8, 2\n"
        "matrix.fill(1); matrix.text('ЖЖ', 1, 0, 9, font=Bar()); matrix.show()"
    )
    assert [row[:5] for row in sim.board.matrix.levels] == [[1, 9, 1, 9, 1]] * 8
    sim.run("Marquee(matrix, 'Ж', font=Bar()).step()")
    assert sim.board.matrix.levels == [[0] * 15 + [15]] * 8
    for call in "matrix.text('', 0, 0, font='arial')", "Marquee(matrix, '', font='arial')":
        with pytest.raises(ValueError, match="font must be a module from font_to_py"):
            sim.run(call)
