import pytest

from rohm.bd2808_curve import duty_512ths, nearest_level
from traffic import frames, sent, watch

OE, XERR = 20, 21


@pytest.fixture
def strip(simulate):
    """Makes a simulation with chips at `addresses`, and their driver."""

    def make(addresses=None, seed=None, riset_kohm=56, **options):
        wiring = {"sck": 18, "mosi": 19, "miso": 16, "fault": XERR, "riset_kohm": riset_kohm}
        wiring["addresses"] = addresses or (9,)
        if "enable" in options:
            wiring["enable"] = OE
        sim = simulate({"pixels": wiring}, seed=seed)
        options |= {key: sim.pin(options[key]) for key in ("enable", "fault") if key in options}
        driver = sim.module("rohm.bd2808").BD2808
        pixels = driver(sim.spi("pixels"), addresses, riset_kohm=riset_kohm, **options)
        frames(sim)
        return sim, pixels

    return make


@pytest.mark.parametrize("seed", range(6))
def test_starts_dark_from_any_state(strip, seed):
    sim, pixels = strip((3, 1), seed)
    assert len(pixels) == pixels.n == 16
    for chip in sim.board.pixels:
        assert (chip.levels, chip.immediate) == ([0] * 24, False)
        assert chip.currents_ma == pytest.approx((20, 20, 20))


def test_it_waits_for_a_chip_that_has_just_got_power(sim):
    driver, spi = sim.module("rohm.bd2808").BD2808, sim.spi("pixels")
    sim.board.pixels[0].power_on()
    driver(spi)
    assert sim.board.bench.violations == []


def test_one_pixel_and_its_latch(strip):
    sim, pixels = strip((5,))
    pixels[0] = (1, 2, 3)
    assert frames(sim) == ["FF FF 45 06 01 02 03 FF", "FF FF 45 1E 01 FF"]
    assert sim.board.pixels[0].levels[:4] == [1, 2, 3, 0]


def test_a_frame_that_ends_near_the_latch_runs_on_into_it(strip):
    sim, pixels = strip()
    pixels[6] = 0x010203
    assert frames(sim) == ["FF FF 00 18 01 02 03 00 00 00 01 FF"]
    pixels.fill((9, 9, 9))
    assert frames(sim) == ["FF FF 00 06" + " 09" * 24 + " 01 FF"]
    pixels.fill(0x090909)
    assert frames(sim) == []


def test_255_goes_out_as_254_and_is_fully_on(strip):
    sim, pixels = strip()
    pixels[0] = (255, 300, 254)
    assert frames(sim)[0] == "FF FF 00 06 FE FE FE FF"
    assert pixels[0] == (255, 255, 254)
    assert sim.board.pixels[0].duties[:3] == [1, 1, 1]


def test_each_color_saturates_alone(strip):
    _, pixels = strip()
    pixels[:3] = [(256, 1, 2), (1, 256, 2), (1, 2, 256)]
    assert pixels[:3] == [(255, 1, 2), (1, 255, 2), (1, 2, 255)]


def test_a_change_is_latched_though_a_later_chip_was_set_to_what_it_had(strip):
    sim, pixels = strip((1, 2), auto_write=False)
    pixels[0] = (1, 2, 3)
    pixels[8] = 0
    pixels.show()
    assert sim.board.pixels[0].levels[:3] == [1, 2, 3]


def test_64_chips_change_at_one_instant(strip):
    addresses = tuple(range(63, -1, -1))
    sim, pixels = strip(addresses, auto_write=False)
    changes = [watch(chip, lambda _: sim.board.bench.now_ns) for chip in sim.board.pixels]
    pixels[:] = [(n // 8, n % 8, 1) for n in range(512)]
    pixels.show()
    assert frames(sim)[-1] == "FF FF 00 1E 01 FF"
    assert changes == [changes[0][:1]] * 64
    for place, chip in enumerate(sim.board.pixels):
        assert chip.levels == [level for n in range(8) for level in (place, n, 1)]
    pixels[9] = (7, 7, 7)
    pixels.show()
    assert frames(sim) == ["FF FF 7E 09 07 07 07 FF", "FF FF 00 1E 01 FF"]


@pytest.mark.parametrize(
    ("riset_kohm", "current_ma", "codes"),
    [
        (56, 17.9, "18 18 18"),
        (56, None, "1B 1B 1B"),
        (56, 20, "1B 1B 1B"),
        (200, None, "3F 3F 3F"),
        (50, 50, "3D 3D 3D"),
        (100, (0.4, 10, 25.6), "00 18 3F"),
    ],
)
def test_current(strip, riset_kohm, current_ma, codes):
    sim, pixels = strip(riset_kohm=riset_kohm, current_ma=current_ma)
    pixels.refresh()
    assert frames(sim)[0] == f"FF FF 00 02 00 {codes} FF"
    assert pixels.current_ma == current_ma


def test_current_changes_without_showing_what_is_pending(strip):
    sim, pixels = strip(auto_write=False)
    pixels[0] = (1, 1, 1)
    pixels.current_ma = 17.9
    assert sim.board.pixels[0].currents_ma == pytest.approx([17.857] * 3, abs=1e-3)
    assert sim.board.pixels[0].levels == [0] * 24
    pixels.show()
    assert sim.board.pixels[0].levels[0] == 1


@pytest.mark.parametrize("current_ma", [50.1, 51.2, 0, 0.7, (10, 10, 51)])
def test_currents_out_of_reach_are_refused(strip, current_ma):
    sim, pixels = strip(riset_kohm=50)
    with pytest.raises(ValueError, match=r"0\.79\d*\.\.50"):
        pixels.current_ma = current_ma
    assert (frames(sim), pixels.current_ma) == ([], None)


@pytest.mark.parametrize(
    ("brightness", "levels"),
    [
        (0, [0, 0, 0]),
        (0.0, [0, 0, 0]),
        (0.5, [127, 50, 0]),
        (1, [254, 100, 1]),
        (1.0, [254, 100, 1]),
    ],
)
def test_brightness_scales_what_is_sent_and_not_what_is_read(strip, brightness, levels):
    sim, pixels = strip()
    pixels.brightness = 0.1
    pixels[0] = (255, 100, 1)
    pixels.brightness = brightness
    assert sim.board.pixels[0].levels[:3] == levels
    assert (pixels[0], pixels.brightness) == ((255, 100, 1), brightness)


def test_pixel_order_applies_to_colors_and_currents(strip):
    sim, pixels = strip(pixel_order="GBR", current_ma=(5, 10, 20))
    pixels[0] = (1, 2, 3)
    assert sim.board.pixels[0].levels[:3] == [2, 3, 1]
    assert sim.board.pixels[0].currents_ma == pytest.approx((10, 20, 5))
    assert pixels[0] == (1, 2, 3)


def test_immediate_updates_need_no_latch(strip):
    sim, pixels = strip((5,))
    pixels.latched = False
    assert frames(sim)[-1] == "FF FF 45 02 04 FF"
    pixels[7] = (1, 2, 3)
    assert frames(sim) == ["FF FF 45 1B 01 02 03 FF"]
    assert sim.board.pixels[0].levels[21:] == [1, 2, 3]
    pixels.latched = True
    assert not sim.board.pixels[0].immediate


def test_output_enable(strip):
    sim, pixels = strip(enable=OE)
    pixels.fill(0xFFFFFF)
    assert (pixels.enabled, sim.board.pixels[0].duties[0]) == (True, 1)
    pixels.enabled = False
    assert (pixels.enabled, sim.board.pixels[0].duties[0]) == (False, 0)


def test_reset_spares_the_chips_of_others(simulate):
    sim = simulate({"pixels": {"sck": 18, "mosi": 19, "addresses": (5, 6)}})
    ours, theirs = (sim.module("rohm.bd2808").BD2808(sim.spi("pixels"), (n,)) for n in (5, 6))
    ours.fill(1)
    theirs.fill(2)
    frames(sim)
    ours.reset()
    assert frames(sim)[0] == "FF FF 45 02 08 FF"
    assert [chip.levels[2] for chip in sim.board.pixels] == [0, 2]
    assert sim.board.pixels[0].currents_ma == pytest.approx((20, 20, 20))


def test_reset_reaches_each_of_its_own_chips(strip):
    sim, pixels = strip((5, 6))
    pixels.reset()
    assert frames(sim)[:2] == ["FF FF 45 02 08 FF", "FF FF 46 02 08 FF"]


@pytest.mark.parametrize("clocks_per_bit", [1, 8])
def test_every_strap_reads_right_however_long_sdo_holds_a_bit(strip, clocks_per_bit):
    sim, pixels = strip(tuple(range(64)), readable=True)
    for chip in sim.board.pixels:
        chip.sdo_clocks_per_bit = clocks_per_bit
    assert [pixels.monitor.read_straps(chip) for chip in range(64)] == list(range(64))


@pytest.mark.parametrize("clocks_per_bit", [1, 8])
def test_straps_and_flags(strip, clocks_per_bit):
    sim, pixels = strip((5, 42), readable=True)
    for chip in sim.board.pixels:
        chip.sdo_clocks_per_bit = clocks_per_bit
    assert [pixels.monitor.read_straps(chip) for chip in (0, 1)] == [5, 42]
    assert sent(sim)[0] == "FF FF 45 00" + " 00" * 8
    sim.board.pixels[1].open_leds = {0}
    assert pixels.monitor.read_flags(1) == ()
    pixels[8] = (9, 0, 0)
    assert sim.board.spi_on(18, 19).frequency_hz == 4_000_000
    pixels[8] = 0
    assert [pixels.monitor.read_flags(1) for _ in range(2)] == [("open LED",), ()]


def test_poll_names_each_fault_once(strip):
    sim, pixels = strip((5, 42), readable=True, fault=XERR)
    assert pixels.poll() == ()
    sim.board.pixels[1].iset_short = True
    assert [pixels.poll(), pixels.poll()] == [("ISET short at address 42",), ()]
    sim.board.pixels[1].iset_short = False
    pixels.poll()
    sim.board.pixels[0].overheated = True
    assert [pixels.poll(), pixels.poll()] == [("XERR low with no flag: overheated",), ()]
    assert len(pixels.monitor.faults) == 2
    pixels.monitor.clear()
    assert pixels.poll() == ("XERR low with no flag: overheated",)


def test_a_fault_that_comes_back_after_another_is_not_named_again(strip):
    sim, pixels = strip(readable=True)
    chip = sim.board.pixels[0]
    pixels[0] = (9, 0, 0)
    said = []
    for short in True, False, True:
        chip.iset_short, chip.open_leds = short, set() if short else {0}
        pixels.monitor.read_flags()
        said += pixels.poll()
    assert said == ["ISET short", "open LED"]


def test_xerr_without_sdo(strip):
    sim, pixels = strip(fault=XERR)
    sim.board.pixels[0].iset_short = True
    assert pixels.poll() == ("XERR low",)
    with pytest.raises(ValueError, match="needs readable="):
        pixels.monitor.read_flags()


def test_deinit_leaves_it_dark(strip):
    sim, pixels = strip((1, 2), enable=OE, auto_write=False)
    pixels.fill(9)
    pixels.show()
    assert repr(pixels) == "<BD2808 at (1, 2), 16 pixels>"
    pixels.deinit()
    assert [chip.levels for chip in sim.board.pixels] == [[0] * 24] * 2
    assert not sim.board.wire(OE).level


def test_the_level_curve():
    levels = [0, 1, 126, 127, 128, 189, 190, 191, 253, 254, 255]
    assert [duty_512ths(n) for n in levels] == [0, 1, 126, 128, 130, 252, 256, 260, 508, 512, 512]


def test_nearest_level_is_never_beaten():
    for duty in range(513):
        best = min(abs(duty_512ths(level) - duty) for level in range(256))
        assert abs(duty_512ths(nearest_level(duty)) - duty) == best


def test_strips_on_one_enable_pin_are_switched_apart(simulate):
    sim = simulate({"pixels": {"sck": 18, "mosi": 19, "addresses": (1, 2), "enable": OE}})
    driver, spi, pin = sim.module("rohm.bd2808").BD2808, sim.spi("pixels"), sim.pin(OE)

    def lit():
        return [any(chip.duties) for chip in sim.board.pixels]

    first = driver(spi, (1,), enable=pin)
    first.fill(0xFFFFFF)
    first.enabled = False
    second = driver(spi, (2,), enable=pin)
    second.fill(0xFFFFFF)
    assert lit() == [False, True]
    first.enabled, second.enabled = True, False
    assert lit() == [True, False]
    second.deinit()
    assert lit() == [True, False]


def test_two_equal_components_above_255_both_saturate(strip):
    _, pixels = strip()
    pixels[0] = (300, 300, 0)
    pixels[1:3] = [(300, 300, 0)] * 2
    assert pixels[:3] == [(255, 255, 0)] * 3
