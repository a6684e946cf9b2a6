"""Threads that share a bus, as those of a web server on a Raspberry Pi do."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from rohm.bd7844 import BD7844
from rohm.bu16501 import BU16501_I2C
from rohm.device import BusError
from rohm.hal import bus as turns


class Bus:
    """A `busio.I2C` whose transfers can be held up."""

    def __init__(self):
        self.lock = threading.Lock()
        self.unlock = self.lock.release
        self.sending, self.go_on = threading.Event(), threading.Event()
        self.go_on.set()
        self.written = []

    def try_lock(self):
        return self.lock.acquire(blocking=False)

    def writeto(self, address, data, **_):
        self.sending.set()
        assert self.go_on.wait(30)
        self.written.append((address, bytes(data), threading.get_ident()))

    def writeto_then_readfrom(self, address, data, into, **_):
        self.writeto(address, data)
        into[0] = 7


@pytest.fixture
def busy_bus(monkeypatch):
    """A bus on which another thread is in mid-frame until this one has had to wait."""
    bus = Bus()
    leds, matrix = BD7844(bus), BU16501_I2C(bus, auto_write=True)
    bus.written.clear()
    bus.sending.clear()
    bus.go_on.clear()
    sleep_us = turns.sleep_us
    monkeypatch.setattr(turns, "sleep_us", lambda us: (bus.go_on.set(), sleep_us(us)))
    with ThreadPoolExecutor() as pool:
        drawing = pool.submit(matrix.fill, 3)
        assert bus.sending.wait(30)
        yield bus, leds
        bus.go_on.set()
        drawing.result()


def test_a_write_waits_its_turn_and_is_made_before_the_call_returns(busy_bus):
    bus, leds = busy_bus
    leds[2] = 9
    assert [address for address, _, _ in bus.written] == [0x74] * 3 + [0x50]
    assert bus.written[-1] == (0x50, b"\x02\x09", threading.get_ident())


def test_a_read_waits_its_turn_too(busy_bus):
    bus, leds = busy_bus
    assert leds.read(2) == 7
    assert [address for address, _, _ in bus.written] == [0x74] * 3 + [0x50]


def test_the_wait_has_an_end_and_the_change_stays_pending(busy_bus, monkeypatch):
    bus, leds = busy_bus
    with monkeypatch.context() as patch:
        patch.setattr(turns, "sleep_us", lambda us: None)
        with pytest.raises(BusError, match="another thread"):
            leds[2] = 9
    leds.show()
    assert bus.written[-1][:2] == (0x50, b"\x02\x09")
