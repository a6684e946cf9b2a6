"""What the rig must do, or not do, on one platform."""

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
        "from rohm.rig.wiring import hardware\n"
        "def busy(number): raise OSError('pin busy')\n"
        "hardware.pull_low = busy"
    )
    sim.boot()
    assert sim.output == "No chip was started: pin busy\n"
