import pytest

from lettering import text_rows
from rohm import font
from traffic import sent


@pytest.fixture
def matrix(sim):
    return sim.module("rohm.bu16501").BU16501_I2C(sim.i2c("matrix"))


@pytest.fixture
def make(sim, matrix):
    def make(text, **options):
        return sim.module("rohm.marquee").Marquee(matrix, text, **options)

    return make


@pytest.fixture
def step_at(sim):
    """Sets the clock, so that the time spent on the bus does not add up."""

    def step_at(marquee, ticks_ms):
        sim.set_ticks_ms(ticks_ms)
        return marquee.step()

    return step_at


def text_at(text, x, y=0, level=15):
    return text_rows(text, 16, 8, x, y, level)


def test_it_crosses_dot_by_dot_and_comes_round_again(sim, make, step_at):
    text = "Hi, 5°é"
    marquee = make(text)
    lap = range(15, -font.width(text) - 1, -1)
    for count, x in enumerate([*lap, *lap[:8]]):
        assert step_at(marquee, 1000 + 50 * count) is True
        assert sim.board.matrix.levels == text_at(text, x), x


def test_a_step_that_is_not_due_neither_sends_nor_waits(sim, make, step_at):
    marquee = make("Hi")
    step_at(marquee, 1000)
    sim.transfers.clear()
    sim.waits.clear()
    assert all(step_at(marquee, ticks_ms) for ticks_ms in (1001, 1025, 1049))
    assert sim.transfers == sim.waits == []


@pytest.mark.parametrize("start_ms", [0, 2**29 - 100, 2**30 - 100])
def test_the_speed_holds_at_any_pace_of_the_loop_and_across_the_wrap(sim, make, step_at, start_ms):
    marquee = make("Hello", dots_per_s=12.5)
    for elapsed_ms in 0, 30, 79, 81, 170, 400, 410, 700, 961:
        step_at(marquee, start_ms + elapsed_ms)
        assert sim.board.matrix.levels == text_at("Hello", 15 - elapsed_ms // 80)


def test_a_stall_skips_no_more_than_four_dots(sim, make, step_at):
    marquee = make("Hello")
    for ticks_ms in 0, 3_600_000, 3_600_010:
        step_at(marquee, ticks_ms)
    assert sim.board.matrix.levels == text_at("Hello", 11)


@pytest.mark.parametrize(("text", "steps"), [("Hi", 21), ("", 1)])
def test_once_only_ends_blank_and_can_be_started_again(sim, make, step_at, text, steps):
    marquee = make(text, repeat=False)
    running = [step_at(marquee, 50 * count) for count in range(steps + 3)]
    assert running == [True] * steps + [False] * 3
    assert sim.board.matrix.levels == text_at("", 0)
    marquee.text = text
    assert step_at(marquee, 9000)
    assert sim.board.matrix.levels == text_at(text, 15)


def test_a_new_text_starts_afresh_and_the_same_one_carries_on(sim, make, step_at):
    marquee = make("")
    assert all(step_at(marquee, ticks_ms) for ticks_ms in (0, 50, 100))
    for count in range(4):
        marquee.text = "Bye"
        step_at(marquee, 1000 + 50 * count)
    assert sim.board.matrix.levels == text_at("Bye", 12)
    marquee.dots_per_s = 100
    step_at(marquee, 1180)
    assert sim.board.matrix.levels == text_at("Bye", 9)
    assert (marquee.text, marquee.dots_per_s) == ("Bye", 100)


def test_it_keeps_to_its_rows(sim, matrix, make, step_at):
    matrix.fill(2)
    step_at(make("H", y=1, level=7), 0)
    assert sim.board.matrix.levels == [[2] * 16, *text_at("H", 15, 1, 7)[1:]]


def test_a_step_that_failed_is_made_again(sim, make, step_at):
    marquee = make("|", repeat=False)
    for count in range(16):
        step_at(marquee, 50 * count)
    sim.fail("address")
    with pytest.raises(OSError, match="BU16501 at 0x74"):
        step_at(marquee, 800)
    assert sim.board.matrix.levels == text_at("|", 0)
    assert step_at(marquee, 801) is False
    assert sim.board.matrix.levels == text_at("", 0)


@pytest.mark.parametrize("runtime", ["rp2"], indirect=True)
def test_a_step_looks_at_no_more_of_a_long_text_than_is_in_view(sim, make, step_at):
    spans = []
    sim.module("rohm.marquee").stamp = lambda columns, start, end, *_: spans.append(end - start)
    long = make("0" * 100)
    for count in range(110):
        step_at(long, 200 * count)
    assert max(spans) == 16


def test_bad_arguments_change_nothing(sim, matrix, make, step_at):
    with pytest.raises(ValueError, match="surface must be a matrix or a Canvas"):
        sim.module("rohm.marquee").Marquee("Hi", matrix)
    for name, bad in ("y", 8), ("y", 0.5), ("level", 16), ("repeat", "no"), ("dots_per_s", 0):
        with pytest.raises(ValueError, match=name + " must be"):
            make("Hi", **{name: bad})
    marquee = make("Hi")
    for name in "text", "dots_per_s":
        for bad in None, float("nan"), -1, b"Hi":
            with pytest.raises(ValueError, match=name + " must be"):
                setattr(marquee, name, bad)
    step_at(marquee, 0)
    step_at(marquee, 100)
    assert sim.board.matrix.levels == text_at("Hi", 13)
    matrix.deinit()
    with pytest.raises(ValueError, match="closed"):
        step_at(marquee, 101)


def test_auto_write_shows_no_blank_picture_between_steps(sim, matrix, make, step_at):
    matrix.auto_write = True
    marquee = make("Hi")
    step_at(marquee, 0)
    sim.transfers.clear()
    step_at(marquee, 50)
    assert sent(sim).count("7F 01") == 1


def test_the_speed_does_not_drift(sim, make, step_at):
    marquee = make("Hello", dots_per_s=1)
    for elapsed_ms in *range(0, 6000, 500), 5999, 6000:
        step_at(marquee, elapsed_ms)
        assert sim.board.matrix.levels == text_at("Hello", 15 - elapsed_ms // 1000)
