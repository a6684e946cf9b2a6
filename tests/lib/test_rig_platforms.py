"""What the rig must do, or not do, on one platform."""

from types import SimpleNamespace

import pytest

from rohm.pinmap import check

on_blinka = pytest.mark.parametrize("runtime", ["blinka"], indirect=True)


@on_blinka
def test_a_closed_rig_stays_dark_where_free_pins_are_pulled_up(simulate):
    sim = simulate("esp32s3")
    sim.boot()
    wires = [sim.board.wire(number) for number in (4, 5, 7, 10)]  # ENABLE, PWM, ABC and OE
    for wire in wires:
        wire.pull = True
    sim.run("backlight.brightness = 1; rig.deinit()")
    assert [wire.mean for wire in wires] == [0] * 4


@on_blinka
def test_a_raspberry_pis_pwm_pin_is_never_claimed_as_a_plain_one(simulate):
    sim = simulate("raspberry_pi")
    sim.boot()
    claimed = sim.module("rohm.rig.hardware_busio")._claimed
    sim.run("rig.deinit()")
    assert (23 in claimed, 18 in claimed) == (True, False)


def test_a_raspberry_pis_chip_selects_are_refused():
    with pytest.raises(ValueError, match="pin 8 is a chip select"):
        check({"matrix": {"sck": 11, "mosi": 10, "ce": 8}}, "raspberry_pi")


def test_a_bus_too_slow_for_a_frame_is_refused():
    with pytest.raises(ValueError, match=r"20000\.\.400000"):
        check({"matrix": {"sda": 4, "scl": 5, "bus_hz": 10_000}}, "rp2")


def test_a_chip_that_does_not_fit_in_memory_stops_no_other(sim):
    sim.run(
        "from rohm.pinmap import CHIPS\n"
        "def full(*parts): raise MemoryError\n"
        "CHIPS['matrix'].build = full"
    )
    sim.boot()
    assert "matrix     failed: out of memory" in sim.output
    assert sim.output.count("ready") == 4


def test_pins_that_cannot_be_had_get_one_line(sim):
    sim.run(
        "from rohm.rig.closing import hardware\n"
        "def busy(number): raise OSError('pin busy')\n"
        "hardware.pull_low = busy"
    )
    sim.boot()
    assert sim.output == "No chip was started: pin busy\n"


@on_blinka
def test_a_rig_closes_though_its_buses_were_left_locked(simulate):
    sim = simulate("esp32")
    sim.boot()
    sim.run("leds.fill(9); rig.bus('leds').try_lock(); rig.bus('pixels').try_lock(); rig.deinit()")
    assert (max(sim.board.leds.levels), sim.locked) == (0, False)


def test_an_esp32c3_makes_its_second_buses_in_software(simulate, runtime):
    i2c = {"leds": {"sda": 6, "scl": 7}, "gamma": {"sda": 8, "scl": 9}}
    spi = {"pixels": {"sck": 4, "mosi": 5, "miso": 3}, "matrix": {"sck": 0, "mosi": 1, "ce": 2}}
    sim = simulate({"mcu": "esp32c3"} | i2c | spi)
    sim.boot()
    assert sim.output.count("ready") == 4
    if runtime == "blinka":
        assert sim.eval("'bitbangio' in __import__('sys').modules")
    else:
        kinds = sim.eval("[type(rig.bus(name)).__name__ for name in ('leds', 'gamma', 'pixels')]")
        assert kinds == ["I2C", "SoftI2C", "SoftSPI"]


def test_a_feather_esp32_v2_has_its_clock_on_pin_20(simulate):
    sim = simulate({"mcu": "esp32", "leds": {"sda": 22, "scl": 20}})
    sim.boot()
    assert sim.output.startswith("leds       ready")


@on_blinka
@pytest.mark.parametrize(
    ("board", "machine", "notes"),
    [
        ("pico", "Raspberry Pi Pico W with rp2040", 0),
        ("pico", "Adafruit Feather RP2040 with rp2040", 1),
        (None, "Adafruit Feather RP2040 with rp2040", 0),  # the simulation's map is its own
    ],
)
def test_a_shipped_map_on_another_board_gets_a_note(sim, monkeypatch, board, machine, notes):
    monkeypatch.setattr(sim.module("sys").implementation, "_machine", machine, raising=False)
    rig = sim.module("rohm.rig").Rig(board)
    assert [f"not made for the {machine}" in note for note in rig.notes] == [True] * notes


@pytest.mark.parametrize("runtime", ["micropython"], indirect=True)
def test_the_rules_leave_a_boards_memory_and_come_back_for_the_next_map(sim):
    sim.boot()
    assert not sim.eval("'rohm.pinmap.rules' in __import__('sys').modules")
    with pytest.raises(ValueError, match="leds needs 'scl'"):
        sim.run("from rohm.rig import Rig; Rig({'leds': {'sda': 4}})")


@pytest.mark.parametrize("runtime", ["micropython"], indirect=True)
def test_a_rig_unloads_no_map_that_the_program_has_imported(sim):
    sim.run("import boards.simulated\nfrom rohm.rig import Rig\nRig('simulated')")
    assert sim.eval("boards.simulated.leds['sda']") == 4


@pytest.mark.parametrize("runtime", ["rp2", "micropython"], indirect=True)
@pytest.mark.parametrize(
    ("source", "said"),
    [
        ("import no_such_module", "pinmap.py must be plain data: .*no_such_module"),
        ("leds = 1 / 0", "pinmap.py cannot be read: ZeroDivisionError"),
        ("leds = {", "pinmap.py cannot be read: SyntaxError"),
    ],
)
def test_a_broken_pinmap_py_is_never_passed_over_for_a_shipped_map(sim, tmp_path, source, said):
    (tmp_path / "pinmap.py").write_text(source)
    sim.run(f"import sys; sys.path.insert(0, {str(tmp_path)!r}); del sys.modules['pinmap']")
    with pytest.raises(ValueError, match=said):
        sim.run("from rohm.rig import Rig; Rig()")


@pytest.mark.parametrize("runtime", ["rp2"], indirect=True)
def test_a_shipped_map_that_is_not_on_the_board_is_named(sim):
    sim.run("from rohm.rig import Rig; import boards; boards.__path__ = []")
    with pytest.raises(ValueError, match=r"boards/pico\.py is not installed"):
        sim.run("Rig('pico')")


@on_blinka
def test_a_pins_number_is_also_looked_for_as_a_raspberry_pi_spells_it(simulate):
    sim = simulate({"leds": {"sda": 4, "scl": 5}, "gamma": {"sda": 6, "scl": 7}})
    pins = sim.module("microcontroller").pin
    spelled = SimpleNamespace(D4=pins.GPIO4, D5=pins.GPIO5, D7=pins.GPIO7)
    sim.module("microcontroller").pin = spelled
    sim.boot()
    assert sim.output.startswith("leds       ready")
    assert "this board has no pin 6" in sim.output


# As on an STM32 and on an i.MX RT.
@pytest.mark.parametrize("refusal", ["ValueError", "TypeError"])
@pytest.mark.parametrize("runtime", ["rp2"], indirect=True)
def test_a_bus_that_the_hardware_refuses_is_made_in_software(sim, refusal):
    sim.run(
        "import machine\n"
        f"def refuse(*number, **pins): raise {refusal}('no choice of pins')\n"
        "machine.I2C = machine.SPI = refuse"
    )
    sim.boot()
    assert sim.output.count("ready") == 5
    assert "The bus on pin 4 is made in software, and is slower: no choice of pins." in sim.output
    sim.run("leds[0] = 9")
    assert sim.board.leds.levels[0] == 9


@pytest.mark.parametrize("runtime", ["esp32"], indirect=True)
def test_a_software_spi_bus_asks_for_its_miso(simulate):
    sim = simulate({"pixels": {"sck": 18, "mosi": 19}})
    sim.run(
        "import machine\n"
        "def refuse(*number, **pins): raise ValueError('no choice of pins')\n"
        "machine.SPI = refuse"
    )
    sim.boot()
    assert "pixels     failed: this SPI bus is made in software, which needs a miso" in sim.output


@pytest.mark.parametrize("runtime", ["rp2"], indirect=True)
def test_a_board_with_no_shipped_map_is_told_to_write_one(sim, monkeypatch):
    pinmap = sim.module("rohm.pinmap")
    monkeypatch.setattr(pinmap, "_machine", lambda: "PYBv1.1 with STM32F405RG")
    monkeypatch.setattr(pinmap, "_own_map", lambda: None)
    with pytest.raises(ValueError, match="no pin map for this board"):
        sim.run("from rohm.rig import Rig; Rig()")


@pytest.mark.parametrize("runtime", ["rp2"], indirect=True)
def test_old_firmware_borrows_the_idlest_pin_as_miso_and_puts_it_back(sim):
    """Of pins 0, 4, 16 and 20, the first drives its line, and all but 16 have a function."""
    io_bank, pads = 0x40014000, 0x4001C000
    found = {io_bank + 8 * pin + at: 0 for pin in (0, 4, 16, 20) for at in (0, 4)}
    found |= {io_bank: 1 << 13, io_bank + 8 * 16 + 4: 0x1F, pads + 4 * 16 + 4: 0x56}
    machine = sim.module("machine")
    machine.mem32 = registers = dict(found)

    def spi(controller, miso):
        registers.update(dict.fromkeys([io_bank + 8 * miso + 4, pads + 4 * miso + 4], 1))
        return miso

    machine.SPI, machine.Pin = spi, int
    old_rp2 = sim.module("rohm.rig.old_rp2")
    old_rp2.sys = SimpleNamespace(implementation=SimpleNamespace(_machine="Pico with RP2040"))
    assert old_rp2.spi_without_miso(0, {}) == 16
    assert registers == found
