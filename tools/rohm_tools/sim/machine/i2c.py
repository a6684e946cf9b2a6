"""`machine.I2C` and `machine.SoftI2C`."""

from typing import Any, ClassVar

from rohm_tools.sim.arguments import integer, readable, writable
from rohm_tools.sim.buses import EIO, ENODEV, I2CController, Refused, os_error
from rohm_tools.sim.machine.pin import pin_number
from rohm_tools.sim.mcu import Mcu


class _I2C:
    """What the ports share; as it stands, it behaves as SoftI2C does."""

    _mcu: ClassVar[Mcu]
    _units: ClassVar[dict[object, I2CController]]
    _id: object

    def deinit(self) -> None:
        """Does nothing on these ports."""

    def scan(self) -> list[int]:
        return self._units[self._id].scan()

    def writeto(self, addr: int, buf: Any, stop: bool = True, /) -> int:
        data = readable(buf)
        return self._transfer(addr, data, memoryview(bytearray()), stop)

    def writevto(self, addr: int, vector: Any, stop: bool = True, /) -> int:
        return self.writeto(addr, b"".join(map(readable, vector)), stop)

    def writeto_mem(self, addr: int, memaddr: int, buf: Any, /, *, addrsize: int = 8) -> None:
        self.writeto(addr, _memory_address(memaddr, addrsize) + readable(buf))

    def readfrom_into(self, addr: int, buf: Any, stop: bool = True, /) -> None:
        self._transfer(addr, None, writable(buf), stop)

    def readfrom(self, addr: int, nbytes: int, stop: bool = True, /) -> bytes:
        buffer = bytearray(integer(nbytes))
        self.readfrom_into(addr, buffer, stop)
        return bytes(buffer)

    def readfrom_mem_into(self, addr: int, memaddr: int, buf: Any, /, *, addrsize: int = 8) -> None:
        """A short count goes unreported: the read is skipped, and `buf` keeps what it held."""
        self._transfer(addr, _memory_address(memaddr, addrsize), writable(buf), True)

    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, /, *, addrsize: int = 8) -> bytes:
        buffer = bytearray(integer(nbytes))
        self.readfrom_mem_into(addr, memaddr, buffer, addrsize=addrsize)
        return bytes(buffer)

    def _open(self, id: object, scl: int, sda: int, freq: int) -> None:
        self._units[id] = I2CController(self._mcu, sda, scl, integer(freq))
        self._id = id

    def _pins(self, id: int, scl: Any, sda: Any, *defaults: tuple[int, int]) -> tuple[int, int]:
        if integer(id) not in range(len(defaults)):
            raise ValueError(f"I2C({id}) doesn't exist")
        default_scl, default_sda = defaults[id]
        return (
            default_scl if scl is None else pin_number(self._mcu, scl),
            default_sda if sda is None else pin_number(self._mcu, sda),
        )

    def _transfer(self, addr: int, data: bytes | None, into: memoryview, stop: bool) -> int:
        try:
            into[:] = self._units[self._id].transfer(integer(addr), data, len(into), bool(stop))
        except Refused as refusal:
            if refusal.acknowledged is None:
                raise os_error(self._address_errno(data)) from None
            return refusal.acknowledged
        return len(data or b"")

    def _address_errno(self, data: bytes | None) -> int:
        return ENODEV


class SoftI2C(_I2C):
    def __init__(self, scl: Any, sda: Any, *, freq: int = 400_000, timeout: int = 50_000) -> None:
        pins = pin_number(self._mcu, scl), pin_number(self._mcu, sda)
        self._open(pins, *pins, freq)


class Rp2I2C(_I2C):
    def __init__(
        self,
        id: int = 0,
        freq: int = 400_000,
        *,
        scl: Any = None,
        sda: Any = None,
        timeout: int = 50_000,
    ) -> None:
        scl, sda = self._pins(id, scl, sda, (5, 4), (7, 6))
        if self._mcu.has_pin_rules:
            for name, pin, place in (("SCL", scl, 1), ("SDA", sda, 0)):
                if pin & 3 != id << 1 | place:
                    raise ValueError(f"bad {name} pin")
        self._open(id, scl, sda, freq)

    def _address_errno(self, data: bytes | None) -> int:
        # The hardware cannot write nothing, so the port hands that to SoftI2C.
        return ENODEV if data == b"" else EIO


class Esp32I2C(_I2C):
    def __init__(
        self,
        id: int = 0,
        *,
        scl: Any = None,
        sda: Any = None,
        freq: int = 400_000,
        timeout: int = 50_000,
    ) -> None:
        self._open(id, *self._pins(id, scl, sda, (18, 19), (25, 26)), freq)

    def _transfer(self, addr: int, data: bytes | None, into: memoryview, stop: bool) -> int:
        """Always ends with a STOP, and has no short counts."""
        count = super()._transfer(addr, data, into, True)
        if count < len(data or b""):
            raise os_error(ENODEV)
        return count


def _memory_address(memaddr: int, addrsize: int) -> bytes:
    if addrsize not in (0, 8, 16, 24, 32):
        raise ValueError("invalid addrsize")
    return (integer(memaddr) % (1 << addrsize)).to_bytes(addrsize // 8, "big")
