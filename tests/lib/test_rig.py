import pytest

from rohm_tools import paths, pinmaps

NAMES = ["leds", "pixels", "matrix", "backlight", "gamma"]
LIGHT_ALL = """
leds[3] = 200
pixels[0] = (255, 40, 0)
matrix.pixel(2, 3, 15)
matrix.show()
backlight.brightness = 1
gamma.apply(range(900, 300, -50))
"""


def lit(sim):
    sim.sleep_ms(20)
    board = sim.board
    return [
        board.leds.levels[3],
        board.pixels[0].duties[0],
        board.matrix.levels[3][2],
        board.backlight.duty,
    ]


@pytest.mark.parametrize("board", sorted(pinmaps.shipped()))
def test_main_leaves_five_working_chips_on_every_board(simulate, board, runtime):
    if board == "raspberry_pi" and runtime != "blinka":
        pytest.skip("a Raspberry Pi has no machine module")
    sim = simulate(board, seed=7)
    sim.boot()
    assert [line.split()[:2] for line in sim.output.splitlines()] == [[n, "ready:"] for n in NAMES]
    assert lit(sim) == [0, 0, 0, 0]
    sim.run(LIGHT_ALL)
    assert lit(sim) == [200, 1, 15, 1]
    assert list(sim.board.gamma.codes) == list(range(900, 300, -50))


@pytest.mark.parametrize("missing", ["leds", "matrix", "gamma"])
def test_main_carries_on_past_a_missing_chip(sim, missing):
    getattr(sim.board, missing).power_off()
    sim.boot()
    assert [name for name in NAMES if sim.eval(f"{name} is None")] == [missing]
    assert f"{missing:10} missing: B" in sim.output


def test_a_map_may_list_one_chip(simulate):
    sim = simulate({"leds": {"sda": 26, "scl": 27, "address": 0x5F, "pwm_hz": 2000}})
    sim.boot()
    assert sim.output == "leds       ready: BD7844 at 0x5f\n"
    assert (sim.board.leds.pwm_hz, sim.eval("pixels")) == (2000, None)
    sim.run("usage()")
    assert [line.split()[0] for line in sim.output.splitlines()[1:]] == ["leds", "rig", "selftest"]
    assert sim.eval("'rohm.bd2808' in __import__('sys').modules") is False


def test_boot_py_alone_holds_low_every_pin_that_could_light_something(simulate):
    spi = {"sck": 18, "mosi": 19}
    backlight = {"enable": 10, "pwm": 12, "analog": 14}
    sim = simulate(
        {"pixels": spi | {"enable": 20}, "matrix": spi | {"ce": 17}, "backlight": backlight}
    )
    wires = [sim.board.wire(number) for number in (20, 17, 10, 12, 14)]
    sim.run(paths.FIRMWARE / "boot.py")
    for wire in wires:
        wire.pull = True
    assert [wire.level for wire in wires] == [False] * 5


def test_a_fault_pin_needs_no_resistor(sim):
    wires = [sim.board.wire(sim.board.pinmap[chip]["fault"]) for chip in ("pixels", "backlight")]
    for wire in wires:
        wire.pull = None
    sim.boot()
    assert [wire.level for wire in wires] == [True, True]


@pytest.mark.parametrize(("pwm_hz", "expected_hz"), [(None, 200), (5000, 5000)])
def test_the_backlight_runs_at_the_maps_frequency(simulate, pwm_hz, expected_hz):
    sim = simulate({"backlight": {"enable": 10, "pwm": 12, "pwm_hz": pwm_hz}})
    sim.boot()
    assert sim.board.wire(12).waveform.frequency_hz == pytest.approx(expected_hz, rel=0.01)


def test_a_wrong_map_moves_no_pin(simulate):
    sim = simulate(pinmaps.read("pico") | {"leds": {"sda": 4, "scl": 5, "reset": 10}})
    sim.board.wire(20).pull = True
    sim.boot()
    assert sim.output.startswith("No chip was started: backlight enable: pin 10 is also leds reset")
    assert (sim.board.wire(20).level, sim.transfers, sim.eval("leds")) == (True, [], None)
    with pytest.raises(ValueError, match="pin 10 is also"):
        sim.run("selftest()")


def test_a_wrong_option_stops_only_its_chip(simulate):
    sim = simulate(pinmaps.read("pico") | {"pixels": {"sck": 18, "mosi": 19, "current_ma": 90}})
    sim.boot()
    assert "pixels     failed: current_ma must be" in sim.output
    assert sim.output.count("ready") == 4


def test_a_board_by_name(sim):
    rig = sim.module("rohm.rig")
    assert repr(rig.Rig("pico")) == "<Rig, leds pixels matrix backlight gamma>"
    with pytest.raises(ValueError, match="one of esp32, esp32c3, esp32s2, esp32s3, pico"):
        rig.Rig("picco")


def test_a_new_rig_takes_over_and_leaves_gamma_alone(sim):
    sim.boot()
    sim.run(LIGHT_ALL + "second = Rig()")
    assert lit(sim) == [0, 0, 0, 0]
    assert (sim.board.gamma.bank, sim.eval("second.gamma.bank")) == ("B", "B")
    with pytest.raises(ValueError, match="closed"):
        sim.run("leds[0] = 1")


def test_more_chips_can_share_a_bus(sim):
    sim.boot()
    sim.run("from rohm.bd7844 import BD7844\nBD7844(rig.bus('matrix')).fill(4)")
    assert sim.board.leds.levels[0] == 4
    with pytest.raises(ValueError, match="backlight"):
        sim.run("rig.bus('backlight')")


def test_a_shared_bus_runs_at_its_slowest_chip(simulate):
    bus = {"sda": 4, "scl": 5}
    sim = simulate({"leds": bus | {"bus_hz": 1_000_000}, "matrix": bus | {"bus_hz": 50_000}})
    sim.boot()
    assert sim.board.i2c_on(4, 5).frequency_hz == 50_000


def test_a_map_can_bit_bang_and_share_spi(simulate):
    spi = {"sck": 18, "mosi": 19}
    leds = {"sda": 3, "scl": 10, "acknowledge": False}
    sim = simulate({"leds": leds, "pixels": spi, "matrix": spi | {"ce": 17}}, seed=3)
    sim.boot()
    sim.run("leds[0] = 1; pixels[0] = 2; matrix.fill(15); matrix.show(); pixels[1] = 3")
    assert (sim.board.leds.levels[0], sim.board.matrix.levels[0][0]) == (1, 15)
    assert sim.board.pixels[0].levels[:7] == [0, 0, 2, 0, 0, 3, 0]


def test_every_example_in_usage_runs(sim):
    sim.boot()
    before = len(sim.output)
    sim.run("usage()")
    lines = sim.output[before:].splitlines()
    assert [line.split()[0] for line in lines] == [*NAMES, "rig", "selftest"]
    for line in lines:
        sim.run(line[11:].split("  ")[0])
    assert sim.board.leds.levels[3] == 200
