"""What BD2808 chips can tell: their straps and flags on SDO, and XERR."""

from micropython import const

from rohm.checks import integer
from rohm.hal.bus import busy
from rohm.hal.pin import optional_pin

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.device import Device
    from rohm.hal.protocols import DigitalPin
    from rohm.hal.spi import SPIPort

# The datasheet's "Register Description".
_STRAPS = const(0x00)
_FLAGS = const(0x01)
_LEDOPN = const(0x01)
_ISETSH = const(0x04)
_NO_ANSWER = const(0x80)  # not the chip's: stands for any bit that it never sets

_NAMES = ((_LEDOPN, "open LED"), (_ISETSH, "ISET short"), (_NO_ANSWER, "no answer on SDO"))
_EMPTY_FRAME = b"\xff\xff\x00\xff"
_HEADER = const(4)
_READ_HZ = const(500_000)  # SDO may lag the clock by 500 ns


class Monitor:
    """A BD2808's `monitor`. In its methods, `chip` is a position in `addresses`, from 0.

    A read raises ValueError unless the strip is `readable`, and BusError if the bus fails.
    """

    def __init__(
        self,
        pixels: "Device",
        port: "SPIPort",
        addresses: bytes,
        fault: "DigitalPin | None",
        readable: bool,
    ) -> None:
        self._pixels = pixels
        self._port = port
        self._addresses = addresses
        self._readable = readable
        self._xerr = optional_pin("fault", fault)
        if self._xerr:
            self._xerr.listen()
        self._request = bytearray(b"\xff\xff" + bytes(10))
        self._reply = bytearray(len(self._request))
        self.faults: tuple[str, ...] = ()
        """All that `poll()` has reported since `clear()`."""
        self._reported = 0
        self._seen = bytearray(len(addresses))

    def clear(self) -> None:
        """Forget the faults, so that those that remain are reported again."""
        self._port.turn.run(self._forget)

    def read_straps(self, chip: int = 0) -> int:
        """The address that the chip's pins A0 to A5 give it."""
        return self._ask(self._address(chip), _STRAPS)

    def read_flags(self, chip: int = 0) -> "tuple[str, ...]":
        """The faults, "open LED" and "ISET short", that the chip has seen since the last read."""
        return _names(_checked(self._ask(self._address(chip), _FLAGS)))

    def _ask(self, address: int, register: int) -> int:
        """Read a register, by any address byte."""
        if self._port.turn.taken:
            raise busy(self._port.name)
        return self._port.turn.run(lambda: self._read(address, register))

    def _poll(self) -> "tuple[str, ...]":
        """The faults that are new. The caller has the turn."""
        # XERR first: whatever has pulled it low has set its flag by then.
        unexplained = self._xerr is not None and not self._xerr.read()
        for chip in range(len(self._seen) if self._readable else 0):
            address = self._addresses[chip]
            flags = self._read_flags(address)
            unexplained = unexplained and not flags
            if flags & ~self._seen[chip]:
                where = " at address %d" % (address & 63) if address else ""
                for name in _names(flags & ~self._seen[chip]):
                    self.faults += (name + where,)
                self._seen[chip] |= flags
        if unexplained:
            name = "XERR low with no flag: overheated" if self._readable else "XERR low"
            if name not in self.faults:
                self.faults += (name,)
        # Counted, so that what was found before a failed read is reported by the next call.
        reported, self._reported = self._reported, len(self.faults)
        return self.faults[reported:] if reported < self._reported else ()

    def _forget(self) -> None:
        self.faults = ()
        self._reported = 0
        self._seen = bytearray(len(self._seen))

    def _address(self, chip: int) -> int:
        self._pixels._check_open()
        if not self._readable:
            raise ValueError(self._port.name + " needs readable=")
        return self._addresses[integer("chip", chip, 0, len(self._seen) - 1)]

    def _read_flags(self, address: int) -> int:
        return _checked(self._read(address, _FLAGS))

    def _read(self, address: int, register: int) -> int:
        """SDO may hold each bit for one clock or for eight: the datasheet can be read both ways."""
        self._request[2] = address
        self._request[3] = register
        try:
            self._port.exchange(self._request, self._reply, _READ_HZ)
        except BaseException:
            # A chip left in mid-frame would take another chip's traffic as its own.
            self._port.send(_EMPTY_FRAME)
            raise
        slow = 0
        for at in range(_HEADER, _HEADER + 8):
            slow = (slow << 1) | ((self._reply[at] >> 3) & 1)
        # At one clock a bit, all is over after the first byte.
        return slow if slow & 0x7F else self._reply[_HEADER]


def _checked(flags: int) -> int:
    return _NO_ANSWER if flags & ~(_LEDOPN | _ISETSH) else flags


def _names(flags: int) -> "tuple[str, ...]":
    return tuple([name for flag, name in _NAMES if flags & flag])
