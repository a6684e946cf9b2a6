import pytest

from rohm_tools.models import BD7844Model
from traffic import sent, watch

RESETB = 2


def make(sim, *arguments, **options):
    leds = sim.module("rohm.bd7844").BD7844(sim.i2c("leds"), *arguments, **options)
    sent(sim)
    return leds


@pytest.fixture
def leds(sim):
    return make(sim)


@pytest.fixture
def neighbour(sim):
    """A second chip on the bus, at 0x51."""
    return BD7844Model(sim.board.bench, sim.board.i2c_on(4, 5), 0x51)


@pytest.mark.parametrize("seed", range(4))
def test_starts_dark_from_any_state(simulate, seed):
    sim = simulate(seed=seed)
    before = list(sim.board.leds.levels)
    seen = watch(sim.board.leds, lambda chip: list(chip.levels))
    make(sim)
    chip = sim.board.leds
    assert (list(chip.levels), chip.pwm_hz, chip.all_call) == ([0] * 16, 60000, True)
    assert all(now <= was for levels in seen for now, was in zip(levels, before, strict=True))


def test_it_waits_for_a_chip_that_has_just_got_power(sim):
    driver, i2c = sim.module("rohm.bd7844").BD7844, sim.i2c("leds")
    sim.board.leds.power_on()
    driver(i2c)
    assert sim.board.bench.violations == []


def test_one_level(sim, leds):
    leds[3] = 0x80
    assert sent(sim) == ["03 80"]
    assert sim.board.leds.duties[3] == 0.5
    leds[-1] = 255
    assert (leds[15], sim.board.leds.duties[15]) == (255, 1)


def test_two_levels_are_a_burst_already(sim, leds):
    leds[3:5] = (1, 2)
    assert sent(sim) == ["23 01 02"]


def test_all_levels_go_in_one_burst(sim, leds):
    leds[:] = list(range(1, 17))
    assert sent(sim) == ["20 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F 10"]
    assert list(leds) == list(sim.board.leds.levels) == list(range(1, 17))


def test_only_what_changed_is_sent(sim):
    leds = make(sim, auto_write=False)
    leds[4:6] = (1, 2)
    leds[7] = 3
    assert sent(sim) == []
    leds.show()
    assert sent(sim) == ["24 01 02 00 03"]
    leds[0] = leds[15] = 9
    leds.show()
    assert sent(sim) == ["00 09", "0F 09"]
    leds[0] = 1
    leds[0] = 9
    leds.show()
    assert sent(sim) == []


def test_refresh_sends_levels_and_mode(sim, leds):
    leds.fill(7)
    sent(sim)
    leds.refresh()
    assert sent(sim) == ["20" + " 07" * 16, "1A 03"]


def test_pwm_frequency_and_all_call(sim, leds):
    leds.pwm_hz = 2000
    assert sent(sim)[-1] == "1A 13"
    leds.all_call = False
    assert sent(sim)[-1] == "1A 12"
    assert (leds.pwm_hz, leds.all_call) == (2000, False)
    assert (sim.board.leds.pwm_hz, sim.board.leds.all_call) == (2000, False)


def test_pwm_frequency_leaves_all_call_off(sim):
    leds = make(sim, all_call=False)
    leds.pwm_hz = 2000
    assert (leds.all_call, sim.board.leds.all_call) == (False, False)


def test_poll_notices_the_loss_of_any_one_level(sim, leds):
    for output in range(16):
        leds[:] = [9 * (n == output) for n in range(16)]
        sim.board.leds.brown_out()
        assert (leds.poll(), sim.board.leds.levels[output]) == (("state lost and restored",), 9)


def test_poll_notices_that_a_dark_chip_has_lost_its_settings(sim):
    leds = make(sim, pwm_hz=2000)
    sim.board.leds.brown_out()
    assert (leds.poll(), sim.board.leds.pwm_hz) == (("state lost and restored",), 2000)


@pytest.mark.parametrize("runtime", ["blinka"], indirect=True)
def test_a_read_on_a_bus_left_locked_is_an_error_not_a_hang(sim, leds):
    sim.i2c("leds").try_lock()
    with pytest.raises(OSError, match="call its unlock"):
        leds.read(0)


def test_read_back_comes_from_the_chip(sim, leds):
    for level in 0xA5, 0x5A, 200:
        leds[9] = level
        assert leds.read(9) == level
    sim.board.leds.brown_out()
    assert (leds.read(9), leds[9]) == (0, 200)


def test_broadcast_reaches_chips_with_all_call_on(sim, neighbour):
    first, second = make(sim, auto_write=False), make(sim, 0x51)
    first.fill(5)
    first.broadcast()
    assert [transfer.address for transfer in sim.transfers] == [0x58]
    assert list(sim.board.leds.levels) == list(neighbour.levels) == [5] * 16
    second.show()
    assert list(neighbour.levels) == [0] * 16
    second.all_call = False
    first.broadcast()
    assert list(neighbour.levels) == [0] * 16


def test_reset_is_of_this_chip_alone_and_keeps_the_settings(sim, neighbour):
    first, second = make(sim, pwm_hz=2000), make(sim, 0x51)
    first.fill(1)
    second.fill(2)
    sent(sim)
    first.reset()
    assert sent(sim)[0] == "1A 83"
    assert (list(first), sim.board.leds.pwm_hz) == ([0] * 16, 2000)
    assert list(neighbour.levels) == [2] * 16


def test_reset_all(sim, neighbour):
    first, second = make(sim), make(sim, 0x51)
    second.fill(2)
    sent(sim)
    first.reset_all()
    assert (sim.transfers[0].address, sent(sim)[0]) == (0x5B, "A5 5A")
    assert list(neighbour.levels) == [0] * 16
    second.show()
    assert list(neighbour.levels) == [2] * 16


def test_hard_reset_pulses_resetb(sim):
    leds = make(sim, reset=sim.pin(RESETB))
    leds.fill(3)
    edges = []
    sim.board.wire(RESETB).listen(edges.append)
    leds.reset(hard=True)
    assert edges == [False, True]
    assert list(sim.board.leds.levels) == [0] * 16


def test_hard_reset_needs_the_pin(sim, leds):
    with pytest.raises(ValueError, match="needs reset="):
        leds.reset(hard=True)
    leds.show()
    assert sent(sim) == []


def test_unused_outputs_stay_at_zero(simulate):
    sim = simulate({"leds": {"sda": 4, "scl": 5, "unused": (14, 15)}})
    leds = make(sim, unused=(14, 15))
    leds.fill(255)
    assert list(sim.board.leds.levels) == [255] * 14 + [0, 0]
    with pytest.raises(ValueError, match="unused"):
        leds[15] = 1


def test_a_chip_that_never_acknowledges(simulate):
    sim = simulate({"leds": {"sda": 4, "scl": 5, "acknowledge": False}}, seed=1)
    bus = sim.module("rohm.bitbang").OneWayI2C(sim.pin(5), sim.pin(4))
    leds = sim.module("rohm.bd7844").BD7844(bus)
    leds[2:5] = (1, 0x80, 0xFF)
    sim.board.leds.brown_out()
    leds.poll()
    assert list(sim.board.leds.levels) == [0, 0, 1, 0x80, 0xFF] + [0] * 11
    with pytest.raises(ValueError, match="one-way"):
        leds.read(0)


def test_a_one_way_bus_holds_sda_low_for_each_acknowledge_and_the_stop(simulate):
    sim = simulate({"leds": {"sda": 4, "scl": 5, "acknowledge": False}})
    bus = sim.module("rohm.bitbang").OneWayI2C(sim.pin(5), sim.pin(4))
    sda, bits = sim.board.wire(4), []
    sim.board.wire(5).listen(lambda high: high and bits.append("01"[sda.level]))
    bus.writeto(0x50, b"\x03\xff")
    assert "".join(bits) == "1 10100000 0 00000011 0 11111111 0 0".replace(" ", "")
    assert sda.level


@pytest.mark.parametrize("address", [0x4F, 0x58, 0x5B, 0x60, 0xA0])
def test_addresses_that_no_chip_has(sim, address):
    with pytest.raises(ValueError, match="0x5"):
        make(sim, address)
    assert sent(sim) == []


def test_a_missing_chip_is_named(sim):
    with pytest.raises(OSError, match="BD7844 at 0x53: no answer"):
        make(sim, 0x53)


def test_with_leaves_it_dark(sim):
    with make(sim, auto_write=False) as leds:
        leds.fill(9)
        leds.show()
        assert repr(leds) == "<BD7844 at 0x50, 16 lit>"
    assert list(sim.board.leds.levels) == [0] * 16
    assert repr(leds) == "<BD7844 at 0x50, closed>"


def test_a_chip_keeps_out_of_broadcasts_after_any_reset(sim, neighbour):
    first, _apart = make(sim), make(sim, 0x51, all_call=False, pwm_hz=2000)
    first.reset_all()
    assert (neighbour.all_call, neighbour.pwm_hz) == (False, 2000)
    neighbour.brown_out()
    sim.sleep_ms(1)
    first.fill(200)
    first.broadcast()
    assert list(neighbour.levels) == [0] * 16


def test_a_closed_chip_that_was_unplugged_stops_no_broadcast(sim, neighbour):
    first = make(sim, auto_write=False, brightness=0.5)
    make(sim, 0x51, all_call=False).deinit()
    neighbour.power_off()
    first.fill(200)
    first.broadcast()
    assert list(sim.board.leds.levels) == [100] * 16


def test_a_chip_that_kept_out_of_an_earlier_rigs_broadcasts_is_forgotten(simulate):
    """Its address may be an EEPROM's on the next rig's bus."""
    leds, apart = {"sda": 4, "scl": 5, "address": 0x59}, {"sda": 6, "scl": 7, "all_call": False}
    sim = simulate({"leds": [leds, apart]})
    sim.run("import gc\nfrom rohm.rig import Rig")
    for _ in range(10):
        sim.run(f"Rig(dict(leds={apart}))")
        for _ in range(2):
            sim.run(f"gc.collect(); rig = Rig(dict(leds={leds}))")
            sim.transfers.clear()
            sim.run("rig.leds.broadcast(); del rig")
            assert [transfer.address for transfer in sim.transfers] == [0x58]


def test_load_sets_every_level(sim, leds):
    leds.load(bytes(range(1, 17)))
    assert sent(sim) == ["20 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F 10"]
