"""Lists of `leds` and of `pixels`, as one strip across chips and buses."""

import gc
import weakref

import pytest

from traffic import sent

PINMAP = {
    "leds": [
        {"sda": 4, "scl": 5, "address": 0x51, "unused": (15,)},
        {"sda": 6, "scl": 7},
    ],
    "pixels": [
        {"sck": 18, "mosi": 19, "miso": 16, "addresses": (2, 1)},
        {"sck": 10, "mosi": 11, "pixel_order": "GRB"},
    ],
}


@pytest.fixture
def board(simulate):
    sim = simulate(PINMAP)
    sim.boot()
    return sim


def levels(sim):
    return [level for chip in sim.board.all_leds for level in chip.levels]


def outputs(sim):
    return [level for chip in sim.board.pixels for level in chip.levels]


def test_indices_and_slices_run_through_the_chips_in_order(board):
    board.run("leds[0] = 1; leds[16] = 2; leds[-1] = 3; leds[14:20:3] = (4, 5)")
    assert levels(board) == [1, *[0] * 13, 4, 0, 2, 5, *[0] * 13, 3]
    assert board.eval("len(leds), list(leds), leds.read(17)") == (32, levels(board), 5)


def test_each_strip_keeps_its_own_wiring(board):
    board.run("leds.fill(9); pixels.load(bytes(range(72)))")
    assert levels(board) == [9] * 15 + [0] + [9] * 16
    assert outputs(board)[45:51] == [45, 46, 47, 49, 48, 50]
    assert board.eval("pixels[15:17]") == [(45, 46, 47), (48, 49, 50)]


def test_a_bad_value_for_one_chip_changes_none(board):
    sent(board)
    for mistake in (
        "leds[:] = [7] * 32",
        "leds.load([1] * 15 + [0] * 16 + [256])",
        "leds.load([7] * 32)",
    ):
        with pytest.raises(ValueError, match="must be"):
            board.run(mistake)
    assert (board.eval("max(leds)"), sent(board)) == (0, [])


def test_changes_wait_for_show_and_reach_only_their_chip(board):
    board.run("leds.auto_write = False; leds[20] = 9")
    sent(board)
    assert levels(board)[20] == 0
    board.run("leds.show()")
    assert (sent(board), levels(board)[20]) == (["04 09"], 9)


def test_settings_reach_every_chip(board):
    board.run("leds.fill(200); leds.brightness = 0.5; leds.pwm_hz = 2000; pixels.current_ma = 10")
    assert set(levels(board)) == {0, 100}
    assert {chip.pwm_hz for chip in board.board.all_leds} == {2000}
    assert [chip.currents_ma[0] for chip in board.board.pixels] == pytest.approx([10] * 3)
    board.run("leds.enabled = False")
    assert set(levels(board)) == {0}
    with pytest.raises(AttributeError):
        board.run("pixels.pwm_hz = 2000")


def test_fades_and_channels_find_their_chip(board):
    board.run(
        "from rohm.fade import Fader; fader = Fader(); leds.channels[18].duty_cycle = 65535\n"
        "fader.fade(leds, 80, 50, index=17); fader.fade(pixels, (2, 4, 6), 50, index=-8)\n"
        "fader.fade(pixels, 0.5, 50)"
    )
    while board.eval("fader.step()"):
        board.sleep_ms(10)
    assert (levels(board)[17:19], outputs(board)[48:51]) == ([80, 255], [2, 1, 3])


def test_a_brightness_out_of_range_is_taken_as_by_one_chip(board):
    with pytest.raises(ValueError, match="brightness must be"):
        board.run("leds.brightness = 0.25; leds.brightness = 50")
    board.run("pixels.brightness = 0.25; pixels.brightness = 50")
    assert board.eval("leds.brightness, pixels.brightness") == (0.25, 1)


def test_a_color_from_a_generator_fills_every_chip(board):
    board.run("pixels.fill(level // 2 for level in (2, 4, 6))")
    assert board.eval("pixels[:]") == [(1, 2, 3)] * 24


def test_a_silent_chip_holds_up_no_other_and_poll_names_it(board):
    board.board.all_leds[0].power_off()
    with pytest.raises(OSError, match="BD7844 at 0x51"):
        board.run("leds.fill(5)")
    assert levels(board)[16:] == [5] * 16
    board.board.all_leds[0].power_on()
    board.board.all_leds[1].brown_out()
    board.sleep_ms(1)
    assert board.eval("rig.poll()") == ("leds: BD7844 at 0x50: state lost and restored",)
    assert levels(board).count(5) == 31


def test_the_self_test_names_the_strip_that_fails(board):
    board.board.pixels[1].open_leds = {4}
    results = board.module("rohm.selftest").selftest(board.eval("rig"))
    assert results["leds"][0] == "pass"
    assert results["pixels"][0] == "fail"
    assert results["pixels"][1].startswith("pixels[0]: open LED: pixel 9 green")


@pytest.mark.parametrize("strips", ["[]", "None", "[a, a]", "[a, b]", "[leds]", "[5]"])
def test_what_cannot_be_chained(board, strips):
    board.run("from rohm.chain import Chain; a, b = leds.strips[0], pixels.strips[0]")
    with pytest.raises(ValueError, match="strips must be"):
        board.run(f"Chain({strips})")


def test_write_sends_what_went_into_a_strips_buf(board):
    board.run("pixels.strips[1].buf = range(24); leds.write()")
    assert not any(outputs(board))
    board.run("pixels.write()")
    assert outputs(board) == [0] * 48 + list(range(24))


def test_a_closed_strip_stays_dark_and_the_rest_go_on(board):
    board.run("leds.strips[0].deinit(); leds.fill(7)")
    assert levels(board) == [0] * 16 + [7] * 16
    board.run("pixels.strips[0].deinit(); pixels.load([9] * 72)")
    assert (outputs(board), board.eval("pixels[0]")) == ([0] * 48 + [9] * 24, (0, 0, 0))


def test_only_pixels_take_a_limit(board):
    board.run("leds.max_total_ma = None")
    with pytest.raises(ValueError, match="max_total_ma must be None"):
        board.run("leds.max_total_ma = 100")


def draw_ma(sim):
    chips = sim.board.pixels
    return sum(duty * chip.currents_ma[0] for chip in chips for duty in chip.duties)


def test_a_new_limit_dims_what_is_lit_at_once_and_none_lifts_it(board):
    board.run("pixels.fill(0xFFFFFF); pixels.auto_write = False; pixels.max_total_ma = 400")
    assert 390 < draw_ma(board) <= 400
    assert len(set(outputs(board))) == 1
    board.run("pixels.max_total_ma = None; pixels.show()")
    assert draw_ma(board) == pytest.approx(72 * 20)


def test_a_bus_error_while_the_light_moves_to_another_strip_keeps_the_limit(board):
    back = "pixels[:] = [0xFFFFFF] * 8 + [0] * 16"
    on = "pixels[:] = [0] * 16 + [0xFFFFFF] * 8"
    board.run("pixels.max_total_ma = 400; " + back)
    sent(board)
    board.run(on)
    for transfer in range(len(sent(board))):
        board.run(back)
        board.fail("timeout", transfer=transfer)
        with pytest.raises(OSError, match="BD2808"):
            board.run(on)
        assert draw_ma(board) <= 400
        board.run("pixels.show()")
        assert (any(outputs(board)[:48]), 390 < draw_ma(board) <= 400) == (False, True)


def test_each_kind_has_only_its_own_settings(board):
    of_leds = {"pwm_hz", "frequency", "all_call", "channels"}
    of_pixels = {"current_ma", "latched"}
    for chain, own, others in (("leds", of_leds, of_pixels), ("pixels", of_pixels, of_leds)):
        board.run("; ".join(f"{chain}.{name}" for name in own))
        for name in others:
            with pytest.raises(AttributeError):
                board.run(f"{chain}.{name}")


def test_what_goes_through_a_strip_shows_as_the_chain_says(board):
    board.run("from rohm.channel import Channel; led, pixel = leds.strips[1], pixels.strips[1]")
    write = (
        "led[0] = {0}; led[1:2] = [{0}]; led.channels[2].duty_cycle = 257 * {0}\n"
        "pixel[0] = (0, 0, {0}); Channel(pixel, 3).duty_cycle = {1}"
    )

    def lit():
        return levels(board)[16:19], outputs(board)[50:52]

    board.run(write.format(9, 65535))
    assert lit() == ([9, 9, 9], [9, 254])
    board.run("leds.auto_write = pixels.auto_write = False\n" + write.format(5, 0))
    assert lit() == ([9, 9, 9], [9, 254])
    board.run("leds.show(); pixels.show()")
    assert lit() == ([5, 5, 5], [5, 0])


def test_a_chain_shows_its_own_changes_though_a_strips_auto_write_is_off(board):
    board.run("leds.strips[1].auto_write = pixels.strips[1].auto_write = False")
    board.run("leds[16] = 7; pixels[16] = (0, 0, 8)")
    assert (levels(board)[16], outputs(board)[50]) == (7, 8)


@pytest.mark.parametrize("runtime", ["blinka", "rp2"], indirect=True)
def test_closed_strips_are_let_go(sim):
    sim.boot()
    bd7844, bd2808 = sim.module("rohm.bd7844"), sim.module("rohm.bd2808")
    rig = sim.namespace["rig"]
    strips = [bd7844.BD7844(rig.bus("leds"), all_call=False), bd2808.BD2808(rig.bus("pixels"))]
    for strip in strips:
        with sim.module("rohm.chain").Chain([strip]) as chain:
            chain.fill(1)
    references = [weakref.ref(each) for each in (*strips, chain)]
    del strips, strip, chain
    gc.collect()
    assert [reference() for reference in references] == [None] * 3


def test_a_strips_show_brings_the_brightness_of_a_chain_with_a_limit(board):
    board.run("pixels.max_total_ma = 900; pixels.fill((8, 8, 8)); pixels.auto_write = False")
    board.run("pixels.brightness = 0.5; pixels.strips[1].show()")
    assert set(outputs(board)) == {4}
