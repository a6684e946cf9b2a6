"""Transfers and their planned failures, seen from the EEPROM on the gamma chip's bus."""

import pytest

from rohm_tools.sim import Restart, Transfer

EEPROM = 0x50
PAGE = b"\x40abcd"
SPARE_SPI = {"pixels": {"sck": 18, "mosi": 19, "miso": 16}}


def ready(sim, bus):
    if sim.runtime == "blinka":
        assert bus.try_lock()
    return bus


def stored(sim):
    sim.sleep_ms(10)
    return bytes(sim.board.eeprom.memory[0x40:0x44])


@pytest.fixture
def i2c(sim):
    return ready(sim, sim.i2c("gamma"))


def test_a_write_and_a_read_are_one_transfer_each(sim, i2c):
    i2c.writeto(EEPROM, PAGE)
    assert stored(sim) == b"abcd"
    into = bytearray(2)
    if sim.runtime == "blinka":
        i2c.writeto_then_readfrom(EEPROM, b"\0\x41", into, out_start=1)
    else:
        i2c.readfrom_mem_into(EEPROM, 0x41, into)
    assert into == b"bc"
    i2c.readfrom_into(EEPROM, into)
    assert sim.transfers == [
        Transfer("i2c", EEPROM, PAGE, b""),
        Transfer("i2c", EEPROM, b"\x41", b"bc"),
        Transfer("i2c", EEPROM, b"", b"d\xff"),
    ]


def test_a_byte_takes_nine_clocks(sim, i2c):
    start_ns = sim.board.bench.now_ns
    i2c.writeto(EEPROM, PAGE)
    assert sim.board.bench.now_ns - start_ns == (6 * 9 + 2) * 2500 + 1000


def test_scan(i2c):
    assert i2c.scan() == [0x50, 0x74]


def test_a_refused_address_fails_once_with_the_ports_errno(sim, i2c):
    sim.fail("address", transfer=1)
    i2c.writeto(EEPROM, b"\0")
    with pytest.raises(OSError) as caught:
        i2c.writeto(EEPROM, PAGE)
    assert caught.value.errno == (5 if sim.runtime in ("rp2", "micropython") else 19)
    assert stored(sim) == b"\xff" * 4
    i2c.writeto(EEPROM, PAGE)
    assert stored(sim) == b"abcd"


def test_a_refused_byte_is_a_short_count_or_an_error(sim, i2c):
    sim.fail("data", byte=3)
    if sim.runtime in ("rp2", "micropython"):
        assert i2c.writeto(EEPROM, PAGE) == 3
    else:
        with pytest.raises(OSError):
            i2c.writeto(EEPROM, PAGE)
    assert (stored(sim), sim.transfers[0].data) == (b"ab\xff\xff", PAGE[:3])


@pytest.mark.parametrize(
    ("kind", "error", "left"),
    [
        ("timeout", OSError, b"a\xff\xff\xff"),
        ("interrupt", KeyboardInterrupt, b"a\xff\xff\xff"),
        ("restart", Restart, b"\xff\xff\xff\xff"),
    ],
)
def test_only_a_restart_sends_no_stop(sim, i2c, kind, error, left):
    sim.fail(kind, byte=2)
    with pytest.raises(error):
        i2c.writeto(EEPROM, PAGE)
    assert stored(sim) == left


@pytest.mark.parametrize(
    ("kind", "error"), [("interrupt", KeyboardInterrupt), ("restart", Restart)]
)
def test_a_fault_comes_even_where_no_chip_answers(sim, i2c, kind, error):
    sim.fail(kind)
    with pytest.raises(error):
        i2c.writeto(0x33, PAGE)


def test_a_read_can_fail_half_way(sim, i2c):
    sim.fail("timeout", byte=1)
    with pytest.raises(OSError):
        i2c.readfrom_into(EEPROM, bytearray(4))
    assert len(sim.transfers[0].read) == 1


def test_a_held_sda_times_out(sim, i2c):
    sim.board.i2c_on(6, 7).hold_sda(3)
    with pytest.raises(OSError) as caught:
        i2c.writeto(EEPROM, PAGE)
    assert caught.value.errno == 110


def test_a_plain_pin_takes_sda_from_the_bus(sim, i2c):
    sim.module("rohm.hal.pin").Pin("sda", sim.pin(6)).listen()
    assert i2c.scan() == []


class Inverter:
    def spi_shift(self, bits, count):
        return bits ^ 0xFF


def test_spi_exchanges_bytes_and_fails_half_way(simulate):
    sim = simulate(SPARE_SPI)
    sim.board.pixels[0].power_off()
    sim.board.spi_on(18, 19).attach(Inverter())
    spi, into = ready(sim, sim.spi("pixels")), bytearray(2)
    spi.write_readinto(b"\x0f\x01", into)
    sim.fail("data", byte=1)
    with pytest.raises(OSError):
        spi.write(b"ab")
    assert into == b"\xf0\xfe"
    assert sim.transfers == [("spi", None, b"\x0f\x01", b"\xf0\xfe"), ("spi", None, b"a", b"")]
