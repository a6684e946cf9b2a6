"""What goes under and over Blinka's `busio` classes."""

from typing import Any

from rohm_tools.sim.blinka.pins import DEINITIALIZED, Pin, checked
from rohm_tools.sim.buses import EIO, ENODEV, I2CController, Refused, SPIController, os_error
from rohm_tools.sim.mcu import Mcu

_MOST_TRIES_FOR_A_LOCK = 10_000


class _I2CPort:
    """Under `busio.I2C`."""

    def __init__(self, controller: I2CController) -> None:
        self._controller = controller
        self.scan = controller.scan

    def writeto(self, address: int, buffer: Any, stop: bool) -> None:
        self._transfer(address, bytes(memoryview(buffer)), memoryview(bytearray()))

    def readfrom_into(self, address: int, buffer: Any, stop: bool) -> None:
        self._transfer(address, None, memoryview(buffer))

    def writeto_then_readfrom(self, address: int, out: Any, into: Any, **span: Any) -> None:
        data = bytes(memoryview(out)[span["out_start"] : span["out_end"]])
        self._transfer(address, data, memoryview(into)[span["in_start"] : span["in_end"]])

    def _transfer(self, address: int, data: bytes | None, into: memoryview) -> None:
        try:
            into[:] = self._controller.transfer(address, data, len(into))
        except Refused as refusal:
            raise os_error(ENODEV if refusal.acknowledged is None else EIO) from None


class SPIPort:
    """Under `busio.SPI`."""

    MSB = 0

    def __init__(self, controller: SPIController) -> None:
        self._controller = controller

    @property
    def frequency(self) -> int:
        return self._controller.frequency_hz

    def init(self, baudrate: int, polarity: int, phase: int, bits: int, firstbit: int) -> None:
        if bits != 8:
            raise NotImplementedError("only bits=8 is simulated")
        self._controller.frequency_hz = baudrate
        self._controller.mode = polarity << 1 | phase

    def write(self, buffer: Any, start: int, end: int | None) -> None:
        self._controller.transfer(bytes(memoryview(buffer)[start:end]), reading=False)

    def readinto(self, buffer: Any, start: int, end: int | None, write_value: int) -> None:
        into = memoryview(buffer)[start:end]
        self._exchange(bytes([write_value]) * len(into), into)

    def write_readinto(self, out: Any, into: Any, *span: int | None) -> None:
        self._exchange(
            bytes(memoryview(out)[span[0] : span[1]]), memoryview(into)[span[2] : span[3]]
        )

    def _exchange(self, data: bytes, into: memoryview) -> None:
        if not self._controller.reads:
            raise ValueError("No MISO pin")
        if len(data) != len(into):
            raise ValueError("buffer slices must be of equal length")
        into[:] = self._controller.transfer(data, reading=True)


class _StrictBus:
    """Makes a Blinka bus as strict as CircuitPython's: no use unlocked, or after `deinit()`."""

    _mcu: Mcu
    _port: Any = None
    _vain_tries = 0

    def try_lock(self) -> bool:
        self._check_open()
        if not self._locked:
            self._mcu.locks.add(self)
            self._vain_tries = 0
            return True
        self._vain_tries += 1
        if self._vain_tries > _MOST_TRIES_FOR_A_LOCK:
            raise RuntimeError("the bus was never unlocked: a board would hang here")
        return False

    def unlock(self) -> None:
        self._mcu.locks.discard(self)

    def deinit(self) -> None:
        self._port = None
        self.unlock()

    @property
    def _locked(self) -> bool:
        return self in self._mcu.locks

    def _locked_port(self) -> Any:
        self._check_open()
        if not self._locked:
            raise RuntimeError("Function requires lock")
        return self._port

    def _check_open(self) -> None:
        if self._port is None:
            raise ValueError(DEINITIALIZED)


class StrictI2C(_StrictBus):
    _i2c = property(_StrictBus._locked_port)

    def __init__(self, scl: Pin, sda: Pin, frequency: int = 100_000) -> None:
        self._mcu = checked(scl).mcu
        controller = I2CController(self._mcu, checked(sda).number, scl.number, frequency)
        if not all(gpio.wire.level for gpio in controller.gpios):
            raise RuntimeError("No pull up found on SDA or SCL; check your wiring")
        self._port = _I2CPort(controller)

    def __enter__(self) -> "StrictI2C":
        return self

    def __exit__(self, *error: object) -> None:
        self.deinit()


class StrictSPI(_StrictBus):
    _spi = property(_StrictBus._locked_port)

    def __init__(self, clock: Pin, MOSI: Pin | None = None, MISO: Pin | None = None) -> None:
        self._mcu = checked(clock).mcu
        miso = None if MISO is None else checked(MISO).number
        self._port = SPIPort(SPIController(self._mcu, clock.number, checked(MOSI).number, miso))

    def deinit(self) -> None:
        if self._locked and self._mcu.port == "esp32":
            raise RuntimeError("the bus was never unlocked: an ESP32 would hang here")
        super().deinit()

    @property
    def frequency(self) -> int:
        self._check_open()
        return int(self._port.frequency)
