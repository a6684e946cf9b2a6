import pytest

from rohm_tools.models import Bench, I2CBus, SPIBus, Wire


class Desk:
    """A bench with one bus of each kind, and a controller that speaks in hex."""

    def __init__(self):
        self.bench = Bench()
        self.i2c = I2CBus(self.bench, Wire(self.bench, "SDA"), Wire(self.bench, "SCL"))
        self.spi = SPIBus(self.bench)

    def wire(self, level=None, pull=None):
        wire = Wire(self.bench, "pin", pull)
        self.set(wire, level)
        return wire

    def set(self, wire, level):
        wire.drive(self, level)

    def pulse(self, wire, level, us):
        self.set(wire, level)
        self.wait(us=us)
        self.set(wire, not level)

    def wait(self, ms=0, us=0):
        self.bench.advance(round(ms * 1e6 + us * 1e3))

    def write(self, address, *transfers, stop=True):
        acks = []
        for transfer in transfers:
            acks.append(self.i2c.start(address, False))
            acks += [self.i2c.write(byte) for byte in bytes.fromhex(transfer)]
            if stop:
                self.i2c.stop()
        return all(acks)

    def read(self, address, pointer, count):
        self.write(address, pointer, stop=False)
        self.i2c.start(address, True)
        data = bytes(self.i2c.read() for _ in range(count))
        self.i2c.stop()
        return data.hex(" ").upper()

    def send(self, data):
        return bytes(self.spi.transfer(byte) for byte in bytes.fromhex(data)).hex(" ").upper()

    def pairs(self, ce, *pairs, gap_us=3):
        for pair in pairs:
            self.set(ce, True)
            self.send(pair)
            self.set(ce, False)
            self.wait(us=gap_us)

    def bang(self, address_byte, *data, low_ns=2000, high_ns=2000, hold_ns=500):
        """One bit-banged transfer; None in `data` reads a byte. Gives (byte, acked) for each."""
        sda, scl, advance = self.i2c.sda, self.i2c.scl, self.bench.advance

        def clock(bit):
            self.set(scl, False)
            advance(hold_ns)
            self.set(sda, None if bit else False)
            advance(low_ns - hold_ns)
            self.set(scl, None)
            advance(high_ns)
            return sda.level

        advance(2000)
        self.set(sda, False)
        advance(2000)
        seen = []
        for n, byte in enumerate((address_byte, *data)):
            bits = [clock(byte is None or byte >> place & 1) for place in range(7, -1, -1)]
            acked = not clock(byte is not None or n == len(data))
            seen.append((sum(bit << 7 - n for n, bit in enumerate(bits)), acked))
        clock(0)
        advance(2000)
        self.set(sda, None)
        return seen

    def broken(self):
        """The rules broken so far, which are then forgotten."""
        rules = [violation.rule for violation in self.bench.violations]
        self.bench.violations.clear()
        return rules


@pytest.fixture
def desk():
    desk = Desk()
    yield desk
    desk.bench.check()
