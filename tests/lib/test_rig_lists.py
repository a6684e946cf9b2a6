"""Several BD7844 or BD2808 entries as one strip."""

import pytest

I2C0, I2C1 = {"sda": 4, "scl": 5}, {"sda": 6, "scl": 7}
SPI0, SPI1 = {"sck": 18, "mosi": 19}, {"sck": 10, "mosi": 11}
LEDS = [I2C1 | {"address": 0x51, "reset": 2}, I2C0 | {"reset": 2}, I2C1]
PIXELS = [SPI0 | {"addresses": (3, 1)}, SPI1, SPI0 | {"addresses": (2,), "miso": 16}]


def test_leds_run_on_in_the_maps_order_across_buses(simulate):
    sim = simulate({"leds": LEDS}, seed=1)
    sim.boot()
    sim.run("leds[:] = range(48)")
    assert [level for chip in sim.board.all_leds for level in chip.levels] == [*range(48)]
    assert sim.board.leds is sim.board.all_leds[0]


def test_pixels_run_on_in_the_maps_order_across_buses(simulate):
    sim = simulate({"pixels": PIXELS}, seed=1)
    sim.boot()
    sim.run("pixels[:] = [(n, 0, 0) for n in range(32)]")
    assert [red for chip in sim.board.pixels for red in chip.levels[::3]] == [*range(32)]


def test_a_common_enable_pin_rises_only_when_every_chip_is_dark(simulate):
    sim = simulate({"pixels": [SPI0 | {"enable": 2}, SPI1 | {"enable": 2}]}, seed=1)
    brightest = []
    sim.board.wire(2).listen(
        lambda high: high and brightest.append(max(max(chip.levels) for chip in sim.board.pixels))
    )
    sim.boot()
    assert set(brightest) == {0}
    assert sim.board.wire(2).level


def test_a_missing_chip_of_a_list_is_named(simulate):
    sim = simulate({"leds": LEDS, "pixels": SPI0})
    sim.board.all_leds[0].power_off()
    sim.boot()
    assert sim.output.startswith("leds       missing: BD7844 at 0x51")
    assert sim.eval("(leds, len(pixels))") == (None, 8)


def test_each_chip_of_a_list_gives_its_bus(simulate):
    sim = simulate({"leds": LEDS})
    sim.boot()
    assert sim.eval("[rig.bus('leds', n) is rig.bus('leds') for n in (1, 2)]") == [False, True]
    with pytest.raises(ValueError, match=r"no leds\[3\] on a bus"):
        sim.run("rig.bus('leds', 3)")


def test_the_drivers_options_pass_through(simulate):
    dim = {"brightness": 0.5}
    sim = simulate(
        {
            "leds": I2C0 | dim,
            "pixels": SPI0 | dim | {"max_total_ma": 100},
            "matrix": SPI1 | dim | {"ce": 9, "shared": True},
            "backlight": {"enable": 0, "pwm": 1, "on_fault": "report"} | dim,
        }
    )
    sim.boot()
    assert sim.output.count("ready") == 4
    assert sim.eval("[chip.brightness for chip in (leds, pixels, matrix, backlight)]") == [0.5] * 4


def test_a_current_limit_holds_for_its_own_entry(simulate):
    sim = simulate({"pixels": [SPI0, SPI1 | {"max_total_ma": 100}]})
    sim.boot()
    sim.run("pixels.fill((255, 255, 255))")
    free, limited = (20 * sum(chip.duties) for chip in sim.board.pixels)
    assert free == 480
    assert 80 < limited <= 100
