"""`machine.SPI` and `machine.SoftSPI`."""

from typing import Any, ClassVar

from rohm_tools.sim.arguments import OMITTED, integer, readable, writable
from rohm_tools.sim.buses import SPIController
from rohm_tools.sim.machine.pin import pin_number
from rohm_tools.sim.mcu import Mcu


class _SPI:
    MSB: ClassVar[int]
    LSB: ClassVar[int]
    _DEFAULT_PINS: ClassVar[dict[int, tuple[int, int, int]]]
    _mcu: ClassVar[Mcu]
    _units: ClassVar[dict[object, SPIController]]
    _id: object

    def write(self, buf: Any, /) -> None:
        self._controller.transfer(readable(buf), reading=False)

    def write_readinto(self, write_buf: Any, read_buf: Any, /) -> None:
        data, into = readable(write_buf), writable(read_buf)
        if len(data) != len(into):
            raise ValueError("buffers must be the same length")
        into[:] = self._controller.transfer(data, reading=True)

    def readinto(self, buf: Any, write: int = 0, /) -> None:
        self.write_readinto(bytes([integer(write) & 0xFF]) * len(writable(buf)), buf)

    def read(self, nbytes: int, write: int = 0, /) -> bytes:
        buffer = bytearray(integer(nbytes))
        self.readinto(buffer, write)
        return bytes(buffer)

    def _set_baudrate(self, baudrate: int = -1) -> None:
        """For the "micropython" runtime, whose calls without heap carry no keywords."""
        self._configure(baudrate, -1, -1, -1, -1)

    @property
    def _controller(self) -> SPIController:
        if self._id not in self._units:
            raise OSError("transfer on deinitialized SPI")
        return self._units[self._id]

    def _pins(self, id: int, *pins: Any) -> list[Any]:
        """SCK, MOSI and MISO by number. One that is omitted is the port's default; None is none."""
        if integer(id) not in self._DEFAULT_PINS and self._mcu.has_pin_rules:
            raise ValueError(f"SPI({id}) doesn't exist")
        # Both ports have an SPI(1).
        defaults = self._DEFAULT_PINS.get(id, self._DEFAULT_PINS[1])
        return [
            default if pin is OMITTED else None if pin is None else pin_number(self._mcu, pin)
            for pin, default in zip(pins, defaults, strict=True)
        ]

    def _open(self, id: object, sck: int, mosi: int, miso: int | None) -> None:
        self._units[id] = SPIController(self._mcu, sck, mosi, miso)
        self._id = id

    def _configure(
        self, baudrate: int, polarity: int, phase: int, bits: int, firstbit: int
    ) -> None:
        """-1 leaves a setting as it is."""
        if firstbit == self.LSB:
            raise NotImplementedError("LSB")
        if bits not in (-1, 8):
            raise NotImplementedError("only bits=8 is simulated")
        controller = self._controller
        if baudrate != -1:
            controller.frequency_hz = integer(baudrate)
        if polarity != -1:
            controller.mode = controller.mode & 1 | bool(polarity) << 1
        if phase != -1:
            controller.mode = controller.mode & 2 | bool(phase)


class Rp2SPI(_SPI):
    MSB, LSB = 1, 0
    _DEFAULT_PINS: ClassVar = {0: (18, 19, 16), 1: (10, 11, 8)}

    def __init__(
        self,
        id: int = 0,
        baudrate: int = 1_000_000,
        *,
        polarity: int = 0,
        phase: int = 0,
        bits: int = 8,
        firstbit: int = MSB,
        sck: Any = OMITTED,
        mosi: Any = OMITTED,
        miso: Any = OMITTED,
    ) -> None:
        # Only MISO can be left out on this port.
        sck, mosi = (OMITTED if pin is None else pin for pin in (sck, mosi))
        sck, mosi, miso = self._pins(id, sck, mosi, miso)
        if self._mcu.has_pin_rules:
            for name, pin, place in (("SCK", sck, 2), ("MOSI", mosi, 3), ("MISO", miso, 0)):
                if pin is not None and pin & 0b1011 != id << 3 | place:
                    raise ValueError(f"bad {name} pin")
        self._open(id, sck, mosi, miso)
        self._configure(baudrate, polarity, phase, bits, firstbit)

    def init(
        self,
        *,
        baudrate: int = -1,
        polarity: int = -1,
        phase: int = -1,
        bits: int = -1,
        firstbit: int = -1,
    ) -> None:
        self._configure(baudrate, polarity, phase, bits, firstbit)

    def deinit(self) -> None:
        """Does nothing on this port."""


class _RateFirstSPI(_SPI):
    """Unlike the rp2 port's, these take the baud rate by position too."""

    def init(
        self,
        baudrate: int = -1,
        *,
        polarity: int = -1,
        phase: int = -1,
        bits: int = -1,
        firstbit: int = -1,
    ) -> None:
        self._configure(baudrate, polarity, phase, bits, firstbit)


class Esp32SPI(_RateFirstSPI):
    MSB, LSB = 0, 1
    _DEFAULT_PINS: ClassVar = {1: (14, 13, 12), 2: (18, 23, 19)}

    def __init__(
        self,
        id: int,
        baudrate: int = 500_000,
        *,
        polarity: int = 0,
        phase: int = 0,
        bits: int = 8,
        firstbit: int = MSB,
        sck: Any = OMITTED,
        mosi: Any = OMITTED,
        miso: Any = OMITTED,
    ) -> None:
        sck, mosi, miso = self._pins(id, sck, mosi, miso)
        if sck is None or mosi is None:
            raise NotImplementedError("only an SPI bus with SCK and MOSI is simulated")
        self._open(id, sck, mosi, miso)
        self._configure(baudrate, polarity, phase, bits, firstbit)

    def deinit(self) -> None:
        self._mcu.clock.spend()
        if self._id in self._units:
            for gpio in self._units.pop(self._id).gpios:
                gpio.release()


class _SoftSPI(_RateFirstSPI):
    """Takes any pins. It is clocked at the rate that is asked for, which a board may not reach."""

    def __init__(
        self,
        baudrate: int = 500_000,
        *,
        sck: Any = None,
        mosi: Any = None,
        miso: Any = None,
        **settings: int,
    ) -> None:
        if sck is None or mosi is None or miso is None:
            raise ValueError("must specify all of sck/mosi/miso")
        self._open(self, *(pin_number(self._mcu, pin) for pin in (sck, mosi, miso)))
        self.init(baudrate, **settings)

    def deinit(self) -> None:
        """Does nothing."""


class Rp2SoftSPI(_SoftSPI):
    MSB, LSB = Rp2SPI.MSB, Rp2SPI.LSB


class Esp32SoftSPI(_SoftSPI):
    MSB, LSB = Esp32SPI.MSB, Esp32SPI.LSB
