import pytest

from rohm_tools import pinmaps
from rohm_tools.models import BD2808Model, BD7844Model
from traffic import watch

SPI = {"sck": 18, "mosi": 19}
READABLE = SPI | {"miso": 16, "fault": 21}


def results(sim):
    sim.run("from rohm.selftest import selftest as run_selftest")
    return sim.eval("run_selftest(rig)")


def appearance(sim):
    sim.sleep_ms(20)
    board = sim.board
    return repr(
        (
            board.leds.levels,
            board.pixels[0].duties,
            board.pixels[0].levels,
            board.matrix.levels,
            board.matrix.average_ma,
            board.matrix.oscillating,
            board.backlight.average_ma,
            board.gamma.banks,
            board.gamma.bank,
            board.eeprom.memory,
        )
    )


def test_a_sound_board(sim):
    sim.boot()
    before = len(sim.output)
    sim.run("selftest()")
    assert [line[:23].split(maxsplit=1) for line in sim.output[before:].splitlines()] == [
        ["leds", "pass        "],
        ["pixels", "cannot tell "],
        ["matrix", "cannot tell "],
        ["backlight", "pass        "],
        ["gamma", "pass        "],
    ]


@pytest.mark.parametrize("setup", ["", "pixels.enabled = False; matrix.standby = True"])
def test_it_leaves_all_as_found_and_the_live_gamma_alone(sim, setup):
    sim.boot()
    sim.run(
        "leds.fill(3); pixels.fill(0x102030); pixels.brightness = 0.5; backlight.brightness = 0.2\n"
        "matrix.fill(2); matrix.show(); matrix.brightness = 0.3; gamma.apply([500] * 12)\n"
        f"leds.auto_write = False; leds[0] = 77; matrix.pixel(0, 0, 9); {setup}"
    )
    before = appearance(sim)
    gamma_moves = watch(sim.board.gamma, lambda chip: chip.codes)
    results(sim)
    assert (appearance(sim), gamma_moves) == (before, [])
    sim.run("leds.show(); matrix.standby = False; matrix.show()")
    assert (sim.board.leds.levels[0], sim.board.matrix.levels[0][0]) == (77, 9)
    assert sim.eval("backlight.brightness, matrix.brightness") == (0.2, 0.3)


def test_the_walks_light_every_output_of_the_write_only_chips(sim):
    sim.boot()
    pixels = watch(sim.board.pixels[0], lambda chip: [n for n, d in enumerate(chip.duties) if d])
    duties = watch(sim.board.pixels[0], lambda chip: max(chip.duties))
    dots = watch(sim.board.matrix, lambda chip: [list(row) for row in chip.levels])
    results(sim)
    assert set(duties) == {0, 1}  # fully on, so that XERR is steady
    assert [lit for lit in pixels if lit] == [[output] for output in range(24)]
    assert all([[8 * (x == n) for x in range(16)]] * 8 in dots for n in range(16))
    assert all([[8 * (y == n)] * 16 for y in range(8)] in dots for n in range(8))


@pytest.mark.parametrize("bank", "AB")
def test_it_writes_only_the_idle_bank(sim, bank):
    sim.boot()
    sim.run(f"gamma.bank = {bank!r}")
    gamma_moves = watch(sim.board.gamma, lambda chip: chip.codes)
    assert (results(sim)["gamma"][0], gamma_moves) == ("pass", [])


def test_the_walk_passes_over_unused_outputs(simulate):
    sim = simulate({"leds": {"sda": 4, "scl": 5, "unused": (3, 15)}})
    sim.boot()
    seen = watch(sim.board.leds, lambda chip: [n for n, level in enumerate(chip.levels) if level])
    assert results(sim)["leds"][0] == "pass"
    assert {output for lit in seen for output in lit} == set(range(16)) - {3, 15}


def test_a_canvas_in_standby_is_walked_with_its_clock_running(simulate):
    tile = {"sda": 4, "scl": 5, "width": 2, "height": 2}
    taker, giver = tile | {"clock": "in"}, tile | {"address": 0x75, "clock": "out", "x": 2}
    sim = simulate({"matrix": [taker, giver]})
    sim.boot()
    sim.run("matrix.standby = True")
    corners = [watch(model, lambda chip: chip.levels[0][0]) for model in sim.board.matrices]
    results(sim)
    assert ([max(seen) for seen in corners], sim.board.bench.violations) == ([8, 8], [])


def test_no_answer_and_wrong_straps(sim):
    sim.board.leds.power_off()
    sim.board.matrix.power_off()
    BD7844Model(sim.board.bench, sim.board.i2c_on(4, 5), 0x53)
    sim.boot()
    found = results(sim)
    assert found["leds"][0] == found["matrix"][0] == "fail"
    assert "wrong straps" in found["leds"][1]
    assert found["leds"][1].endswith("0x53")
    assert "no answer" in found["matrix"][1]


def test_lost_state_a_fault_pin_and_a_short(sim):
    sim.boot()
    sim.run("gamma.write('B', [5] * 12)")
    sim.board.gamma.brown_out()
    sim.board.backlight.fail("led open")
    sim.board.pixels[0].iset_short = True
    found = {name: " ".join(result) for name, result in results(sim).items()}
    assert found["gamma"].startswith("fail read-back differs")
    assert found["backlight"].startswith("fail FAULT low")
    assert found["pixels"].startswith("fail ISET short")


def test_leds_that_read_back_wrong(sim):
    sim.boot()
    sim.on_time = lambda _: sim.board.leds.levels[6] and sim.board.leds.brown_out()
    assert results(sim)["leds"][1].startswith("read-back differs at OUT6")


def test_the_very_led_that_is_open_is_named(simulate):
    sim = simulate({"pixels": READABLE | {"addresses": (4, 9), "pixel_order": "GRB"}})
    sim.board.pixels[0].open_leds = {23}
    sim.board.pixels[1].open_leds = {7}
    sim.boot()
    assert results(sim)["pixels"] == (
        "fail",
        "open LED: pixel 10 red (OUTG2), open LED: pixel 7 blue (OUTB7); "
        "obeys the address byte 40h | straps",
    )


def test_xerr_alone_names_the_output(simulate):
    sim = simulate({"pixels": SPI | {"fault": 21}})
    sim.board.pixels[0].open_leds = {7}
    sim.boot()
    assert results(sim)["pixels"] == ("fail", "open LED on OUTG2; SDO is not wired")


@pytest.mark.parametrize(
    ("addressing", "addresses", "verdict", "text"),
    [
        ("table", None, "pass", "40h | straps"),
        ("table", (5,), "pass", "40h | straps"),
        ("prose", None, "pass", "00h | straps"),
        ("prose", (5,), "fail", "00h | straps: only addresses=None"),
        ("table", (6,), "fail", "wrong straps at address 6"),
        ("table", (0,), "fail", "the chip says 5"),
    ],
)
def test_which_address_byte_the_chip_obeys(simulate, addressing, addresses, verdict, text):
    sim = simulate({"pixels": READABLE | {"addresses": addresses}})
    sim.board.pixels[0].power_off()
    BD2808Model(sim.board.bench, sim.board.spi_on(18, 19), 5, addressing=addressing)
    sim.boot()
    found = results(sim)["pixels"]
    assert (found[0], text in found[1]) == (verdict, True), found


def test_bare_wiring_cannot_tell(simulate):
    sim = simulate(
        pinmaps.read("pico")
        | {
            "leds": {"sda": 0, "scl": 1, "acknowledge": False},
            "pixels": SPI,
            "backlight": {"enable": 10, "pwm": 12},
            "gamma": {"sda": 6, "scl": 7},
        }
    )
    sim.boot()
    assert [verdict for verdict, _ in results(sim).values()] == ["cannot tell"] * 5


@pytest.mark.parametrize("runtime", ["micropython"], indirect=True)
def test_walking_the_last_matrix_takes_no_more_heap_than_the_second(simulate):
    sim = simulate({"matrix": [SPI | {"ce": n, "x": 16 * n} for n in range(4)]})
    sim.boot()
    sim.run(
        "import gc\n"
        "import rohm.selftest.matrix as walker\n"
        "used, steps = [0] * 100, 0\n"
        "def note(_us):\n"
        "    global steps\n"
        "    gc.collect()\n"
        "    used[steps] = gc.mem_alloc()\n"
        "    steps += 1\n"
        "walker.sleep_us = note"
    )
    results(sim)
    used = sim.eval("used[:steps]")
    # A matrix takes 25 steps. The allowance is for blocks that stale words on the stack keep.
    assert (len(used), min(used[-25:]) - min(used[25:50]) < 500) == (100, True), used[::25]


def test_what_is_closed_is_left_alone(simulate):
    bus = {"sda": 4, "scl": 5}
    sim = simulate({"leds": [bus, bus | {"address": 0x51}], "pixels": SPI, "matrix": [bus]})
    sim.boot()
    sim.run("leds.strips[1].deinit(); pixels.deinit(); matrix.tiles[0].matrix.deinit()")
    assert results(sim) == {
        "leds": ("cannot tell", "leds[1]: closed by deinit()"),
        "pixels": ("cannot tell", "closed by deinit()"),
        "matrix": ("cannot tell", "closed by deinit()"),
    }


@pytest.mark.parametrize(("limit_ma", "dimmed"), [(15, True), (41, False)])
def test_the_walk_is_as_bright_as_the_limit_allows(simulate, limit_ma, dimmed):
    sim = simulate({"pixels": SPI | {"addresses": (1, 2), "max_total_ma": limit_ma}})
    sim.boot()
    seen = watch(sim.board.pixels[1], lambda chip: 2 * 20 * max(chip.duties))
    assert ("max_total_ma dimmed" in results(sim)["pixels"][1]) == dimmed
    assert min(limit_ma, 40) - 0.4 < max(seen) <= limit_ma


@pytest.mark.parametrize(("wiring", "cause"), [(READABLE, "overheated"), (SPI, "ISET short or")])
def test_xerr_that_is_low_in_the_dark_blames_no_led(simulate, wiring, cause):
    sim = simulate({"pixels": wiring | {"fault": 21}})
    sim.boot()
    sim.board.pixels[0].overheated = True
    assert " ".join(results(sim)["pixels"]).startswith("fail XERR low while dark: " + cause)


def test_with_no_sel_pin_the_gamma_chip_is_only_read(simulate):
    sim = simulate({"gamma": {"sda": 6, "scl": 7, "eeprom_kbit": 2}})
    sim.boot()
    sim.run("for bank in 'AB': gamma.write(bank, range(900, 300, -50))\ngamma.store()")
    moves = watch(sim.board.gamma, lambda chip: chip.codes)
    verdict, note = results(sim)["gamma"]
    assert (verdict, "no SEL pin" in note, moves) == ("cannot tell", True, [])
    assert note.endswith("its EEPROM answers")


def test_leds_that_read_back_too_high(sim):
    sim.boot()
    sim.run("leds.read = lambda output: 0xFF")
    assert results(sim)["leds"][1].startswith("read-back differs at OUT0")
