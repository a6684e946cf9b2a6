"""I2C and SPI controllers: they clock bytes to the models, take time, and fail as planned."""

from typing import NoReturn

from rohm_tools.sim.faults import Fault, Restart
from rohm_tools.sim.mcu import Mcu

# MicroPython's and CircuitPython's numbers, whatever the host's are.
EIO, ENODEV, ETIMEDOUT = 5, 19, 110
_ERROR_NAMES = {EIO: "EIO", ENODEV: "ENODEV", ETIMEDOUT: "ETIMEDOUT"}
_TIMEOUT_NS = 50_000_000


def os_error(number: int) -> OSError:
    return OSError(number, _ERROR_NAMES[number])


class Refused(Exception):
    """No acknowledge; each port reports it in its own way."""

    def __init__(self, acknowledged: int | None = None) -> None:
        self.acknowledged = acknowledged
        """How many data bytes were taken; None when the address was refused."""


def _raise(mcu: Mcu, kind: str) -> NoReturn:
    if kind == "restart":
        mcu.clock.halted = True
        raise Restart
    if kind == "interrupt":
        raise KeyboardInterrupt
    if kind == "timeout":
        mcu.board.bench.advance(_TIMEOUT_NS)
        raise os_error(ETIMEDOUT)
    raise os_error(EIO)


def _bit_ns(frequency_hz: int) -> int:
    if frequency_hz <= 0:
        raise ValueError(f"a bus's frequency must be above 0, not {frequency_hz}")
    return -(-1_000_000_000 // frequency_hz)


class I2CController:
    def __init__(self, mcu: Mcu, sda: int, scl: int, frequency_hz: int) -> None:
        mcu.clock.spend()
        self._mcu = mcu
        self._bench = mcu.board.bench
        self._bus = mcu.board.i2c_on(sda, scl)
        self._frequency_hz = frequency_hz
        self._bit_ns = _bit_ns(frequency_hz)
        self.gpios = (mcu.gpio(sda), mcu.gpio(scl))
        for gpio in self.gpios:
            gpio.become("bus")

    def transfer(
        self, address: int, data: bytes | None, count: int = 0, stop: bool = True
    ) -> bytes:
        """Write `data` unless it is None, then read `count` bytes after a repeated START."""
        self._mcu.clock.begin()
        written, read = bytearray(), bytearray()
        try:
            self._exchange(address, data, count, self._mcu.faults.next(), written, read)
        except BaseException:
            stop = not self._mcu.clock.halted
            raise
        finally:
            self._mcu.record("i2c", address, bytes(written), bytes(read))
            if stop:
                self._stop()
        self._mcu.clock.advance(0)
        return bytes(read)

    def scan(self) -> list[int]:
        self._mcu.clock.spend()
        return [address for address in range(0x08, 0x78) if self._answers(address)]

    def _answers(self, address: int) -> bool:
        answered = not self._bus.stuck and self._start(address, read=False)
        self._stop()
        return answered

    def _exchange(
        self,
        address: int,
        data: bytes | None,
        count: int,
        fault: Fault | None,
        written: bytearray,
        read: bytearray,
    ) -> None:
        if self._bus.stuck:
            _raise(self._mcu, "timeout")
        if fault and fault.kind == "address":
            raise Refused
        limit = fault.byte if fault else len(data or b"") + count
        if data is not None:
            self._select(address, fault, read=False)
            for byte in data[:limit]:
                self._bench.advance(9 * self._bit_ns)
                if not self._bus.write(byte):
                    raise Refused(len(written))
                written.append(byte)
        if fault and fault.kind == "data":
            # Planned past the end, it is the last acknowledge that is lost.
            raise Refused(min(limit, len(data) - 1) if data else None)
        count = min(count, limit - len(written))
        if count or data is None:
            self._select(address, fault, read=True)
            for _ in range(count):
                self._bench.advance(9 * self._bit_ns)
                read.append(self._bus.read())
        if fault:
            _raise(self._mcu, fault.kind)

    def _select(self, address: int, fault: Fault | None, read: bool) -> None:
        if self._start(address, read):
            return
        # Ctrl-C, a restart or a timeout comes whether or not a chip answers.
        if fault and fault.kind != "data":
            _raise(self._mcu, fault.kind)
        raise Refused

    @property
    def _connected(self) -> bool:
        """Making a plain pin of SDA or SCL takes it from the controller."""
        return not (self.gpios[0].is_plain or self.gpios[1].is_plain)

    def _start(self, address: int, read: bool) -> bool:
        self._bench.advance(10 * self._bit_ns)
        self._bus.frequency_hz = self._frequency_hz
        return self._connected and self._bus.start(address & 0x7F, read)

    def _stop(self) -> None:
        self._bench.advance(self._bit_ns)
        if self._connected and not self._bus.stuck:
            self._bus.stop()


class SPIController:
    def __init__(self, mcu: Mcu, sck: int, mosi: int, miso: int | None) -> None:
        mcu.clock.spend()
        self.frequency_hz = 100_000
        self.mode = 0
        self.reads = miso is not None
        self._mcu = mcu
        self._bus = mcu.board.spi_on(sck, mosi)
        self.gpios = [mcu.gpio(number) for number in (sck, mosi, miso) if number is not None]
        for gpio in self.gpios:
            gpio.become("bus")

    def transfer(self, data: bytes, *, reading: bool) -> bytes:
        """Clock `data` out; what came in is returned only when `reading`."""
        mcu, bus, advance = self._mcu, self._bus, self._mcu.board.bench.advance
        mcu.clock.begin()
        byte_ns = 8 * _bit_ns(self.frequency_hz)
        bus.frequency_hz, bus.mode = self.frequency_hz, self.mode
        fault = mcu.faults.next()
        if fault:
            data = b"" if fault.kind == "address" else data[: fault.byte]
        connected = not (self.gpios[0].is_plain or self.gpios[1].is_plain)
        received = bytearray(len(data))
        for index, byte in enumerate(data):
            advance(byte_ns)
            answer = bus.transfer(byte) if connected else 0
            if self.reads:
                received[index] = answer
        read = bytes(received) if reading else b""
        mcu.record("spi", None, data, read)
        if fault:
            _raise(mcu, fault.kind)
        mcu.clock.advance(0)
        return read
